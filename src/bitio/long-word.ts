// A 64-bit value is parted and joined in memory, as each step of arithmetic on a bigint would allocate another.

const memory = /* @__PURE__ */ new ArrayBuffer(8);

/** Holds nothing between calls. */
export const longWord: BigUint64Array = /* @__PURE__ */ new BigUint64Array(memory).fill(1n);

export const halves: Uint32Array = /* @__PURE__ */ new Uint32Array(memory);

/** Which of the halves is the high one: 1, unless the machine is big-endian. */
export const HIGH: number = /* @__PURE__ */ halves.indexOf(0);

/** The least width that holds `longWord`, or its complement if `flip` is −1. */
export function longWordWidth(flip: number): number {
  const high = halves[HIGH] ^ flip;
  return high ? 64 - Math.clz32(high) : 32 - Math.clz32(halves[HIGH ^ 1] ^ flip);
}

/** Turns a signed `longWord` into a two's complement field of `width` bits. Returns false if it does not fit. */
export function narrowSigned(width: number): boolean {
  const sign = halves[HIGH] >> 31;
  const magnitudeWidth = longWordWidth(sign);
  if (magnitudeWidth >= width) return magnitudeWidth === 0 && sign === 0;
  if (width < 64) halves[HIGH] &= width > 32 ? ~(-1 << width) : 0;
  if (width < 32) halves[HIGH ^ 1] &= ~(-1 << width);
  return true;
}

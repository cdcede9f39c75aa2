import fc, { type Arbitrary } from "fast-check";

export function seeds(): Arbitrary<number> {
  return fc.noShrink(fc.integer());
}

/** Numbers strictly between 0 and 1. Drawing each byte from fast-check would be slow, and slower still to shrink. */
export function fractions(seed: number): () => number {
  let state = Math.imul(seed, 0x9e3779b1) || 1;
  return () => {
    // Marsaglia's xorshift, which never reaches 0.
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) / 2 ** 32;
  };
}

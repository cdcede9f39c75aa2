import { BitReader, isLoadable } from "./reader.js";

/** The field of up to 25 bits at `offset`, low bit first. */
export function fetchLowFirst(bytes: Uint8Array, offset: number, width: number): number {
  const at = Math.floor(offset / 8);
  let word = 0;
  for (let index = ((offset & 7) + width - 1) >> 3; index >= 0; index--) word = (word << 8) | bytes[at + index];
  return (word >> (offset & 7)) & ((1 << width) - 1);
}

/**
 * Reads deflate's order: the first bit is bit 0 of a byte, and a field's low bit comes first.
 *
 * @example
 * new LsbReader(Uint8Array.of(0x05)).readBits(3); // 5
 */
export class LsbReader extends BitReader {
  readonly order = "lsb";

  override readBits(width: number): number {
    const position = this.position;
    if (position > this.fastEnd || !isLoadable(width)) return super.readBits(width);
    this.position = position + width;
    return (this.view.getInt32(position >> 3, true) >> (position & 7)) & ((1 << width) - 1);
  }

  override peekBits(width: number): number {
    const position = this.position;
    if (position > this.fastEnd || !isLoadable(width)) return super.peekBits(width);
    return (this.view.getInt32(position >> 3, true) >> (position & 7)) & ((1 << width) - 1);
  }

  /** @internal */
  fetch(position: number, width: number): number {
    return fetchLowFirst(this.bytes, position, width);
  }

  /** @internal */
  override fetchBatch(position: number, batch: Int32Array, count: number, width: number, signBit: number): number {
    const { view } = this;
    const first = Math.floor(position / 8);
    // A field may reach into a fifth byte.
    const safe = Math.min(count, Math.floor((this.bytes.length * 8 - 40 - position) / width)) | 0;
    const mask = -1 >>> (32 - width);
    let index = 0;
    for (let offset = position & 7; index < safe; index++, offset = (offset + width) | 0) {
      const at = first + (offset >> 3);
      let word = view.getInt32(at, true) >>> (offset & 7);
      if (width > 25) word |= (view.getUint8(at + 4) << 24) << (8 - (offset & 7));
      batch[index] = ((word & mask) ^ signBit) - signBit;
    }
    return index;
  }
}

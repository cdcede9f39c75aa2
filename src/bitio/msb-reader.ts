import { BitReader, isLoadable } from "./reader.js";

/**
 * Reads the order of H.264 and FLAC: the first bit is bit 7 of a byte, and a field's high bit comes first.
 *
 * @example
 * new MsbReader(Uint8Array.of(0xa0)).readBits(3); // 5
 */
export class MsbReader extends BitReader {
  readonly order = "msb";

  override readBits(width: number): number {
    const position = this.position;
    if (position > this.fastEnd || !isLoadable(width)) return super.readBits(width);
    this.position = position + width;
    return (this.view.getInt32(position >> 3) >> (32 - (position & 7) - width)) & ((1 << width) - 1);
  }

  override peekBits(width: number): number {
    const position = this.position;
    if (position > this.fastEnd || !isLoadable(width)) return super.peekBits(width);
    return (this.view.getInt32(position >> 3) >> (32 - (position & 7) - width)) & ((1 << width) - 1);
  }

  /** @internal */
  fetch(position: number, width: number): number {
    let at = Math.floor(position / 8);
    let word = 0;
    let missing = (position & 7) + width;
    for (; missing > 0; missing -= 8) word = (word << 8) | this.bytes[at++];
    return (word >> -missing) & ((1 << width) - 1);
  }

  /** @internal */
  override fetchBatch(position: number, batch: Int32Array, count: number, width: number, signBit: number): number {
    const { view } = this;
    const first = Math.floor(position / 8);
    // A field may reach into a fifth byte.
    const safe = Math.min(count, Math.floor((this.bytes.length * 8 - 40 - position) / width)) | 0;
    let index = 0;
    for (let offset = position & 7; index < safe; index++, offset = (offset + width) | 0) {
      const at = first + (offset >> 3);
      let word = view.getInt32(at) << (offset & 7);
      if (width > 25) word |= view.getUint8(at + 4) >> (8 - (offset & 7));
      batch[index] = ((word >>> (32 - width)) ^ signBit) - signBit;
    }
    return index;
  }
}

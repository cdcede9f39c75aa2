import { batch } from "../array-batch.js";
import { BitReader } from "./reader.js";

/** The 25 or more bits of the batch from `offset` on, in the low end. */
function loadBatch(offset: number): number {
  return batch.view.getInt32(offset >> 3, true) >> (offset & 7);
}

/** The field of up to 25 bits at `offset`, low bit first. */
export function fetchLowFirst(bytes: Uint8Array, offset: number, width: number): number {
  const at = Math.floor(offset / 8);
  let word = 0;
  for (let index = ((offset & 7) + width - 1) >> 3; index >= 0; index--) word = (word << 8) | bytes[at + index];
  return (word >> (offset & 7)) & ~(-1 << width);
}

/**
 * Reads deflate's order: the first bit is bit 0 of a byte, and a field's low bit comes first.
 *
 * @example
 * new LsbReader(Uint8Array.of(0x05)).readBits(3); // 5
 */
export class LsbReader extends BitReader {
  readonly order = "lsb";
  /** @internal */ override plainOrder = 2;

  override readBits(width: number): number {
    const position = this.position;
    if (position > this.fastEnd || (width | 0) !== width || width >>> 0 > 32)
      return BitReader.prototype.readBits.call(this, width);
    this.position = (position + width) | 0;
    const word = this.view.getInt32(position >> 3, true) >>> (position & 7);
    if (width <= 25) return word & ~(-1 << width);
    // The byte of bit 31 completes the word. If the load had it already, it changes nothing.
    const top = this.view.getUint8((position + 31) >> 3) << (24 + ((8 - position) & 7));
    return ((word | top) << (32 - width)) >>> (32 - width);
  }

  override peekBits(width: number): number {
    const position = this.position;
    if (position > this.fastEnd || (width | 0) !== width || width >>> 0 > 25)
      return BitReader.prototype.peekBits.call(this, width);
    return (this.view.getInt32(position >> 3, true) >> (position & 7)) & ~(-1 << width);
  }

  /** @internal */
  fetch(position: number, width: number): number {
    return fetchLowFirst(this.bytes, position, width);
  }

  /** @internal */
  override unpackBatch(firstBit: number, count: number, width: number): void {
    const { values } = batch;
    const step = width | 0;
    const mask = (-1 >>> (32 - step)) | 0;
    let offset = firstBit | 0;
    if (step > 25) {
      for (let index = 0; index < count; index++, offset = (offset + step) | 0) {
        values[index] = ((loadBatch(offset) & 0xffff) | (loadBatch(offset + 16) << 16)) & mask;
      }
      return;
    }
    for (let index = 0; index < count; index = (index + 4) | 0) {
      values[index] = loadBatch(offset) & mask;
      offset = (offset + step) | 0;
      values[index | 1] = loadBatch(offset) & mask;
      offset = (offset + step) | 0;
      values[index | 2] = loadBatch(offset) & mask;
      offset = (offset + step) | 0;
      values[index | 3] = loadBatch(offset) & mask;
      offset = (offset + step) | 0;
    }
  }
}

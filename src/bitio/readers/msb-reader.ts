import { batch } from "../array-batch.js";
import { BitReader } from "./reader.js";

/** The 25 or more bits of the batch from `offset` on, in the high end. */
function loadBatch(offset: number): number {
  return batch.view.getInt32(offset >> 3) << (offset & 7);
}

/** The layout that `MsbReader` and `StuffedReader` share. */
export abstract class HighBitFirstReader extends BitReader {
  readonly order = "msb";
  /** @internal */ override plainOrder = 1;

  override readBits(width: number): number {
    const position = this.position;
    if (position > this.fastEnd || (width | 0) !== width || width >>> 0 > 32)
      return BitReader.prototype.readBits.call(this, width);
    this.position = (position + width) | 0;
    const word = this.view.getInt32(position >> 3);
    if (width <= 25) return (word >> (32 - (position & 7) - width)) & ~(-1 << width);
    // The byte of bit 31 completes the word. If the load had it already, it changes nothing.
    const bottom = this.view.getUint8((position + 31) >> 3) >> ((8 - position) & 7);
    return ((word << (position & 7)) | bottom) >>> (32 - width);
  }

  override peekBits(width: number): number {
    const position = this.position;
    if (position > this.fastEnd || (width | 0) !== width || width >>> 0 > 25)
      return BitReader.prototype.peekBits.call(this, width);
    return (this.view.getInt32(position >> 3) >> (32 - (position & 7) - width)) & ~(-1 << width);
  }

  /** @internal */
  fetch(position: number, width: number): number {
    let at = Math.floor(position / 8);
    let word = 0;
    let missing = (position & 7) + width;
    for (; missing > 0; missing -= 8) word = (word << 8) | this.bytes[at++];
    return (word >> -missing) & ~(-1 << width);
  }

  /** @internal */
  override unpackBatch(firstBit: number, count: number, width: number): void {
    const { values } = batch;
    const step = width | 0;
    const spare = (32 - step) | 0;
    let offset = firstBit | 0;
    if (step > 25) {
      for (let index = 0; index < count; index++, offset = (offset + step) | 0) {
        values[index] = ((loadBatch(offset) & 0xffff0000) | (loadBatch(offset + 16) >>> 16)) >>> spare;
      }
      return;
    }
    for (let index = 0; index < count; index = (index + 4) | 0) {
      values[index] = loadBatch(offset) >>> spare;
      offset = (offset + step) | 0;
      values[index | 1] = loadBatch(offset) >>> spare;
      offset = (offset + step) | 0;
      values[index | 2] = loadBatch(offset) >>> spare;
      offset = (offset + step) | 0;
      values[index | 3] = loadBatch(offset) >>> spare;
      offset = (offset + step) | 0;
    }
  }
}

/**
 * Reads the order of H.264 and FLAC: the first bit is bit 7 of a byte, and a field's high bit comes first.
 *
 * @example
 * new MsbReader(Uint8Array.of(0xa0)).readBits(3); // 5
 */
export class MsbReader extends HighBitFirstReader {}

import { batch } from "../array-batch.js";
import { type BitWriter, FieldWriter, type WriterOptions } from "./writer.js";

/** The layout that `LsbWriter` and `BackwardWriter` share. */
export abstract class LowBitFirstWriter extends FieldWriter {
  constructor(options?: WriterOptions) {
    super("lsb", options);
  }

  override writeBits(value: number, width: number): void {
    const { at, pendingBits } = this;
    const isWord = (width | 0) === width && width >>> 0 <= 32 && typeof value === "number";
    if (at >= this.fastEnd || !isWord || value >>> 0 !== value || Math.clz32(value) + width < 32) {
      FieldWriter.prototype.writeBits.call(this, value, width);
      return;
    }
    // Storing all four bytes every time is quicker than asking how many are whole.
    const bits = this.pending | (value << pendingBits);
    const total = (pendingBits + width) | 0;
    this.view.setInt32(at, bits, true);
    this.at = (at + (total >> 3)) | 0;
    this.pendingBits = total & 7;
    // A wide field may pass the word. Two shifts, as one of 32 would shift by 0.
    this.pending = width <= 24 ? bits >> (total & 24) : (value >>> 1) >> ((total & 56) - pendingBits - 1);
  }

  /** @internal */
  put(value: number, width: number): void {
    let bits = this.pending | (value << this.pendingBits);
    let total = this.pendingBits + width;
    for (; total >= 8; total -= 8, bits >>= 8) this.bytes[this.at++] = bits;
    this.pending = bits | 0;
    this.pendingBits = total & 7;
  }

  /** @internal */
  override packBatch(count: number, width: number, bias: number): number {
    const { values, view } = batch;
    // Fields of up to 16 bits go two at a time.
    const second = width <= 16 ? 1 : 0;
    const step = width << second;
    const secondShift = (step - width) | 0;
    const offset = bias | 0;
    const mask = (-1 >>> (32 - width)) | 0;
    let bits = this.pending | 0;
    let total = this.pendingBits | 0;
    let at = 0;
    let seen = 0;
    for (let index = 0; index < count; index = ((index | second) + 1) | 0) {
      const low = values[index];
      const high = values[index | second];
      seen |= (low + offset) | (high + offset);
      const value = (low & mask) | ((high & mask) << secondShift);
      bits |= value << total;
      total = (total + step) | 0;
      if (total >= 32) {
        view.setInt32(at, bits, true);
        at = (at + 4) | 0;
        total &= 31;
        // Two shifts, as one of 32 would shift by 0.
        bits = (value >>> 1) >> (step - total - 1);
      }
    }
    this.putPacked(at, bits, total);
    return seen;
  }
}

/**
 * Writes deflate's order: the first bit is bit 0 of a byte, and a field's low bit comes first.
 *
 * @example
 * const writer = new LsbWriter();
 * writer.writeBits(5, 3);
 * writer.finish(); // 05
 */
export class LsbWriter extends LowBitFirstWriter implements BitWriter {
  readonly order = "lsb";
  /** @internal */ override plainOrder = 2;
}

import { batch } from "../array-batch.js";
import { type BitWriter, FieldWriter, type WriterOptions } from "./writer.js";

/**
 * Writes the order of H.264 and FLAC: the first bit is bit 7 of a byte, and a field's high bit comes first.
 *
 * @example
 * const writer = new MsbWriter();
 * writer.writeBits(5, 3);
 * writer.finish(); // A0
 */
export class MsbWriter extends FieldWriter implements BitWriter {
  readonly order = "msb";
  /** @internal */ override plainOrder = 1;

  constructor(options?: WriterOptions) {
    super("msb", options);
  }

  override writeBits(value: number, width: number): void {
    const { at, pendingBits } = this;
    const isWord = (width | 0) === width && width >>> 0 <= 32 && typeof value === "number";
    if (at >= this.fastEnd || !isWord || value >>> 0 !== value || Math.clz32(value) + width < 32) {
      FieldWriter.prototype.writeBits.call(this, value, width);
      return;
    }
    // Storing all four bytes every time is quicker than asking how many are whole.
    const total = (pendingBits + width) | 0;
    const { pending } = this;
    this.view.setInt32(at, (pending << 24) | ((value << (32 - width)) >>> pendingBits));
    this.at = (at + (total >> 3)) | 0;
    this.pendingBits = total & 7;
    // The old unfinished byte stays only if the field does not complete it.
    this.pending = ((pending & ((total - 8) >> 31)) | (value << (8 - (total & 7)))) & 0xff;
  }

  /** @internal */
  put(value: number, width: number): void {
    let total = this.pendingBits + width;
    let bits = (this.pending << 24) | (value << (32 - total));
    for (; total >= 8; total -= 8, bits <<= 8) this.bytes[this.at++] = bits >>> 24;
    this.pending = bits >>> 24;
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
    const spare = (32 - width) | 0;
    let bits = this.pending << 24;
    let total = this.pendingBits | 0;
    let at = 0;
    let seen = 0;
    for (let index = 0; index < count; index = ((index | second) + 1) | 0) {
      const high = values[index];
      const low = values[index | second];
      seen |= (high + offset) | (low + offset);
      const leftAligned = (high << spare) | ((low << spare) >>> secondShift);
      bits |= leftAligned >>> total;
      total = (total + step) | 0;
      if (total >= 32) {
        view.setInt32(at, bits);
        at = (at + 4) | 0;
        total &= 31;
        // Two shifts, as one of 32 would shift by 0.
        bits = (leftAligned << 1) << (step - total - 1);
      }
    }
    this.putPacked(at, bits >>> (32 - total), total);
    return seen;
  }
}

import { type BitWriter, FieldWriter, isPiece, type WriterOptions } from "./writer.js";

/** The layout that `LsbWriter` and `BackwardWriter` share. */
export abstract class LowBitFirstWriter extends FieldWriter {
  constructor(options?: WriterOptions) {
    super("lsb", options);
  }

  override writeBits(value: number, width: number): void {
    const at = this.at;
    if (at > this.fastEnd || !isPiece(value, width)) {
      super.writeBits(value, width);
      return;
    }
    // Storing all four bytes every time is quicker than asking how many are whole.
    const bits = this.pending | (value << this.pendingBits);
    const total = this.pendingBits + width;
    this.view.setInt32(at, bits, true);
    this.at = at + (total >> 3);
    this.pending = bits >> (total & 24);
    this.pendingBits = total & 7;
  }

  /** @internal */
  put(value: number, width: number): void {
    let bits = this.pending | (value << this.pendingBits);
    let total = this.pendingBits + width;
    for (; total >= 8; total -= 8, bits >>= 8) this.bytes[this.at++] = bits;
    this.pending = bits;
    this.pendingBits = total;
  }

  /** @internal */
  override putBatch(batch: Int32Array, count: number, width: number, bias: number): number {
    // Whole 32-bit words are stored, so no store passes the reserved bits.
    const { view } = this;
    const mask = -1 >>> (32 - width);
    let { at, pending: bits, pendingBits: total } = this;
    let seen = 0;
    for (let index = 0; index < count; index++) {
      const value = batch[index] & mask;
      seen |= batch[index] + bias;
      bits |= value << total;
      total = (total + width) | 0;
      if (total >= 32) {
        view.setInt32(at, bits, true);
        at += 4;
        total -= 32;
        // Two shifts, as one of 32 would shift by 0.
        bits = (value >>> 1) >>> (width - total - 1);
      }
    }
    this.at = at;
    this.pending = this.pendingBits = 0;
    this.putWide(bits, total);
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
}

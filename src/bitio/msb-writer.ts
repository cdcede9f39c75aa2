import { type BitWriter, FieldWriter, isPiece, type WriterOptions } from "./writer.js";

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

  constructor(options?: WriterOptions) {
    super("msb", options);
  }

  override writeBits(value: number, width: number): void {
    const at = this.at;
    if (at > this.fastEnd || !isPiece(value, width)) {
      super.writeBits(value, width);
      return;
    }
    // Storing all four bytes every time is quicker than asking how many are whole.
    const total = this.pendingBits + width;
    const bits = (this.pending << 24) | (value << (32 - total));
    this.view.setInt32(at, bits);
    this.at = at + (total >> 3);
    this.pending = (bits << (total & 24)) >>> 24;
    this.pendingBits = total & 7;
  }

  /** @internal */
  put(value: number, width: number): void {
    let total = this.pendingBits + width;
    let bits = (this.pending << 24) | (value << (32 - total));
    for (; total >= 8; total -= 8, bits <<= 8) this.bytes[this.at++] = bits >>> 24;
    this.pending = bits >>> 24;
    this.pendingBits = total;
  }

  /** @internal */
  override putBatch(batch: Int32Array, count: number, width: number, bias: number): number {
    // Whole 32-bit words are stored, so no store passes the reserved bits.
    const { view } = this;
    let { at, pendingBits: total } = this;
    let bits = this.pending << 24;
    let seen = 0;
    for (let index = 0; index < count; index++) {
      const leftAligned = batch[index] << (32 - width);
      seen |= batch[index] + bias;
      bits |= leftAligned >>> total;
      total = (total + width) | 0;
      if (total >= 32) {
        view.setInt32(at, bits);
        at += 4;
        total -= 32;
        // Two shifts, as one of 32 would shift by 0.
        bits = (leftAligned << 1) << (width - total - 1);
      }
    }
    this.at = at;
    this.pending = this.pendingBits = 0;
    this.putWide(bits >>> (32 - total), total);
    return seen;
  }
}

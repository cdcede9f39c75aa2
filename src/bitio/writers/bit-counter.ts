import { type ByteSource, toBytes } from "../arguments.js";
import { type BitWriter, FieldWriter } from "./writer.js";

/**
 * A writer that checks every field and stores none, for measuring a cost. `finish()` gives no bytes.
 *
 * @example
 * const counter = new BitCounter();
 * code.write(counter, value);
 * counter.bitPosition; // the cost
 */
export class BitCounter extends FieldWriter implements BitWriter {
  readonly order = "msb";

  constructor() {
    super("msb", { initialCapacity: 0 });
  }

  override writeBits(value: number, width: number): void {
    const isPiece = (width | 0) === width && width >>> 0 <= 24 && typeof value === "number";
    if (isPiece && (value & ~(-1 << width)) === value && this.attemptStart < 0) this.put(value, width);
    else super.writeBits(value, width);
  }

  override writeBytes(bytes: ByteSource): void {
    const { length } = toBytes("bytes", bytes);
    if (this.reserve(length * 8)) this.at += length;
  }

  override flush(_sink: (bytes: Uint8Array<ArrayBuffer>) => void): void {}

  /** Starts again at position 0. It has no use for a buffer. */
  override reset(): void {
    super.reset();
  }

  /** @internal */
  put(_value: number, width: number): void {
    const total = this.pendingBits + width;
    this.at += total >> 3;
    this.pendingBits = total & 7;
  }

  /** @internal */
  override grow(): void {}
}

import { checkChoice } from "../arguments.js";
import { PADDINGS, type Padding } from "../conventions.js";
import { checkStuffedMultiple, dataBitsAfter, stuffedPaddingBit } from "../stuffing.js";
import { type BitWriter, FieldWriter, type WriterOptions } from "./writer.js";

/**
 * Writes JPEG 2000's packet headers: as `MsbWriter`, but the byte after `FF` starts with a stuffed 0, and the
 * output never ends in `FF`. `bitPosition` counts the caller's bits alone; `bytePosition` counts stored bytes.
 *
 * @example
 * const writer = new StuffedWriter();
 * writer.writeBits(0xffff, 16);
 * writer.finish(); // FF 7F 80
 */
export class StuffedWriter extends FieldWriter implements BitWriter {
  readonly order = "msb";
  /** @internal */ stuffedBits = 0;
  /** @internal The last byte flushed, which decides whether the first one held is stuffed. */ byteBeforeHeld = 0;
  /** @internal The position of the first bit still held. */ heldStart = 0;
  /** @internal Where the write in progress began. */ writeStart = 0;
  /** @internal The bits that it has asked for. */ writeLength = 0;
  /** @internal Whether stuffing has pushed it out of the fixed buffer. */ spilled = false;

  constructor(options?: WriterOptions) {
    super("msb", options);
  }

  override get bitPosition(): number {
    return super.bitPosition - this.stuffedBits;
  }

  /** Pads until the stored bytes reach a multiple of `multiple` bits. After an `FF` that takes one more byte. */
  override align(fill: Padding = "zeros", multiple: number = 8): number {
    checkChoice("fill", fill, PADDINGS);
    checkStuffedMultiple(multiple);
    const start = this.bitPosition;
    if (!this.reserve(0)) return 0;
    for (let index = 0; !this.spilled; index++) {
      const offset = super.bitPosition;
      if (offset % multiple === 0 && (index > 0 || fill !== "marker")) break;
      this.put(stuffedPaddingBit(fill, index, multiple, offset, this.pending), 1);
      this.writeLength++;
    }
    this.commit();
    return this.bitPosition - start;
  }

  override flush(sink: (bytes: Uint8Array<ArrayBuffer>) => void): void {
    const lastByte = this.byteBefore(this.at);
    const heldStart = this.bitPosition - this.pendingDataBits();
    super.flush(sink);
    this.byteBeforeHeld = lastByte;
    this.heldStart = heldStart;
  }

  override reset(): void {
    super.reset();
    this.stuffedBits = this.byteBeforeHeld = this.heldStart = 0;
  }

  /** @internal */
  put(value: number, width: number): void {
    for (let left = width; left > 0 && !this.spilled; ) {
      const taken = Math.min(left, 8 - this.pendingBits);
      left -= taken;
      const total = this.pendingBits + taken;
      const byte = this.pending | (((value >>> left) & ((1 << taken) - 1)) << (8 - total));
      // An FF needs room for the byte after it too.
      const size = this.at + (byte === 0xff ? 2 : 1);
      this.grow(size);
      if (size > this.bytes.length) {
        this.spilled = true;
      } else if (total < 8) {
        this.pending = byte;
        this.pendingBits = total & 7;
      } else {
        this.bytes[this.at++] = byte;
        this.pending = 0;
        this.pendingBits = 8 - dataBitsAfter(byte);
        this.stuffedBits += this.pendingBits;
      }
    }
  }

  /** @internal */
  override reserve(bits: number): boolean {
    this.writeStart = this.bitPosition;
    this.writeLength = bits;
    this.spilled = false;
    return super.reserve(bits);
  }

  /** @internal */
  override commit(): void {
    if (!this.spilled && this.bitPosition <= this.budgetEnd) return;
    this.moveTo(this.writeStart);
    this.overflow(Math.max(this.writeLength, this.bitsLeft + 1));
  }

  /** @internal No write is sure to fit, so there is no fast path. */
  override updateFastEnd(): void {
    this.fastEnd = -1;
  }

  /** @internal */
  override canCopyBytes(): boolean {
    return false;
  }

  /** @internal */
  override firstHeldPosition(): number {
    return this.heldStart;
  }

  /** @internal */
  override moveTo(bitPosition: number): void {
    let at = this.at;
    let byteStart = this.bitPosition - this.pendingDataBits();
    while (byteStart > bitPosition) byteStart -= dataBitsAfter(this.byteBefore(--at));
    this.moveToByte(at, bitPosition - byteStart + 8 - dataBitsAfter(this.byteBefore(at)));
    this.stuffedBits = super.bitPosition - bitPosition;
  }

  /** @internal */
  byteBefore(at: number): number {
    return at > 0 ? this.bytes[at - 1] : this.byteBeforeHeld;
  }

  /** @internal */
  pendingDataBits(): number {
    return this.pendingBits + dataBitsAfter(this.byteBefore(this.at)) - 8;
  }
}

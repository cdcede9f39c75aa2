import { type ByteSource, checkChoice } from "../arguments.js";
import { PADDINGS, type Padding } from "../conventions.js";
import { DecodeError } from "../errors.js";
import { checkStuffedMultiple, dataBitsAfter, stuffedPaddingBit } from "../stuffing.js";
import { BitReader } from "./reader.js";

/**
 * Reads JPEG 2000's packet headers: as `MsbReader`, but the byte after `FF` starts with a stuffed bit, which must
 * be 0. `bitPosition` and `bitsLeft` count data bits alone; `bitOffset` and `bytePosition` count what is stored.
 *
 * Bytes are looked at only when they are needed, so other data may follow the stream. `bitsLeft` scans ahead, once.
 *
 * @example
 * const reader = new StuffedReader(Uint8Array.of(0xff, 0x00));
 * reader.readBits(8); // 255
 * reader.align(); // consumes the closing stuffed byte
 */
export class StuffedReader extends BitReader {
  readonly order = "msb";
  // These have no initialisers, as the base constructor sets them.
  /** @internal How many bytes are known to be well stuffed. */ declare scannedBytes: number;
  /** @internal The data bits in them. */ declare scannedBits: number;
  /** @internal The byte last read from. */ declare cursor: number;
  /** @internal The position of its first data bit. */ declare cursorStart: number;

  override get bitOffset(): number {
    return this.offsetOf(this.position);
  }

  override get bitsLeft(): number {
    this.scanTo(this.end);
    return Math.min(this.end, this.scannedBits) - this.position;
  }

  /** Passes over the padding up to a multiple of `multiple` stored bits. After an `FF` that takes one more byte. */
  override align(fill?: Padding, multiple: number = 8): number {
    if (fill !== undefined) checkChoice("fill", fill, PADDINGS);
    checkStuffedMultiple(multiple);
    const start = this.position;
    let count = 0;
    for (; !this.exhausted; count++) {
      const offset = this.offsetOf(start + count);
      if (offset % multiple === 0 && (count > 0 || fill !== "marker")) break;
      if (!this.has(count + 1) && !this.advance(count + 1)) return 0;
      const expected = fill && stuffedPaddingBit(fill, count, multiple, offset, this.bytes[this.cursor]);
      if (fill && this.fetch(start + count, 1) !== expected) throw this.badPadding(fill, start, count);
    }
    this.position += count;
    return count;
  }

  override expectEnd(): void {
    super.expectEnd();
    // An FF still owes its stuffed byte.
    if (this.end === this.bitsIn(this.bytes) && !this.isAligned) throw this.shortage(1);
  }

  override reset(bytes?: ByteSource, bitLength?: number): void {
    super.reset(bytes, bitLength);
    this.scannedBytes = this.scannedBits = this.cursor = this.cursorStart = 0;
    this.scanTo(this.position);
  }

  /** @internal */
  fetch(position: number, width: number): number {
    let value = 0;
    for (let done = 0; done < width; ) {
      const available = this.moveCursor(position + done);
      const taken = Math.min(width - done, available);
      value = (value << taken) | ((this.bytes[this.cursor] >> (available - taken)) & ((1 << taken) - 1));
      done += taken;
    }
    return value;
  }

  /** @internal */
  override fetchBytes(position: number, target: Uint8Array): void {
    this.fetchArray(position, target, 8, false);
  }

  /** @internal */
  override has(bits: number): boolean {
    return super.has(bits) && this.scanTo(this.position + bits);
  }

  /** @internal Bad stuffing is no overflow, so it is thrown in either mode. */
  override advance(bits: number): boolean {
    if (!this.exhausted && !this.has(bits) && this.stopsAtBadStuffing()) throw this.shortage(bits);
    return super.advance(bits);
  }

  /** @internal */
  override setExhausted(exhausted: boolean): void {
    this.exhausted = exhausted;
    this.fastEnd = -1;
  }

  /** @internal */
  override shortage(bits: number): DecodeError {
    if (!this.stopsAtBadStuffing()) return super.shortage(bits);
    const found = this.bytes[this.scannedBytes].toString(16).toUpperCase();
    return new DecodeError("bad-stuffing", `the byte after FF must be below 80, got ${found}`, this.scannedBytes * 8);
  }

  /** @internal */
  stopsAtBadStuffing(): boolean {
    return !this.scanTo(this.end) && this.scannedBytes < this.bytes.length;
  }

  /** @internal Whether there are well-stuffed data bits up to `position`. */
  scanTo(position: number): boolean {
    const { bytes } = this;
    while (this.scannedBits < position) {
      const dataBits = this.dataBitsOf(this.scannedBytes);
      if (this.scannedBytes === bytes.length || bytes[this.scannedBytes] >> dataBits) return false;
      this.scannedBytes++;
      this.scannedBits += dataBits;
    }
    return true;
  }

  /** @internal Moves the cursor to the byte of `position`, and returns how many of its bits lie from there on. */
  moveCursor(position: number): number {
    while (position < this.cursorStart) this.cursorStart -= this.dataBitsOf(--this.cursor);
    for (;;) {
      const next = this.cursorStart + this.dataBitsOf(this.cursor);
      if (position < next) return next - position;
      this.cursorStart = next;
      this.cursor++;
    }
  }

  /** @internal */
  offsetOf(position: number): number {
    const available = this.moveCursor(position);
    return (this.cursor + 1) * 8 - available;
  }

  /** @internal */
  dataBitsOf(index: number): number {
    return index === 0 ? 8 : dataBitsAfter(this.bytes[index - 1]);
  }
}

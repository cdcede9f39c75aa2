import { type ByteSource, checkChoice, checkInteger } from "../arguments.js";
import { PADDINGS, type Padding } from "../conventions.js";
import { OverflowError } from "../errors.js";
import {
  checkStuffedMultiple,
  checkStuffing,
  dataBitsOf,
  ESCAPE,
  endsInFF,
  endsInTwoZeros,
  historyAfter,
  historyAt,
  NO_HISTORY,
  type Stuffing,
  stuffedPaddingBit,
} from "../stuffing.js";
import { MsbWriter } from "./msb-writer.js";
import { type BitWriter, FieldWriter, type WriterOptions } from "./writer.js";

/** A writer's options, and whose stuffing it writes. */
export interface StuffedWriterOptions extends WriterOptions {
  /** The default is `"jpeg2000"`. */
  stuffing?: Stuffing;
}

/** More than a piece and its stuffing take, with what `finish` may add. */
const AMPLE_BYTES = 8;

/**
 * As `MsbWriter`, with the stuffing of JPEG 2000's packet headers, of JPEG's scans or of H.264's NAL units.
 * `bitPosition` counts the caller's bits alone; `bytePosition` counts stored bytes.
 *
 * @example
 * const writer = new StuffedWriter({ stuffing: "jpeg" });
 * writer.writeBits(0xff12, 16);
 * writer.finish(); // FF 00 12
 */
export class StuffedWriter extends FieldWriter implements BitWriter {
  readonly order = "msb";
  /** @internal */ readonly stuffing: Stuffing;
  /** @internal The stored bits that are not the caller's. */ stuffedBits = 0;
  /** @internal That of the unfinished byte. */ history = NO_HISTORY;
  /** @internal That of the first byte held. */ firstHistory = NO_HISTORY;
  /** @internal Where the write in progress began, and the bits that it has asked for. */
  readonly started = { bitPosition: 0, at: 0, pending: 0, pendingBits: 0, bitLength: 0 };

  constructor(options?: StuffedWriterOptions) {
    super("msb", options);
    this.stuffing = checkStuffing(options?.stuffing);
  }

  override get bitPosition(): number {
    return super.bitPosition - this.stuffedBits;
  }

  override writeBits(value: number, width: number): void {
    const isPiece = (width | 0) === width && width >>> 0 <= 24 && typeof value === "number";
    const hasRoom = this.at + AMPLE_BYTES <= this.bytes.length && this.attemptStart < 0 && !this.full;
    if (isPiece && hasRoom && (value & ~(-1 << width)) === value) this.put(value, width);
    else FieldWriter.prototype.writeBits.call(this, value, width);
  }

  /** With JPEG 2000's stuffing, `multiple` counts stored bits, and after an `FF` the padding takes one more byte. */
  override align(fill: Padding = "zeros", multiple: number = 8): number {
    if (this.stuffing !== "jpeg2000") return super.align(fill, multiple);
    checkChoice("fill", fill, PADDINGS);
    checkStuffedMultiple(multiple);
    const start = this.bitPosition;
    if (!this.reserve(0)) return 0;
    for (let index = 0; this.at <= this.bytes.length; index++) {
      const offset = super.bitPosition;
      if (offset % multiple === 0 && (index > 0 || fill !== "marker")) break;
      this.put(stuffedPaddingBit(fill, index, multiple, offset, this.pending), 1);
      this.started.bitLength++;
    }
    this.commit();
    return this.bitPosition - start;
  }

  /**
   * JPEG only: pads with ones, and writes `FF` and `code`, which is 0x01 to 0xFE. As after a flush, what came before
   * can no longer be changed.
   */
  writeMarker(code: number): void {
    checkChoice("stuffing", this.stuffing, ["jpeg"]);
    checkInteger("code", code, 0x01, 0xfe);
    if (this.attemptStart >= 0) throw new TypeError("an attempt or a sink must not write a marker");
    const padsToFF = (this.pending | (0xff >> this.pendingBits)) === 0xff;
    if (!this.reserve(this.isAligned ? 16 : (padsToFF ? 32 : 24) - this.pendingBits)) return;
    this.align("ones");
    this.store(0xff);
    this.store(code);
    this.stuffedBits += 16;
    this.heldStart = this.bitPosition;
  }

  override flush(sink: (bytes: Uint8Array<ArrayBuffer>) => void): void {
    const { history } = this;
    super.flush(sink);
    this.firstHistory = history;
  }

  /** As for any writer, with the stuffing that the last bytes need: the output never ends in `FF`, or H.264's in `00 00`. */
  override finish(): Uint8Array<ArrayBuffer> {
    const size = this.finishedSize();
    this.grow(size);
    // Only truncating into the middle of a field can leave an end that no write has found room for.
    if (size > this.bytes.length) throw new OverflowError((size - this.at) * 8, this.bufferRoom());
    this.bytes.fill(ESCAPE, this.at, size);
    if (this.pendingBits > 0) this.bytes[this.needsEscape(this.pending) ? this.at + 1 : this.at] = this.pending;
    return this.output(size);
  }

  override reset(buffer?: ByteSource): void {
    super.reset(buffer);
    this.stuffedBits = 0;
    this.history = this.firstHistory = NO_HISTORY;
  }

  /** @internal */
  put(value: number, width: number): void {
    let total = this.pendingBits + width;
    let bits = (this.pending << 24) | (value << (32 - total));
    while (total >= 8) {
      const byte = bits >>> 24;
      bits <<= 8;
      total -= 8;
      if (this.needsEscape(byte)) this.stuff(ESCAPE);
      this.store(byte);
      if (byte !== 0xff) continue;
      if (this.stuffing === "jpeg") {
        this.stuff(0);
      } else if (this.stuffing === "jpeg2000") {
        bits >>>= 1;
        total++;
        this.stuffedBits++;
      }
    }
    this.pending = bits >>> 24;
    this.pendingBits = total;
  }

  /** @internal */
  needsEscape(byte: number): boolean {
    return byte <= ESCAPE && this.stuffing === "h264" && endsInTwoZeros(this.history);
  }

  /** @internal */
  stuff(byte: number): void {
    this.store(byte);
    this.stuffedBits += 8;
  }

  /** @internal Past the end of a fixed buffer the byte is only counted, until `commit` takes the write back. */
  store(byte: number): void {
    if (this.at >= this.bytes.length) this.grow(this.at + 1);
    if (this.at < this.bytes.length) this.bytes[this.at] = byte;
    this.at++;
    this.history = historyAfter(this.history, byte);
  }

  /** @internal How many bytes `finish` gives. */
  finishedSize(): number {
    const { at, pending, history } = this;
    if (this.pendingBits === 0) return this.stuffing === "h264" && endsInTwoZeros(history) ? at + 1 : at;
    const closesZeros = this.stuffing === "h264" && endsInTwoZeros(historyAfter(history, pending));
    return this.needsEscape(pending) || closesZeros ? at + 2 : at + 1;
  }

  /** @internal */
  override reserve(bits: number): boolean {
    const { started } = this;
    started.bitPosition = this.bitPosition;
    started.at = this.at;
    started.pending = this.pending;
    started.pendingBits = this.pendingBits;
    started.bitLength = bits;
    return super.reserve(bits);
  }

  /** @internal */
  override commit(): void {
    if (this.fits() && this.bitPosition <= this.budgetEnd) return;
    this.moveTo(this.started.bitPosition);
    this.overflow(Math.max(this.started.bitLength, this.bitsLeft + 1));
  }

  /** @internal */
  fits(): boolean {
    return this.growthFactor > 0 || this.finishedSize() <= this.bytes.length;
  }

  /** @internal No write is sure to fit, so the plain streams' fast paths are closed. */
  override updateFastEnd(): void {
    this.fastEnd = -1;
  }

  /** @internal */
  override canCopyBytes(): boolean {
    return false;
  }

  /** @internal */
  override pendingDataBits(): number {
    return this.pendingBits - this.stuffedBitAt(this.at);
  }

  /** @internal */
  override moveTo(bitPosition: number): void {
    if (this.at > this.bytes.length) this.unspill();
    const { at, skipped } = this.locate(bitPosition);
    const followsEscape = at < this.at && at > 0 && this.stuffing === "h264" && this.dataBitsAt(at - 1) === 0;
    this.moveToByte(at, skipped + this.stuffedBitAt(at));
    // An escape is there for the sake of the byte after it.
    if (followsEscape) this.at--;
    this.history = historyAt(this.bytes, this.at, this.firstHistory);
    this.stuffedBits = super.bitPosition - bitPosition;
  }

  /** @internal Goes back to where the write in progress began, as the bytes that it lost cannot be walked over. */
  unspill(): void {
    const { started } = this;
    this.at = started.at;
    this.pending = started.pending;
    this.pendingBits = started.pendingBits;
    this.stuffedBits = super.bitPosition - started.bitPosition;
  }

  /** @internal The caller's bits from `bitPosition` on, without their stuffing. */
  dataFrom(bitPosition: number): MsbWriter {
    const data = new MsbWriter({ initialCapacity: 16 });
    for (let { at, skipped } = this.locate(bitPosition); at <= this.at; at++, skipped = 0) {
      const isWhole = at < this.at;
      const width = (isWhole ? this.dataBitsAt(at) : this.pendingDataBits()) - skipped;
      const bits = isWhole ? this.bytes[at] : this.pending >> (8 - this.pendingBits);
      data.writeBits(bits & ((1 << width) - 1), width);
    }
    return data;
  }

  /** @internal Puts `data` in place of as many bits from `bitPosition` on, or overflows if its stuffing does not fit. */
  replaceFrom(bitPosition: number, data: MsbWriter): void {
    const old = this.dataFrom(bitPosition);
    this.putFrom(bitPosition, data);
    if (this.fits()) return;
    this.putFrom(bitPosition, old);
    this.overflow(this.bitsLeft + 1);
  }

  /** @internal */
  putFrom(bitPosition: number, { bytes, at, pending, pendingBits }: MsbWriter): void {
    this.moveTo(bitPosition);
    this.reserve(0);
    for (let index = 0; index < at; index++) this.put(bytes[index], 8);
    this.put(pending >> (8 - pendingBits), pendingBits);
  }

  /** @internal The stored byte that holds `bitPosition`, and how many of its data bits come before. */
  locate(bitPosition: number): { at: number; skipped: number } {
    let at = this.at;
    let byteStart = this.bitPosition - this.pendingDataBits();
    while (byteStart > bitPosition) byteStart -= this.dataBitsAt(--at);
    return { at, skipped: bitPosition - byteStart };
  }

  /** @internal */
  dataBitsAt(at: number): number {
    return dataBitsOf(this.stuffing, historyAt(this.bytes, at, this.firstHistory), this.bytes[at]);
  }

  /** @internal 1 if the byte starts with a stuffed bit. */
  stuffedBitAt(at: number): number {
    return this.stuffing === "jpeg2000" && endsInFF(historyAt(this.bytes, at, this.firstHistory)) ? 1 : 0;
  }
}

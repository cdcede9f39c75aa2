import { type ByteSource, checkChoice, toBytes, viewFrom } from "../arguments.js";
import { PADDINGS, type Padding } from "../conventions.js";
import { DecodeError } from "../errors.js";
import { checkStuffedMultiple, checkStuffing, type Stuffing, stuffedPaddingBit } from "../stuffing.js";
import { HighBitFirstReader } from "./msb-reader.js";
import { checkOpenEnd, type ReaderOptions } from "./reader.js";
import { Unstuffer } from "./unstuffer.js";

/** A reader's options, and whose stuffing it reads. */
export interface StuffedReaderOptions extends ReaderOptions {
  /** The default is `"jpeg2000"`. */
  stuffing?: Stuffing;
}

/**
 * As `MsbReader`, with the stuffing of JPEG 2000's packet headers, of JPEG's scans or of H.264's NAL units.
 * `bitPosition` and `bitsLeft` count data bits alone; `bitOffset` and `bytePosition` count what is stored.
 *
 * Only a read that reaches bad stuffing fails, so other data may follow the stream. `bitsLeft` scans ahead, once.
 *
 * @example
 * const reader = new StuffedReader(Uint8Array.of(0xff, 0x00, 0xff, 0xd9), { stuffing: "jpeg" });
 * reader.readBits(8); // 255
 * reader.readMarker(); // 0xd9
 */
export class StuffedReader extends HighBitFirstReader {
  /** @internal Its `data` are this reader's `bytes`. It has no initialiser, as the base constructor sets it. */
  declare source: Unstuffer;

  constructor(bytes: ByteSource, options?: StuffedReaderOptions) {
    super(bytes, options);
    this.source.stuffing = checkStuffing(options?.stuffing);
  }

  override get bitOffset(): number {
    return this.source.offsetOf(this.position);
  }

  override get bitsLeft(): number {
    this.scanTo(this.end);
    return Math.min(this.end, this.source.scannedEnd) - this.position;
  }

  /** JPEG only: the code of the marker that stands `bitsLeft` bits ahead, or `undefined` if the input has none. */
  get nextMarker(): number | undefined {
    const obstacle = this.obstacle();
    return obstacle?.rule === undefined ? obstacle?.byte : undefined;
  }

  override readBit(): number {
    // Packet headers are read a bit at a time, with too little scanned ahead for the fast path.
    const { position } = this;
    if (position >= Math.min(this.source.scannedEnd, this.end, this.fence) || this.exhausted) return this.readBits(1);
    this.position = position + 1;
    return (this.bytes[Math.floor(position / 8)] >> (~position & 7)) & 1;
  }

  /**
   * JPEG only: passes over the rest of the byte and the marker that must follow, and returns the marker's code.
   * Reading goes on after it, and cannot go back before it.
   */
  readMarker(): number {
    checkChoice("stuffing", this.source.stuffing, ["jpeg"]);
    if (this.exhausted) return 0;
    const padding = -this.position & 7;
    if (this.has(padding + 1)) {
      const bitOffset = this.source.offsetOf(this.position + padding);
      throw new DecodeError("trailing-data", "a marker must come next, but there is more data", bitOffset);
    }
    const code = this.nextMarker;
    if (code === undefined) {
      this.advance(padding + 16);
      return 0;
    }
    this.source.passMarker();
    this.start = this.position += padding;
    return code;
  }

  /** With JPEG 2000's stuffing, `multiple` counts stored bits, and after an `FF` the padding takes one more byte. */
  override align(fill?: Padding, multiple: number = 8): number {
    const { source } = this;
    if (source.stuffing !== "jpeg2000") return super.align(fill, multiple);
    if (fill !== undefined) checkChoice("fill", fill, PADDINGS);
    checkStuffedMultiple(multiple);
    const start = this.position;
    let count = 0;
    for (; !this.exhausted; count++) {
      const offset = source.offsetOf(start + count);
      if (offset % multiple === 0 && (count > 0 || fill !== "marker")) break;
      if (!this.has(count + 1) && !this.advance(count + 1)) return 0;
      const expected = fill && stuffedPaddingBit(fill, count, multiple, offset, source.byteOf(start + count));
      if (fill && this.fetch(start + count, 1) !== expected) throw this.badPadding(fill, start, count);
    }
    this.position += count;
    return count;
  }

  /** As for any reader. JPEG's data may end at a marker. */
  override expectEnd(): void {
    super.expectEnd();
    if (this.isBounded || this.nextMarker !== undefined) return;
    // There is bad stuffing, or an FF still owes the byte after it.
    if (!this.isAligned || this.source.scanned < this.input.length) throw this.shortage(1);
  }

  override append(bytes: ByteSource): void {
    checkOpenEnd(this);
    const used = this.source.append(toBytes("bytes", bytes), this.position, this.ownsInput);
    this.ownsInput = true;
    this.droppedBytes += used;
    this.start = this.position = Math.floor(this.position - used * 8);
    this.end = this.source.limit;
    this.setExhausted(false);
  }

  override reset(bytes?: ByteSource, bitLength?: number): void {
    // The whole input is still there, so the markers can be met again.
    super.reset(bytes ?? (this.isBounded || this.ownsInput ? bytes : this.input), bitLength);
  }

  /** @internal */
  override get input(): Uint8Array {
    return this.source.stored;
  }

  /** @internal */
  override set input(bytes: Uint8Array) {
    this.source ??= new Unstuffer(bytes);
    this.source.open(bytes);
  }

  /** @internal */
  override rewind(): void {
    this.source.restart();
    super.rewind();
    if (!this.isBounded) this.end = this.source.limit;
    this.scanTo(this.position);
  }

  /** @internal */
  override detach(): void {
    this.source = this.source.copy();
  }

  /** @internal */
  override has(bits: number): boolean {
    return super.has(bits) && this.scanTo(this.position + bits);
  }

  /** @internal Bad stuffing is no overflow, so it is thrown in either mode. */
  override advance(bits: number): boolean {
    if (!this.exhausted && !this.has(bits) && this.obstacle()?.rule) throw this.shortage(bits);
    return super.advance(bits);
  }

  /** @internal Also takes up what has been scanned. */
  override setExhausted(exhausted: boolean): void {
    const { data, scannedEnd } = this.source;
    if (data !== this.bytes) this.view = viewFrom(data);
    this.bytes = data;
    super.setExhausted(exhausted);
    this.fastEnd = Math.min(this.fastEnd, scannedEnd - 32) | 0;
  }

  /** @internal */
  override shortage(bits: number): DecodeError {
    const obstacle = this.obstacle();
    if (!obstacle || this.has(bits)) return super.shortage(bits);
    const found = obstacle.byte.toString(16).toUpperCase().padStart(2, "0");
    if (obstacle.rule) {
      return new DecodeError("bad-stuffing", `the byte after ${obstacle.rule}, got ${found}`, obstacle.bitOffset);
    }
    const message = `the data ends at the marker FF ${found}: ${bits} bits needed, ${this.bitsLeft} left`;
    return new DecodeError("unexpected-marker", message, this.bitOffset);
  }

  /** @internal The marker or the bad stuffing that comes before the end. */
  obstacle(): ReturnType<Unstuffer["obstacle"]> {
    return this.scanTo(this.end) ? undefined : this.source.obstacle();
  }

  /** @internal Whether there are data bits up to `position`. */
  scanTo(position: number): boolean {
    if (position <= this.source.scannedEnd) return true;
    const found = this.source.scanTo(position);
    this.setExhausted(this.exhausted);
    return found;
  }
}

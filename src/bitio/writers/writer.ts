import {
  type ByteSource,
  badNumber,
  checkChoice,
  checkInteger,
  checkOptions,
  type FieldArray,
  type IntegerArray,
  mustBe,
  toBytes,
  viewFrom,
} from "../arguments.js";
import { BATCH_LENGTH, batch, hasSignedFields, prepareBatch, SHORT_ARRAY, widestField } from "../array-batch.js";
import {
  type BitOrder,
  flagsOverflow,
  type OverflowMode,
  PADDINGS,
  type Padding,
  paddingBit,
  paddingLength,
} from "../conventions.js";
import { OverflowError } from "../errors.js";
import { HIGH, halves, longWord, longWordWidth, narrowSigned } from "../long-word.js";
import { checkField, checkUnsigned, MAX_BIG_WIDTH, MAX_WIDTH, PIECE_WIDTH, powerOfTwo } from "../widths.js";

/** How a writer gets its memory, and what it does when that runs out. */
export interface WriterOptions {
  /** Write into this memory and never grow. Its bytes past the position are scratch space. */
  buffer?: ByteSource;
  /** Bytes to start with when there is no `buffer`. The default is 256. */
  initialCapacity?: number;
  /** How much larger the memory gets each time it is full. The default is 2. */
  growthFactor?: number;
  /** The default is `"throw"`, for an `OverflowError`. */
  overflow?: OverflowMode;
}

/** A writer whose fields are read in the order they were written, which is what a `Code` needs. */
export interface BitWriter extends FieldWriter {
  readonly order: BitOrder;
}

// The subclasses put a fast path before the general methods here. It falls back through `FieldWriter.prototype`, which
// unlike `super` V8 does not inline; so the fast path stays small enough to be inlined into its callers.

/**
 * What every writer has, `BackwardWriter` included. A write happens entirely or not at all, and a value that does
 * not fit its width is a `RangeError`.
 */
export abstract class FieldWriter {
  /** @internal */ declare bytes: Uint8Array;
  /** @internal */ declare view: DataView;
  /** @internal The index of the unfinished byte. */ at = 0;
  /** @internal The unfinished byte, which `bytes` may not hold yet. */ pending = 0;
  /** @internal */ pendingBits = 0;
  /** @internal Up to this index a piece and its four-byte store need no further check; below it, 32 bits. */ fastEnd = 0;
  /** @internal */ flushedBytes = 0;
  /** @internal The first position that can still be changed. */ heldStart = 0;
  /** @internal Where the innermost attempt or sink began, or −1. */ attemptStart = -1;
  /** @internal The position that the attempts' budgets allow. */ budgetEnd = Infinity;
  /** @internal */ full = false;
  /** @internal 1 on a plain MSB stream, 2 on a plain LSB stream, else 0. The codes' fast paths go by it. */
  plainOrder = 0;
  /** @internal */ declare readonly lowBitFirst: boolean;
  /** @internal 0 for a fixed buffer. */ declare growthFactor: number;
  /** @internal */ declare readonly flagsOverflow: boolean;

  protected constructor(order: BitOrder, options: WriterOptions | undefined) {
    const { buffer, initialCapacity = 256, growthFactor = 2, overflow } = checkOptions(options);
    if (!(Number.isFinite(growthFactor) && growthFactor > 1)) throw badNumber("growthFactor", "above 1", growthFactor);
    this.lowBitFirst = order === "lsb";
    this.growthFactor = buffer === undefined ? growthFactor : 0;
    this.flagsOverflow = flagsOverflow(overflow);
    this.bytes =
      buffer === undefined
        ? new Uint8Array(checkInteger("initialCapacity", initialCapacity, 0))
        : toBytes("buffer", buffer);
    this.view = viewFrom(this.bytes);
    this.updateFastEnd();
  }

  /** How many bits have been written, flushed ones included. */
  get bitPosition(): number {
    return this.bytePosition * 8 + this.pendingBits;
  }

  /** How many whole bytes have been written, flushed ones included. */
  get bytePosition(): number {
    return this.flushedBytes + this.at;
  }

  /** Whether the next bit starts a byte. */
  get isAligned(): boolean {
    return this.pendingBits === 0;
  }

  /** The unfinished byte, with zeros where its bits are still to come. */
  get partialByte(): number {
    return this.pending;
  }

  /** How many bits the unfinished byte has, 0 to 7. */
  get partialBitCount(): number {
    return this.pendingBits;
  }

  /** A view of the whole bytes not yet flushed. It holds until the next write. */
  get wholeBytes(): Uint8Array<ArrayBuffer> {
    return this.firstBytes(this.at);
  }

  /** The size of the memory, in bytes. */
  get capacity(): number {
    return this.bytes.length;
  }

  /** How many more bits the fixed buffer and the attempts' budgets allow. `Infinity` if there is neither. */
  get bitsLeft(): number {
    return Math.min(this.budgetEnd - this.bitPosition, this.growthFactor ? Infinity : this.bufferRoom());
  }

  /** Whether a write has not fitted, under `overflow: "flag"`. `truncate` and `reset` clear it. */
  get overflowed(): boolean {
    return this.full;
  }

  /** Writes `value` as an unsigned field of 0 to 53 bits. */
  writeBits(value: number, width: number): void {
    checkField(value, width);
    // Eight bytes hold any field, so with that much room a wide one takes the fast path in pieces.
    if (width > 32 && this.at + 4 < this.fastEnd) {
      if (this.lowBitFirst) this.writeBits(value & 0xffffff, PIECE_WIDTH);
      this.writeBits(Math.floor(value / 2 ** 24), width - PIECE_WIDTH);
      if (!this.lowBitFirst) this.writeBits(value & 0xffffff, PIECE_WIDTH);
    } else if (this.reserve(width)) {
      this.putWide(value, width);
      this.commit();
    }
  }

  /** Writes one bit: 0 or 1, or `false` or `true`. */
  writeBit(bit: number | boolean): void {
    this.writeBits(typeof bit === "boolean" ? +bit : checkInteger("bit", bit, 0, 1), 1);
  }

  /** Writes `value` in two's complement, in 0 to 53 bits. */
  writeSigned(value: number, width: number): void {
    const range = powerOfTwo(checkInteger("width", width, 0, MAX_WIDTH));
    checkInteger("value", value, Math.ceil(-range / 2), Math.ceil(range / 2) - 1);
    this.writeBits(value < 0 ? value + range : value, width);
  }

  /** Writes `value` as an unsigned field of any width. */
  writeBigBits(value: bigint, width: number): void {
    const isWords = (width | 0) === width && width >>> 0 <= 64 && typeof value === "bigint";
    if (isWords && this.at + 4 < this.fastEnd && value >= 0n && value <= 0xffff_ffff_ffff_ffffn) {
      longWord[0] = value;
      if (this.writeLongWord(width)) return;
    }
    this.writeBigPieces(value, width);
  }

  /** Writes each byte as an 8-bit field, at any bit offset. */
  writeBytes(bytes: ByteSource): void {
    const source = toBytes("bytes", bytes);
    if (!this.canCopyBytes()) {
      this.writeArray(source, 8);
    } else if (this.reserve(source.length * 8)) {
      this.bytes.set(source, this.at);
      this.at += source.length;
    }
  }

  /** Writes each value in `width` bits: 0 to 32, to 53 from a plain array, or to 64 from bigints. A signed array's are in two's complement. */
  writeArray(values: FieldArray | readonly number[], width: number): void {
    const widest = Math.max(32, widestField("values", values));
    if (checkInteger("width", width, 0, widest) > 0 && widest === 32) this.writeBatches(values as IntegerArray, width);
    else this.writeEach(values, width, widest === 64);
  }

  /** Pads to a multiple of `multiple` bits, and returns how many bits it added. */
  align(fill: Padding = "zeros", multiple: number = 8): number {
    checkChoice("fill", fill, PADDINGS);
    const count = paddingLength(this.bitPosition, fill, checkInteger("multiple", multiple, 1));
    if (!this.reserve(count)) return 0;
    for (let index = 0; index < count; index++) this.put(paddingBit(fill, index), 1);
    this.commit();
    return this.full ? 0 : count;
  }

  /** Drops everything after `bitPosition`, and clears `overflowed`. */
  truncate(bitPosition: number): void {
    this.undo(bitPosition);
    this.setFull(false);
  }

  /** As `truncate`, but `overflowed` stays. A `Code` takes back the first fields of a failed write with this. */
  undo(bitPosition: number): void {
    const earliest = Math.max(this.attemptStart, this.heldStart);
    this.moveTo(checkInteger("bitPosition", bitPosition, earliest, this.bitPosition));
  }

  /** Hands a copy of the whole bytes to `sink`, and drops them only if it returns. Positions keep counting. */
  flush(sink: (bytes: Uint8Array<ArrayBuffer>) => void): void {
    this.checkNoAttempt();
    const whole = this.wholeBytes.slice();
    const count = whole.length;
    if (count === 0) return;
    // As in an attempt, the sink may write on, but not take back or patch what it is being given.
    const { heldStart } = this;
    this.attemptStart = this.bitPosition;
    this.heldStart = this.bitPosition - this.pendingDataBits();
    try {
      sink(whole);
    } catch (error) {
      this.heldStart = heldStart;
      throw error;
    } finally {
      this.attemptStart = -1;
    }
    this.bytes.copyWithin(0, count, this.at);
    this.flushedBytes += count;
    this.at -= count;
    this.updateFastEnd();
  }

  /**
   * The bytes not yet flushed, the last one filled up with zeros: a copy, or a view of the caller's `buffer`.
   * The writer stays where it was.
   */
  finish(): Uint8Array<ArrayBuffer> {
    return this.finishWith(this.pending, this.pendingBits);
  }

  /** Starts again at position 0: in the same memory, or in `buffer`, as under the option of that name. */
  reset(buffer?: ByteSource): void {
    this.checkNoAttempt();
    if (buffer !== undefined) {
      this.bytes = toBytes("buffer", buffer);
      this.view = viewFrom(this.bytes);
      this.growthFactor = 0;
    }
    this.at = this.pending = this.pendingBits = this.flushedBytes = this.heldStart = 0;
    this.setFull(false);
  }

  /** @internal Writes `longWord` as two fields, or returns false if it is wider than `width`. */
  writeLongWord(width: number): boolean {
    if (longWordWidth(0) > width) return false;
    const first = this.lowBitFirst ? HIGH ^ 1 : HIGH;
    const firstWidth = this.lowBitFirst ? Math.min(width, 32) : Math.max(width - 32, 0);
    this.writeBits(halves[first], firstWidth);
    this.writeBits(halves[first ^ 1], width - firstWidth);
    return true;
  }

  /** @internal */
  writeBigPieces(value: bigint, width: number): void {
    checkInteger("width", width, 0, MAX_BIG_WIDTH);
    if (typeof value !== "bigint") throw new TypeError(mustBe("value", "a bigint", value));
    if (value >> BigInt(width)) throw new RangeError(mustBe("value", `from 0 to 2^${width} - 1`, value));
    if (!this.reserve(width)) return;
    // Hex digits give the pieces in linear time, where shifting would take quadratic time.
    const pieces = Math.ceil(width / PIECE_WIDTH);
    const digits = value.toString(16).padStart(pieces * 6, "0");
    for (let step = 0; step < pieces; step++) {
      const piece = this.lowBitFirst ? pieces - 1 - step : step;
      const pieceWidth = piece === 0 ? width - (pieces - 1) * PIECE_WIDTH : PIECE_WIDTH;
      this.put(Number.parseInt(digits.slice(piece * 6, piece * 6 + 6), 16), pieceWidth);
    }
    this.commit();
  }

  /** @internal */
  writeBatches(values: IntegerArray, width: number): void {
    const range = powerOfTwo(width);
    const bias = hasSignedFields(values) ? range / 2 : 0;
    const start = this.bitPosition;
    const { length } = values;
    if (!this.reserve(length * width)) return;
    prepareBatch();
    for (let from = 0; from < length; from += BATCH_LENGTH) {
      const count = Math.min(BATCH_LENGTH, length - from);
      batch.values.set(count === length ? values : values.subarray(from, from + count));
      if (this.putBatch(count, width, bias | 0) >>> 0 >= range) {
        this.moveTo(start);
        for (; ; from++) checkInteger(`values[${from}]`, values[from], -bias, range - bias - 1);
      }
    }
    this.commit();
  }

  /** @internal For the arrays that the batch does not hold. */
  writeEach(values: FieldArray | readonly number[], width: number, isBig: boolean): void {
    const start = this.bitPosition;
    const max = isBig ? 0 : powerOfTwo(width) - 1;
    const signed = hasSignedFields(values);
    if (!this.reserve(values.length * width)) return;
    try {
      for (let index = 0; index < values.length; index++) {
        if (isBig) {
          longWord[0] = (values as BigUint64Array)[index];
          if ((!signed || narrowSigned(width)) && this.writeLongWord(width)) continue;
          throw new RangeError(mustBe(`values[${index}]`, `a value that fits ${width} bits`, values[index]));
        }
        const field = values[index] as number;
        if (!(Number.isInteger(field) && field >= 0 && field <= max)) checkUnsigned(`values[${index}]`, field, max);
        this.writeBits(field, width);
      }
    } catch (error) {
      this.moveTo(start);
      throw error;
    }
    if (this.full) this.moveTo(start);
  }

  /** @internal Adds a checked field of up to `PIECE_WIDTH` bits, for which `reserve` has made room. */
  abstract put(value: number, width: number): void;

  /** @internal */
  putWide(value: number, width: number): void {
    if (width <= PIECE_WIDTH) {
      this.put(value, width);
      return;
    }
    if (this.lowBitFirst) this.put(value & 0xffffff, PIECE_WIDTH);
    this.putWide(Math.floor(value / 2 ** 24), width - PIECE_WIDTH);
    if (!this.lowBitFirst) this.put(value & 0xffffff, PIECE_WIDTH);
  }

  /** @internal Adds the low bits of the batch's values. Returns the OR of all `value + bias`, for the range check. */
  putBatch(count: number, width: number, bias: number): number {
    let index = 0;
    let seen = 0;
    if (this.packBatch && count >= SHORT_ARRAY) {
      index = count & ~1;
      seen = this.packBatch(index, width, bias);
    }
    for (; index < count; index++) {
      const value = batch.values[index];
      seen |= value + bias;
      this.putWide((value << (32 - width)) >>> (32 - width), width);
    }
    return seen;
  }

  /** @internal A quick `putBatch` for an even `count`, on a stream whose fields lie side by side. */
  packBatch?(count: number, width: number, bias: number): number;

  /** @internal Ends a `packBatch` that left `length` bytes in the batch and has `total` more bits in hand. */
  putPacked(length: number, bits: number, total: number): void {
    this.bytes.set(batch.bytes.subarray(0, length), this.at);
    this.at += length;
    this.pending = this.pendingBits = 0;
    this.putWide(bits, total);
  }

  /** @internal Makes room for `bits`, or overflows. The `put`s that follow end with `commit`. */
  reserve(bits: number): boolean {
    if (this.full || bits > this.bitsLeft) return this.overflow(bits);
    this.grow(this.at + Math.ceil((this.pendingBits + bits) / 8));
    return true;
  }

  /** @internal For a stream whose size depends on its bits, and so cannot be known to `reserve`. */
  commit(): void {}

  /** @internal */
  overflow(bits: number): false {
    if (!this.flagsOverflow) throw new OverflowError(bits, this.bitsLeft);
    this.setFull(true);
    return false;
  }

  /** @internal */
  grow(size: number): void {
    if (size <= this.bytes.length || !this.growthFactor) return;
    // Steps of at most 256 MiB keep the last one under the engine's limit on an array's length.
    const step = Math.min(Math.ceil(this.bytes.length * (this.growthFactor - 1)), 2 ** 28);
    const bytes = new Uint8Array(Math.max(size, this.bytes.length + step));
    bytes.set(this.wholeBytes);
    this.bytes = bytes;
    this.view = viewFrom(bytes);
    this.updateFastEnd();
  }

  /** @internal */
  bufferRoom(): number {
    return (this.bytes.length - this.at) * 8 - this.pendingBits;
  }

  /** @internal */
  canCopyBytes(): boolean {
    return this.pendingBits === 0;
  }

  /** @internal */
  pendingDataBits(): number {
    return this.pendingBits;
  }

  /** @internal Goes back to a position that is still held. */
  moveTo(bitPosition: number): void {
    this.moveToByte(Math.floor(bitPosition / 8 - this.flushedBytes), bitPosition & 7);
  }

  /** @internal */
  moveToByte(at: number, bits: number): void {
    const byte = at === this.at ? this.pending : this.bytes[at];
    this.pending = byte & (this.lowBitFirst ? (1 << bits) - 1 : 0xff00 >> bits);
    this.pendingBits = bits & 7;
    this.at = at;
  }

  /** @internal */
  finishWith(lastByte: number, lastBits: number): Uint8Array<ArrayBuffer> {
    if (lastBits > 0) {
      this.grow(this.at + 1);
      this.bytes[this.at] = lastByte;
    }
    return this.output(lastBits > 0 ? this.at + 1 : this.at);
  }

  /** @internal */
  output(length: number): Uint8Array<ArrayBuffer> {
    return this.growthFactor ? this.bytes.slice(0, length) : this.firstBytes(length);
  }

  /** @internal `Blob` and `fetch` insist on this type. Only a caller who gave shared memory gets anything else. */
  firstBytes(length: number): Uint8Array<ArrayBuffer> {
    return this.bytes.subarray(0, length) as Uint8Array<ArrayBuffer>;
  }

  /** @internal */
  setFull(full: boolean): void {
    this.full = full;
    this.updateFastEnd();
  }

  /** @internal */
  updateFastEnd(): void {
    const end = Math.min(this.bytes.length, this.budgetEnd / 8 - this.flushedBytes, 2 ** 31 - 1);
    this.fastEnd = this.full ? -1 : (end | 0) - 4;
  }

  /** @internal */
  checkNoAttempt(): void {
    if (this.attemptStart >= 0) throw new TypeError("an attempt or a sink must not flush or reset");
  }
}

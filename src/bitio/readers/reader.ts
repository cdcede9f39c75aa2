import {
  type ByteSource,
  checkChoice,
  checkInteger,
  checkOptions,
  type IntegerArray,
  toBytes,
  viewOf,
} from "../arguments.js";
import { BATCH_LENGTH, batch, extendSigns, isSignedArray, prepareBatch, SHORT_ARRAY } from "../array-batch.js";
import {
  type BitOrder,
  flagsOverflow,
  type OverflowMode,
  PADDINGS,
  type Padding,
  paddingBit,
  paddingLength,
} from "../conventions.js";
import { DecodeError } from "../errors.js";
import { inspecting, type Watcher } from "../watcher.js";
import { MAX_BIG_WIDTH, MAX_WIDTH, PIECE_WIDTH, powerOfTwo } from "../widths.js";

/** How much of its bytes a reader sees, and what it does at their end. */
export interface ReaderOptions {
  /** Read no more than this many bits. */
  bitLength?: number;
  /** The default is `"throw"`, for a `DecodeError` with the code `"truncated"`. */
  overflow?: OverflowMode;
}

// The subclasses put a fast path before the general methods here. Its test is spelled out in each, as a call into
// another module costs a check. It falls back through `BitReader.prototype`, which unlike `super` V8 does not
// inline; so the fast path stays small enough to be inlined into its callers.

/** What every reader has. A read happens entirely or leaves the position as it was. */
export abstract class BitReader {
  /** Which end of a field comes first. */
  abstract readonly order: BitOrder;
  /** @internal */ bytes: Uint8Array;
  /** @internal */ view: DataView;
  /** @internal */ position = 0;
  /** @internal Above 0 in a sub-reader. */ start = 0;
  /** @internal */ end = 0;
  /** @internal Up to this position a four-byte load, which holds 25 bits, needs no further check. */ fastEnd = 0;
  /** @internal */ exhausted = false;
  /** @internal 1 on a plain MSB stream, 2 on a plain LSB stream, else 0. The codes' fast paths go by it. */
  plainOrder = 0;
  /** @internal */ readonly flagsOverflow: boolean;
  /** @internal Set while an inspection lists what is read. */ watcher: Watcher | undefined = undefined;

  constructor(bytes: ByteSource, options?: ReaderOptions) {
    const { bitLength, overflow } = checkOptions(options);
    this.flagsOverflow = flagsOverflow(overflow);
    this.bytes = toBytes("bytes", bytes);
    this.view = viewOf(this.bytes);
    this.reset(this.bytes, bitLength);
  }

  /** How many bits have been read. */
  get bitPosition(): number {
    return this.position;
  }

  /** Where the reader stands in the stored bytes, as a `DecodeError` reports it. On forward streams, `bitPosition`. */
  get bitOffset(): number {
    return this.position;
  }

  /** The index of the byte that `bitOffset` lies in. */
  get bytePosition(): number {
    return Math.floor(this.bitOffset / 8);
  }

  /** Whether the reader stands between two bytes. */
  get isAligned(): boolean {
    return (this.bitOffset & 7) === 0;
  }

  /** How many bits can still be read. */
  get bitsLeft(): number {
    return this.end - this.position;
  }

  /** Whether a read has passed the end, under `overflow: "flag"`. `seek` and `reset` clear it. */
  get overflowed(): boolean {
    return this.exhausted;
  }

  /** Reads an unsigned field of 0 to 53 bits. */
  readBits(width: number): number {
    const position = this.position;
    if (this.plainOrder !== 0 && position <= this.fastEnd - 32 && (width & 63) === width && width > 24 && width <= 53) {
      return this.takeWide(position, width);
    }
    return this.advance(checkInteger("width", width, 0, MAX_WIDTH)) ? this.fetchWide(position, width) : 0;
  }

  /** What `readBits` would give, without moving. Bits past the end count as 0, as a decoding table needs. */
  peekBits(width: number): number {
    checkInteger("width", width, 0, MAX_WIDTH);
    if (this.exhausted) return 0;
    const present = this.has(width) ? width : this.bitsLeft;
    const value = this.fetchWide(this.position, present);
    return this.order === "lsb" ? value : value * powerOfTwo(width - present);
  }

  /** Reads one bit. */
  readBit(): number {
    return this.readBits(1);
  }

  /** Reads a two's complement field of 0 to 53 bits. */
  readSigned(width: number): number {
    const value = this.readBits(width);
    const range = powerOfTwo(width);
    return value * 2 >= range ? value - range : value;
  }

  /** Reads an unsigned field of any width. */
  readBigBits(width: number): bigint {
    const start = this.position;
    if (!this.advance(checkInteger("width", width, 0, MAX_BIG_WIDTH))) return 0n;
    // Hex digits join the pieces in linear time, where shifting would take quadratic time.
    let digits = "0x0";
    for (let high = width; high > 0; ) {
      const pieceWidth = high % PIECE_WIDTH || PIECE_WIDTH;
      const offset = this.order === "lsb" ? high - pieceWidth : width - high;
      digits += this.fetch(start + offset, pieceWidth)
        .toString(16)
        .padStart(6, "0");
      high -= pieceWidth;
    }
    return BigInt(digits);
  }

  /**
   * Reads bytes at any bit offset: `count` of them into a new array, or enough to fill `target`.
   * After an overflow that is only flagged, a new array is empty.
   */
  readBytes(count: number): Uint8Array<ArrayBuffer>;
  readBytes<T extends Uint8Array>(target: T): T;
  readBytes(wanted: number | Uint8Array): Uint8Array {
    const isTarget = ArrayBuffer.isView(wanted);
    const count = isTarget ? wanted.byteLength : checkInteger("count", wanted, 0);
    const start = this.position;
    if (!this.advance(count * 8)) return isTarget ? wanted.fill(0) : new Uint8Array(0);
    const target = isTarget ? wanted : new Uint8Array(count);
    this.fetchBytes(start, toBytes("target", target));
    return target;
  }

  /** Fills `target` with fields of `width` bits, 1 to 32. A signed array's fields are in two's complement. */
  readArray<T extends IntegerArray>(target: T, width: number): T {
    const signed = isSignedArray("target", target);
    checkInteger("width", width, 1, target.BYTES_PER_ELEMENT * 8);
    const start = this.position;
    if (this.advance(target.length * width)) this.fetchArray(start, target, width, signed);
    else target.fill(0);
    return target;
  }

  /** Passes over `count` bits. */
  skip(count: number): void {
    if ((count & 15) === count && this.position <= this.fastEnd) this.position = (this.position + count) | 0;
    else this.advance(checkInteger("count", count, 0));
  }

  /** Passes over the padding up to a multiple of `multiple` bits, and returns its length. `fill` insists on its value. */
  align(fill?: Padding, multiple: number = 8): number {
    if (fill !== undefined) checkChoice("fill", fill, PADDINGS);
    const start = this.position;
    const count = this.paddingLength(fill, checkInteger("multiple", multiple, 1));
    if (!this.advance(count)) return 0;
    for (let index = 0; fill && index < count; index++) {
      if (this.fetch(start + index, 1) !== paddingBit(fill, index)) throw this.badPadding(fill, start, index);
    }
    return count;
  }

  /** Goes to `bitPosition`, and clears `overflowed`. Past the end it fails as a read does. */
  seek(bitPosition: number): void {
    checkInteger("bitPosition", bitPosition, this.start);
    this.setExhausted(false);
    this.advance(bitPosition - this.position);
  }

  /** Goes back to `bitPosition`, but `overflowed` stays. A `Code` takes back part of a failed read with this. */
  undo(bitPosition: number): void {
    this.position = Math.floor(checkInteger("bitPosition", bitPosition, this.start, this.position));
  }

  /** Throws a `DecodeError` unless the stream was consumed exactly. */
  expectEnd(): void {
    if (this.exhausted) throw this.shortage(this.bitsLeft + 1);
    if (this.has(1)) throw new DecodeError("trailing-data", `${this.bitsLeft} bits were left unread`, this.bitOffset);
  }

  /** Starts again: on the same input, or on `bytes`, of which it then reads no more than `bitLength` bits. */
  reset(bytes?: ByteSource, bitLength?: number): void {
    if (bytes !== undefined || bitLength !== undefined) {
      const input = toBytes("bytes", bytes ?? this.bytes);
      const available = this.bitsIn(input);
      this.end = bitLength === undefined ? available : checkInteger("bitLength", bitLength, 0, available);
      this.start = 0;
      if (input !== this.bytes) this.view = viewOf(input);
      this.bytes = input;
      inspecting.listener?.opened(this, input);
    }
    this.position = this.start;
    this.setExhausted(false);
  }

  /** @internal The field of up to `PIECE_WIDTH` bits at `position`, which the input is known to hold. */
  abstract fetch(position: number, width: number): number;

  /** @internal Reads 25 to 53 bits of a plain stream in two loads, far from its end. */
  takeWide(position: number, width: number): number {
    const at = position >> 3;
    const skipped = position & 7;
    this.position = (position + width) | 0;
    // The 32 bits from the position on, and the 25 or more after them.
    if (this.plainOrder === 2) {
      const next = this.view.getInt32(at + 4, true);
      const first = (this.view.getInt32(at, true) >>> skipped) | ((next << 1) << (31 - skipped));
      if (width <= 32) return (first << (32 - width)) >>> (32 - width);
      return (first >>> 0) + ((next >> skipped) & ~(-1 << (width - 32))) * 2 ** 32;
    }
    const next = this.view.getInt32(at + 4);
    const first = (this.view.getInt32(at) << skipped) | ((next >>> 1) >>> (31 - skipped));
    if (width <= 32) return first >>> (32 - width);
    return (first >>> 0) * (1 << (width - 32)) + ((next << skipped) >>> (64 - width));
  }

  /** @internal */
  fetchWide(position: number, width: number): number {
    if (width <= PIECE_WIDTH) return this.fetch(position, width);
    const highWidth = width - PIECE_WIDTH;
    const lowFirst = this.order === "lsb";
    const high = this.fetchWide(lowFirst ? position + PIECE_WIDTH : position, highWidth);
    return high * 2 ** 24 + this.fetch(lowFirst ? position : position + highWidth, PIECE_WIDTH);
  }

  /** @internal */
  fetchBytes(position: number, target: Uint8Array): void {
    if (position & 7 || target.length < SHORT_ARRAY) this.fetchArray(position, target, 8, false);
    else target.set(this.bytes.subarray(position / 8, position / 8 + target.length));
  }

  /** @internal */
  fetchArray(position: number, target: IntegerArray, width: number, signed: boolean): void {
    const signBit = signed ? 1 << (width - 1) : 0;
    const { length } = target;
    let from = 0;
    for (; this.unpackBatch && length - from >= SHORT_ARRAY; from += BATCH_LENGTH) {
      prepareBatch();
      const count = Math.min(BATCH_LENGTH, length - from);
      const start = position + from * width;
      batch.bytes.set(this.bytes.subarray(Math.floor(start / 8), Math.ceil((start + count * width) / 8)));
      this.unpackBatch(start & 7, count, width);
      if (signed) extendSigns(count, width);
      target.set(batch.values.subarray(0, count), from);
    }
    for (; from < length; from++) target[from] = (this.fetchWide(position + from * width, width) ^ signBit) - signBit;
  }

  /** @internal Turns the batch's bytes into at least `count` values, on a stream whose fields lie side by side. */
  unpackBatch?(firstBit: number, count: number, width: number): void;

  /** @internal Moves on by `bits`, or overflows. */
  advance(bits: number): boolean {
    if (!this.exhausted && this.has(bits)) {
      // `Math.floor` turns a boxed integer into a plain one. One boxed position would slow every reader down.
      this.position = Math.floor(this.position + bits);
      return true;
    }
    if (!this.flagsOverflow) throw this.shortage(bits);
    this.setExhausted(true);
    return false;
  }

  /** @internal */
  has(bits: number): boolean {
    return this.position + bits <= this.end;
  }

  /** @internal */
  bitsIn(bytes: Uint8Array): number {
    return bytes.length * 8;
  }

  /** @internal */
  paddingLength(fill: Padding | undefined, multiple: number): number {
    return paddingLength(this.position, fill, multiple);
  }

  /** @internal */
  setExhausted(exhausted: boolean): void {
    this.exhausted = exhausted;
    // The fast paths shift the position as an int32.
    this.fastEnd = exhausted ? -1 : (Math.min(this.end, 2 ** 31 - 1) | 0) - 32;
  }

  /** @internal */
  shortage(bits: number): DecodeError {
    return new DecodeError("truncated", `the input ends: ${bits} bits needed, ${this.bitsLeft} left`, this.bitOffset);
  }

  /** @internal Also goes back to `start`. */
  badPadding(fill: Padding, start: number, index: number): DecodeError {
    this.position = start + index;
    const error = new DecodeError(
      "bad-padding",
      `the padding must be ${fill}, but bit ${index} differs`,
      this.bitOffset,
    );
    this.position = start;
    return error;
  }
}

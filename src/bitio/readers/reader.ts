import {
  type ByteSource,
  checkChoice,
  checkInteger,
  checkOptions,
  type FieldArray,
  type IntegerArray,
  toBytes,
  viewFrom,
} from "../arguments.js";
import {
  BATCH_LENGTH,
  batch,
  extendSigns,
  hasSignedFields,
  prepareBatch,
  SHORT_ARRAY,
  widestField,
} from "../array-batch.js";
import { joinChunk } from "../chunks.js";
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
import { HIGH, halves, longWord } from "../long-word.js";
import { inspecting, type Watcher } from "../watcher.js";
import { MAX_BIG_WIDTH, MAX_WIDTH, PIECE_WIDTH, powerOfTwo } from "../widths.js";

/** How much of its bytes a reader sees, and what it does at their end. */
export interface ReaderOptions {
  /** Read no more than this many bits. */
  bitLength?: number;
  /** The default is `"throw"`, for a `DecodeError` with the code `"truncated"`. */
  overflow?: OverflowMode;
}

// The subclasses put a fast path before the general methods here. It falls back through `BitReader.prototype`, which
// unlike `super` V8 does not inline; so the fast path stays small enough to be inlined into its callers.

/** Refuses more input for a sub-reader, or a reader that was given a `bitLength`. */
export function checkOpenEnd(reader: BitReader): void {
  if (reader.isBounded) throw new TypeError("a reader with a fixed end cannot append");
}

/** What every reader has. A read happens entirely or leaves the position as it was. */
export abstract class BitReader {
  /** Which end of a field comes first. */
  abstract readonly order: BitOrder;
  /** @internal What the fields are taken from. The positions below count bits from its start. */ bytes!: Uint8Array;
  /** @internal */ view!: DataView;
  /** @internal */ position = 0;
  /** @internal The earliest position that it may go back to. */ start = 0;
  /** @internal */ end = 0;
  /** @internal Up to this position 32 more bits are there, and need no further check. */ fastEnd = 0;
  /** @internal A read that passes this position fails as at the end. A fast path may take one step past it. */
  fence = Infinity;
  /** @internal Whether the last read to be checked would have passed `fence`. */ metFence = false;
  /** @internal How many bytes came before `bytes`, and were dropped by `append`. */ droppedBytes = 0;
  /** @internal Whether the input is the reader's own copy. */ ownsInput = false;
  /** @internal Whether `end` was chosen, and so is final. */ isBounded = false;
  /** @internal */ exhausted = false;
  /** @internal 1 if `view` holds an MSB stream, 2 for an LSB stream, else 0. The codes' fast paths go by it. */
  plainOrder = 0;
  /** @internal */ readonly flagsOverflow: boolean;
  /** @internal Set while an inspection lists what is read. */ watcher: Watcher | undefined = undefined;

  constructor(bytes: ByteSource, options?: ReaderOptions) {
    const { bitLength, overflow } = checkOptions(options);
    this.flagsOverflow = flagsOverflow(overflow);
    this.reset(toBytes("bytes", bytes), bitLength);
  }

  /** How many bits have been read. */
  get bitPosition(): number {
    return this.droppedBytes * 8 + this.position;
  }

  /** Where the reader stands in the stored bytes, as a `DecodeError` reports it. On forward streams, `bitPosition`. */
  get bitOffset(): number {
    return this.bitPosition;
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

  /** Whether a read has passed the end, under `overflow: "flag"`. `seek`, `append` and `reset` clear it. */
  get overflowed(): boolean {
    return this.exhausted;
  }

  /** Reads an unsigned field of 0 to 53 bits. */
  readBits(width: number): number {
    const position = this.position;
    checkInteger("width", width, 0, MAX_WIDTH);
    if (width > 25 && position <= this.fastEnd - 32) {
      // With this much input a wide field takes the fast path in pieces.
      if (this.order === "lsb") return this.readBits(PIECE_WIDTH) + this.readBits(width - PIECE_WIDTH) * 2 ** 24;
      return this.readBits(width - PIECE_WIDTH) * 2 ** 24 + this.readBits(PIECE_WIDTH);
    }
    return this.advance(width) ? this.fetchWide(position, width) : 0;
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
    if ((width | 0) !== width || width >>> 0 > 64 || !this.has(width)) return this.readBigHalves(width);
    const lowWidth = Math.min(width, 32);
    if (this.order === "lsb") halves[HIGH ^ 1] = this.readBits(lowWidth);
    halves[HIGH] = this.readBits(width - lowWidth);
    if (this.order !== "lsb") halves[HIGH ^ 1] = this.readBits(lowWidth);
    return longWord[0];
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

  /** Fills `target` with fields of `width` bits, from 0 to what it holds. A signed array's are in two's complement. */
  readArray<T extends FieldArray>(target: T, width: number): T {
    const widest = widestField("target", target);
    const signed = hasSignedFields(target);
    const start = this.position;
    if (!this.advance(target.length * checkInteger("width", width, 0, widest)) || width === 0) {
      target.fill((widest === 64 ? 0n : 0) as never);
    } else if (widest <= 32) {
      this.fetchArray(start, target as IntegerArray, width, signed);
    } else {
      this.position = start;
      for (let index = 0; index < target.length; index++) {
        const field = widest < 64 ? this.readBits(width) : this.readBigBits(width);
        target[index] = signed ? BigInt.asIntN(width, field as bigint) : field;
      }
    }
    return target;
  }

  /** Passes over `count` bits. */
  skip(count: number): void {
    if ((count & 31) === count && this.position <= this.fastEnd) this.position = (this.position + count) | 0;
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
    checkInteger("bitPosition", bitPosition, this.droppedBytes * 8 + this.start);
    this.setExhausted(false);
    this.advance(bitPosition - this.bitPosition);
  }

  /** Goes back to `bitPosition`, but `overflowed` stays. A `Code` takes back part of a failed read with this. */
  undo(bitPosition: number): void {
    checkInteger("bitPosition", bitPosition, this.droppedBytes * 8 + this.start, this.bitPosition);
    this.position = Math.floor(bitPosition - this.droppedBytes * 8);
  }

  /** Throws a `DecodeError` unless the stream was consumed exactly. */
  expectEnd(): void {
    if (this.exhausted) throw this.shortage(this.bitsLeft + 1);
    if (this.has(1)) throw new DecodeError("trailing-data", `${this.bitsLeft} bits were left unread`, this.bitOffset);
  }

  /**
   * Adds a copy of `bytes` to the input, and clears `overflowed`. What has been read is dropped, so the reader cannot
   * go back before this point. Positions keep counting.
   */
  append(bytes: ByteSource): void {
    checkOpenEnd(this);
    const used = Math.floor(this.position / 8);
    this.input = joinChunk(this.bytes.subarray(used), toBytes("bytes", bytes), this.ownsInput);
    this.ownsInput = true;
    this.droppedBytes += used;
    this.start = this.position & 7;
    this.rewind();
  }

  /** Starts again: on the same input, or on `bytes`, of which it then reads no more than `bitLength` bits. */
  reset(bytes?: ByteSource, bitLength?: number): void {
    if (bytes === undefined && bitLength === undefined) {
      this.rewind();
      return;
    }
    const input = toBytes("bytes", bytes ?? this.input);
    const available = this.bitsIn(input);
    this.end = bitLength === undefined ? available : checkInteger("bitLength", bitLength, 0, available);
    this.isBounded = bitLength !== undefined;
    this.input = input;
    this.ownsInput = false;
    this.start = this.droppedBytes = 0;
    this.rewind();
    inspecting.listener?.opened(this, input);
  }

  /** @internal The bytes as they are stored. */
  get input(): Uint8Array {
    return this.bytes;
  }

  /** @internal */
  set input(bytes: Uint8Array) {
    if (bytes !== this.bytes) this.view = viewFrom(bytes);
    this.bytes = bytes;
  }

  /** @internal The input may have been refilled or resized. */
  rewind(): void {
    if (!this.isBounded) this.end = this.bitsIn(this.input);
    this.position = this.start;
    this.setExhausted(false);
  }

  /** @internal The field of up to `PIECE_WIDTH` bits at `position`, which the input is known to hold. */
  abstract fetch(position: number, width: number): number;

  /** @internal Halves take about linear time to join, where a word at a time would take quadratic time. */
  readBigHalves(width: number): bigint {
    const start = this.position;
    if (!this.advance(checkInteger("width", width, 0, MAX_BIG_WIDTH))) return 0n;
    this.position = start;
    const half = width >> 1;
    const first = this.readBigBits(half);
    const second = this.readBigBits(width - half);
    return this.order === "lsb" ? (second << BigInt(half)) | first : (first << BigInt(width - half)) | second;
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

  /** @internal A sub-reader takes its own copy of the state that it must not share. */
  detach?(): void;

  /** @internal Moves on by `bits`, or overflows. */
  advance(bits: number): boolean {
    if (this.exhausted) return false;
    this.metFence = this.position + bits > this.fence;
    if (!this.metFence && this.has(bits)) {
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
    return paddingLength(this.bitPosition, fill, multiple);
  }

  /** @internal */
  setExhausted(exhausted: boolean): void {
    this.exhausted = exhausted;
    // The fast paths shift the position as an int32.
    this.fastEnd = exhausted ? -1 : Math.min(this.end - 32, this.fence, 2 ** 31 - 33) | 0;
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

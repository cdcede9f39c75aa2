import { type ByteSource, checkInteger, type IntegerArray, toBytes, viewOf } from "../../../bitio/arguments.js";
import { joinChunk } from "../../../bitio/chunks.js";
import { DecodeError } from "../../../bitio/errors.js";
import { inspecting } from "../../../bitio/watcher.js";
import {
  type BitModel,
  checkSlots,
  checkTree,
  NO_SYMBOL,
  reverseTreeValue,
  type SymbolModel,
  totalOf,
  unusedSlot,
  zeroPart,
} from "../models/model.js";
import { isPlainStatic, type StaticModel } from "../models/static-model.js";
import { checkTarget, storeSymbol } from "../models/symbols.js";

/** A 0, and the first four bytes of the number. */
const OPENING_LENGTH = 5;

/**
 * Reads what a `RangeEncoder` or an LZMA encoder wrote, given the same calls and models in the same starting state.
 * After the `DecodeError` `"truncated"`, `append` more input and make the same call again. After any other it is spent.
 *
 * @example
 * const decoder = new RangeDecoder(coded);
 * const data = decoder.decodeArray(new AdaptiveModel(256), new Uint8Array(length));
 * decoder.expectEnd();
 */
export class RangeDecoder {
  private bytes: Uint8Array;
  private view: DataView;
  /** Past the end of `bytes` until the opening bytes are there, so that every call is short of input. */
  private at = OPENING_LENGTH;
  /** How far into the range the input's number lies. Both are unsigned, but are held as int32. */
  private code = 0;
  private range = -1;
  /** How many bytes came before `bytes`, and whether `append` made that array. */
  private dropped = 0;
  private ownsBytes = false;
  /** How far a tree or an array had got when the input ran out. It goes on from there, as a model cannot unlearn. */
  private progress = 0;

  /** `coded` has five bytes at least. For input in chunks of any length, give none here. */
  constructor(coded?: ByteSource) {
    this.bytes = coded === undefined ? new Uint8Array(0) : toBytes("coded", coded);
    if (coded !== undefined) inspecting.listener?.openedCoded("range-coded stream", this.bytes, this);
    this.view = viewOf(this.bytes);
    if (coded !== undefined) this.open();
  }

  /** How many bytes of the input have been used. After the last symbol, that is all that the encoder wrote. */
  get bytesRead(): number {
    return this.dropped + Math.min(this.at, this.bytes.length);
  }

  /** How many bytes have been given and not yet used. A bit uses 2 at most, and a symbol 3. */
  get bytesLeft(): number {
    return Math.max(0, this.bytes.length - this.at);
  }

  /** Adds a copy of `bytes` to the input, and drops what has been used. `bytesRead` and errors' offsets keep counting. */
  append(bytes: ByteSource): void {
    const chunk = toBytes("bytes", bytes);
    inspecting.listener?.openedCoded("range-coded stream", chunk);
    const isOpen = this.at <= this.bytes.length;
    const used = isOpen ? this.at : 0;
    this.bytes = joinChunk(this.bytes.subarray(used), chunk, this.ownsBytes);
    this.view = viewOf(this.bytes);
    this.ownsBytes = true;
    this.dropped += used;
    this.at -= used;
    if (!isOpen && this.at <= this.bytes.length) this.open();
  }

  /** The same in bits, which is where an `OutputBuffer` places its errors. */
  get bitOffset(): number {
    return 8 * this.bytesRead;
  }

  /** Decodes one symbol, and then updates the model. */
  decodeSymbol(model: SymbolModel): number {
    const total = totalOf(model);
    const unit = ((this.range >>> 0) / (total >>> 0)) | 0;
    const slot = this.slotOf(unit, total);
    const symbol = model.symbolAt(slot);
    if (symbol === NO_SYMBOL) throw unusedSlot(slot, this.bitOffset);
    const start = model.start(symbol);
    const frequency = model.frequency(symbol);
    checkSlots(symbol, start, frequency, total, slot);
    this.narrow(Math.imul(unit, start), Math.imul(unit, frequency));
    model.update?.(symbol);
    return symbol;
  }

  /** Fills `target` with symbols. */
  decodeArray<T extends IntegerArray>(model: SymbolModel, target: T): T {
    const total = totalOf(model);
    if (isPlainStatic(model) && model.usedSlots === total) return this.takeArray(model, target);
    checkTarget(target, 0);
    let index = this.resume();
    try {
      for (; index < target.length; index++) storeSymbol(target, index, this.decodeSymbol(model));
    } catch (error) {
      throw this.suspend(error, index);
    }
    return target;
  }

  /** Decodes a bit with the odds of `context`, and then updates the model. */
  decodeBit(model: BitModel, context: number): number {
    const zero = zeroPart(this.range, model, context);
    const bit = +(this.code >>> 0 >= zero >>> 0);
    this.narrow(zero & -bit, zero ^ ((zero ^ (this.range - zero)) & -bit));
    model.update?.(context, bit);
    return bit;
  }

  /** Decodes what `encodeTree` wrote. */
  decodeTree(model: BitModel, base: number, width: number): number {
    const end = checkTree(base, width);
    let path = this.resume() || 1;
    try {
      while (path < end) path = (path << 1) | this.decodeBit(model, base + path);
    } catch (error) {
      throw this.suspend(error, path);
    }
    return path - end;
  }

  /** Decodes what `encodeReverseTree` wrote. */
  decodeReverseTree(model: BitModel, base: number, width: number): number {
    return reverseTreeValue(this.decodeTree(model, base, width), width);
  }

  /** Decodes a plain field of 0 to 32 bits. */
  decodeBits(width: number): number {
    const { at, code, range } = this;
    let value = 0;
    try {
      for (let left = checkInteger("width", width, 0, 32); left > 0; left--) {
        const half = this.range >>> 1;
        const bit = this.slotOf(half, 2);
        this.narrow(half & -bit, half);
        value = (value << 1) | bit;
      }
    } catch (error) {
      Object.assign(this, { at, code, range });
      throw error;
    }
    return value >>> 0;
  }

  /** Throws a `DecodeError` unless the input is used up, and ends in the very number that an encoder would write. */
  expectEnd(): void {
    const left = this.bytes.length - this.at;
    const offset = this.bytesRead * 8;
    if (left < 0) throw this.truncated();
    if (left > 0)
      throw new DecodeError("trailing-data", `the range-coded stream has ${left} bytes left unread`, offset);
    if (this.code !== 0) {
      throw new DecodeError("bad-coder-state", "the range-coded stream does not end where its range starts", offset);
    }
  }

  /** `decodeArray` straight from a model's tables. */
  private takeArray<T extends IntegerArray>(model: StaticModel, target: T): T {
    const { frequencies, starts, total } = model;
    checkTarget(target, frequencies.length);
    const owners = model.slotOwners();
    const accuracyLog = 31 - Math.clz32(total);
    for (let index = this.progress; index < target.length; index++) {
      this.progress = index;
      const unit = this.range >>> accuracyLog;
      const symbol = owners[this.slotOf(unit, total)];
      this.narrow(Math.imul(unit, starts[symbol]), Math.imul(unit, frequencies[symbol]));
      target[index] = symbol;
    }
    this.progress = 0;
    return target;
  }

  private open(): void {
    if (this.bytes.length < OPENING_LENGTH) throw this.truncated();
    if (this.bytes[0] !== 0) {
      throw new DecodeError("bad-coder-state", `a range-coded stream starts with 0, not ${this.bytes[0]}`, 0);
    }
    this.code = this.view.getInt32(1);
    if (this.code === this.range) throw this.outsideRange();
  }

  private suspend(error: unknown, progress: number): unknown {
    if (error instanceof DecodeError) this.progress = progress;
    return error;
  }

  private resume(): number {
    const { progress } = this;
    this.progress = 0;
    return progress;
  }

  /** The range seldom divides evenly into slots, and no encoder uses what is left over. */
  private slotOf(unit: number, total: number): number {
    const slot = ((this.code >>> 0) / (unit >>> 0)) >>> 0;
    if (slot >= total) throw this.outsideRange();
    return slot | 0;
  }

  private narrow(offset: number, size: number): void {
    const { at } = this;
    // How many bytes come in is too random to branch on.
    const shift = Math.clz32(size) & 24;
    const next = at + 4 <= this.bytes.length ? this.view.getInt32(at) : this.lastBytes(shift >> 3);
    this.at = at + (shift >> 3);
    this.code = ((this.code - offset) << shift) | ((next >>> 8) >> (24 - shift));
    this.range = size << shift;
  }

  /** The input's last bytes at the top of a word. There must be `needed` of them. */
  private lastBytes(needed: number): number {
    const { bytes, at } = this;
    if (at + needed > bytes.length) throw this.truncated();
    let word = 0;
    for (let index = 0; index < needed; index++) word |= bytes[at + index] << (24 - 8 * index);
    return word;
  }

  private outsideRange(): DecodeError {
    return new DecodeError(
      "bad-coder-state",
      "the range-coded number lies in no symbol's range",
      (this.bytesRead - 4) * 8,
    );
  }

  private truncated(): DecodeError {
    const end = this.dropped + this.bytes.length;
    return new DecodeError("truncated", "the range-coded stream ends before its last symbol", end * 8);
  }
}

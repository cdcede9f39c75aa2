import { type ByteSource, checkInteger, type IntegerArray, toBytes, viewOf } from "../../../bitio/arguments.js";
import { DecodeError } from "../../../bitio/errors.js";
import { inspecting } from "../../../bitio/watcher.js";
import {
  type BitModel,
  checkSlots,
  checkTree,
  reverseTreeValue,
  type SymbolModel,
  totalOf,
  zeroPart,
} from "../models/model.js";
import { isPlainStatic } from "../models/static-model.js";
import { checkTarget, fillTarget } from "../models/symbols.js";

/**
 * Reads what a `RangeEncoder` or an LZMA encoder wrote, given the same calls and models in the same starting state.
 * After a `DecodeError` it is spent.
 *
 * @example
 * const decoder = new RangeDecoder(coded);
 * const data = decoder.decodeArray(new AdaptiveModel(256), new Uint8Array(length));
 * decoder.expectEnd();
 */
export class RangeDecoder {
  private readonly bytes: Uint8Array;
  private readonly view: DataView;
  private at = 5;
  /** How far into the range the input's number lies. Both are unsigned, but are held as int32. */
  private code = 0;
  private range = -1;

  constructor(coded: ByteSource) {
    this.bytes = toBytes("coded", coded);
    inspecting.listener?.openedCoded("range-coded stream", this.bytes, this);
    this.view = viewOf(this.bytes);
    if (this.bytes.length < this.at) throw this.truncated();
    if (this.bytes[0] !== 0) {
      throw new DecodeError("bad-coder-state", `a range-coded stream starts with 0, not ${this.bytes[0]}`, 0);
    }
    this.code = this.view.getInt32(1);
    if (this.code === this.range) throw this.outsideRange();
  }

  /** How many bytes of the input have been used. After the last symbol, that is all that the encoder wrote. */
  get bytesRead(): number {
    return this.at;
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
    if (!isPlainStatic(model)) return fillTarget(target, () => this.decodeSymbol(model));
    const { frequencies, starts } = model;
    checkTarget(target, frequencies.length);
    const owners = model.slotOwners();
    const accuracyLog = 31 - Math.clz32(total);
    for (let index = 0; index < target.length; index++) {
      const unit = this.range >>> accuracyLog;
      const symbol = owners[this.slotOf(unit, total)];
      this.narrow(Math.imul(unit, starts[symbol]), Math.imul(unit, frequencies[symbol]));
      target[index] = symbol;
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
    let path = 1;
    while (path < end) path = (path << 1) | this.decodeBit(model, base + path);
    return path - end;
  }

  /** Decodes what `encodeReverseTree` wrote. */
  decodeReverseTree(model: BitModel, base: number, width: number): number {
    return reverseTreeValue(this.decodeTree(model, base, width), width);
  }

  /** Decodes a plain field of 0 to 32 bits. */
  decodeBits(width: number): number {
    let value = 0;
    for (let left = checkInteger("width", width, 0, 32); left > 0; left--) {
      const half = this.range >>> 1;
      const bit = this.slotOf(half, 2);
      this.narrow(half & -bit, half);
      value = (value << 1) | bit;
    }
    return value >>> 0;
  }

  /** Throws a `DecodeError` unless the input is used up, and ends in the very number that an encoder would write. */
  expectEnd(): void {
    const left = this.bytes.length - this.at;
    if (left > 0) {
      throw new DecodeError("trailing-data", `the range-coded stream has ${left} bytes left unread`, this.at * 8);
    }
    if (this.code !== 0) {
      throw new DecodeError(
        "bad-coder-state",
        "the range-coded stream does not end where its range starts",
        this.at * 8,
      );
    }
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
    return new DecodeError("bad-coder-state", "the range-coded number lies in no symbol's range", (this.at - 4) * 8);
  }

  private truncated(): DecodeError {
    return new DecodeError("truncated", "the range-coded stream ends before its last symbol", this.bytes.length * 8);
  }
}

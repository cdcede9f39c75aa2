import { checkFunction, checkInteger, viewOf } from "../../../bitio/arguments.js";
import { checkUnsigned, powerOfTwo } from "../../../bitio/widths.js";
import { checkCodable } from "../models/histogram.js";
import {
  type BitModel,
  checkBit,
  checkSlots,
  checkTree,
  reverseTreeValue,
  type SymbolModel,
  totalOf,
  zeroPart,
} from "../models/model.js";
import { isPlainStatic, type StaticModel } from "../models/static-model.js";
import { checkNumbers } from "../models/symbols.js";

/**
 * LZMA's range coder, bit for bit, which here also takes symbols from larger alphabets. The decoder gets things in
 * the order they were encoded, so models can adapt. Symbols, bits and plain fields can be mixed freely.
 *
 * @example
 * const encoder = new RangeEncoder();
 * encoder.encodeArray(new AdaptiveModel(256), data);
 * const coded = encoder.finish();
 */
export class RangeEncoder {
  /** The output is one long number. `low` is its last four bytes, and `bytes` has those before. The first is a 0. */
  private bytes = new Uint8Array(256);
  private view: DataView = viewOf(this.bytes);
  private at = 1;
  /** These two are unsigned, but are held as int32 so that they never become doubles. */
  private low = 0;
  private range = -1;
  /** How many bytes `flush` has handed over, and how many it then had to keep. */
  private flushed = 0;
  private kept = 1;
  private isFlushing = false;

  /** How long the stream would be if it ended now, with the bytes that were flushed. */
  get bytesWritten(): number {
    return this.flushed + this.at + 4;
  }

  /** Codes one symbol, and then updates the model. A symbol that the model gives no slot is a `RangeError`. */
  encodeSymbol(model: SymbolModel, symbol: number): void {
    const total = totalOf(model);
    const frequency = model.frequency(symbol);
    const start = model.start(symbol);
    checkSlots(symbol, start, frequency, total, start);
    const unit = ((this.range >>> 0) / (total >>> 0)) | 0;
    this.narrow(Math.imul(unit, start), Math.imul(unit, frequency));
    model.update?.(symbol);
  }

  /** Codes each of `symbols`. If one is refused, those before it may have been coded. */
  encodeArray(model: SymbolModel, symbols: ArrayLike<number>): void {
    totalOf(model);
    checkNumbers("symbols", symbols);
    if (isPlainStatic(model)) {
      checkCodable(symbols, model.frequencies);
      this.putArray(model, symbols);
    } else {
      for (let index = 0; index < symbols.length; index++) this.encodeSymbol(model, symbols[index]);
    }
  }

  /** Codes a 0 or a 1 with the odds of `context`, and then updates the model. */
  encodeBit(model: BitModel, context: number, bit: number): void {
    checkBit(bit);
    const zero = zeroPart(this.range, model, context);
    this.narrow(zero & -bit, zero ^ ((zero ^ (this.range - zero)) & -bit));
    model.update?.(context, bit);
  }

  /**
   * Codes a value of up to 24 bits, high bit first, each bit in the context of those before it: LZMA's bit tree.
   * It uses the contexts from `base + 1` to `base + 2 ** width − 1`.
   */
  encodeTree(model: BitModel, base: number, value: number, width: number): void {
    const end = checkTree(base, width);
    const path = end | checkInteger("value", value, 0, end - 1);
    for (let left = width; left > 0; left--) this.encodeBit(model, base + (path >> left), (path >> (left - 1)) & 1);
  }

  /** As `encodeTree`, but low bit first: LZMA's reverse bit tree. */
  encodeReverseTree(model: BitModel, base: number, value: number, width: number): void {
    this.encodeTree(model, base, reverseTreeValue(value, width), width);
  }

  /** Codes a plain field of 0 to 32 bits, high bit first, at even odds: LZMA's direct bits. */
  encodeBits(value: number, width: number): void {
    checkUnsigned("value", value, powerOfTwo(checkInteger("width", width, 0, 32)) - 1);
    for (let shift = width - 1; shift >= 0; shift--) {
      const half = this.range >>> 1;
      this.narrow(half & -((value >>> shift) & 1), half);
    }
  }

  /** Hands `sink` a copy of the bytes that nothing can change any more, and drops them only if it returns. */
  flush(sink: (bytes: Uint8Array<ArrayBuffer>) => void): void {
    checkFunction("sink", sink);
    if (this.isFlushing) throw new TypeError("flush must not be called from its own sink");
    const { bytes, at, kept } = this;
    // A carry may yet pass through the last FF bytes, into the byte before them. Those kept are not searched again.
    let count = at - 1;
    while (count >= kept && bytes[count] === 255) count--;
    if (bytes[count] === 255) count = 0;
    if (count > 0) {
      this.isFlushing = true;
      try {
        sink(bytes.slice(0, count));
      } finally {
        this.isFlushing = false;
      }
      this.bytes.copyWithin(0, count, this.at);
      this.flushed += count;
      this.at -= count;
    }
    this.kept = at - count;
  }

  /** The coded bytes not yet flushed, five at least. The encoder stays as it was. */
  finish(): Uint8Array<ArrayBuffer> {
    const coded = new Uint8Array(this.at + 4);
    coded.set(this.bytes.subarray(0, this.at));
    for (let index = 0; index < 4; index++) coded[this.at + index] = this.low >>> (24 - 8 * index);
    return coded;
  }

  /** @internal `encodeArray` for symbols that are known to be in use. */
  putArray({ frequencies, starts, total }: StaticModel, symbols: ArrayLike<number>): void {
    const accuracyLog = 31 - Math.clz32(total);
    for (let index = 0; index < symbols.length; index++) {
      const symbol = symbols[index];
      const unit = this.range >>> accuracyLog;
      this.narrow(Math.imul(unit, starts[symbol]), Math.imul(unit, frequencies[symbol]));
    }
  }

  /** Keeps `size` of the range from `offset` on, and moves bytes out until the range is 2^24 or more again. */
  private narrow(offset: number, size: number): void {
    if (this.at + 4 > this.bytes.length) this.grow();
    const { view, at } = this;
    // Whether there is a carry, and how many bytes go out, are both too random to branch on.
    const low = (this.low + offset) | 0;
    const lastByte = view.getUint8(at - 1) + +(low >>> 0 < offset >>> 0);
    if (lastByte > 255) this.carry();
    else view.setUint8(at - 1, lastByte);
    const shift = Math.clz32(size) & 24;
    view.setInt32(at, low);
    this.at = at + (shift >> 3);
    this.low = low << shift;
    this.range = size << shift;
  }

  /** A run of FF bytes turns to zeros once only, so carries take linear time in all. None passes the first byte. */
  private carry(): void {
    const { bytes } = this;
    let at = this.at - 1;
    for (; bytes[at] === 255; at--) bytes[at] = 0;
    bytes[at]++;
  }

  private grow(): void {
    const bytes = new Uint8Array(2 * this.bytes.length);
    bytes.set(this.bytes);
    this.bytes = bytes;
    this.view = viewOf(bytes);
  }
}

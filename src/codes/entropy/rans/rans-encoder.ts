import { viewOf } from "../../../bitio/arguments.js";
import { checkStates, type InterleaveOptions } from "../interleave.js";
import { checkCodable } from "../models/histogram.js";
import { checkSlots, type SymbolModel } from "../models/model.js";
import { isPlainStatic, type StaticModel } from "../models/static-model.js";
import { checkNumbers, copySymbols } from "../models/symbols.js";
import { accuracyLogOf, encodeFours, LOWEST_STATE, prepareRounds, ROUND_LENGTH, WINDOW_SIZE } from "./loops.js";

/**
 * An rANS encoder with interleaved states. It is a stack: the decoder gets the last thing encoded first.
 * Each symbol may have a model of its own. The output is the states, four bytes each, and then the coded bytes.
 *
 * @example
 * const model = new StaticModel(normalizeCounts(histogram(symbols)));
 * const encoder = new RansEncoder();
 * encoder.encodeArray(model, symbols);
 * const coded = encoder.finish();
 */
export class RansEncoder {
  private readonly states: Int32Array;
  /** The state that took the latest symbol, which the decoder uses first. */
  private turn = 0;
  /** Filled from its end down to `at`. */
  private bytes = new Uint8Array(64);
  private at = 64;

  constructor(options?: InterleaveOptions) {
    this.states = new Int32Array(checkStates(options, 4)).fill(LOWEST_STATE);
  }

  /** Puts one symbol on the stack. A symbol that the model gives no slot is a `RangeError`. */
  encodeSymbol(model: SymbolModel, symbol: number): void {
    const accuracyLog = accuracyLogOf(model);
    const frequency = model.frequency(symbol);
    const start = model.start(symbol);
    checkSlots(symbol, start, frequency, 1 << accuracyLog, start);
    this.put(start, frequency, accuracyLog);
  }

  /** Puts all of `symbols` on the stack, so that they come off in their own order. After an error, none is on it. */
  encodeArray(model: SymbolModel, symbols: ArrayLike<number>): void {
    accuracyLogOf(model);
    checkNumbers("symbols", symbols);
    if (isPlainStatic(model)) {
      checkCodable(symbols, model.frequencies);
      this.putArray(model, symbols);
      return;
    }
    const { turn } = this;
    const states = this.states.slice();
    const length = this.bytes.length - this.at;
    try {
      for (let index = symbols.length - 1; index >= 0; index--) this.encodeSymbol(model, symbols[index]);
    } catch (error) {
      this.turn = turn;
      this.states.set(states);
      this.at = this.bytes.length - length;
      throw error;
    }
  }

  /** The coded bytes. The encoder stays as it was. */
  finish(): Uint8Array<ArrayBuffer> {
    const { states, turn, bytes, at } = this;
    const coded = new Uint8Array(4 * states.length + bytes.length - at);
    const view = viewOf(coded);
    for (let index = 0; index < states.length; index++) {
      view.setInt32(4 * index, states[(turn + index) % states.length], true);
    }
    coded.set(bytes.subarray(at), 4 * states.length);
    return coded;
  }

  /** @internal `encodeArray` for symbols that are known to be in use. */
  putArray(model: StaticModel, symbols: ArrayLike<number>): void {
    const { frequencies, starts, total } = model;
    const accuracyLog = 31 - Math.clz32(total);
    let end = symbols.length;
    const round = prepareRounds(model, this.states.length, end);
    while (end > 0) {
      if (round && this.turn === 0 && end >= 4) {
        const count = Math.min(ROUND_LENGTH, end) & -4;
        copySymbols(round.symbols, symbols, end - count, end);
        const first = encodeFours(accuracyLog, this.states, count);
        // The room that the rest would take at this rate, so that the buffer seldom grows twice.
        if (this.at < WINDOW_SIZE - first) this.grow(Math.ceil((end / count) * (WINDOW_SIZE - first) * 1.1));
        this.at -= WINDOW_SIZE - first;
        this.bytes.set(round.window.subarray(first), this.at);
        end -= count;
      } else {
        const symbol = symbols[--end];
        this.put(starts[symbol], frequencies[symbol], accuracyLog);
      }
    }
  }

  private put(start: number, frequency: number, accuracyLog: number): void {
    if (this.at < 3) this.grow(3);
    const { states, bytes } = this;
    const turn = (this.turn || states.length) - 1;
    let state = states[turn];
    for (; state >> (31 - accuracyLog) >= frequency; state >>= 8) bytes[--this.at] = state;
    const quotient = (state / frequency) | 0;
    states[turn] = (quotient << accuracyLog) + state - Math.imul(quotient, frequency) + start;
    this.turn = turn;
  }

  private grow(atLeast: number): void {
    const added = Math.max(atLeast, this.bytes.length >> 1);
    const bytes = new Uint8Array(this.bytes.length + added);
    bytes.set(this.bytes, added);
    this.bytes = bytes;
    this.at += added;
  }
}

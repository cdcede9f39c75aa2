import { viewOf } from "../../../bitio/arguments.js";
import { checkStates } from "../interleave.js";
import { checkCodable } from "../models/histogram.js";
import { checkSlots, type SymbolModel } from "../models/model.js";
import { isPlainStatic, type StaticModel } from "../models/static-model.js";
import { checkNumbers, copySymbols, placeOf } from "../models/symbols.js";
import { kernel } from "./encode.compiled.js";
import { accuracyLogOf, checkStateNumber, checkUnitBits, lowestState, type RansOptions } from "./options.js";
import { prepareRounds, roundLength } from "./rounds.js";
import { STATES, WINDOW_END } from "./workspace.kernel.js";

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
  private readonly unitBits: number;
  /** Whether the caller names the states. Not known until the first symbol. */
  private namesStates: boolean | undefined;

  constructor(options?: RansOptions) {
    this.unitBits = checkUnitBits(options);
    this.states = new Int32Array(checkStates(options, 4)).fill(lowestState(this.unitBits));
  }

  /** Puts one symbol on the stack. A symbol that the model gives no slot is a `RangeError`. */
  encodeSymbol(model: SymbolModel, symbol: number): void {
    this.putSymbol(model, symbol, undefined);
  }

  /** As `encodeSymbol`, with the state numbered `state`. States then do not take turns, so every symbol must come this way. */
  encodeWithState(state: number, model: SymbolModel, symbol: number): void {
    this.putSymbol(model, symbol, checkStateNumber(state, this.states.length));
  }

  /** Puts all of `symbols` on the stack, so that they come off in their own order. After an error, none is on it. */
  encodeArray(model: SymbolModel, symbols: ArrayLike<number>): void {
    accuracyLogOf(model, this.unitBits);
    checkNumbers("symbols", symbols);
    if (isPlainStatic(model)) {
      checkCodable(symbols, model.frequencies);
      this.putArray(model, symbols);
      return;
    }
    const { turn, namesStates } = this;
    const states = this.states.slice();
    const length = this.bytes.length - this.at;
    try {
      for (let index = symbols.length - 1; index >= 0; index--) this.encodeSymbol(model, symbols[index]);
    } catch (error) {
      this.turn = turn;
      this.namesStates = namesStates;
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
    const { states, unitBits } = this;
    let end = symbols.length;
    if (end > 0) this.settleTurns(false);
    const rounds = prepareRounds(kernel, model, end);
    if (!rounds) {
      while (end-- > 0) this.put(starts[symbols[end]], frequencies[symbols[end]], accuracyLog, this.nextTurn());
      return;
    }
    const { run, bytes, int32s } = rounds;
    const symbolSize = rounds.symbols.BYTES_PER_ELEMENT;
    const isUsual = states.length === 4 && unitBits === 8 && symbolSize === 1;
    int32s.set(states, STATES / 4);
    for (let count = 0; end > 0; end -= count) {
      count = roundLength(end);
      copySymbols(rounds.symbols, symbols, end - count, end);
      const first =
        isUsual && this.turn === 0 && count >= 4
          ? run.encodeFours(count, accuracyLog)
          : run.encodeInTurn(count, symbolSize, accuracyLog, unitBits, states.length, this.turn);
      // The room that the rest would take at this rate, so that the buffer seldom grows twice.
      if (this.at < WINDOW_END - first) this.grow(Math.ceil((end / count) * (WINDOW_END - first) * 1.1));
      this.at -= WINDOW_END - first;
      this.bytes.set(bytes.subarray(first, WINDOW_END), this.at);
      this.turn = (this.turn + states.length - (count % states.length)) % states.length;
    }
    for (let index = 0; index < states.length; index++) states[index] = int32s[STATES / 4 + index];
  }

  private putSymbol(model: SymbolModel, symbol: number, state: number | undefined): void {
    const accuracyLog = accuracyLogOf(model, this.unitBits);
    const isStatic = isPlainStatic(model);
    const frequency = isStatic ? placeOf(model.frequencies, symbol) : model.frequency(symbol);
    const start = isStatic ? model.starts[symbol] : model.start(symbol);
    if (!isStatic) checkSlots(symbol, start, frequency, 1 << accuracyLog, start);
    if (this.namesStates !== (state !== undefined)) this.settleTurns(state !== undefined);
    this.put(start, frequency, accuracyLog, state ?? this.nextTurn());
  }

  /** Turns count from the symbol that is decoded first, which is not known yet. So they cannot mix with numbers. */
  private settleTurns(isNamed: boolean): void {
    this.namesStates ??= isNamed;
    if (this.namesStates !== isNamed) throw new TypeError("encodeWithState must be used for every symbol or for none");
  }

  private nextTurn(): number {
    this.turn = (this.turn || this.states.length) - 1;
    return this.turn;
  }

  private put(start: number, frequency: number, accuracyLog: number, index: number): void {
    if (this.at < 4) this.grow(4);
    const { states, bytes, unitBits } = this;
    let state = states[index];
    const shift = 31 - accuracyLog;
    let { at } = this;
    // Whether a unit goes out is a toss-up, so it is always written, and kept without a branch.
    do {
      const shed = ((frequency - 1 - (state >> shift)) >> 31) & unitBits;
      bytes[at - 1] = state >> (unitBits - 8);
      bytes[at - 2] = state;
      at -= shed >> 3;
      state >>= shed;
    } while (state >> shift >= frequency);
    this.at = at;
    const quotient = ((state >>> 0) / (frequency >>> 0)) | 0;
    states[index] = (quotient << accuracyLog) + state - Math.imul(quotient, frequency) + start;
  }

  private grow(atLeast: number): void {
    const added = Math.max(atLeast, this.bytes.length >> 1);
    const bytes = new Uint8Array(this.bytes.length + added);
    bytes.set(this.bytes, added);
    this.bytes = bytes;
    this.at += added;
  }
}

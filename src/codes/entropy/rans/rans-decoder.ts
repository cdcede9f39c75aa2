import { type ByteSource, type IntegerArray, toBytes, viewOf } from "../../../bitio/arguments.js";
import { DecodeError } from "../../../bitio/errors.js";
import { inspecting } from "../../../bitio/watcher.js";
import { checkStates } from "../interleave.js";
import { checkSlots, NO_SYMBOL, type SymbolModel, unusedSlot } from "../models/model.js";
import { isPlainStatic, type StaticModel } from "../models/static-model.js";
import { checkTarget, fillTarget } from "../models/symbols.js";
import { type Functions, kernel } from "./decode.compiled.js";
import { accuracyLogOf, checkStateNumber, checkUnitBits, lowestState, type RansOptions } from "./options.js";
import { prepareRounds, type Rounds, roundLength } from "./rounds.js";
import { OWNERS, STATES, WINDOW } from "./workspace.kernel.js";

/**
 * Takes symbols off the stack that a `RansEncoder` made, given the same models. After a `DecodeError` it is spent.
 *
 * @example
 * const decoder = new RansDecoder(coded);
 * const symbols = decoder.decodeArray(model, new Uint16Array(count));
 * decoder.expectEnd();
 */
export class RansDecoder {
  private readonly bytes: Uint8Array;
  private readonly states: Int32Array;
  private readonly unitBits: number;
  private turn = 0;
  private at = 0;

  constructor(coded: ByteSource, options?: RansOptions) {
    this.bytes = toBytes("coded", coded);
    inspecting.listener?.openedCoded("rANS stream", this.bytes, this);
    this.states = new Int32Array(checkStates(options, 4));
    this.unitBits = checkUnitBits(options);
    if (this.bytes.length < 4 * this.states.length) throw this.truncated();
    const view = viewOf(this.bytes);
    for (let turn = 0; turn < this.states.length; turn++, this.at += 4) {
      this.states[turn] = view.getInt32(this.at, true);
      if (this.states[turn] < lowestState(this.unitBits)) {
        const message = `an rANS state is ${this.states[turn] >>> 0}, outside 2^${31 - this.unitBits} to 2^31 - 1`;
        throw new DecodeError("bad-coder-state", message, this.at * 8);
      }
    }
  }

  /** How many bytes of the input have been used. After the last symbol, that is all that the encoder wrote. */
  get bytesRead(): number {
    return this.at;
  }

  /** Takes one symbol with the state numbered `state`, as `encodeWithState` put it there. */
  decodeWithState(state: number, model: SymbolModel): number {
    this.turn = checkStateNumber(state, this.states.length);
    return this.decodeSymbol(model);
  }

  /** Takes one symbol. */
  decodeSymbol(model: SymbolModel): number {
    const accuracyLog = accuracyLogOf(model, this.unitBits);
    return isPlainStatic(model) ? this.takeStatic(model, accuracyLog) : this.takeAny(model, accuracyLog);
  }

  /** Fills `target` with symbols. */
  decodeArray<T extends IntegerArray>(model: SymbolModel, target: T): T {
    const accuracyLog = accuracyLogOf(model, this.unitBits);
    if (!isPlainStatic(model)) return fillTarget(target, () => this.decodeSymbol(model));
    checkTarget(target, model.frequencies.length);
    const rounds = prepareRounds(kernel, model, target.length);
    for (let done = rounds ? this.takeRounds(rounds, model, target) : 0; done < target.length; done++) {
      target[done] = this.takeStatic(model, accuracyLog);
    }
    return target;
  }

  /** Throws a `DecodeError` unless the input is used up, and every state is back where the encoder began. */
  expectEnd(): void {
    const left = this.bytes.length - this.at;
    if (left > 0) throw new DecodeError("trailing-data", `the rANS stream has ${left} bytes left unread`, this.at * 8);
    if (this.states.some((state) => state !== lowestState(this.unitBits))) {
      const message = `an rANS state does not end at 2^${31 - this.unitBits}, where it began`;
      throw new DecodeError("bad-coder-state", message, this.at * 8);
    }
  }

  /** Returns how many symbols the kernel has put in `target`. It stops before a round that has a fault. */
  private takeRounds(
    { run, bytes, int32s, symbols }: Rounds<Functions>,
    model: StaticModel,
    target: IntegerArray,
  ): number {
    const { states, unitBits } = this;
    const { total, usedSlots } = model;
    const accuracyLog = 31 - Math.clz32(total);
    const symbolSize = symbols.BYTES_PER_ELEMENT;
    const isUsual = states.length === 4 && unitBits === 8 && symbolSize === 1 && usedSlots === total;
    new (symbolSize === 1 ? Uint8Array : Uint16Array)(bytes.buffer, OWNERS).set(model.slotOwners());
    int32s.set(states, STATES / 4);
    for (let done = 0, count = 0; done < target.length; done += count) {
      count = roundLength(target.length - done);
      // What an earlier call left after a short input decides nothing: reaching it is an error anyway.
      bytes.set(this.bytes.subarray(this.at, this.at + 2 * count), WINDOW);
      const { turn } = this;
      const taken =
        isUsual && turn === 0 && count >= 4
          ? run.decodeFours(count, accuracyLog, total - 1)
          : run.decodeInTurn(count, symbolSize, accuracyLog, usedSlots, unitBits, states.length, turn);
      if (taken < 0 || this.at + taken > this.bytes.length) return done;
      this.at += taken;
      this.turn = (turn + count) % states.length;
      for (let index = 0; index < states.length; index++) states[index] = int32s[STATES / 4 + index];
      target.set(symbols.subarray(0, count), done);
    }
    return target.length;
  }

  private takeAny(model: SymbolModel, accuracyLog: number): number {
    const slot = this.states[this.turn] & ((1 << accuracyLog) - 1);
    const symbol = model.symbolAt(slot);
    if (symbol === NO_SYMBOL) throw unusedSlot(slot, this.at * 8);
    const start = model.start(symbol);
    const frequency = model.frequency(symbol);
    checkSlots(symbol, start, frequency, 1 << accuracyLog, slot);
    this.take(slot - start, frequency, accuracyLog);
    return symbol;
  }

  private takeStatic(model: StaticModel, accuracyLog: number): number {
    const slot = this.states[this.turn] & (model.total - 1);
    if (slot >= model.usedSlots) throw unusedSlot(slot, this.at * 8);
    const symbol = model.slotOwners()[slot];
    this.take(slot - model.starts[symbol], model.frequencies[symbol], accuracyLog);
    return symbol;
  }

  private take(offset: number, frequency: number, accuracyLog: number): void {
    const { bytes, states, turn, unitBits } = this;
    let state = Math.imul(frequency, states[turn] >> accuracyLog) + offset;
    while (state < lowestState(unitBits)) {
      if (this.at + (unitBits >> 3) > bytes.length) throw this.truncated();
      state = (state << unitBits) | bytes[this.at++];
      if (unitBits === 16) state |= bytes[this.at++] << 8;
    }
    states[turn] = state;
    this.turn = turn + 1 === states.length ? 0 : turn + 1;
  }

  private truncated(): DecodeError {
    // Emptied states make any further symbol fail too.
    this.states.fill(0);
    this.at = this.bytes.length;
    return new DecodeError("truncated", "the rANS stream ends before its last symbol", this.bytes.length * 8);
  }
}

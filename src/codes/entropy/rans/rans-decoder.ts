import { type ByteSource, type IntegerArray, toBytes, viewOf } from "../../../bitio/arguments.js";
import { DecodeError } from "../../../bitio/errors.js";
import { inspecting } from "../../../bitio/watcher.js";
import { checkStates, type InterleaveOptions } from "../interleave.js";
import { checkSlots, type SymbolModel } from "../models/model.js";
import { isPlainStatic } from "../models/static-model.js";
import { checkTarget, fillTarget } from "../models/symbols.js";
import { accuracyLogOf, decodeFours, LOWEST_STATE, prepareRounds, ROUND_LENGTH } from "./loops.js";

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
  private turn = 0;
  private at = 0;

  constructor(coded: ByteSource, options?: InterleaveOptions) {
    this.bytes = toBytes("coded", coded);
    inspecting.listener?.openedCoded("rANS stream", this.bytes, this);
    this.states = new Int32Array(checkStates(options, 4));
    if (this.bytes.length < 4 * this.states.length) throw this.truncated();
    const view = viewOf(this.bytes);
    for (let turn = 0; turn < this.states.length; turn++, this.at += 4) {
      this.states[turn] = view.getInt32(this.at, true);
      if (this.states[turn] < LOWEST_STATE) {
        const message = `an rANS state is ${this.states[turn] >>> 0}, outside 2^23 to 2^31 - 1`;
        throw new DecodeError("bad-coder-state", message, this.at * 8);
      }
    }
  }

  /** How many bytes of the input have been used. After the last symbol, that is all that the encoder wrote. */
  get bytesRead(): number {
    return this.at;
  }

  /** Takes one symbol. */
  decodeSymbol(model: SymbolModel): number {
    const accuracyLog = accuracyLogOf(model);
    const slot = this.states[this.turn] & ((1 << accuracyLog) - 1);
    const symbol = model.symbolAt(slot);
    const start = model.start(symbol);
    const frequency = model.frequency(symbol);
    checkSlots(symbol, start, frequency, 1 << accuracyLog, slot);
    this.take(slot - start, frequency, accuracyLog);
    return symbol;
  }

  /** Fills `target` with symbols. */
  decodeArray<T extends IntegerArray>(model: SymbolModel, target: T): T {
    const accuracyLog = accuracyLogOf(model);
    if (!isPlainStatic(model)) return fillTarget(target, () => this.decodeSymbol(model));
    const { frequencies, starts } = model;
    checkTarget(target, frequencies.length);
    const { bytes, states } = this;
    const owners = model.slotOwners();
    const round = prepareRounds(model, states.length, target.length);
    round?.owners.set(owners);
    for (let done = 0; done < target.length; ) {
      if (round && this.turn === 0 && target.length - done >= 4) {
        const count = Math.min(ROUND_LENGTH, target.length - done) & -4;
        // What an earlier call left after a short input decides nothing: reaching it is an error anyway.
        round.window.set(bytes.subarray(this.at, this.at + 2 * count));
        const taken = decodeFours(accuracyLog, states, count);
        if (this.at + taken > bytes.length) throw this.truncated();
        this.at += taken;
        target.set(round.symbols.subarray(0, count), done);
        done += count;
      } else {
        const slot = states[this.turn] & (owners.length - 1);
        const symbol = owners[slot];
        this.take(slot - starts[symbol], frequencies[symbol], accuracyLog);
        target[done++] = symbol;
      }
    }
    return target;
  }

  /** Throws a `DecodeError` unless the input is used up, and every state is back where the encoder began. */
  expectEnd(): void {
    const left = this.bytes.length - this.at;
    if (left > 0) throw new DecodeError("trailing-data", `the rANS stream has ${left} bytes left unread`, this.at * 8);
    if (this.states.some((state) => state !== LOWEST_STATE)) {
      throw new DecodeError("bad-coder-state", "an rANS state does not end at 2^23, where it began", this.at * 8);
    }
  }

  private take(offset: number, frequency: number, accuracyLog: number): void {
    const { bytes, states, turn } = this;
    let state = Math.imul(frequency, states[turn] >> accuracyLog) + offset;
    for (; state < LOWEST_STATE; state = (state << 8) | bytes[this.at++]) {
      if (this.at === bytes.length) throw this.truncated();
    }
    states[turn] = state;
    this.turn = turn + 1 === states.length ? 0 : turn + 1;
  }

  private truncated(): DecodeError {
    // The states may hold bits from beyond the input. Emptied, they also make any further symbol fail.
    this.states.fill(0);
    this.at = this.bytes.length;
    return new DecodeError("truncated", "the rANS stream ends before its last symbol", this.bytes.length * 8);
  }
}

// What the rANS and range coders ask of a model, and the checks on its answers.

import { badNumber, checkInteger, mustBe } from "../../../bitio/arguments.js";
import { DecodeError } from "../../../bitio/errors.js";
import { reverseBits } from "../../../bitio/widths.js";
import { unusedSymbol } from "./symbols.js";

/**
 * Gives each symbol a run of the slots from 0 to `total` − 1. A symbol costs log2(total / frequency) bits.
 * Anything with these members works with `RangeEncoder` and `RangeDecoder`. For rANS, `total` must be a power of two
 * and there can be no `update`, as the encoder meets the symbols in the opposite order.
 */
export interface SymbolModel {
  /** The number of slots, 1 to 2^20. */
  readonly total: number;
  /** The first slot of `symbol`. */
  start(symbol: number): number;
  /** How many slots `symbol` has. With 0 it cannot be coded. */
  frequency(symbol: number): number;
  /** The symbol that owns `slot`. With −1, for none, the input is refused. */
  symbolAt(slot: number): number;
  /** Called after each symbol is coded, on both sides alike. */
  update?(symbol: number): void;
}

/** Gives the odds of a bit in each of its contexts, which are numbers of the model's own choosing. */
export interface BitModel {
  /** Probabilities are in units of 2^−precision. From 1 to 16. */
  readonly precision: number;
  /** From 1 to `2 ** precision` − 1. */
  probabilityOfZero(context: number): number;
  /** Called after each bit is coded, on both sides alike. */
  update?(context: number, bit: number): void;
}

/** What `symbolAt` gives for a slot that no symbol owns. */
export const NO_SYMBOL = -1;

export function unusedSlot(slot: number, bitOffset: number): DecodeError {
  return new DecodeError(
    "bad-symbol",
    `the stream points at slot ${slot}, which the model gives to no symbol`,
    bitOffset,
  );
}

export const MAX_TOTAL = 2 ** 20;

/** The most bits in one tree, whose model needs a context for each value. */
const MAX_TREE_WIDTH = 24;

/** The model's `total`, checked. */
export function totalOf(model: SymbolModel): number {
  const total = model?.total;
  if (typeof total !== "number") throw new TypeError(mustBe("model", "a SymbolModel", model));
  if ((total | 0) === total && total > 0 && total <= MAX_TOTAL) return total;
  throw new RangeError(mustBe("model.total", `an integer from 1 to ${MAX_TOTAL}`, total));
}

/** Throws unless the model's run of slots for `symbol` lies within `total`, and includes `slot`. */
export function checkSlots(symbol: number, start: number, frequency: number, total: number, slot: number): void {
  const whole = (start | 0) === start && (frequency | 0) === frequency;
  if (!(whole && start >= 0 && start <= slot && slot < start + frequency && start + frequency <= total)) {
    throw badSlots(symbol, start, frequency, total, slot);
  }
}

function badSlots(symbol: number, start: number, frequency: number, total: number, slot: number): Error {
  if (!frequency) return unusedSymbol(symbol);
  const allowed = `whole slots below ${total}${slot === start ? "" : ` that include ${slot}`}`;
  return new RangeError(`model must give symbol ${symbol} ${allowed}, got ${frequency} from ${start}`);
}

/** The part of `range`, an unsigned 32-bit number, that a 0 takes. */
export function zeroPart(range: number, model: BitModel, context: number): number {
  const precision = model?.precision;
  if (typeof precision !== "number") throw new TypeError(mustBe("model", "a BitModel", model));
  const probability = model.probabilityOfZero(context);
  const whole = (precision & 31) === precision && (probability | 0) === probability;
  if (!(whole && precision <= 16 && probability > 0 && probability < 1 << precision)) {
    throw badProbability(precision, probability);
  }
  return Math.imul(range >>> precision, probability);
}

function badProbability(precision: number, probability: number): RangeError {
  const allowed = "a precision of 1 to 16 and a probability of 1 to 2^precision - 1";
  return new RangeError(`model must give ${allowed}, got ${precision} and ${probability}`);
}

export function checkBit(bit: number): void {
  if (typeof bit !== "number" || (bit & 1) !== bit) checkInteger("bit", bit, 0, 1);
}

/** Checks where a bit tree lies among a model's contexts, and returns how many values it has. */
export function checkTree(base: number, width: number): number {
  checkInteger("base", base, 0);
  return 1 << checkInteger("width", width, 0, MAX_TREE_WIDTH);
}

/** A reverse tree is a plain one, of the value with its bits in the opposite order. */
export function reverseTreeValue(value: number, width: number): number {
  return reverseBits(checkInteger("value", value, 0, checkTree(0, width) - 1), width);
}

/** Returns `context` if it is one of `count`, numbered from 0. */
export function checkContext(context: number, count: number): number {
  if (typeof context === "number" && (context | 0) === context && context >= 0 && context < count) return context;
  throw badContext(context, count);
}

export function badContext(context: number, count: number): Error {
  return badNumber("context", `an integer from 0 to ${count - 1}`, context);
}

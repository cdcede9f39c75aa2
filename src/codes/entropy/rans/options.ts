// rANS (Duda, "Asymmetric numeral systems", 2013) with states of 31 bits: what both sides must agree on.
import { checkChoice, checkInteger, checkOptions, mustBe } from "../../../bitio/arguments.js";
import type { InterleaveOptions } from "../interleave.js";
import { type SymbolModel, totalOf } from "../models/model.js";

/** How an rANS stream is laid out. Both sides must say the same. */
export interface RansOptions extends InterleaveOptions {
  /**
   * How many bits a state sheds or takes at a time. The default is 8, with states from 2^23. With 16 they start from
   * 2^15, which is also the largest total of a model, and each unit is stored low byte first.
   */
  renormalization?: 8 | 16;
}

export function checkUnitBits(options: RansOptions | undefined): number {
  const { renormalization = 8 } = checkOptions(options);
  return checkChoice("renormalization", renormalization, [8, 16]);
}

export function checkStateNumber(state: number, count: number): number {
  return typeof state === "number" && (state & 31) === state && state < count
    ? state
    : checkInteger("state", state, 0, count - 1);
}

/** Between symbols a state lies from this to 2^31. An encoder starts here, so a decoder must end here. */
export function lowestState(unitBits: number): number {
  return 1 << (31 - unitBits);
}

/** log2 of the model's total, if rANS can use the model. */
export function accuracyLogOf(model: SymbolModel, unitBits: number): number {
  const total = totalOf(model);
  if (model.update || total & (total - 1) || total > lowestState(unitBits)) throw unusable(model, total);
  return 31 - Math.clz32(total);
}

function unusable(model: SymbolModel, total: number): Error {
  if (model.update) return new TypeError("model must have fixed odds for rANS, got one with an update method");
  const allowed = total & (total - 1) ? "a power of 2 for rANS" : "at most 32768 with a renormalization of 16";
  return new RangeError(mustBe("model.total", allowed, total));
}

// What a model would charge, for an encoder that has a choice to make. Asking teaches the model nothing.

import { checkInteger } from "../../../bitio/arguments.js";
import {
  type BitModel,
  checkBit,
  checkSlots,
  checkTree,
  reverseTreeValue,
  type SymbolModel,
  totalOf,
  zeroPart,
} from "./model.js";

/** A range that every precision divides evenly. */
const WHOLE = 65536;

/**
 * How many bits `encodeBit` would spend on `bit` now. Every price is a multiple of 2^−16, so sums of them are exact.
 *
 * @example
 * priceOfBit({ precision: 8, probabilityOfZero: () => 64 }, 0, 0); // 2
 */
export function priceOfBit(model: BitModel, context: number, bit: number): number {
  checkBit(bit);
  return information(chanceOf(model, context, bit));
}

/** How many bits `encodeTree` would spend on `value` now, if what one context learns does not move another. */
export function priceOfTree(model: BitModel, base: number, value: number, width: number): number {
  const end = checkTree(base, width);
  const path = end | checkInteger("value", value, 0, end - 1);
  let chance = 1;
  for (let left = width; left > 0; left--) chance *= chanceOf(model, base + (path >> left), (path >> (left - 1)) & 1);
  return information(chance);
}

/** As `priceOfTree`, for `encodeReverseTree`. */
export function priceOfReverseTree(model: BitModel, base: number, value: number, width: number): number {
  return priceOfTree(model, base, reverseTreeValue(value, width), width);
}

/** How many bits the range coder or rANS would spend on `symbol` now: `Infinity` if the model gives it no slot. */
export function priceOfSymbol(model: SymbolModel, symbol: number): number {
  const total = totalOf(model);
  const frequency = model.frequency(checkInteger("symbol", symbol, 0));
  if (frequency === 0) return Infinity;
  checkSlots(symbol, 0, frequency, total, 0);
  return information(frequency / total);
}

function chanceOf(model: BitModel, context: number, bit: number): number {
  const zero = zeroPart(WHOLE, model, context);
  return (zero + ((WHOLE - 2 * zero) & -bit)) / WHOLE;
}

/** Rounded, as engines differ in the last digit of a logarithm, and an encoder's choices should not. */
function information(chance: number): number {
  return Math.floor(0.5 - Math.log2(chance) * WHOLE) / WHOLE;
}

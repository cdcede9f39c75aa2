// The checks on arguments that the entropy coders share.

import { badNumber, checkInteger, classOf, type IntegerArray, mustBe } from "../../../bitio/arguments.js";
import { isSignedArray } from "../../../bitio/array-batch.js";

/** The largest alphabet. */
export const MAX_SYMBOLS = 65536;

/** Throws unless `values` is an array or a typed array, of at most `maxLength` elements. */
export function checkNumbers(name: string, values: ArrayLike<number>, maxLength: number = Infinity): void {
  if (!classOf(values).endsWith("Array")) throw new TypeError(mustBe(name, "an array or a typed array", values));
  if (values.length > maxLength) throw new RangeError(mustBe(`${name}.length`, `at most ${maxLength}`, values.length));
}

/** Throws unless `values` has at most `maxLength` elements, all integers from `min` to `max`. */
export function checkIntegers(
  name: string,
  values: ArrayLike<number>,
  maxLength: number,
  min: number,
  max: number,
): void {
  checkNumbers(name, values, maxLength);
  for (let index = 0; index < values.length; index++) {
    const value = values[index];
    if (!(Number.isInteger(value) && value >= min && value <= max)) checkInteger(`${name}[${index}]`, value, min, max);
  }
}

/** Checks a histogram. Returns the sum of its counts, and how many of them are above 0. */
export function checkCounts(
  counts: ArrayLike<number>,
  maxSymbols: number = MAX_SYMBOLS,
): { total: number; used: number } {
  checkIntegers("counts", counts, maxSymbols, 0, 2 ** 53);
  let total = 0;
  let used = 0;
  for (let symbol = 0; symbol < counts.length; symbol++) {
    total += counts[symbol];
    if (counts[symbol] > 0) used++;
  }
  return { total, used };
}

/** How many bits it takes to tell `count` things apart. */
export function bitsToNumber(count: number): number {
  return count > 1 ? 32 - Math.clz32(count - 1) : 0;
}

/** The entry of `places` for `symbol`, which must be there and not 0. */
export function placeOf(places: ArrayLike<number>, symbol: number): number {
  const place = typeof symbol === "number" ? places[symbol] : 0;
  if (!place) throw unusedSymbol(symbol);
  return place;
}

export function unusedSymbol(symbol: number): Error {
  return badNumber("symbol", "one of the symbols in use", symbol);
}

/** Throws unless `target` is an integer typed array whose elements can hold every symbol of the alphabet. */
export function checkTarget(target: IntegerArray, alphabetSize: number): void {
  const signBits = isSignedArray("target", target) ? 1 : 0;
  if (alphabetSize > 2 ** (8 * target.BYTES_PER_ELEMENT - signBits)) throw narrowTarget(target, alphabetSize - 1);
}

/** Copies `symbols[start, end)` to the front of `target`. The engine converts between typed arrays natively. */
export function copySymbols(target: IntegerArray, symbols: ArrayLike<number>, start: number, end: number): void {
  target.set(Array.isArray(symbols) ? symbols.slice(start, end) : (symbols as IntegerArray).subarray(start, end));
}

/** Fills `target` from a model whose alphabet is not known beforehand. A symbol that it cannot hold is an error. */
export function fillTarget<T extends IntegerArray>(target: T, nextSymbol: () => number): T {
  checkTarget(target, 0);
  for (let index = 0; index < target.length; index++) storeSymbol(target, index, nextSymbol());
  return target;
}

export function storeSymbol(target: IntegerArray, index: number, symbol: number): void {
  target[index] = symbol;
  if (target[index] !== symbol) throw narrowTarget(target, symbol);
}

function narrowTarget(target: IntegerArray, symbol: number): RangeError {
  return new RangeError(mustBe("target", `an array that can hold the symbol ${symbol}`, target));
}

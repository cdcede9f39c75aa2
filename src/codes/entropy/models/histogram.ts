import { checkInteger, classOf, mustBe, toBytes } from "../../../bitio/arguments.js";
import { countBytes } from "./count-bytes.js";
import { checkCounts, checkNumbers, MAX_SYMBOLS } from "./symbols.js";

/**
 * Counts how often each symbol occurs. The result has `alphabetSize` counts, up to 65,536. Without that argument it
 * has 256 for bytes, and for any other array it ends at the largest symbol.
 *
 * @example
 * histogram([0, 2, 2]); // Uint32Array [1, 0, 2]
 */
export function histogram(symbols: ArrayLike<number>, alphabetSize?: number): Uint32Array<ArrayBuffer> {
  checkNumbers("symbols", symbols);
  const size = alphabetSize === undefined ? undefined : checkInteger("alphabetSize", alphabetSize, 0, MAX_SYMBOLS);
  if (/^Uint8/.test(classOf(symbols))) {
    const counts = new Int32Array(Math.max(256, size ?? 0));
    const used = countBytes(toBytes("symbols", symbols as Uint8Array), 0, symbols.length, counts);
    if (used <= (size ?? 256)) return new Uint32Array(counts.buffer.slice(0, 4 * (size ?? 256)));
  }
  const limit = size ?? MAX_SYMBOLS;
  let counts = new Uint32Array(size ?? 256);
  let largest = -1;
  for (let index = 0; index < symbols.length; index++) {
    const symbol = symbols[index];
    if (!(Number.isInteger(symbol) && symbol >= 0 && symbol <= largest)) {
      largest = checkInteger(`symbols[${index}]`, symbol, 0, limit - 1);
      if (largest >= counts.length) {
        const smaller = counts;
        counts = new Uint32Array(2 * largest);
        counts.set(smaller);
      }
    }
    counts[symbol]++;
  }
  return size === undefined ? counts.slice(0, largest + 1) : counts;
}

/**
 * The order-0 entropy of a histogram, in bits for each symbol: the least that a coder with fixed odds can reach.
 *
 * @example
 * entropy([2, 1, 1]); // 1.5
 */
export function entropy(counts: ArrayLike<number>): number {
  const { total } = checkCounts(counts);
  let bits = 0;
  for (let symbol = 0; symbol < counts.length; symbol++) {
    if (counts[symbol] > 0) bits += (counts[symbol] / total) * Math.log2(total / counts[symbol]);
  }
  return bits;
}

/** Throws unless every one of `symbols` has a place in a table: an entry of `places` that is not 0. */
export function checkCodable(symbols: ArrayLike<number>, places: ArrayLike<number>): void {
  const counts = histogram(symbols, places.length);
  const missing = counts.findIndex((count, symbol) => count > 0 && places[symbol] === 0);
  if (missing < 0) return;
  const name = `symbols[${Array.prototype.indexOf.call(symbols, missing)}]`;
  throw new RangeError(mustBe(name, "one of the symbols in use", missing));
}

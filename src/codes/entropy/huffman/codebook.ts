// The ways in which formats say which symbol has which codeword.
import { checkInteger, mustBe } from "../../../bitio/arguments.js";
import { powerOfTwo, reverseBits } from "../../../bitio/widths.js";
import { checkIntegers, MAX_SYMBOLS } from "../models/symbols.js";
import { countLengths, longestLength, MAX_CODEWORD_LENGTH, unusedCodeSpace } from "./code-space.js";
import { assignCodewords } from "./codewords.js";
import { sortByLength } from "./lookup.js";

/** A codeword as a number, with its first bit highest: `{ bits: 2, length: 3 }` is 010. */
export interface Codeword {
  bits: number;
  length: number;
}

/** A prefix code, listed in the dictionary order of its codewords. */
export interface Codebook {
  symbols: Uint16Array;
  lengths: Uint8Array;
  /** With the first bit highest. */
  codewords: Uint32Array;
  alphabetSize: number;
}

/** Shorter codewords come first, and by symbol within a length. The lengths are not over-subscribed. */
export function canonicalCodebook(lengthsBySymbol: Uint8Array): Codebook {
  const { length: alphabetSize } = lengthsBySymbol;
  const counts = countLengths(lengthsBySymbol, 0, alphabetSize);
  const used = counts.reduce((sum, count) => sum + count);
  const symbols = sortByLength(lengthsBySymbol, 0, alphabetSize, counts, longestLength(counts)).slice(0, used);
  const lengths = new Uint8Array(used);
  for (let rank = 0; rank < used; rank++) lengths[rank] = lengthsBySymbol[symbols[rank]];
  return consecutiveCodebook(symbols, lengths, alphabetSize);
}

/** The first `counts[0]` of `symbols` take the codewords of 1 bit, the next `counts[1]` those of 2, and so on. */
export function countedCodebook(counts: ArrayLike<number>, symbols: ArrayLike<number>): Codebook {
  checkIntegers("counts", counts, MAX_CODEWORD_LENGTH, 0, MAX_SYMBOLS);
  checkIntegers("symbols", symbols, MAX_SYMBOLS, 0, MAX_SYMBOLS - 1);
  const lengths = new Uint8Array(symbols.length);
  let total = 0;
  for (let index = 0; index < counts.length; total += counts[index++]) {
    lengths.fill(index + 1, total, total + counts[index]);
  }
  if (total !== symbols.length) {
    throw new RangeError(mustBe("symbols.length", `${total}, the sum of the counts`, symbols.length));
  }
  if (unusedCodeSpace(countLengths(lengths, 0, total)) < 0) {
    throw new RangeError("counts must make a complete or incomplete code, got an over-subscribed one");
  }
  const listed = Uint16Array.from(symbols);
  const sorted = listed.slice().sort();
  const repeated = sorted.find((symbol, index) => symbol === sorted[index + 1]);
  if (repeated !== undefined) throw new RangeError(`symbols must all differ, got ${repeated} twice`);
  return consecutiveCodebook(listed, lengths, total === 0 ? 0 : sorted[total - 1] + 1);
}

/** Each codeword follows the one before it. `lengths` do not fall. */
function consecutiveCodebook(symbols: Uint16Array, lengths: Uint8Array, alphabetSize: number): Codebook {
  const codewords = new Uint32Array(lengths.length);
  assignCodewords(lengths, lengths.length, codewords);
  for (let rank = 0; rank < lengths.length; rank++) codewords[rank] = reverseBits(codewords[rank], lengths[rank]);
  return { symbols, lengths, codewords, alphabetSize };
}

/** Any codewords of which none starts another. */
export function explicitCodebook(bySymbol: { readonly [symbol: number]: Codeword | string | undefined }): Codebook {
  if (typeof bySymbol !== "object" || bySymbol === null || bySymbol instanceof Map) {
    throw new TypeError(mustBe("codewords", "an array, or an object whose keys are symbols", bySymbol));
  }
  const entries = Object.entries(bySymbol).flatMap(([key, given]) => {
    if (given === undefined) return [];
    const symbol = checkInteger("a key of codewords", (/^\d+$/.test(key) ? +key : key) as number, 0, MAX_SYMBOLS - 1);
    const { bits, length } = parseCodeword(`codewords[${symbol}]`, given);
    const share = powerOfTwo(MAX_CODEWORD_LENGTH - length);
    return { symbol, bits, length, from: bits * share, to: (bits + 1) * share };
  });
  // Each codeword owns a range of the longest ones, and two ranges meet only if one codeword starts the other.
  entries.sort((a, b) => a.from - b.from || a.length - b.length);
  for (let rank = 1; rank < entries.length; rank++) {
    const [first, second] = [entries[rank - 1], entries[rank]];
    if (first.to <= second.from) continue;
    throw new RangeError(
      `codewords must make a prefix code, but that of ${first.symbol} starts that of ${second.symbol}`,
    );
  }
  return {
    symbols: Uint16Array.from(entries, ({ symbol }) => symbol),
    lengths: Uint8Array.from(entries, ({ length }) => length),
    codewords: Uint32Array.from(entries, ({ bits }) => bits),
    alphabetSize: entries.reduce((size, { symbol }) => Math.max(size, symbol + 1), 0),
  };
}

function parseCodeword(name: string, given: Codeword | string): Codeword {
  if (typeof given === "string") {
    if (/^[01]{0,32}$/.test(given)) return { bits: Number.parseInt(`0${given}`, 2), length: given.length };
    throw new RangeError(mustBe(name, "up to 32 zeros and ones", given));
  }
  if (typeof given !== "object" || given === null) {
    throw new TypeError(mustBe(name, "a string of bits, or { bits, length }", given));
  }
  const length = checkInteger(`${name}.length`, given.length, 0, MAX_CODEWORD_LENGTH);
  return { bits: checkInteger(`${name}.bits`, given.bits, 0, powerOfTwo(length) - 1), length };
}

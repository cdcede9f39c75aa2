import type { IntegerArray } from "../../../bitio/arguments.js";
import { reverseBits } from "../../../bitio/widths.js";
import { countLengths, longestLength } from "./code-space.js";

/**
 * The canonical codewords of RFC 1951 section 3.2.2: shorter ones first, and by symbol within a length.
 * Each has its first bit lowest, as an LSB stream takes it. Unused symbols get 0.
 */
export function assignCodewords(lengths: Uint8Array, symbolCount: number, codewords: IntegerArray): void {
  const nextCodewords = countLengths(lengths, 0, symbolCount);
  const longest = longestLength(nextCodewords);
  for (let length = 1, codeword = 0; length <= longest; length++) {
    const count = nextCodewords[length];
    nextCodewords[length] = codeword;
    codeword = (codeword + count) << 1;
  }
  for (let symbol = 0; symbol < symbolCount; symbol++) {
    const length = lengths[symbol];
    codewords[symbol] = length === 0 ? 0 : reverseBits(nextCodewords[length]++, length);
  }
}

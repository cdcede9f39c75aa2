// What a frame's first parse expects of each symbol.
import { countBytes } from "../../../../codes/entropy/models/count-bytes.js";
import type { Dictionary } from "../../syntax/dictionary.js";
import { emptyStatistics } from "../sections/costs.js";
import { fieldStart, SYMBOLS } from "./counts.js";

/** Counts of each field's lowest codes. `farOffsets` is that of the six highest offset codes that the input allows. */
interface Guess {
  readonly runs: number[];
  readonly repeats: number[];
  readonly farOffsets: number;
  readonly lengths: number[];
}

/** A parse bears out the prices that it was made under, so where the first guess is wrong, others do better for good. */
export const GUESSES: readonly Guess[] = [
  // Mixed data.
  { runs: [40, 20, 10, 5, 3], repeats: [12, 5], farOffsets: 0, lengths: [10, 10, 10, 10, 8, 6, 4, 2] },
  // Text: one match after another, at any distance.
  { runs: [80, 20, 10, 5, 3], repeats: [1, 1], farOffsets: 15, lengths: [5, 10, 20, 20, 15, 10, 8, 6, 4, 4] },
  // Records: a few literals, and then the same distance again.
  { runs: [2, 2, 2, 2, 2], repeats: [30, 2], farOffsets: 0, lengths: [] },
];

export function guessedCounts({ runs, repeats, farOffsets, lengths }: Guess, bytes: Uint8Array): Int32Array {
  const { all, literals, literalsLengths, offsets, matchLengths } = emptyStatistics();
  const offsetCodes = 32 - Math.clz32(bytes.length);
  countBytes(bytes, 0, bytes.length, literals);
  literalsLengths.set(runs);
  offsets.fill(farOffsets, Math.max(0, offsetCodes - 6), offsetCodes).set(repeats);
  matchLengths.set(lengths);
  return all;
}

/** The shares of a dictionary's tables. */
export function dictionaryCounts({ weights, distributions }: NonNullable<Dictionary["entropy"]>): Int32Array {
  const all = new Int32Array(SYMBOLS);
  for (let byte = 0; byte < weights.symbolCount; byte++) all[byte] = (1 << weights.weights[byte]) >> 1;
  for (const [index, { counts, symbolCount }] of distributions.entries()) {
    all.set(counts.subarray(0, symbolCount).map(Math.abs), fieldStart(index));
  }
  return all;
}

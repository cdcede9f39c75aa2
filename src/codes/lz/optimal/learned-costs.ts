import { BIT, informationCosts } from "../bit-costs.js";
import type { Sequences } from "../sequences.js";
import type { CostModel } from "./cost-model.js";
import { DISTANCE_SLOTS, MAX_RECENT, slotOf } from "./span.kernel.js";

// Four alphabets, one after another. Repeats come first among the distances.
const RUNS = 256;
const LENGTHS = RUNS + DISTANCE_SLOTS;
const REPEATS = LENGTHS + DISTANCE_SLOTS;
const DISTANCES = REPEATS + MAX_RECENT;
const SYMBOLS = DISTANCES + DISTANCE_SLOTS;
const ALPHABET_STARTS = [0, RUNS, LENGTHS, REPEATS, SYMBOLS];

/** Before the first parse, in bits. Matches are a little too cheap, as a symbol that is not tried stays dear. */
const FIRST_GUESSES = [7, 2, 2, 4];

/**
 * The costs of a format like zstd, where literals, runs, lengths and distances each have an entropy code, and a number
 * is a symbol for its top two bits and then the rest. Each symbol costs its information in the last parse.
 */
export class LearnedCosts implements CostModel {
  private readonly bySymbol = new Int32Array(SYMBOLS);
  private readonly minMatch: number;

  constructor(minMatch: number) {
    this.minMatch = minMatch;
    this.forget();
  }

  forget(): void {
    for (const [index, bits] of FIRST_GUESSES.entries()) this.bySymbol.fill(bits * BIT, ALPHABET_STARTS[index]);
  }

  literalCost(byte: number): number {
    return this.bySymbol[byte];
  }

  literalRunCost(length: number): number {
    return this.numberCost(RUNS, length);
  }

  lengthCost(length: number): number {
    return this.numberCost(LENGTHS, length - this.minMatch);
  }

  distanceCost(distance: number): number {
    return this.numberCost(DISTANCES, distance - 1);
  }

  repeatCost(rank: number): number {
    return this.bySymbol[REPEATS + rank];
  }

  learnFromParse(sequences: Sequences, data: Uint8Array, recent: number[]): void {
    const counts = new Int32Array(SYMBOLS);
    for (const { start, literalLength, matchLength, distance } of sequences) {
      for (let at = start; at < start + literalLength; at++) counts[data[at]]++;
      if (matchLength === 0) break;
      const rank = recent.indexOf(distance);
      counts[RUNS + slotOf(literalLength)]++;
      counts[LENGTHS + slotOf(matchLength - this.minMatch)]++;
      counts[rank < 0 ? DISTANCES + slotOf(distance - 1) : REPEATS + rank]++;
      recent.copyWithin(1, 0, rank);
      recent.fill(distance, 0, 1);
    }
    // A few sequences say little, so no symbol is left far dearer than the others.
    for (let symbol = 0; symbol < SYMBOLS; symbol++) counts[symbol] = 8 * counts[symbol] + 1;
    for (let index = 1; index < ALPHABET_STARTS.length; index++) {
      informationCosts(counts, ALPHABET_STARTS[index - 1], ALPHABET_STARTS[index], this.bySymbol);
    }
  }

  private numberCost(alphabet: number, value: number): number {
    const slot = slotOf(value);
    return this.bySymbol[alphabet + slot] + BIT * Math.max(0, (slot >> 1) - 1);
  }
}

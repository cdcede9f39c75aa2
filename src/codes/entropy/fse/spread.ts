// From a normalised distribution to FSE's tables: RFC 8878 section 4.1.1.

import { type Distribution, LESS_THAN_ONE } from "../models/distribution.js";
import { indexOfFirstState } from "./step.kernel.js";

/** What a decoding entry has room for. */
export const MAX_FSE_ACCURACY_LOG = 15;
export const MAX_FSE_SYMBOLS = 4096;

/** What an encoder needs. Its states run from the table's size to twice that. */
export interface FseEncodingTable {
  accuracyLog: number;
  /** By symbol, and within a symbol in rising order: the states that decode to it. */
  nextStates: Uint16Array;
  /** `(state + deltaBits[symbol]) >> 16` is how many low bits of the state go to the stream. */
  deltaBits: Int32Array;
  /** What is left of the state, plus `deltaStates[symbol]`, is the index into `nextStates`. */
  deltaStates: Int32Array;
}

const scratch = {} as { stateSymbols: Uint16Array; cursors: Int32Array };

/** Decides which symbol each state stands for. The result holds until the next call. */
function spreadSymbols({ counts, symbolCount, accuracyLog }: Distribution): Uint16Array {
  scratch.stateSymbols ??= new Uint16Array(1 << MAX_FSE_ACCURACY_LOG);
  scratch.cursors ??= new Int32Array(MAX_FSE_SYMBOLS);
  const { stateSymbols } = scratch;
  const size = 1 << accuracyLog;
  let spreadEnd = size;
  for (let symbol = 0; symbol < symbolCount; symbol++) {
    if (counts[symbol] === LESS_THAN_ONE) stateSymbols[--spreadEnd] = symbol;
  }
  const step = (size >> 1) + (size >> 3) + 3;
  for (let symbol = 0, position = 0; symbol < symbolCount; symbol++) {
    for (let left = counts[symbol]; left > 0; left--) {
      stateSymbols[position] = symbol;
      do position = (position + step) & (size - 1);
      while (position >= spreadEnd);
    }
  }
  return stateSymbols;
}

/**
 * Fills `table` from `tableStart` with one entry for each state: `Baseline << 17 | Symbol << 5 | Number_of_Bits`.
 * With `values`, the 12 bits of `values[Symbol]` stand in for the symbol.
 */
export function buildFseDecodingTable(
  table: Int32Array,
  tableStart: number,
  distribution: Distribution,
  values?: ArrayLike<number>,
): void {
  const stateSymbols = spreadSymbols(distribution);
  const { cursors } = scratch;
  const { counts, symbolCount, accuracyLog } = distribution;
  const size = 1 << accuracyLog;
  for (let symbol = 0; symbol < symbolCount; symbol++) cursors[symbol] = Math.abs(counts[symbol]);
  for (let state = 0; state < size; state++) {
    const symbol = stateSymbols[state];
    // A symbol's states are numbered from its count up, and each number is widened to the range [size, 2 × size).
    const number = cursors[symbol]++;
    const bits = accuracyLog - 31 + Math.clz32(number);
    table[tableStart + state] = (((number << bits) - size) << 17) | ((values ? values[symbol] : symbol) << 5) | bits;
  }
}

/** Room for any distribution up to these sizes, to be filled again and again. */
export function emptyFseEncodingTable(maxSymbols: number, maxAccuracyLog: number): FseEncodingTable {
  return {
    accuracyLog: 0,
    nextStates: new Uint16Array(1 << maxAccuracyLog),
    deltaBits: new Int32Array(maxSymbols),
    deltaStates: new Int32Array(maxSymbols),
  };
}

/** Fills `table`. The entries of unused symbols are left as they were. */
export function buildFseEncodingTable(table: FseEncodingTable, distribution: Distribution): void {
  const stateSymbols = spreadSymbols(distribution);
  const { cursors } = scratch;
  const { counts, symbolCount, accuracyLog } = distribution;
  const { nextStates, deltaBits, deltaStates } = table;
  const size = 1 << accuracyLog;
  for (let symbol = 0, start = 0; symbol < symbolCount; symbol++) {
    const count = Math.abs(counts[symbol]);
    if (count === 0) continue;
    // The state is cut down to the range [count, 2 × count). Below `count << mostBits` that takes one bit less.
    const mostBits = accuracyLog - 31 + Math.clz32(count);
    deltaBits[symbol] = (mostBits << 16) - (count << mostBits);
    deltaStates[symbol] = start - count;
    cursors[symbol] = start;
    start += count;
  }
  for (let state = 0; state < size; state++) nextStates[cursors[stateSymbols[state]]++] = size + state;
  table.accuracyLog = accuracyLog;
}

/** The state that starts an encoder on `symbol`. */
export function firstFseState({ nextStates, deltaBits, deltaStates }: FseEncodingTable, symbol: number): number {
  return nextStates[indexOfFirstState(deltaBits[symbol], deltaStates[symbol])];
}

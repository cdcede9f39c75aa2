// The Huffman tree description of RFC 8878 section 4.2.1.

import { DecodeError } from "../../../bitio/errors.js";
import { backwardBitLength, notConsumed } from "../closing-bit.js";
import { parseFseDescription, peekLowFirst, putFseDescription } from "../fse/description.js";
import {
  buildFseDecodingTable,
  buildFseEncodingTable,
  emptyFseEncodingTable,
  type FseEncodingTable,
  firstFseState,
} from "../fse/spread.js";
import { type Distribution, emptyDistribution } from "../models/distribution.js";
import { normalizeInto } from "../models/normalize.js";
import { type HuffmanWeights, MAX_HUFFMAN_BITS } from "./weights.js";

/** The most bytes that `putHuffmanDescription` touches. */
export const MAX_HUFFMAN_DESCRIPTION = 128;

/** A `headerByte` above this counts four-bit weights from it. Any other is the size of FSE-compressed weights. */
export const DIRECT_BASE = 127;
export const MAX_DIRECT_WEIGHTS = 128;
export const MAX_WEIGHTS_ACCURACY_LOG = 6;
const WEIGHTS_STREAM = "FSE_Compressed_Weights";

const scratch = {} as {
  distribution: Distribution;
  decodingTable: Int32Array;
  encodingTable: FseEncodingTable;
  weightCounts: Int32Array;
};

/** Reads the description in `bytes[at, end)` into `into`, and returns where it ends. */
export function parseHuffmanDescription(bytes: Uint8Array, at: number, end: number, into: HuffmanWeights): number {
  const { weights } = into;
  const headerByte = at < end ? bytes[at] : 0;
  let listed = headerByte - DIRECT_BASE;
  const next = at + 1 + (listed > 0 ? (listed + 1) >> 1 : headerByte);
  if (next > end) throw new DecodeError("truncated", "Huffman_Tree_Description is cut short", at * 8);
  if (listed > 0) {
    for (let symbol = 0; symbol < listed; symbol++) {
      weights[symbol] = (bytes[at + 1 + (symbol >> 1)] >> (symbol & 1 ? 0 : 4)) & 15;
    }
  } else {
    listed = parseCompressedWeights(bytes, at + 1, next, weights);
  }
  completeWeights(into, listed, at * 8);
  return next;
}

/** Returns how many weights there are. */
function parseCompressedWeights(bytes: Uint8Array, at: number, end: number, weights: Uint8Array): number {
  scratch.distribution ??= emptyDistribution(MAX_HUFFMAN_BITS + 1);
  scratch.decodingTable ??= new Int32Array(1 << MAX_WEIGHTS_ACCURACY_LOG);
  const { distribution, decodingTable } = scratch;
  const start = parseFseDescription(bytes, at, end, MAX_HUFFMAN_BITS, MAX_WEIGHTS_ACCURACY_LOG, distribution);
  buildFseDecodingTable(decodingTable, 0, distribution);
  const { accuracyLog } = distribution;
  let position = backwardBitLength(WEIGHTS_STREAM, bytes, start, end) - 2 * accuracyLog;
  if (position < 0) throw notConsumed(WEIGHTS_STREAM, start, position);
  const states = peekLowFirst(bytes, start, position);
  const mask = (1 << accuracyLog) - 1;
  let entry = decodingTable[(states >> accuracyLog) & mask];
  let otherEntry = decodingTable[states & mask];

  // Two states take turns. The first that finds too few bits ends the series, and the other gives the last weight.
  for (let listed = 0; listed < 254; ) {
    weights[listed++] = (entry >> 5) & 15;
    position -= entry & 31;
    if (position < 0) {
      weights[listed] = (otherEntry >> 5) & 15;
      return listed + 1;
    }
    const state = (entry >>> 17) + (peekLowFirst(bytes, start, position) & ((1 << entry) - 1));
    entry = otherEntry;
    otherEntry = decodingTable[state];
  }
  throw new DecodeError("too-many-symbols", `${WEIGHTS_STREAM} has more than 255 weights`, start * 8);
}

/** The last weight is not listed: it is the one that completes the code. */
function completeWeights(into: HuffmanWeights, listed: number, bitOffset: number): void {
  const { weights } = into;
  let total = 0;
  let seen = 0;
  for (let symbol = 0; symbol < listed; symbol++) {
    const share = (1 << weights[symbol]) >> 1;
    total += share;
    seen |= share;
  }
  const maxBits = 32 - Math.clz32(total);
  const rest = (1 << maxBits) - total;
  let fault = "";
  if (maxBits > MAX_HUFFMAN_BITS) fault = `need ${maxBits} bits, above ${MAX_HUFFMAN_BITS}`;
  else if (rest & (rest - 1)) fault = `leave ${rest} for the last, not a power of 2`;
  else if (!(seen & 1)) fault = "include no Weight of 1";
  if (fault) throw new DecodeError("bad-huffman-weights", `the Huffman weights ${fault}`, bitOffset);
  weights[listed] = 32 - Math.clz32(rest);
  into.symbolCount = listed + 1;
  into.maxBits = maxBits;
}

/** Writes the shorter of the two forms at `at`, and returns where it ends. */
export function putHuffmanDescription(bytes: Uint8Array, at: number, { weights, symbolCount }: HuffmanWeights): number {
  const listed = symbolCount - 1;
  const directSize = listed > MAX_DIRECT_WEIGHTS ? MAX_HUFFMAN_DESCRIPTION : (listed + 1) >> 1;
  // Compressed weights take four bytes at least. They take under 127, as 255 weights that leave a code of 11 bits
  // incomplete have an entropy below 3 bits each.
  if (directSize > 4) {
    const end = putCompressedWeights(bytes, at + 1, weights, listed);
    bytes[at] = end - at - 1;
    if (bytes[at] < directSize) return end;
  }
  bytes[at++] = DIRECT_BASE + listed;
  for (let symbol = 0; symbol < listed; symbol += 2) {
    bytes[at++] = (weights[symbol] << 4) | (symbol + 1 < listed ? weights[symbol + 1] : 0);
  }
  return at;
}

function putCompressedWeights(bytes: Uint8Array, at: number, weights: Uint8Array, listed: number): number {
  scratch.distribution ??= emptyDistribution(MAX_HUFFMAN_BITS + 1);
  scratch.encodingTable ??= emptyFseEncodingTable(MAX_HUFFMAN_BITS + 1, MAX_WEIGHTS_ACCURACY_LOG);
  scratch.weightCounts ??= new Int32Array(MAX_HUFFMAN_BITS + 1);
  const { distribution, encodingTable, weightCounts } = scratch;
  for (let weight = 0; weight <= MAX_HUFFMAN_BITS; weight++) weightCounts[weight] = 0;
  for (let symbol = 0; symbol < listed; symbol++) weightCounts[weights[symbol]]++;
  // The states of a lone symbol read no bits, so the series would never end. Equal weights are all 1.
  if (weightCounts[1] === listed) weightCounts[0] = 1;
  const accuracyLog = listed > MAX_DIRECT_WEIGHTS ? MAX_WEIGHTS_ACCURACY_LOG : MAX_WEIGHTS_ACCURACY_LOG - 1;
  normalizeInto(distribution, weightCounts, MAX_HUFFMAN_BITS + 1, accuracyLog, true);
  buildFseEncodingTable(encodingTable, distribution);
  at = putFseDescription(bytes, at, distribution);

  const { nextStates, deltaBits, deltaStates } = encodingTable;
  let state = firstFseState(encodingTable, weights[listed - 1]);
  let otherState = firstFseState(encodingTable, weights[listed - 2]);
  let pending = 0;
  let pendingBits = 0;
  for (let symbol = listed - 3; symbol >= 0; symbol--) {
    const weight = weights[symbol];
    const bits = (state + deltaBits[weight]) >> 16;
    const nextState = nextStates[(state >> bits) + deltaStates[weight]];
    pending |= (state & ((1 << bits) - 1)) << pendingBits;
    for (pendingBits += bits; pendingBits >= 8; pendingBits -= 8, pending >>= 8) bytes[at++] = pending;
    state = otherState;
    otherState = nextState;
  }
  // The top bit of the state that is read first serves as the closing bit.
  pending |= ((otherState << accuracyLog) | (state - (1 << accuracyLog))) << pendingBits;
  for (; pending !== 0; pending >>= 8) bytes[at++] = pending;
  return at;
}

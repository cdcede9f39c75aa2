// An array of symbols as one backward stream. Symbol i belongs to state i mod n. The decoder reads the first states
// in order, and steps a state on after each symbol but its last. With two states this is zstd's layout.

import { MAX_STATES } from "../interleave.js";
import { copySymbols } from "../models/symbols.js";
import { type FseEncodingTable, firstFseState, MAX_FSE_ACCURACY_LOG, MAX_FSE_SYMBOLS } from "./spread.js";

/** Up to this accuracy, the bits of two symbols fit one 32-bit word beside an unfinished byte. */
export const MAX_PAIRED_ACCURACY_LOG = 12;

const ROUND_LENGTH = 4096;

// The loops run on these copies, whose place and size the compiler knows.
const scratch = {} as Omit<FseEncodingTable, "accuracyLog"> & {
  states: Int32Array;
  symbols: Uint16Array;
  output: Uint8Array;
  outputView: DataView;
};

function allocateScratch(): void {
  scratch.nextStates = new Uint16Array(1 << MAX_FSE_ACCURACY_LOG);
  scratch.deltaBits = new Int32Array(MAX_FSE_SYMBOLS);
  scratch.deltaStates = new Int32Array(MAX_FSE_SYMBOLS);
  scratch.states = new Int32Array(MAX_STATES);
  scratch.symbols = new Uint16Array(ROUND_LENGTH);
  scratch.output = new Uint8Array(2 * ROUND_LENGTH);
  scratch.outputView = new DataView(scratch.output.buffer);
}

/** The most bytes that `count` symbols take, with the closing bit. */
export function fseStreamBound(count: number, accuracyLog: number): number {
  return Math.floor((count * accuracyLog) / 8) + 1;
}

/** Writes `source`, whose symbols must all be in use, at `at`. Returns where it ends. */
export function encodeFseStream(
  table: FseEncodingTable,
  stateCount: number,
  source: ArrayLike<number>,
  target: Uint8Array,
  at: number,
): number {
  if (!scratch.states) allocateScratch();
  const { states, symbols, output } = scratch;
  const { accuracyLog } = table;
  scratch.nextStates.set(table.nextStates);
  scratch.deltaBits.set(table.deltaBits);
  scratch.deltaStates.set(table.deltaStates);
  const stepped = Math.max(0, source.length - stateCount);
  for (let index = stepped; index < source.length; index++) {
    states[index % stateCount] = firstFseState(table, source[index]);
  }

  let pendingBits = 0;
  output[0] = 0;
  for (let end = stepped; end > 0; ) {
    // After a single symbol, pairs start at even indexes.
    const paired = stateCount === 2 && accuracyLog <= MAX_PAIRED_ACCURACY_LOG;
    const count = paired && end & 1 ? 1 : Math.min(ROUND_LENGTH, end);
    copySymbols(symbols, source, end - count, end);
    const bitLength =
      paired && count > 1 ? encodePairs(count, pendingBits) : encodeInTurn(count, pendingBits, stateCount, end);
    target.set(output.subarray(0, bitLength >> 3), at);
    at += bitLength >> 3;
    output[0] = output[bitLength >> 3];
    pendingBits = bitLength & 7;
    end -= count;
  }

  let pending = output[0];
  for (let turn = source.length - stepped - 1; turn >= 0; turn--) {
    pending |= (states[turn] - (1 << accuracyLog)) << pendingBits;
    for (pendingBits += accuracyLog; pendingBits >= 8; pendingBits -= 8, pending >>= 8) target[at++] = pending;
  }
  target[at] = pending | (1 << pendingBits);
  return at + 1;
}

/** Codes the round that ends at symbol `end`, after the `firstBits` bits that `output` holds. Returns its bit length. */
function encodeInTurn(count: number, firstBits: number, stateCount: number, end: number): number {
  const { nextStates, deltaBits, deltaStates, states, symbols, output, outputView } = scratch;
  let pending = output[0];
  let pendingBits = firstBits | 0;
  let at = 0;
  for (let index = count - 1, turn = (end % stateCount) | 0; index >= 0; index--) {
    turn = (turn || stateCount) - 1;
    const symbol = symbols[index];
    const state = states[turn];
    const bits = (state + deltaBits[symbol]) >> 16;
    states[turn] = nextStates[(state >> bits) + deltaStates[symbol]];
    pending |= (state & ((1 << bits) - 1)) << pendingBits;
    pendingBits += bits;
    outputView.setInt32(at, pending, true);
    at += pendingBits >> 3;
    pending >>= pendingBits & 24;
    pendingBits &= 7;
  }
  return at * 8 + pendingBits;
}

/** As `encodeInTurn`, for two states that stay in registers. */
function encodePairs(count: number, firstBits: number): number {
  const { nextStates, deltaBits, deltaStates, states, symbols, output, outputView } = scratch;
  let even = states[0];
  let odd = states[1];
  let pending = output[0];
  let pendingBits = firstBits | 0;
  let at = 0;
  for (let index = (count - 2) | 0; index >= 0; index -= 2) {
    const oddSymbol = symbols[index + 1];
    const oddBits = (odd + deltaBits[oddSymbol]) >> 16;
    const oddRest = odd >> oddBits;
    pending |= (odd ^ (oddRest << oddBits)) << pendingBits;
    pendingBits = (pendingBits + oddBits) | 0;
    odd = nextStates[(oddRest + deltaStates[oddSymbol]) | 0];

    const evenSymbol = symbols[index];
    const evenBits = (even + deltaBits[evenSymbol]) >> 16;
    const evenRest = even >> evenBits;
    pending |= (even ^ (evenRest << evenBits)) << pendingBits;
    pendingBits = (pendingBits + evenBits) | 0;
    even = nextStates[(evenRest + deltaStates[evenSymbol]) | 0];

    outputView.setInt32(at, pending, true);
    at = (at + (pendingBits >> 3)) | 0;
    pending >>= pendingBits & 24;
    pendingBits &= 7;
  }
  states[0] = even;
  states[1] = odd;
  return at * 8 + pendingBits;
}

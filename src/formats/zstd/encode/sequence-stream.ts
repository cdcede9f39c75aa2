// The bitstream of a sequences section: RFC 8878 section 3.1.1.3.2.1.2, backwards.

import { type FseEncodingTable, firstFseState } from "../../../codes/entropy/fse/spread.js";
import { type BlockScratch, blockScratch } from "./block-content.js";

/** The three tables lie side by side, at multiples of these. */
const SYMBOL_STRIDE = 64;
const STATE_STRIDE = 512;

/** Fields that are set once let the compiler treat the arrays as constants. */
const joined = {} as {
  nextStates: Uint16Array;
  deltaBits: Int32Array;
  deltaStates: Int32Array;
  scratch: BlockScratch;
};

function joinTable(table: FseEncodingTable, index: number): void {
  joined.nextStates.set(table.nextStates, index * STATE_STRIDE);
  joined.deltaBits.set(table.deltaBits, index * SYMBOL_STRIDE);
  joined.deltaStates.set(table.deltaStates, index * SYMBOL_STRIDE);
}

/** Writes the scratch's first `count` sequences, one or more, to its output at `start`. Returns the end. */
export function putSequenceStream(
  literalsTable: FseEncodingTable,
  offsetTable: FseEncodingTable,
  matchTable: FseEncodingTable,
  count: number,
  start: number,
): number {
  if (!joined.scratch) {
    joined.nextStates = new Uint16Array(3 * STATE_STRIDE);
    joined.deltaBits = new Int32Array(3 * SYMBOL_STRIDE);
    joined.deltaStates = new Int32Array(3 * SYMBOL_STRIDE);
    joined.scratch = blockScratch();
  }
  joinTable(literalsTable, 0);
  joinTable(offsetTable, 1);
  joinTable(matchTable, 2);
  return encodeSequences(literalsTable, offsetTable, matchTable, count, start);
}

function encodeSequences(
  literalsTable: FseEncodingTable,
  offsetTable: FseEncodingTable,
  matchTable: FseEncodingTable,
  count: number,
  start: number,
): number {
  const { nextStates, deltaBits, deltaStates, scratch } = joined;
  const { lengthExtras, offsetValues, outputView: view } = scratch;
  let index = (count - 1) | 0;
  let codes = scratch.codes[index];
  let literalsState = firstFseState(literalsTable, codes & 63) | 0;
  let offsetState = firstFseState(offsetTable, (codes >> 8) & 63) | 0;
  let matchState = firstFseState(matchTable, (codes >> 16) & 63) | 0;
  // At most 31 bits are pending, and at most 7 after a store.
  let at = start | 0;
  let pending = 0;
  let pendingBits = 0;
  for (;;) {
    const lengthBits = codes >> 24;
    const offsetBits = (codes >> 8) & 31;
    const lengthExtra = lengthExtras[index];
    const offsetExtra = offsetValues[index] ^ (1 << offsetBits);
    if (pendingBits + lengthBits + offsetBits < 32) {
      pending |= (lengthExtra | (offsetExtra << lengthBits)) << pendingBits;
      pendingBits += lengthBits + offsetBits;
      view.setInt32(at, pending, true);
      at = (at + (pendingBits >> 3)) | 0;
      pending >>>= pendingBits & 24;
      pendingBits &= 7;
    } else {
      view.setUint8(at, pending);
      const position = putField(putField(at * 8 + pendingBits, lengthExtra, lengthBits), offsetExtra, offsetBits);
      at = position >> 3;
      pending = view.getUint8(at);
      pendingBits = position & 7;
    }
    if (index === 0) break;
    index = (index - 1) | 0;
    codes = scratch.codes[index];

    const offsetSymbol = SYMBOL_STRIDE + ((codes >> 8) & 63);
    const offsetWidth = (offsetState + deltaBits[offsetSymbol]) >> 16;
    const offsetKept = offsetState >> offsetWidth;
    pending |= (offsetState ^ (offsetKept << offsetWidth)) << pendingBits;
    pendingBits = (pendingBits + offsetWidth) | 0;
    offsetState = nextStates[(STATE_STRIDE + offsetKept + deltaStates[offsetSymbol]) | 0];

    const matchSymbol = 2 * SYMBOL_STRIDE + ((codes >> 16) & 63);
    const matchWidth = (matchState + deltaBits[matchSymbol]) >> 16;
    const matchKept = matchState >> matchWidth;
    pending |= (matchState ^ (matchKept << matchWidth)) << pendingBits;
    pendingBits = (pendingBits + matchWidth) | 0;
    matchState = nextStates[(2 * STATE_STRIDE + matchKept + deltaStates[matchSymbol]) | 0];
    if (pendingBits > 22) {
      view.setInt16(at, pending, true);
      at = (at + 2) | 0;
      pending >>>= 16;
      pendingBits = (pendingBits - 16) | 0;
    }

    const literalsSymbol = codes & 63;
    const literalsWidth = (literalsState + deltaBits[literalsSymbol]) >> 16;
    const literalsKept = literalsState >> literalsWidth;
    pending |= (literalsState ^ (literalsKept << literalsWidth)) << pendingBits;
    pendingBits = (pendingBits + literalsWidth) | 0;
    literalsState = nextStates[(literalsKept + deltaStates[literalsSymbol]) | 0];
    view.setInt32(at, pending, true);
    at = (at + (pendingBits >> 3)) | 0;
    pending >>>= pendingBits & 24;
    pendingBits &= 7;
  }
  view.setUint8(at, pending);
  let position = putState(at * 8 + pendingBits, matchState, matchTable);
  position = putState(position, offsetState, offsetTable);
  position = putState(position, literalsState, literalsTable);
  return (putField(position, 1, 1) + 7) >> 3;
}

function putState(position: number, state: number, { accuracyLog }: FseEncodingTable): number {
  return putField(position, state - (1 << accuracyLog), accuracyLog);
}

/** Adds up to 31 bits at a bit position, above which the byte is clear. So it is at the position returned. */
function putField(position: number, value: number, width: number): number {
  const view = joined.scratch.outputView;
  const at = position >> 3;
  const shift = position & 7;
  view.setInt32(at, view.getUint8(at) | (value << shift), true);
  view.setUint8(at + 4, (value >>> 1) >>> (31 - shift));
  return (position + width) | 0;
}

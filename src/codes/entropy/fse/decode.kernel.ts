// The steps of FSE states that take turns at one backward stream. A position is the bit below which it is unread.
import { bitsBelow, bitsFrom } from "../../../bitio/readers/get-bits.kernel.js";
import {
  entry32,
  type Int,
  low32,
  setEntry8,
  setEntry16,
  setEntry32,
  shiftLeft,
  shiftRight,
  WORD_BITS,
  type Word,
} from "../../../machine/operations.js";

/** The most symbols in one call. */
export const ROUND_LENGTH: Int = 16384;

/** By state: `Baseline << 17 | Symbol << 5 | Number_of_Bits`. */
export const TABLE: Int = 0;
export const STATES: Int = TABLE + (4 << 15);

/** The stream's unread end lies below this: a round's worth of the longest steps, and room for loads below them. */
export const WINDOW_END: Int = STATES + 4 * 32 + 2 * ROUND_LENGTH;
export const SYMBOLS: Int = WINDOW_END + 16;
export const WORKSPACE_SIZE: Int = SYMBOLS + 2 * ROUND_LENGTH;

/** @inline */
function bitCountOf(entry: Int): Int {
  return entry & 31;
}

/** Decodes `count` symbols of 16 bits, the first with the state `firstTurn`. Returns the new position. */
export function decodeInTurn(start: Int, count: Int, stateCount: Int, firstTurn: Int): Int {
  let position = start;
  let turn = firstTurn;
  for (let index = 0; index < count; index++) {
    const entry = entry32(TABLE, entry32(STATES, turn));
    setEntry16(SYMBOLS, index, (entry >> 5) & 0xfff);
    position -= bitCountOf(entry);
    setEntry32(STATES, turn, (entry >>> 17) + (low32(bitsFrom(position)) & ((1 << entry) - 1)));
    turn = turn + 1 === stateCount ? 0 : turn + 1;
  }
  return position;
}

/** The state after `entry`'s, whose bits are the top of `bits`. Two shifts, so that it also works for none. @inline */
function nextState(entry: Int, bits: Word): Int {
  return (entry >>> 17) + (low32(shiftRight(bits, WORD_BITS - 31)) >> ~entry);
}

/**
 * As `decodeInTurn`, for an even `count` of bytes and two states of up to 12 bits, which stay in registers and share
 * a load.
 */
export function decodePairs(start: Int, count: Int): Int {
  let even = entry32(STATES, 0);
  let odd = entry32(STATES, 1);
  let position = start;
  for (let index = 0; index < count; index += 2) {
    const bits = bitsBelow(position);
    const evenEntry = entry32(TABLE, even);
    const oddEntry = entry32(TABLE, odd);
    even = nextState(evenEntry, bits);
    odd = nextState(oddEntry, shiftLeft(bits, bitCountOf(evenEntry)));
    position -= bitCountOf(evenEntry + oddEntry);
    setEntry8(SYMBOLS, index, evenEntry >> 5);
    setEntry8(SYMBOLS, index + 1, oddEntry >> 5);
  }
  setEntry32(STATES, 0, even);
  setEntry32(STATES, 1, odd);
  return position;
}

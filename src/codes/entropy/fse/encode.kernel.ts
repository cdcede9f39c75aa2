// A round of symbols through interleaved FSE states, the last symbol first.
import { putBits } from "../../../bitio/writers/put-bits.kernel.js";
import { entry16, entry32, type Int, setEntry32, toWord } from "../../../machine/operations.js";
import { bitsOfStep, indexAfterStep, widthOfStep } from "./step.kernel.js";

export const ROUND_LENGTH: Int = 16384;

// The largest `FseEncodingTable`, the most states, a round of 16-bit symbols, and their bits.
export const NEXT_STATES: Int = 0;
export const DELTA_BITS: Int = NEXT_STATES + 2 * 32768;
export const DELTA_STATES: Int = DELTA_BITS + 4 * 4096;
export const STATES: Int = DELTA_STATES + 4 * 4096;
export const SYMBOLS: Int = STATES + 4 * 32;
export const OUTPUT: Int = SYMBOLS + 2 * ROUND_LENGTH;
export const WORKSPACE_SIZE: Int = OUTPUT + 2 * ROUND_LENGTH + 16;

/** @inline */
function widthFor(state: Int, symbol: Int): Int {
  return widthOfStep(state, entry32(DELTA_BITS, symbol));
}

/** @inline */
function stateAfter(state: Int, width: Int, symbol: Int): Int {
  return entry16(NEXT_STATES, indexAfterStep(state, width, entry32(DELTA_STATES, symbol)));
}

/** Codes `count` symbols, of which the last belongs to the state `lastTurn`. Returns the position after them. */
export function putInTurn(count: Int, stateCount: Int, lastTurn: Int, from: Int): Int {
  let position = from;
  let turn = lastTurn;
  for (let index = count - 1; index >= 0; index--) {
    const symbol = entry16(SYMBOLS, index);
    const state = entry32(STATES, turn);
    const width = widthFor(state, symbol);
    putBits(position, toWord(bitsOfStep(state, width)));
    position += width;
    setEntry32(STATES, turn, stateAfter(state, width, symbol));
    turn = (turn === 0 ? stateCount : turn) - 1;
  }
  return position;
}

/** As `putInTurn`, for an even count and two states of up to 12 bits, which stay in registers. */
export function putPairs(count: Int, from: Int): Int {
  let position = from;
  let even = entry32(STATES, 0);
  let odd = entry32(STATES, 1);
  for (let pair = (count >> 1) - 1; pair >= 0; pair--) {
    const oddSymbol = entry16(SYMBOLS, 2 * pair + 1);
    const evenSymbol = entry16(SYMBOLS, 2 * pair);
    const oddWidth = widthFor(odd, oddSymbol);
    const evenWidth = widthFor(even, evenSymbol);
    putBits(position, toWord(bitsOfStep(odd, oddWidth) | (bitsOfStep(even, evenWidth) << oddWidth)));
    position += oddWidth + evenWidth;
    odd = stateAfter(odd, oddWidth, oddSymbol);
    even = stateAfter(even, evenWidth, evenSymbol);
  }
  setEntry32(STATES, 0, even);
  setEntry32(STATES, 1, odd);
  return position;
}

/** Puts the first `count` states, the last one first. */
export function putStates(count: Int, accuracyLog: Int, from: Int): Int {
  let position = from;
  for (let turn = count - 1; turn >= 0; turn--) {
    putBits(position, toWord(bitsOfStep(entry32(STATES, turn), accuracyLog)));
    position += accuracyLog;
  }
  return position;
}

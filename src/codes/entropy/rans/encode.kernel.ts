// Each function codes `count` symbols from the last down, and returns where in the window their bytes start.
import { entry8, entry16, entry32, type Int, quotientOf, setEntry32, store8 } from "../../../machine/operations.js";
import { highByteOf, ROWS, STATES, SYMBOLS, WINDOW_END } from "./workspace.kernel.js";

export const WORKSPACE_SIZE: Int = WINDOW_END + 16;

/**
 * A state sheds units until its top bits are below the frequency, so that coding keeps it within 31 bits. This stores
 * two bytes of it from `at`, and returns how many bits are really shed. @inline
 */
function shed(state: Int, row: Int, at: Int, accuracyLog: Int, unitBits: Int): Int {
  store8(at + highByteOf(unitBits), state >> 8);
  store8(at + 1 - highByteOf(unitBits), state);
  const top = state >> (31 - accuracyLog);
  return ((((row >>> 16) - top) >> 31) & unitBits) + ((((row >>> 16) - (top >> unitBits)) >> 31) & 8);
}

/** @inline */
function withSymbol(rest: Int, row: Int, lastSlot: Int): Int {
  return rest + (row & 0xffff) + quotientOf(rest, (row >>> 16) + 1) * (lastSlot - (row >>> 16));
}

/** The last symbol goes to the state before `turn`. */
export function encodeInTurn(
  count: Int,
  symbolSize: Int,
  accuracyLog: Int,
  unitBits: Int,
  stateCount: Int,
  turn: Int,
): Int {
  const lastSlot = (1 << accuracyLog) - 1;
  let next = turn;
  let at = WINDOW_END - 2;
  for (let index = count - 1; index >= 0; index--) {
    next = (next === 0 ? stateCount : next) - 1;
    const state = entry32(STATES, next);
    const row = entry32(ROWS, symbolSize === 1 ? entry8(SYMBOLS, index) : entry16(SYMBOLS, index));
    const shift = shed(state, row, at, accuracyLog, unitBits);
    at -= shift >> 3;
    setEntry32(STATES, next, withSymbol(state >> shift, row, lastSlot));
  }
  return at + 2;
}

/** The usual case: bytes in and out, and whole turns of four states, which stay in registers. */
export function encodeFours(count: Int, accuracyLog: Int): Int {
  const lastSlot = (1 << accuracyLog) - 1;
  let state = entry32(STATES, 3);
  let second = entry32(STATES, 2);
  let third = entry32(STATES, 1);
  let fourth = entry32(STATES, 0);
  let at = WINDOW_END - 2;
  for (let index = count - 1; index >= 0; index--) {
    const row = entry32(ROWS, entry8(SYMBOLS, index));
    const shift = shed(state, row, at, accuracyLog, 8);
    const coded = withSymbol(state >> shift, row, lastSlot);
    at -= shift >> 3;
    state = second;
    second = third;
    third = fourth;
    fourth = coded;
  }
  setEntry32(STATES, 3, state);
  setEntry32(STATES, 2, second);
  setEntry32(STATES, 1, third);
  setEntry32(STATES, 0, fourth);
  return at + 2;
}

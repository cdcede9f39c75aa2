// Each function decodes `count` symbols, and returns how many of the window's bytes they took.
import {
  entry8,
  entry16,
  entry32,
  type Int,
  leadingZeros,
  load8,
  setEntry8,
  setEntry16,
  setEntry32,
} from "../../../machine/operations.js";
import { highByteOf, OWNERS, ROWS, STATES, SYMBOLS, WINDOW, WINDOW_END } from "./workspace.kernel.js";

export const WORKSPACE_SIZE: Int = WINDOW_END + 16;

/** What is left of `state` once the owner of its slot, whose `row` this is, is taken out. @inline */
function withoutSymbol(state: Int, slot: Int, row: Int, accuracyLog: Int): Int {
  return (row >>> 16) * (state >> accuracyLog) + ((state >> accuracyLog) + slot - (row & 0xffff));
}

/** Decodes the byte at `index`, and returns what is left of `state`. @inline */
function takeByte(state: Int, index: Int, accuracyLog: Int, lastSlot: Int): Int {
  const slot = state & lastSlot;
  const symbol = entry8(OWNERS, slot);
  const row = entry32(ROWS, symbol);
  setEntry8(SYMBOLS, index, symbol);
  return withoutSymbol(state, slot, row, accuracyLog);
}

/** How many bits `rest` must take to be a state again: 0, 8 or 16. @inline */
function missingBits(rest: Int, unitBits: Int): Int {
  return leadingZeros(rest + rest) & (32 - unitBits);
}

/** @inline */
function unitsAt(at: Int, unitBits: Int): Int {
  return (load8(at + highByteOf(unitBits)) << 8) | load8(at + 1 - highByteOf(unitBits));
}

/** @inline */
function refilled(rest: Int, shift: Int, units: Int): Int {
  return (rest << shift) | ((units << shift) >>> 16);
}

/** The first symbol comes from the state `turn`. It returns −1 at a slot that no symbol owns. */
export function decodeInTurn(
  count: Int,
  symbolSize: Int,
  accuracyLog: Int,
  usedSlots: Int,
  unitBits: Int,
  stateCount: Int,
  turn: Int,
): Int {
  const lastSlot = (1 << accuracyLog) - 1;
  let next = turn;
  let at = WINDOW;
  for (let index = 0; index < count; index++) {
    const state = entry32(STATES, next);
    const slot = state & lastSlot;
    if (slot >= usedSlots) return -1;
    const symbol = symbolSize === 1 ? entry8(OWNERS, slot) : entry16(OWNERS, slot);
    if (symbolSize === 1) setEntry8(SYMBOLS, index, symbol);
    else setEntry16(SYMBOLS, index, symbol);
    const rest = withoutSymbol(state, slot, entry32(ROWS, symbol), accuracyLog);
    const shift = missingBits(rest, unitBits);
    setEntry32(STATES, next, refilled(rest, shift, unitsAt(at, unitBits)));
    at += shift >> 3;
    next = next + 1 === stateCount ? 0 : next + 1;
  }
  return at - WINDOW;
}

/** The usual case: bytes in and out, every slot owned, and whole turns of four states, which stay in registers. */
export function decodeFours(count: Int, accuracyLog: Int, lastSlot: Int): Int {
  let state0 = entry32(STATES, 0);
  let state1 = entry32(STATES, 1);
  let state2 = entry32(STATES, 2);
  let state3 = entry32(STATES, 3);
  let at = WINDOW;
  for (let index = 0; index < count; index += 4) {
    const rest0 = takeByte(state0, index, accuracyLog, lastSlot);
    const shift0 = missingBits(rest0, 8);
    state0 = refilled(rest0, shift0, unitsAt(at, 8));
    at += shift0 >> 3;
    const rest1 = takeByte(state1, index + 1, accuracyLog, lastSlot);
    const shift1 = missingBits(rest1, 8);
    state1 = refilled(rest1, shift1, unitsAt(at, 8));
    at += shift1 >> 3;
    const rest2 = takeByte(state2, index + 2, accuracyLog, lastSlot);
    const shift2 = missingBits(rest2, 8);
    state2 = refilled(rest2, shift2, unitsAt(at, 8));
    at += shift2 >> 3;
    const rest3 = takeByte(state3, index + 3, accuracyLog, lastSlot);
    const shift3 = missingBits(rest3, 8);
    state3 = refilled(rest3, shift3, unitsAt(at, 8));
    at += shift3 >> 3;
  }
  setEntry32(STATES, 0, state0);
  setEntry32(STATES, 1, state1);
  setEntry32(STATES, 2, state2);
  setEntry32(STATES, 3, state3);
  return at - WINDOW;
}

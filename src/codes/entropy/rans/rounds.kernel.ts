// rANS under a static model of up to 2^16 slots, with which a symbol moves two bytes at most.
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
  store8,
} from "../../../machine/operations.js";

/** The most symbols in one call. */
export const ROUND_LENGTH: Int = 16384;

export const STATES: Int = 0;
/** For each symbol: `(frequency − 1) << 16 | start`. */
export const ROWS: Int = STATES + 4 * 32;
/** For each slot: its symbol, in 16 bits. */
export const OWNERS: Int = ROWS + (4 << 16);
/** Each has `symbolSize` bytes: 1 or 2. */
export const SYMBOLS: Int = OWNERS + (2 << 16);
export const WINDOW: Int = SYMBOLS + 2 * ROUND_LENGTH + 16;
export const WINDOW_END: Int = WINDOW + 2 * ROUND_LENGTH;
export const WORKSPACE_SIZE: Int = WINDOW_END + 16;

/** Single bytes come highest first, but a 16-bit unit low byte first. This is where the higher of two bytes lies. @inline */
function highByteOf(unitBits: Int): Int {
  return unitBits >> 4;
}

/** Codes `count` symbols from the last down, the first of them with the state before `turn`. Returns where their bytes start. */
export function encodeRound(
  count: Int,
  symbolSize: Int,
  accuracyLog: Int,
  unitBits: Int,
  stateCount: Int,
  turn: Int,
): Int {
  const lastSlot = (1 << accuracyLog) - 1;
  const high = highByteOf(unitBits);
  let next = turn;
  let at = WINDOW_END - 2;
  for (let index = count - 1; index >= 0; index--) {
    next = (next === 0 ? stateCount : next) - 1;
    const state = entry32(STATES, next);
    const row = entry32(ROWS, symbolSize === 1 ? entry8(SYMBOLS, index) : entry16(SYMBOLS, index));
    const lastOffset = row >>> 16;
    // The state sheds units until its top bits are below the frequency, so that coding keeps it within 31 bits.
    const top = state >> (31 - accuracyLog);
    const shift = (((lastOffset - top) >> 31) & unitBits) + (((lastOffset - (top >> unitBits)) >> 31) & 8);
    store8(at + high, state >> 8);
    store8(at + 1 - high, state);
    at -= shift >> 3;
    const rest = state >> shift;
    setEntry32(STATES, next, rest + (row & 0xffff) + (rest / (lastOffset + 1)) * (lastSlot - lastOffset));
  }
  return at + 2;
}

/** What is left of `state` once `symbol`, the owner of its slot, is taken out. @inline */
function withoutSymbol(state: Int, slot: Int, symbol: Int, accuracyLog: Int): Int {
  const row = entry32(ROWS, symbol);
  const quotient = state >> accuracyLog;
  return (row >>> 16) * quotient + (quotient + slot - (row & 0xffff));
}

/** How many bits `rest` must take to be a state again: 0, 8 or 16. @inline */
function missingBits(rest: Int, unitBits: Int): Int {
  return leadingZeros(rest + rest) & (32 - unitBits);
}

/** @inline */
function refilled(rest: Int, shift: Int, at: Int, unitBits: Int): Int {
  const units = (load8(at + highByteOf(unitBits)) << 8) | load8(at + 1 - highByteOf(unitBits));
  return (rest << shift) | ((units << shift) >>> 16);
}

/**
 * Decodes `count` symbols, the first with the state `turn`. Returns how many of the window's bytes they took, or −1 at a
 * slot that no symbol owns.
 */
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
    const symbol = entry16(OWNERS, slot);
    if (symbolSize === 1) setEntry8(SYMBOLS, index, symbol);
    else setEntry16(SYMBOLS, index, symbol);
    const rest = withoutSymbol(state, slot, symbol, accuracyLog);
    const shift = missingBits(rest, unitBits);
    setEntry32(STATES, next, refilled(rest, shift, at, unitBits));
    at += shift >> 3;
    next = next + 1 === stateCount ? 0 : next + 1;
  }
  return at - WINDOW;
}

/** As `decodeInTurn` in the usual case: bytes in and out, every slot owned, and four states, which stay in registers. */
export function decodeFours(count: Int, accuracyLog: Int, turn: Int): Int {
  const lastSlot = (1 << accuracyLog) - 1;
  let state = entry32(STATES, turn);
  let second = entry32(STATES, (turn + 1) & 3);
  let third = entry32(STATES, (turn + 2) & 3);
  let fourth = entry32(STATES, (turn + 3) & 3);
  let at = WINDOW;
  for (let index = 0; index < count; index++) {
    const slot = state & lastSlot;
    const symbol = entry16(OWNERS, slot);
    setEntry8(SYMBOLS, index, symbol);
    const rest = withoutSymbol(state, slot, symbol, accuracyLog);
    const shift = missingBits(rest, 8);
    state = second;
    second = third;
    third = fourth;
    fourth = refilled(rest, shift, at, 8);
    at += shift >> 3;
  }
  setEntry32(STATES, (turn + count) & 3, state);
  setEntry32(STATES, (turn + count + 1) & 3, second);
  setEntry32(STATES, (turn + count + 2) & 3, third);
  setEntry32(STATES, (turn + count + 3) & 3, fourth);
  return at - WINDOW;
}

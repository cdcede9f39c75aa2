// rANS (Duda, "Asymmetric numeral systems", 2013) with 31-bit states that move whole bytes: what both sides share,
// and the loops for four states and a static model.

import { mustBe } from "../../../bitio/arguments.js";
import { type SymbolModel, totalOf } from "../models/model.js";
import type { StaticModel } from "../models/static-model.js";
import { MAX_SYMBOLS } from "../models/symbols.js";

/** Between symbols a state lies in [2^23, 2^31). An encoder starts here, so a decoder must end here. */
export const LOWEST_STATE = 1 << 23;

export const ROUND_LENGTH = 4096;

/** The loops take models up to this total, with which a symbol moves two bytes at most. */
const MAX_LOOP_TOTAL = 1 << 16;

/** A load or store touches four bytes. */
export const WINDOW_SIZE = 2 * ROUND_LENGTH + 4;

/** The loops run on these, whose place and size the compiler knows. */
interface Round {
  symbols: Uint16Array;
  window: Uint8Array;
  windowView: DataView;
  /** For each symbol: `(frequency − 1) << 16 | start`. */
  rows: Int32Array;
  /** For each slot: its symbol. */
  owners: Uint16Array;
}

const scratch = {} as Round;

/** log2 of the model's total, if rANS can use the model. */
export function accuracyLogOf(model: SymbolModel): number {
  const total = totalOf(model);
  if (model.update) throw new TypeError("model must have fixed odds for rANS, got one with an update method");
  if (total & (total - 1)) throw new RangeError(mustBe("model.total", "a power of 2 for rANS", total));
  return 31 - Math.clz32(total);
}

/** Readies the loops for `count` symbols of `model`. Gives nothing if they cannot take it, or would not pay. */
export function prepareRounds(model: StaticModel, stateCount: number, count: number): Round | undefined {
  const { frequencies, starts, total } = model;
  if (stateCount !== 4 || total > MAX_LOOP_TOTAL || count * 4 < frequencies.length + total / 16) return undefined;
  if (!scratch.symbols) {
    scratch.symbols = new Uint16Array(ROUND_LENGTH);
    scratch.window = new Uint8Array(WINDOW_SIZE);
    scratch.windowView = new DataView(scratch.window.buffer);
    scratch.rows = new Int32Array(MAX_SYMBOLS);
    scratch.owners = new Uint16Array(MAX_LOOP_TOTAL);
  }
  const { rows } = scratch;
  for (let symbol = 0; symbol < starts.length; symbol++)
    rows[symbol] = ((frequencies[symbol] - 1) << 16) | starts[symbol];
  return scratch;
}

/** Codes `count` symbols, a multiple of 4, from the last down. Returns where in the window their bytes start. */
export function encodeFours(accuracyLog: number, states: Int32Array, count: number): number {
  const { symbols, windowView, rows } = scratch;
  const lastSlot = ((1 << accuracyLog) - 1) | 0;
  const headroom = (31 - accuracyLog) | 0;
  let state = states[3];
  let second = states[2];
  let third = states[1];
  let fourth = states[0];
  let at = WINDOW_SIZE - 4;
  for (let index = (count - 1) | 0; index >= 0; index--) {
    const row = rows[symbols[index]];
    const lastOffset = row >>> 16;
    // The state sheds bytes until its top bits are below the frequency, so that coding keeps it within 31 bits.
    const top = state >> headroom;
    const shift = (((lastOffset - top) >> 31) & 8) + (((lastOffset - (top >> 8)) >> 31) & 8);
    windowView.setInt32(at, state);
    at = (at - (shift >> 3)) | 0;
    const rest = state >> shift;
    const quotient = ((rest >>> 0) / ((lastOffset + 1) >>> 0)) | 0;
    state = second;
    second = third;
    third = fourth;
    fourth = (rest + (row & 0xffff) + Math.imul(quotient, lastSlot - lastOffset)) | 0;
  }
  states[3] = state;
  states[2] = second;
  states[1] = third;
  states[0] = fourth;
  return at + 4;
}

/** Decodes `count` symbols, a multiple of 4. Returns how many of the window's bytes they took. */
export function decodeFours(accuracyLog: number, states: Int32Array, count: number): number {
  const { symbols, windowView, rows, owners } = scratch;
  const slotBits = accuracyLog & 31;
  const lastSlot = ((1 << slotBits) - 1) & 0xffff;
  let state = states[0];
  let second = states[1];
  let third = states[2];
  let fourth = states[3];
  let at = 0;
  for (let index = 0; index < count; index++) {
    const slot = state & lastSlot;
    const symbol = owners[slot];
    const row = rows[symbol];
    symbols[index] = symbol;
    const rest = (Math.imul((row >>> 16) + 1, state >> slotBits) + slot - (row & 0xffff)) | 0;
    const shift = (Math.clz32(rest) - 1) & 24;
    state = second;
    second = third;
    third = fourth;
    fourth = (rest << shift) | ((windowView.getUint16(at) << shift) >>> 16);
    at = (at + (shift >> 3)) | 0;
  }
  states[0] = state;
  states[1] = second;
  states[2] = third;
  states[3] = fourth;
  return at;
}

// rANS (Duda, "Asymmetric numeral systems", 2013) with 31-bit states that move whole bytes: the arithmetic of one
// symbol, and the loops for four states and a static model.

import { mustBe } from "../../bitio/arguments.js";
import { type SymbolModel, totalOf } from "./model.js";

/** Between symbols a state lies in [2^23, 2^31). An encoder starts here, so a decoder must end here. */
export const LOWEST_STATE = 1 << 23;

export const ROUND_LENGTH = 4096;

/** A symbol moves three bytes at most, and a load or store touches four. */
export const WINDOW_SIZE = 3 * ROUND_LENGTH + 4;

/** The loops run on these, whose place and size the compiler knows. */
interface Round {
  symbols: Uint16Array;
  window: Uint8Array;
  windowView: DataView;
}

const scratch = {} as Round;

/** The symbols and the coded bytes of one round. They hold nothing between calls. */
export function sharedRound(): Round {
  if (!scratch.symbols) {
    scratch.symbols = new Uint16Array(ROUND_LENGTH);
    scratch.window = new Uint8Array(WINDOW_SIZE);
    scratch.windowView = new DataView(scratch.window.buffer);
  }
  return scratch;
}

/** log2 of the model's total, if rANS can use the model. */
export function accuracyLogOf(model: SymbolModel): number {
  const total = totalOf(model);
  if (model.update) throw new TypeError("model must have fixed odds for rANS, got one with an update method");
  if (total & (total - 1)) throw new RangeError(mustBe("model.total", "a power of 2 for rANS", total));
  return 31 - Math.clz32(total);
}

/**
 * For each symbol, four numbers: its frequency, its start, how many bits a state always sheds before it, and the
 * highest state that sheds no more than that. A higher state sheds one more byte.
 */
export function ransEncodingTable(frequencies: Int32Array, starts: Int32Array, accuracyLog: number): Int32Array {
  const table = new Int32Array(4 * frequencies.length);
  for (let symbol = 0; symbol < frequencies.length; symbol++) {
    const highest = ((frequencies[symbol] << (31 - accuracyLog)) - 1) | 0;
    const shift = (Math.clz32(highest) - 1) & 24;
    table[4 * symbol] = frequencies[symbol];
    table[4 * symbol + 1] = starts[symbol];
    table[4 * symbol + 2] = shift;
    table[4 * symbol + 3] = ((highest + 1) << shift) - 1;
  }
  return table;
}

/** Codes `count` symbols, a multiple of 4, from the last down. Returns where in the window their bytes start. */
export function encodeFours(table: Int32Array, total: number, states: Int32Array, count: number): number {
  const { symbols, windowView } = scratch;
  let state = states[3];
  let second = states[2];
  let third = states[1];
  let fourth = states[0];
  let at = WINDOW_SIZE - 4;
  for (let index = (count - 1) | 0; index >= 0; index--) {
    const row = symbols[index] << 2;
    const shift = (table[row | 2] + (((table[row | 3] - state) >> 31) & 8)) | 0;
    windowView.setInt32(at, state);
    at = (at - (shift >> 3)) | 0;
    const rest = state >> shift;
    const frequency = table[row];
    const quotient = ((rest >>> 0) / (frequency >>> 0)) | 0;
    const coded = (rest + table[row | 1] + Math.imul(quotient, total - frequency)) | 0;
    state = second;
    second = third;
    third = fourth;
    fourth = coded;
  }
  states[3] = state;
  states[2] = second;
  states[1] = third;
  states[0] = fourth;
  return at + 4;
}

/** Decodes `count` symbols, a multiple of 4. Returns how many of the window's bytes they took. */
export function decodeFours(
  owners: Uint16Array,
  frequencies: Int32Array,
  starts: Int32Array,
  states: Int32Array,
  count: number,
): number {
  const { symbols, windowView } = scratch;
  const mask = (owners.length - 1) | 0;
  const accuracyLog = 32 - Math.clz32(mask);
  let state = states[0];
  let second = states[1];
  let third = states[2];
  let fourth = states[3];
  let at = 0;
  for (let index = 0; index < count; index++) {
    const slot = state & mask;
    const symbol = owners[slot];
    symbols[index] = symbol;
    const rest = (Math.imul(frequencies[symbol], state >> accuracyLog) + slot - starts[symbol]) | 0;
    const shift = (Math.clz32(rest) - 1) & 24;
    // Two shifts, as one of 32 bits would be none.
    const refilled = (rest << shift) | ((windowView.getInt32(at) >>> 1) >> ~shift);
    at = (at + (shift >> 3)) | 0;
    state = second;
    second = third;
    third = fourth;
    fourth = refilled;
  }
  states[0] = state;
  states[1] = second;
  states[2] = third;
  states[3] = fourth;
  return at;
}

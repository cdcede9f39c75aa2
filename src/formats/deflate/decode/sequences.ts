// The loop that does nearly all of inflate's work. Sums end in `| 0` to spare V8 its overflow checks.
import { viewOf } from "../../../bitio/arguments.js";
import { WINDOW_SIZE } from "../syntax/constants.js";
import * as entries from "./tables.js";

// V8 folds a binding into the loop only if it is neither imported nor exported.
const LITERAL = entries.LITERAL;
const HAS_VALUE = entries.HAS_VALUE;
const LITERAL_ROOT_BITS = entries.LITERAL_ROOT_BITS;
const DISTANCE_ROOT_BITS = entries.DISTANCE_ROOT_BITS;
const DISTANCE_START = entries.DISTANCE_START;
const tables = entries.tables;
const follow = entries.follow;
const addExtraBits = entries.addExtraBits;

/** One turn of the loop moves on by up to 6 bytes before its last four-byte load. */
const INPUT_MARGIN = 10;

/** The most that one turn writes: a literal, a match, and the rest of its last 16-byte copy. */
export const OUTPUT_MARGIN = 280;

/** Bytes past this index are reached through a view that starts later, so that the loop's positions are int32s. */
const FAR = 1073741824;

/** The part of a decoder that `decodeQuickly` works on. */
export interface SymbolState {
  readonly input: Uint8Array;
  readonly inputView: DataView;
  readonly available: number;
  inputAt: number;
  /** How many bits of the byte at `inputAt` have been read. */
  bitAt: number;
  readonly output: Uint8Array;
  readonly outputView: DataView;
  outputAt: number;
}

/**
 * Decodes ordinary literals and matches with the loaded table, until it has made `room` bytes or up to `OUTPUT_MARGIN`
 * more, or the end of the input is near. It stops before anything else, valid or not, and leaves it to the
 * caller: end-of-block, an unused symbol, and a distance beyond `window` or beyond the `history` bytes made so far.
 * Returns the length of a match whose distance is still to be read, or 0.
 */
export function decodeQuickly(state: SymbolState, room: number, history: number, window: number): number {
  if (state.available <= INPUT_MARGIN || room <= 0) return 0;
  const { table } = tables;
  const inputOrigin = state.inputAt > FAR ? state.inputAt : 0;
  const outputOrigin = state.outputAt > FAR ? state.outputAt - WINDOW_SIZE : 0;
  const input = inputOrigin ? viewOf(state.input.subarray(inputOrigin)) : state.inputView;
  const output = outputOrigin ? viewOf(state.output.subarray(outputOrigin)) : state.outputView;
  let at = (state.inputAt - inputOrigin) | 0;
  let to = (state.outputAt - outputOrigin) | 0;
  const inputEnd = (at + Math.min(state.available - INPUT_MARGIN, FAR / 2)) | 0;
  const outputEnd = (to + Math.min(room, FAR / 2)) | 0;
  const historyStart = (to - Math.min(history, WINDOW_SIZE)) | 0;

  // `bits` holds at least `count` unread bits. Any above those are right too, so a refill may OR them in again.
  let bits = input.getUint8(at++) >> state.bitAt;
  let count = (8 - state.bitAt) | 0;
  let reach = 0;
  let unfinished = 0;

  while (at < inputEnd && to < outputEnd) {
    // A refill without a branch leaves 24 bits or more: enough for a length, or for two literals of the root table.
    bits |= input.getInt32(at, true) << count;
    at = (at + ((31 - count) >> 3)) | 0;
    count |= 24;
    let entry = table[bits & ((1 << LITERAL_ROOT_BITS) - 1)];
    if (entry >= LITERAL) {
      output.setUint8(to, entry >> 16);
      to = (to + 1) | 0;
      bits = (bits >>> entry) | 0;
      count = (count - (entry & 31)) | 0;
      entry = table[bits & ((1 << LITERAL_ROOT_BITS) - 1)];
      if (entry < LITERAL) {
        bits |= input.getInt32(at, true) << count;
        at = (at + ((31 - count) >> 3)) | 0;
        count |= 24;
      }
    }
    if (entry < HAS_VALUE) {
      if (entry < 0) entry = follow(entry, bits >> LITERAL_ROOT_BITS);
      if (entry < HAS_VALUE) break;
    }
    if (entry >= LITERAL) {
      output.setUint8(to, entry >> 16);
      to = (to + 1) | 0;
      bits = (bits >>> entry) | 0;
      count = (count - (entry & 31)) | 0;
      continue;
    }
    const length = addExtraBits(entry, bits);
    bits = (bits >>> entry) | 0;
    count = (count - (entry & 31)) | 0;

    bits |= input.getInt32(at, true) << count;
    at = (at + ((31 - count) >> 3)) | 0;
    count |= 24;
    entry = table[DISTANCE_START + (bits & ((1 << DISTANCE_ROOT_BITS) - 1))];
    if (entry < HAS_VALUE) {
      if (entry < 0) entry = follow(entry, bits >> DISTANCE_ROOT_BITS);
      // A distance can take 28 bits, but more than 24 are too rare to provide for here.
      if (entry < HAS_VALUE || (entry & 31) > count) {
        unfinished = length;
        break;
      }
    }
    const distance = addExtraBits(entry, bits);
    if (distance > reach) {
      // The reach only grows, so it need not be kept up to date.
      reach = Math.min(window | 0, (to - historyStart) | 0);
      if (distance > reach) {
        unfinished = length;
        break;
      }
    }
    bits = (bits >>> entry) | 0;
    count = (count - (entry & 31)) | 0;

    const end = (to + length) | 0;
    let from = (to - distance) | 0;
    if (distance < 4) {
      // With three more bytes, the pattern also repeats at a distance that whole words can be copied from.
      output.setUint8(to, output.getUint8(from));
      output.setUint8(to + 1, output.getUint8(from + 1));
      output.setUint8(to + 2, output.getUint8(from + 2));
      to = (to + 3) | 0;
      from = (to - (distance === 3 ? 6 : 4)) | 0;
    }
    // Word after word, so that a match may overlap its own output. Most are done after the first round.
    for (;;) {
      output.setInt32(to, output.getInt32(from, true), true);
      output.setInt32((to + 4) | 0, output.getInt32((from + 4) | 0, true), true);
      output.setInt32((to + 8) | 0, output.getInt32((from + 8) | 0, true), true);
      output.setInt32((to + 12) | 0, output.getInt32((from + 12) | 0, true), true);
      to = (to + 16) | 0;
      if (to >= end) break;
      // A load that straddles two fresh stores stalls. 12 is a multiple of the word size and of each short distance.
      from = (to - (distance < 4 ? 12 : distance)) | 0;
    }
    to = end;
  }

  state.inputAt = inputOrigin + at - ((count + 7) >> 3);
  state.bitAt = -count & 7;
  state.outputAt = outputOrigin + to;
  return unfinished;
}

// The mirror image of fse-encode.ts. Each round copies the most that it could need into a window, so that the loops
// have no end to watch for.

import type { IntegerArray } from "../../../bitio/arguments.js";
import { backwardBitLength, notConsumed } from "../closing-bit.js";
import { MAX_STATES } from "../interleave.js";
import { peekLowFirst } from "./description.js";
import { MAX_PAIRED_ACCURACY_LOG } from "./encode.js";
import { MAX_FSE_ACCURACY_LOG } from "./spread.js";

const STREAM = "an FSE stream";
const ROUND_LENGTH = 4096;
const WINDOW_SIZE = 2 * ROUND_LENGTH;

/** A load is sure to hold this many bits. The loops keep their positions lower by it. */
const LOAD_BITS = 25;

const scratch = {} as {
  entries: Int32Array;
  states: Int32Array;
  symbols: Uint16Array;
  window: Uint8Array;
  windowView: DataView;
};

function allocateScratch(): void {
  scratch.entries = new Int32Array(1 << MAX_FSE_ACCURACY_LOG);
  scratch.states = new Int32Array(MAX_STATES);
  scratch.symbols = new Uint16Array(ROUND_LENGTH);
  scratch.window = new Uint8Array(WINDOW_SIZE + 4);
  scratch.windowView = new DataView(scratch.window.buffer);
}

/** Fills `target` from `bytes[start, end)`, which must be used up exactly. `table` has one entry for each state. */
export function decodeFseStream(
  table: Int32Array,
  stateCount: number,
  bytes: Uint8Array,
  start: number,
  end: number,
  target: IntegerArray,
): void {
  if (!scratch.states) allocateScratch();
  const { states, symbols, window } = scratch;
  scratch.entries.set(table);
  const accuracyLog = 31 - Math.clz32(table.length);
  const stepped = Math.max(0, target.length - stateCount);
  let bitsLeft = backwardBitLength(STREAM, bytes, start, end);
  for (let turn = 0; turn < target.length - stepped; turn++) {
    bitsLeft -= accuracyLog;
    if (bitsLeft < 0) throw notConsumed(STREAM, start, bitsLeft);
    states[turn] = peekLowFirst(bytes, start + Math.floor(bitsLeft / 8), bitsLeft & 7) & (table.length - 1);
  }

  for (let done = 0; done < stepped; ) {
    const paired = stateCount === 2 && accuracyLog <= MAX_PAIRED_ACCURACY_LOG && stepped - done > 1;
    const count = Math.min(ROUND_LENGTH, stepped - done) & (paired ? -2 : -1);
    const top = start + Math.ceil(bitsLeft / 8);
    const length = Math.min(top - start, ((count * accuracyLog) >> 3) + 2);
    // What an earlier call left below a short stream decides nothing: a step that reaches it is an error anyway.
    window.set(bytes.subarray(top - length, top), WINDOW_SIZE - length);
    const position = WINDOW_SIZE * 8 - (-bitsLeft & 7) - LOAD_BITS;
    bitsLeft -= position - (paired ? decodePairs(count, position) : decodeInTurn(count, position, stateCount, done));
    if (bitsLeft < 0) throw notConsumed(STREAM, start, bitsLeft);
    target.set(symbols.subarray(0, count), done);
    done += count;
  }
  if (bitsLeft > 0) throw notConsumed(STREAM, start, bitsLeft);
  for (let index = stepped; index < target.length; index++) {
    target[index] = (table[states[index % stateCount]] >> 5) & 0xfff;
  }
}

/** Decodes the round that starts at symbol `first`, and returns the new position. */
function decodeInTurn(count: number, start: number, stateCount: number, first: number): number {
  const { entries, states, symbols, windowView } = scratch;
  let position = (start + LOAD_BITS) | 0;
  for (let index = 0, turn = (first % stateCount) | 0; index < count; index++) {
    const entry = entries[states[turn]];
    symbols[index] = (entry >> 5) & 0xfff;
    position -= entry & 31;
    const bits = windowView.getInt32(position >> 3, true) >> (position & 7);
    states[turn] = (entry >>> 17) + (bits & ((1 << entry) - 1));
    if (++turn === stateCount) turn = 0;
  }
  return position - LOAD_BITS;
}

/** As `decodeInTurn`, for two states that stay in registers and share a load. */
function decodePairs(count: number, start: number): number {
  const { entries, states, symbols, windowView } = scratch;
  let even = states[0];
  let odd = states[1];
  let position = start | 0;
  for (let index = 0; index < count; index += 2) {
    const evenEntry = entries[even];
    const oddEntry = entries[odd];
    // The unread bits start at bit 30, so that shifting by 31 − Number_of_Bits also works for none.
    const bits = (windowView.getInt32(position >> 3, true) << (~position & 7)) >>> 1;
    even = ((evenEntry >>> 17) + (bits >> ~evenEntry)) | 0;
    odd = ((oddEntry >>> 17) + (((bits << evenEntry) & 0x7fffffff) >> ~oddEntry)) | 0;
    position = (position - ((evenEntry + oddEntry) & 31)) | 0;
    symbols[index] = (evenEntry >> 5) & 0xfff;
    symbols[index + 1] = (oddEntry >> 5) & 0xfff;
  }
  states[0] = even;
  states[1] = odd;
  return position;
}

// The single-hash finder: the latest distance, and one tagged table.
import { entry32, type Int, max, min, setEntry32 } from "../../../machine/operations.js";
import { matchEnd, matchStart } from "../base/matching.kernel.js";
import {
  FINDER_SIZE,
  INDEXED_CELL,
  literalLengthOf,
  OLDEST_CELL,
  putSequence,
  setLiteralLength,
} from "../base/records.kernel.js";
import {
  checkRepeats,
  furtherEnd,
  HASH_SHIFT_CELL,
  HASHED_BYTES,
  HIGH_MASK_CELL,
  isMatch,
  REPEAT1_CELL,
  REPEAT2_CELL,
  repeatsAt,
} from "./repeat-aware.kernel.js";
import { entryAt, exchange, hashAt, isSameTag } from "./tagged-table.kernel.js";

export { slideTagged, startTagged } from "./tagged-table.kernel.js";

export const WORKSPACE_SIZE: Int = 0x140000;

/** The stride grows by one after every 2^this bytes without a match, to hurry through incompressible data. */
const STRIDE_SHIFT: Int = 6;

/** After so many bytes without a match, four bytes are hashed too: tables of numbers may repeat no more than that. */
const BARREN_RUN: Int = 64;

/** @inline */
function enter(table: Int, shift: Int, highMask: Int, position: Int): void {
  setEntry32(table, hashAt(position, highMask) >>> shift, entryAt(position));
}

/** Enters `position`, and returns the difference from the entry that it replaces. @inline */
function lookUp(table: Int, shift: Int, highMask: Int, position: Int): Int {
  return exchange(table, hashAt(position, highMask) >>> shift, entryAt(position));
}

/** After each two positions that it tries, it passes over `skip` more. */
export function parseSingleHash(finder: Int, start: Int, end: Int, first: Int, skip: Int): Int {
  const table = finder + FINDER_SIZE;
  const shift = entry32(finder, HASH_SHIFT_CELL);
  const highMask = entry32(finder, HIGH_MASK_CELL);
  const oldest = entry32(finder, OLDEST_CELL);
  const hashable = end - HASHED_BYTES + 1;
  for (let at = entry32(finder, INDEXED_CELL); at < min(start, hashable); at++) enter(table, shift, highMask, at);
  checkRepeats(finder, start);
  let repeat1 = entry32(finder, REPEAT1_CELL);
  let repeat2 = entry32(finder, REPEAT2_CELL);
  let sequence = first;
  let waiting = literalLengthOf(first);
  let anchor = start;
  const last = end - 6;
  const barrenRun = BARREN_RUN * (1 + skip);
  // Two positions a turn share one look at the repeated distance. It looks past both, and a match grows backwards.
  for (let position = max(start, oldest + 1); position <= last; ) {
    let difference = lookUp(table, shift, highMask, position);
    let from = position + 2;
    let isRepeat = repeatsAt(from, repeat1);
    if (!isRepeat) {
      from = position;
      if (!isSameTag(difference)) {
        from++;
        difference = lookUp(table, shift, highMask, from);
      }
      if (position - anchor >= barrenRun && !isSameTag(difference)) difference = lookUp(table, shift, 0, from);
      if (!isSameTag(difference) || !isMatch(finder, from, difference >>> 8)) {
        position = from + 1 + skip + ((position - anchor) >> STRIDE_SHIFT);
        continue;
      }
      repeat2 = repeat1;
      repeat1 = difference >>> 8;
    }
    let to = matchEnd(from + 4, repeat1, end);
    from = matchStart(from, repeat1, max(anchor, oldest + repeat1));
    const early = position + 2;
    enter(table, shift, highMask, early);
    for (;;) {
      let late = to - 3;
      const tail = lookUp(table, shift, highMask, late);
      const furtherTo = isSameTag(tail) ? furtherEnd(finder, from, to, tail >>> 8, end, isRepeat) : to;
      if (furtherTo > to) {
        if (isRepeat) repeat2 = repeat1;
        repeat1 = tail >>> 8;
        to = furtherTo;
        late = to - 3;
        enter(table, shift, highMask, late);
      }
      late = to - 1;
      enter(table, shift, highMask, late);
      sequence = putSequence(sequence, waiting + from - anchor, to - from, repeat1);
      waiting = 0;
      anchor = from = position = to;
      // The distance before the latest often resumes at once.
      const resumed = repeat2;
      if (to > last || !repeatsAt(to, resumed)) break;
      enter(table, shift, highMask, to);
      repeat2 = repeat1;
      repeat1 = resumed;
      isRepeat = true;
      to = matchEnd(from + 4, resumed, end);
    }
  }
  setEntry32(finder, REPEAT1_CELL, repeat1);
  setEntry32(finder, REPEAT2_CELL, repeat2);
  setEntry32(finder, INDEXED_CELL, max(entry32(finder, INDEXED_CELL), hashable));
  setLiteralLength(sequence, waiting + end - anchor);
  return sequence;
}

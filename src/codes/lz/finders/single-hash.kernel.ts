// The single-hash finder: the latest distance, and one tagged table.
import { entry32, type Int, loadLittle32, max, min, setEntry32 } from "../../../machine/operations.js";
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
  HASH_SHIFT_CELL,
  HASHED_BYTES,
  HIGH_MASK_CELL,
  isMatch,
  REPEAT1_CELL,
  REPEAT2_CELL,
  repeatsAt,
} from "./repeat-aware.kernel.js";
import { exchange, hashAt, isSameTag, taggedEntry } from "./tagged-table.kernel.js";

export { slideTagged, startTagged } from "./tagged-table.kernel.js";

export const WORKSPACE_SIZE: Int = 0x140000;

/** The stride grows by one after every 2^this bytes without a match, to hurry through incompressible data. */
const STRIDE_SHIFT: Int = 6;

/** Enters `position`, and returns the difference from the entry that it replaces. @inline */
function enter(table: Int, shift: Int, highMask: Int, position: Int): Int {
  return exchange(table, hashAt(position, highMask) >>> shift, taggedEntry(position, loadLittle32(position)));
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
  // Two positions a turn share one look at the repeated distance. It looks past both, and a match grows backwards.
  for (let position = max(start, oldest + 1); position <= last; ) {
    let difference = enter(table, shift, highMask, position);
    let from = position + 2;
    if (!repeatsAt(from, repeat1)) {
      from = position;
      if (!isSameTag(difference)) difference = enter(table, shift, highMask, ++from);
      if (!isSameTag(difference) || !isMatch(finder, from, difference >>> 8)) {
        position = from + 1 + skip + ((position - anchor) >> STRIDE_SHIFT);
        continue;
      }
      repeat2 = repeat1;
      repeat1 = difference >>> 8;
    }
    let to = matchEnd(from + 4, repeat1, end);
    from = matchStart(from, repeat1, max(anchor, oldest + repeat1));
    sequence = putSequence(sequence, waiting + from - anchor, to - from, repeat1);
    waiting = 0;
    enter(table, shift, highMask, position + 2);
    enter(table, shift, highMask, to - 2);
    // The distance before the latest often resumes at once.
    while (to <= last && repeatsAt(to, repeat2)) {
      const distance = repeat2;
      repeat2 = repeat1;
      repeat1 = distance;
      from = to;
      to = matchEnd(from + 4, distance, end);
      sequence = putSequence(sequence, 0, to - from, distance);
    }
    anchor = position = to;
  }
  setEntry32(finder, REPEAT1_CELL, repeat1);
  setEntry32(finder, REPEAT2_CELL, repeat2);
  setEntry32(finder, INDEXED_CELL, max(entry32(finder, INDEXED_CELL), hashable));
  setLiteralLength(sequence, waiting + end - anchor);
  return sequence;
}

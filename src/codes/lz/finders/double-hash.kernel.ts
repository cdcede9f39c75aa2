// The double-hash finder: the latest distance, a tagged table of eight-byte hashes, and one half as large of shorter ones.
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
  furtherEnd,
  HASH_SHIFT_CELL,
  HASHED_BYTES,
  HIGH_MASK_CELL,
  isMatch,
  REPEAT1_CELL,
  REPEAT2_CELL,
  repeatsAt,
} from "./repeat-aware.kernel.js";
import { entryAt, exchange, hashAt, hashWords, isSameTag, taggedEntry } from "./tagged-table.kernel.js";

export { slideTagged, startTagged } from "./tagged-table.kernel.js";

export const WORKSPACE_SIZE: Int = 0x160000;

/** The stride grows by one after every 2^this bytes without a match, to hurry through incompressible data. */
const STRIDE_SHIFT: Int = 8;

// The two tables share one array, in groups of three entries: two long ones, then a short one.

/** @inline */
function longSlotOf(hash: Int, shift: Int): Int {
  return (3 * (hash >>> shift)) >> 1;
}

/** @inline */
function shortSlotOf(hash: Int, shift: Int): Int {
  return 3 * ((hash >>> shift) >> 1) + 2;
}

/** Enters `position`, and returns the difference from the entry that it replaces. @inline */
function lookUpLong(table: Int, shift: Int, position: Int): Int {
  return exchange(table, longSlotOf(hashAt(position, -1), shift), entryAt(position));
}

/** @inline */
function enterShort(table: Int, shift: Int, highMask: Int, position: Int): void {
  setEntry32(table, shortSlotOf(hashAt(position, highMask), shift), entryAt(position));
}

/** @inline */
function enterBoth(table: Int, shift: Int, highMask: Int, position: Int): void {
  const low = loadLittle32(position);
  const high = loadLittle32(position + 4);
  const entry = taggedEntry(position, low);
  setEntry32(table, longSlotOf(hashWords(low, high), shift), entry);
  setEntry32(table, shortSlotOf(hashWords(low, high & highMask), shift), entry);
}

export function parseDoubleHash(finder: Int, start: Int, end: Int, first: Int): Int {
  const table = finder + FINDER_SIZE;
  const shift = entry32(finder, HASH_SHIFT_CELL);
  const highMask = entry32(finder, HIGH_MASK_CELL);
  const oldest = entry32(finder, OLDEST_CELL);
  const hashable = end - HASHED_BYTES + 1;
  for (let at = entry32(finder, INDEXED_CELL); at < min(start, hashable); at++) enterBoth(table, shift, highMask, at);
  checkRepeats(finder, start);
  let repeat1 = entry32(finder, REPEAT1_CELL);
  let repeat2 = entry32(finder, REPEAT2_CELL);
  let sequence = first;
  let waiting = literalLengthOf(first);
  let anchor = start;
  const last = end - 5;
  for (let position = max(start, oldest + 1); position <= last; ) {
    const low = loadLittle32(position);
    const high = loadLittle32(position + 4);
    const entry = taggedEntry(position, low);
    const longDifference = exchange(table, longSlotOf(hashWords(low, high), shift), entry);
    const shortDifference = exchange(table, shortSlotOf(hashWords(low, high & highMask), shift), entry);
    const next = position + 1;
    // Trying the repeated distance a byte on lets it win over a new one. Any further, and a poor one is never replaced.
    let from = next;
    let to = 0;
    let isRepeat = repeatsAt(from, repeat1);
    if (isRepeat) {
      to = matchEnd(from + 4, repeat1, end);
    } else {
      const isLong = isSameTag(longDifference);
      let distance = (isLong ? longDifference : shortDifference) >>> 8;
      if (!(isLong || isSameTag(shortDifference)) || !isMatch(finder, position, distance)) {
        position = next + ((position - anchor) >> STRIDE_SHIFT);
        continue;
      }
      from = position;
      to = matchEnd(position + 4, distance, end);
      // A long match one byte on may beat this one.
      const nextDifference = lookUpLong(table, shift, next);
      if (!isLong && isSameTag(nextDifference) && isMatch(finder, next, nextDifference >>> 8)) {
        const nextTo = matchEnd(next + 4, nextDifference >>> 8, end);
        if (nextTo > to + 1) {
          from = next;
          to = nextTo;
          distance = nextDifference >>> 8;
        }
      }
      repeat2 = repeat1;
      repeat1 = distance;
    }
    from = matchStart(from, repeat1, max(anchor, oldest + repeat1));
    enterBoth(table, shift, highMask, position + 2);
    for (;;) {
      let late = to - 2;
      const tail = lookUpLong(table, shift, late);
      const furtherTo = isSameTag(tail) ? furtherEnd(finder, from, to, tail >>> 8, end, isRepeat) : to;
      if (furtherTo > to) {
        if (isRepeat) repeat2 = repeat1;
        repeat1 = tail >>> 8;
        to = furtherTo;
        late = to - 2;
        lookUpLong(table, shift, late);
      }
      late = to - 1;
      enterShort(table, shift, highMask, late);
      sequence = putSequence(sequence, waiting + from - anchor, to - from, repeat1);
      waiting = 0;
      anchor = from = position = to;
      // The distance before the latest often resumes at once.
      const resumed = repeat2;
      if (to > last || !repeatsAt(to, resumed)) break;
      enterBoth(table, shift, highMask, to);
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

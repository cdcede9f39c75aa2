// What the finders that try recent distances first have in common: their cells, and the tests of a distance.
import { entry32, fillBytes, type Int, isBelow, loadLittle32, min, setEntry32 } from "../../../machine/operations.js";
import { matchEnd } from "../base/matching.kernel.js";
import { FINDER_SIZE, FIRST_OWN_CELL, OLDEST_CELL, WINDOW_SIZE_CELL } from "../base/records.kernel.js";

/** The latest distance, and the two before it. */
export const REPEAT1_CELL: Int = FIRST_OWN_CELL;
export const REPEAT2_CELL: Int = FIRST_OWN_CELL + 1;
export const REPEAT3_CELL: Int = FIRST_OWN_CELL + 2;
/** How many low bits of a hash are dropped. */
export const HASH_SHIFT_CELL: Int = FIRST_OWN_CELL + 3;
export const HIGH_MASK_CELL: Int = FIRST_OWN_CELL + 4;
/** How many entries of four bytes the tables start with. */
export const ENTRIES_CELL: Int = FIRST_OWN_CELL + 5;
export const NEXT_OWN_CELL: Int = FIRST_OWN_CELL + 6;

/** A position is hashed from two words. */
export const HASHED_BYTES: Int = 8;

/** A repeated distance is cheap, so a new one must match this much further to replace it. */
const LEAST_GAIN_OVER_REPEAT: Int = 32;

/** `slotBits` is how many bits of a hash are used, and `tableSize` how many bytes are emptied. */
export function startRepeatAware(finder: Int, slotBits: Int, hashLength: Int, entries: Int, tableSize: Int): void {
  for (let cell = REPEAT1_CELL; cell <= REPEAT3_CELL; cell++) setEntry32(finder, cell, 1);
  setEntry32(finder, HASH_SHIFT_CELL, 32 - slotBits);
  setEntry32(finder, HIGH_MASK_CELL, hashLength === HASHED_BYTES ? -1 : (1 << (8 * (hashLength - 4))) - 1);
  setEntry32(finder, ENTRIES_CELL, entries);
  fillBytes(finder + FINDER_SIZE, 0, tableSize);
}

/** A recent distance is used unchecked, so one whose bytes are gone before `start` is forgotten. */
export function checkRepeats(finder: Int, start: Int): void {
  for (let cell = REPEAT1_CELL; cell <= REPEAT3_CELL; cell++) {
    if (entry32(finder, cell) > start - entry32(finder, OLDEST_CELL)) setEntry32(finder, cell, 1);
  }
}

/** Makes `distance` the latest. @inline */
export function noteDistance(finder: Int, distance: Int): void {
  if (distance === entry32(finder, REPEAT1_CELL)) return;
  if (distance !== entry32(finder, REPEAT2_CELL)) setEntry32(finder, REPEAT3_CELL, entry32(finder, REPEAT2_CELL));
  setEntry32(finder, REPEAT2_CELL, entry32(finder, REPEAT1_CELL));
  setEntry32(finder, REPEAT1_CELL, distance);
}

/** The greatest distance of a match at `position`. @inline */
export function reachAt(finder: Int, position: Int): Int {
  return min(entry32(finder, WINDOW_SIZE_CELL), position - entry32(finder, OLDEST_CELL));
}

/** Whether `distance` is allowed at `position`, and four bytes match there. @inline */
export function isMatch(finder: Int, position: Int, distance: Int): boolean {
  return isBelow(distance - 1, reachAt(finder, position)) && repeatsAt(position, distance);
}

/** Whether the four bytes at `position` equal those `distance` before them. @inline */
export function repeatsAt(position: Int, distance: Int): boolean {
  return loadLittle32(position) === loadLittle32(position - distance);
}

/**
 * The end of a better match than the one from `from` to `to`, at `distance`, or else `to`. Any longer match has the
 * bytes around `to`, so those are where to look for a distance. They are rare even if the match is a common one.
 * @inline
 */
export function furtherEnd(finder: Int, from: Int, to: Int, distance: Int, end: Int, isRepeat: boolean): Int {
  if (!isMatch(finder, from, distance)) return to;
  const otherTo = matchEnd(from + 4, distance, end);
  return otherTo >= to + (isRepeat ? LEAST_GAIN_OVER_REPEAT : 1) ? otherTo : to;
}

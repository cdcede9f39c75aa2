// Lets a second finder, the inner one, parse the gaps between long matches. Its record starts with a repeat-aware
// finder's cells.
import { entry32, type Int, max, moveBytes, setEntry32 } from "../../../machine/operations.js";
import {
  distanceOf,
  FIRST_OWN_CELL,
  INDEXED_CELL,
  literalLengthOf,
  MIN_MATCH_CELL,
  matchLengthOf,
  OLDEST_CELL,
  putSequence,
  setLiteralLength,
} from "../base/records.kernel.js";
import { noteDistance } from "../finders/repeat-aware.kernel.js";

export { literalLengthOf, matchLengthOf, setLiteralLength } from "../base/records.kernel.js";

/** Gives the inner finder the cells that all finders have. */
export function startInner(finder: Int, inner: Int, minMatch: Int): void {
  moveBytes(inner, finder, 4 * FIRST_OWN_CELL);
  setEntry32(inner, MIN_MATCH_CELL, minMatch);
}

export function slideInner(inner: Int, amount: Int): void {
  setEntry32(inner, INDEXED_CELL, entry32(inner, INDEXED_CELL) - amount);
}

/** Readies the inner finder for a gap at `start`. Of what it has not seen, it will index the last `recent` bytes. */
export function openGap(finder: Int, inner: Int, start: Int, recent: Int): void {
  const oldest = entry32(finder, OLDEST_CELL);
  setEntry32(inner, OLDEST_CELL, oldest);
  setEntry32(inner, INDEXED_CELL, max(entry32(inner, INDEXED_CELL), max(oldest, start - recent)));
}

/** Closes the open `sequence` with the match of `long`, and returns the next open one. */
export function closeGap(inner: Int, sequence: Int, long: Int): Int {
  const next = putSequence(sequence, literalLengthOf(sequence), matchLengthOf(long), distanceOf(long));
  setLiteralLength(next, 0);
  noteDistance(inner, distanceOf(long));
  return next;
}

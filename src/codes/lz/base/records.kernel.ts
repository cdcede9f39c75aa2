// What all finders have in a workspace: the record of a finder, and the records of a parse. Positions are addresses.
import { entry32, type Int, setEntry32 } from "../../../machine/operations.js";

// A finder is a record of 32-bit cells, read as `entry32(finder, CELL)`. Its tables follow at `finder + FINDER_SIZE`.

export const WINDOW_SIZE_CELL: Int = 0;
export const MIN_MATCH_CELL: Int = 1;
export const MAX_MATCH_CELL: Int = 2;
export const MIN_DISTANCE_CELL: Int = 3;
/** The first byte that a match may copy. It lies above the tables, so a table entry of 0 is out of reach. */
export const OLDEST_CELL: Int = 4;
/** The first position that has not been offered to the tables. A parse begins by indexing the history from there. */
export const INDEXED_CELL: Int = 5;
/** The cells from here on are each kind of finder's own. */
export const FIRST_OWN_CELL: Int = 6;
export const FINDER_SIZE: Int = 128;

// A parse is a run of sequences. The last is open: it has a literal length, the literals so far, and no match yet.

export const SEQUENCE_SIZE: Int = 12;

/** @inline */
export function literalLengthOf(sequence: Int): Int {
  return entry32(sequence, 0);
}

/** @inline */
export function matchLengthOf(sequence: Int): Int {
  return entry32(sequence, 1);
}

/** @inline */
export function distanceOf(sequence: Int): Int {
  return entry32(sequence, 2);
}

/** @inline */
export function setLiteralLength(sequence: Int, length: Int): void {
  setEntry32(sequence, 0, length);
}

/** Returns the address of the next sequence. @inline */
export function putSequence(sequence: Int, literalLength: Int, matchLength: Int, distance: Int): Int {
  setEntry32(sequence, 0, literalLength);
  setEntry32(sequence, 1, matchLength);
  setEntry32(sequence, 2, distance);
  return sequence + SEQUENCE_SIZE;
}

/** The most bytes that the parse of `length` bytes takes, if no match is shorter than `shortest`. */
export function parseSize(length: Int, shortest: Int): Int {
  return (((length / shortest) | 0) + 1) * SEQUENCE_SIZE;
}

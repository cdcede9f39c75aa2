// The long-range finder. A hash rolls over the last 32 bytes, and the few places where its top bits are zero are
// landmarks. Equal bytes have the same landmarks wherever they lie, so a table of those alone covers a vast window.
import {
  copy16,
  entry32,
  fillBytes,
  type Int,
  isBelow,
  load8,
  load32,
  max,
  min,
  setEntry32,
  store32,
} from "../../../machine/operations.js";
import { matchEnd, matchStart } from "../base/matching.kernel.js";
import {
  FINDER_SIZE,
  FIRST_OWN_CELL,
  INDEXED_CELL,
  literalLengthOf,
  MIN_MATCH_CELL,
  matchLengthOf,
  OLDEST_CELL,
  putSequence,
  SEQUENCE_SIZE,
  setLiteralLength,
} from "../base/records.kernel.js";
import { reachAt } from "../finders/repeat-aware.kernel.js";

export const WORKSPACE_SIZE: Int = 0x100000;

/** A byte has left the hash after so many shifts. */
export const ROLLED_BYTES: Int = 32;

/** A bucket has the latest eight landmarks, the newest last. Each is a position and its hash. */
export const BUCKET_BITS: Int = 3;
export const LANDMARK_SIZE: Int = 8;
const BUCKET_SIZE: Int = LANDMARK_SIZE << BUCKET_BITS;

const BUCKET_SHIFT_CELL: Int = FIRST_OWN_CELL;
/** A hash below this makes a landmark. */
const THRESHOLD_CELL: Int = FIRST_OWN_CELL + 1;
const LATEST_DISTANCE_CELL: Int = FIRST_OWN_CELL + 2;
/** The hash of the bytes before `INDEXED_CELL`. */
const HASH_CELL: Int = FIRST_OWN_CELL + 3;
/** The longest match at the landmark in hand. */
const BEST_START_CELL: Int = FIRST_OWN_CELL + 4;
const BEST_END_CELL: Int = FIRST_OWN_CELL + 5;
const BEST_DISTANCE_CELL: Int = FIRST_OWN_CELL + 6;

/** Bytes with a short period may have no landmark, so a parse makes one after this many. */
const MAX_SPACING: Int = 1024;

/**
 * A landmark that fills most of its bucket may have lost its best match, and a near finder has its bytes as well. So
 * a match through it must be so many times the least length.
 */
const COMMON: Int = 6;
const COMMON_FACTOR: Int = 32;

/** How far a match may grow backwards over earlier ones. The bound keeps the work linear. */
const MAX_OVERRUN: Int = 512;

/** The table holds 2^`hashBits` landmarks, and one position in 2^`spacingBits` is one. */
export function startLongRange(finder: Int, hashBits: Int, spacingBits: Int): void {
  setEntry32(finder, BUCKET_SHIFT_CELL, 32 - hashBits + BUCKET_BITS);
  setEntry32(finder, THRESHOLD_CELL, 1 << (32 - spacingBits));
  setEntry32(finder, LATEST_DISTANCE_CELL, 1);
  setEntry32(finder, HASH_CELL, 0);
  fillBytes(finder + FINDER_SIZE, 0, LANDMARK_SIZE << hashBits);
}

export function slideLongRange(finder: Int, amount: Int): void {
  const table = finder + FINDER_SIZE;
  const end = table + (BUCKET_SIZE << (32 - entry32(finder, BUCKET_SHIFT_CELL)));
  for (let at = table; at < end; at += LANDMARK_SIZE) store32(at, max(load32(at) - amount, 0));
}

/** The added constant keeps a run of zeros from being one landmark after another. @inline */
function roll(hash: Int, byte: Int): Int {
  return (hash << 1) + byte * 0x9e3779b1 + 0x5bd1e995;
}

/** @inline */
function bucketOf(finder: Int, hash: Int): Int {
  return (
    finder + FINDER_SIZE + BUCKET_SIZE * (((hash ^ (hash >>> 13)) * 0x85ebca6b) >>> entry32(finder, BUCKET_SHIFT_CELL))
  );
}

/** @inline */
function enter(bucket: Int, position: Int, hash: Int): void {
  for (let at = bucket; at < bucket + BUCKET_SIZE; at += 16) copy16(at, at + LANDMARK_SIZE);
  store32(bucket + BUCKET_SIZE - LANDMARK_SIZE, position);
  store32(bucket + BUCKET_SIZE - LANDMARK_SIZE + 4, hash);
}

/** Enters the landmarks in up to `step` more bytes before `end`. Returns how far that got. */
export function indexLongRange(finder: Int, end: Int, step: Int): Int {
  const threshold = entry32(finder, THRESHOLD_CELL);
  let hash = entry32(finder, HASH_CELL);
  let at = entry32(finder, INDEXED_CELL);
  for (const stop = min(end, at + step); at < stop; at++) {
    hash = roll(hash, load8(at));
    if (isBelow(hash, threshold)) enter(bucketOf(finder, hash), at, hash);
  }
  setEntry32(finder, HASH_CELL, hash);
  setEntry32(finder, INDEXED_CELL, at);
  return at;
}

/** Keeps the match through `position` at `distance`, if it is the longest so far. */
function tryDistance(finder: Int, position: Int, distance: Int, earliest: Int, end: Int): void {
  if (!isBelow(distance - 1, reachAt(finder, position))) return;
  const to = matchEnd(position, distance, end);
  if (to === position) return;
  const from = matchStart(position, distance, max(earliest, entry32(finder, OLDEST_CELL) + distance));
  if (to - from <= entry32(finder, BEST_END_CELL) - entry32(finder, BEST_START_CELL)) return;
  setEntry32(finder, BEST_START_CELL, from);
  setEntry32(finder, BEST_END_CELL, to);
  setEntry32(finder, BEST_DISTANCE_CELL, distance);
}

/** Whether there is a match of the least length through the landmark at `position`. */
function findLongest(finder: Int, position: Int, hash: Int, earliest: Int, end: Int): boolean {
  const bucket = bucketOf(finder, hash);
  setEntry32(finder, BEST_START_CELL, position);
  setEntry32(finder, BEST_END_CELL, position);
  tryDistance(finder, position, entry32(finder, LATEST_DISTANCE_CELL), earliest, end);
  let alike = 0;
  for (let at = bucket + BUCKET_SIZE - LANDMARK_SIZE; at >= bucket; at -= LANDMARK_SIZE) {
    if (load32(at + 4) !== hash) continue;
    tryDistance(finder, position, position - load32(at), earliest, end);
    alike++;
  }
  const length = entry32(finder, BEST_END_CELL) - entry32(finder, BEST_START_CELL);
  return length >= max(ROLLED_BYTES, entry32(finder, MIN_MATCH_CELL) * (alike < COMMON ? 1 : COMMON_FACTOR));
}

/** The history before `start` has been entered. */
export function parseLongRange(finder: Int, start: Int, end: Int, first: Int): Int {
  const threshold = entry32(finder, THRESHOLD_CELL);
  let hash = entry32(finder, HASH_CELL);
  let sequence = first;
  let anchor = start - literalLengthOf(first);
  let overdue = start + MAX_SPACING;
  for (let at = start; at < end; at++) {
    hash = roll(hash, load8(at));
    if (!isBelow(hash, threshold) && at < overdue) continue;
    overdue = at + MAX_SPACING;
    if (at >= anchor && findLongest(finder, at, hash, max(start, anchor - MAX_OVERRUN), end)) {
      let from = entry32(finder, BEST_START_CELL);
      // It takes the place of the matches that it covers whole.
      while (sequence > first && from <= anchor - matchLengthOf(sequence - SEQUENCE_SIZE)) {
        sequence -= SEQUENCE_SIZE;
        anchor -= matchLengthOf(sequence) + literalLengthOf(sequence);
      }
      from = max(from, anchor);
      const to = entry32(finder, BEST_END_CELL);
      if (to - from >= ROLLED_BYTES) {
        setEntry32(finder, LATEST_DISTANCE_CELL, entry32(finder, BEST_DISTANCE_CELL));
        sequence = putSequence(sequence, from - anchor, to - from, entry32(finder, BEST_DISTANCE_CELL));
        anchor = to;
      }
    }
    enter(bucketOf(finder, hash), at, hash);
  }
  setEntry32(finder, HASH_CELL, hash);
  setEntry32(finder, INDEXED_CELL, end);
  setLiteralLength(sequence, end - anchor);
  return sequence;
}

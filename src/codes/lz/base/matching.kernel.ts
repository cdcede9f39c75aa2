// What every finder needs: hashing, comparing, and tables of positions.
import {
  COMPARED_BYTES,
  countEqual,
  fillBytes,
  type Int,
  leadingZeros,
  load8,
  load32,
  max,
  min,
  store32,
} from "../../../machine/operations.js";

/** So many zero bytes follow the input, so that a load may reach past its end. */
export const PADDING: Int = 32;

/** The top `32 - shift` bits of a multiplicative hash. The factor is a prime near 2^32 over the golden ratio. @inline */
export function hashWord(word: Int, shift: Int): Int {
  return (word * 0x9e3779b1) >>> shift;
}

/** Where the bytes from `position` on stop equalling those `distance` before them, or `limit` if sooner. @inline */
export function matchEnd(position: Int, distance: Int, limit: Int): Int {
  // The stride is a constant, so that the next comparison need not wait for this one.
  for (let at = position; at < limit; at += COMPARED_BYTES) {
    const equal = countEqual(at, at - distance);
    if (equal < COMPARED_BYTES) return min(at + equal, limit);
  }
  return limit;
}

/** Where a match at `position` starts once it has grown backwards, to `earliest` at most. @inline */
export function matchStart(position: Int, distance: Int, earliest: Int): Int {
  let at = position;
  while (at > earliest && load8(at - 1) === load8(at - 1 - distance)) at--;
  return at;
}

/** The least `n` with 2^n ≥ `size`, kept from `least` to `most`. */
export function bitsToHold(size: Int, least: Int, most: Int): Int {
  return min(most, max(least, 32 - leadingZeros(max(size, 1) - 1)));
}

/** Empties a table of `length` positions. */
export function clearPositions(table: Int, length: Int): void {
  fillBytes(table, 0, 4 * length);
}

/** Moves the `length` positions of a table down by `amount`. None goes below 0. */
export function slidePositions(table: Int, length: Int, amount: Int): void {
  for (let at = table; at < table + 4 * length; at += 4) store32(at, max(load32(at) - amount, 0));
}

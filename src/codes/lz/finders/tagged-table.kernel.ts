// Hash tables whose entries hold 24 bits of a position over an 8-bit tag of the four bytes there. Subtracting an
// old entry from a new one tests the tag and gives the distance, so most misses never touch the distant bytes.
// Positions wrap, and an empty entry reads as position 0: either only makes a candidate that fails its comparison.
import { entry32, type Int, load32, loadLittle32, setEntry32, store32 } from "../../../machine/operations.js";
import { FINDER_SIZE } from "../base/records.kernel.js";
import { ENTRIES_CELL, startRepeatAware } from "./repeat-aware.kernel.js";

/** The longest distance that two entries can express. */
export const MAX_TAGGED_DISTANCE: Int = 0xffffff;

/** Most candidates that differ in their first four bytes differ in this. @inline */
export function tagOf(word: Int): Int {
  return (word * 0x27d4eb2f) >>> 24;
}

/** The entry for `position`, where the bytes are `word`. @inline */
export function taggedEntry(position: Int, word: Int): Int {
  return (position << 8) | tagOf(word);
}

/** @inline */
export function entryAt(position: Int): Int {
  return taggedEntry(position, loadLittle32(position));
}

/** Whether two entries with this difference have the same tag. @inline */
export function isSameTag(difference: Int): boolean {
  return (difference & 255) === 0;
}

/** The hash of two words, strongest in its high bits. Mask `high` to hash fewer than eight bytes. @inline */
export function hashWords(low: Int, high: Int): Int {
  return low * 0x9e3779b1 + high * 0x85ebca6b;
}

/** The hash of the bytes at `position`: four, and those of the next four that `highMask` keeps. @inline */
export function hashAt(position: Int, highMask: Int): Int {
  return hashWords(loadLittle32(position), loadLittle32(position + 4) & highMask);
}

/** Puts `entry` in its slot, and returns its difference from the one that was there. @inline */
export function exchange(table: Int, slot: Int, entry: Int): Int {
  const difference = entry - entry32(table, slot);
  setEntry32(table, slot, entry);
  return difference;
}

export function startTagged(finder: Int, slotBits: Int, hashLength: Int, entries: Int): void {
  startRepeatAware(finder, slotBits, hashLength, entries, 4 * entries);
}

export function slideTagged(finder: Int, amount: Int): void {
  const table = finder + FINDER_SIZE;
  const end = table + 4 * entry32(finder, ENTRIES_CELL);
  for (let at = table; at < end; at += 4) store32(at, load32(at) - (amount << 8));
}

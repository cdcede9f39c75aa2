// The greedy finder: one table, with the latest position of each hash of four bytes. It also has the latest
// match that began with each twelve, which reaches past the many near repeats of data with few different words.
import { entry32, type Int, loadLittle32, max, min, setEntry32 } from "../../../machine/operations.js";
import { clearPositions, hashWord, matchEnd, matchStart, slidePositions } from "../base/matching.kernel.js";
import {
  FINDER_SIZE,
  FIRST_OWN_CELL,
  INDEXED_CELL,
  literalLengthOf,
  MAX_MATCH_CELL,
  MIN_MATCH_CELL,
  OLDEST_CELL,
  putSequence,
  setLiteralLength,
  WINDOW_SIZE_CELL,
} from "../base/records.kernel.js";

export const WORKSPACE_SIZE: Int = 0x140000;

const HASH_BITS_CELL: Int = FIRST_OWN_CELL;

/** The stride grows by one after every 2^this bytes without a match, to hurry through incompressible data. */
const STRIDE_SHIFT: Int = 7;
/**
 * After this it begins again at 1. Longer strides would step over the names between the members of an archive, and a
 * steady one would see only the distances that it divides.
 */
const LONGEST_STRIDE: Int = 16;

/** How many times a match may give way to a longer one with the same start. */
const TRIES: Int = 3;

export function startGreedy(finder: Int, hashBits: Int): void {
  setEntry32(finder, HASH_BITS_CELL, hashBits);
  clearPositions(finder + FINDER_SIZE, 1 << hashBits);
}

export function slideGreedy(finder: Int, amount: Int): void {
  slidePositions(finder + FINDER_SIZE, 1 << entry32(finder, HASH_BITS_CELL), amount);
}

/** @inline */
function enter(table: Int, shift: Int, position: Int): void {
  setEntry32(table, hashWord(loadLittle32(position), shift), position);
}

/** Twelve bytes mixed into a word. @inline */
function longKey(position: Int): Int {
  return (loadLittle32(position) * 0x85ebca6b + loadLittle32(position + 4)) * 0x85ebca6b + loadLittle32(position + 8);
}

export function parseGreedy(finder: Int, start: Int, end: Int, first: Int): Int {
  const table = finder + FINDER_SIZE;
  const shift = 32 - entry32(finder, HASH_BITS_CELL);
  const windowSize = entry32(finder, WINDOW_SIZE_CELL);
  const minMatch = entry32(finder, MIN_MATCH_CELL);
  const maxMatch = entry32(finder, MAX_MATCH_CELL);
  const oldest = entry32(finder, OLDEST_CELL);
  const lastWord = end - 4;
  for (let at = entry32(finder, INDEXED_CELL); at < start && at <= lastWord; at++) enter(table, shift, at);
  let sequence = first;
  let anchor = start - literalLengthOf(first);
  let lastMatchEnd = start;
  for (let position = start; position <= lastWord; ) {
    const word = loadLittle32(position);
    const slot = hashWord(word, shift);
    const candidate = entry32(table, slot);
    setEntry32(table, slot, position);
    const earliest = max(oldest, position - windowSize);
    if (candidate < earliest || loadLittle32(candidate) !== word) {
      position += 1 + (((position - lastMatchEnd) >> STRIDE_SHIFT) & (LONGEST_STRIDE - 1));
      continue;
    }
    let distance = position - candidate;
    const limit = position + min(end - position, maxMatch);
    let to = matchEnd(position + 4, distance, limit);

    const longSlot = hashWord(longKey(position), shift);
    const longCandidate = entry32(table, longSlot);
    setEntry32(table, longSlot, position);
    // A longer match must have the four bytes that end in the first one missed.
    if (longCandidate >= earliest) {
      const other = position - longCandidate;
      if (loadLittle32(to - 3 - other) === loadLittle32(to - 3) && other > 0) {
        const otherTo = matchEnd(position, other, limit);
        if (otherTo > to) {
          to = otherTo;
          distance = other;
        }
      }
    }
    // So their latest position is tried too.
    for (let tries = TRIES; tries > 0 && to < limit; tries--) {
      const other = to - 3 - entry32(table, hashWord(loadLittle32(to - 3), shift));
      if (position - other < earliest) break;
      if (loadLittle32(position - other) !== word) break;
      const otherTo = matchEnd(position + 4, other, limit);
      if (otherTo <= to) break;
      to = otherTo;
      distance = other;
    }

    const from = matchStart(position, distance, max(max(lastMatchEnd, oldest + distance), to - maxMatch));
    if (to - from < minMatch) {
      position++;
      continue;
    }
    sequence = putSequence(sequence, from - anchor, to - from, distance);
    // The positions at the two ends of the match are worth nearly as much as all of them.
    if (to <= lastWord && to - position > 2) {
      enter(table, shift, position + 1);
      enter(table, shift, to - 3);
      enter(table, shift, to - 2);
      enter(table, shift, to - 1);
    }
    position = anchor = lastMatchEnd = to;
  }
  setEntry32(finder, INDEXED_CELL, max(entry32(finder, INDEXED_CELL), lastWord + 1));
  setLiteralLength(sequence, end - anchor);
  return sequence;
}

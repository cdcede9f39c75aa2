// The positions of each hash in a binary search tree, sorted by the bytes that follow them, with the latest at the
// root. The walk that inserts a position passes the nearest match of every length.
import {
  entry32,
  type Int,
  load8,
  load32,
  loadLittle32,
  max,
  min,
  setEntry32,
  store32,
} from "../../../machine/operations.js";
import { clearPositions, hashWord, matchEnd, slidePositions } from "../base/matching.kernel.js";
import {
  FINDER_SIZE,
  FIRST_OWN_CELL,
  INDEXED_CELL,
  MAX_MATCH_CELL,
  MIN_MATCH_CELL,
  OLDEST_CELL,
  WINDOW_SIZE_CELL,
} from "../base/records.kernel.js";
import { FINDER, FIRST_MATCHES, LEAP_DELAY, MATCH_SIZE, MATCHES, SPAN_START } from "./span.kernel.js";

/** The most matches that a walk keeps, which bounds the memory. The longest is always among them. */
const MATCHES_PER_WALK: Int = 16;
/** The most bytes that the matches of one position take: a walk's, and the carried one. */
export const POSITION_ROOM: Int = (MATCHES_PER_WALK + 1) * MATCH_SIZE;

/** A leap still inserts one position in this many, so that the bytes can be found once their source has left. */
const LEAP_STRIDE: Int = 128;

const SEARCH_DEPTH_CELL: Int = FIRST_OWN_CELL;
export const NICE_LENGTH_CELL: Int = FIRST_OWN_CELL + 1;
/** Positions are sorted by this many bytes. If that is above the nice length, the search leaps over long matches. */
const SORT_LENGTH_CELL: Int = FIRST_OWN_CELL + 2;
const HASH_LENGTH_CELL: Int = FIRST_OWN_CELL + 3;
const HASH_BITS_CELL: Int = FIRST_OWN_CELL + 4;
const NODE_MASK_CELL: Int = FIRST_OWN_CELL + 5;
/** The latest position of each hash of one byte fewer than the tree's. With 0 bits there is no such table. */
const SHORT_TABLE_CELL: Int = FIRST_OWN_CELL + 6;
const SHORT_BITS_CELL: Int = FIRST_OWN_CELL + 7;
const ROOTS_CELL: Int = FIRST_OWN_CELL + 8;
/** The long match that reaches furthest. Carrying it from one position to the next keeps long repeats linear. */
const CARRIED_START_CELL: Int = FIRST_OWN_CELL + 9;
const CARRIED_END_CELL: Int = FIRST_OWN_CELL + 10;
const CARRIED_DISTANCE_CELL: Int = FIRST_OWN_CELL + 11;
/** Of the matches since `beginSpan`, none that reaches the nice length is longer. */
export const LONGEST_CELL: Int = FIRST_OWN_CELL + 12;

/** A ring of each position's smaller and greater child. A node is written before it is read, so it needs no clearing. */
const CHILDREN: Int = FINDER + FINDER_SIZE;
const NODE_SIZE: Int = 8;
const SMALLER: Int = 0;
const GREATER: Int = 4;

export function treeSize(nodeBits: Int, hashBits: Int, shortBits: Int): Int {
  return (NODE_SIZE << nodeBits) + (4 << hashBits) + (4 << shortBits);
}

export function startTree(nodeBits: Int, hashBits: Int, shortBits: Int, hashLength: Int): void {
  const roots = CHILDREN + (NODE_SIZE << nodeBits);
  setEntry32(FINDER, NODE_MASK_CELL, (1 << nodeBits) - 1);
  setEntry32(FINDER, ROOTS_CELL, roots);
  setEntry32(FINDER, HASH_BITS_CELL, hashBits);
  setEntry32(FINDER, HASH_LENGTH_CELL, hashLength);
  setEntry32(FINDER, SHORT_TABLE_CELL, roots + (4 << hashBits));
  setEntry32(FINDER, SHORT_BITS_CELL, shortBits);
  clearPositions(roots, (1 << hashBits) + (1 << shortBits));
}

export function setEffort(searchDepth: Int, niceLength: Int, sortLength: Int): void {
  setEntry32(FINDER, SEARCH_DEPTH_CELL, searchDepth);
  setEntry32(FINDER, NICE_LENGTH_CELL, niceLength);
  setEntry32(FINDER, SORT_LENGTH_CELL, sortLength);
}

/** `amount` is a multiple of the ring's length. */
export function slideTree(amount: Int): void {
  const end = entry32(FINDER, SHORT_TABLE_CELL) + (4 << entry32(FINDER, SHORT_BITS_CELL));
  slidePositions(CHILDREN, (end - CHILDREN) >> 2, amount);
}

export function beginSpan(): void {
  store32(load32(FIRST_MATCHES), 0);
  setEntry32(FINDER, CARRIED_START_CELL, 0);
  setEntry32(FINDER, CARRIED_END_CELL, 0);
  setEntry32(FINDER, CARRIED_DISTANCE_CELL, 0);
  setEntry32(FINDER, LONGEST_CELL, 0);
}

/** Carries the match from `start` to `end`, if it reaches further than the one before. */
export function carry(start: Int, end: Int, distance: Int): void {
  if (end <= entry32(FINDER, CARRIED_END_CELL)) return;
  setEntry32(FINDER, CARRIED_START_CELL, start);
  setEntry32(FINDER, CARRIED_END_CELL, end);
  setEntry32(FINDER, CARRIED_DISTANCE_CELL, distance);
  setEntry32(FINDER, LONGEST_CELL, max(entry32(FINDER, LONGEST_CELL), end - max(start, load32(SPAN_START))));
}

/** @inline */
function nodeOf(position: Int): Int {
  return CHILDREN + NODE_SIZE * (position & entry32(FINDER, NODE_MASK_CELL));
}

/** @inline */
function hashAt(position: Int, length: Int, bits: Int): Int {
  return hashWord(loadLittle32(position) << (32 - 8 * length), 32 - bits);
}

/** @inline */
function putMatch(at: Int, length: Int, distance: Int): Int {
  store32(at, length);
  store32(at + 4, distance);
  return at + MATCH_SIZE;
}

/** The length of the last match from `first` to `next`, which another must exceed. @inline */
function lengthToBeat(first: Int, next: Int): Int {
  return next > first ? load32(next - MATCH_SIZE) : entry32(FINDER, MIN_MATCH_CELL) - 1;
}

/** @inline */
function carriedLength(position: Int, limit: Int): Int {
  return max(0, min(entry32(FINDER, CARRIED_END_CELL), limit) - position);
}

/** Inserts `position`, comparing up to `limit`. Adds its matches to those from `first` to `free`, and returns their end. @inline */
function insert(position: Int, limit: Int, earliest: Int, first: Int, free: Int): Int {
  const root =
    entry32(FINDER, ROOTS_CELL) +
    4 * hashAt(position, entry32(FINDER, HASH_LENGTH_CELL), entry32(FINDER, HASH_BITS_CELL));
  let candidate = load32(root);
  store32(root, position);
  let smallerLink = nodeOf(position) + SMALLER;
  let greaterLink = nodeOf(position) + GREATER;
  let smallerLength = 0;
  let greaterLength = 0;
  let next = free;
  let best = lengthToBeat(first, next);
  for (let tries = entry32(FINDER, SEARCH_DEPTH_CELL); tries > 0 && candidate >= earliest; tries--) {
    const distance = position - candidate;
    const known = distance === entry32(FINDER, CARRIED_DISTANCE_CELL) ? carriedLength(position, limit) : 0;
    // All that lies between two strings shares what they share.
    const shared = max(known, min(smallerLength, greaterLength));
    let length = matchEnd(position + shared, distance, limit) - position;
    // A position that was inserted near the end of the input was sorted by fewer bytes, so the order is no proof.
    if (length > best && shared > known) length = matchEnd(position + known, distance, position + length) - position;
    if (length > best) {
      best = length;
      next = putMatch(min(next, first + (MATCHES_PER_WALK - 1) * MATCH_SIZE), length, distance);
    }
    const node = nodeOf(candidate);
    if (position + length === limit) {
      // Equal as far as is compared: the new position takes the old one's place.
      store32(smallerLink, load32(node + SMALLER));
      store32(greaterLink, load32(node + GREATER));
      return next;
    }
    if (load8(candidate + length) < load8(position + length)) {
      store32(smallerLink, candidate);
      smallerLink = node + GREATER;
      smallerLength = length;
      candidate = load32(smallerLink);
    } else {
      store32(greaterLink, candidate);
      greaterLink = node + SMALLER;
      greaterLength = length;
      candidate = load32(greaterLink);
    }
  }
  store32(smallerLink, 0);
  store32(greaterLink, 0);
  return next;
}

/** Writes at `first` the nearest match that is too short for the tree's hash, or whatever that grows to. @inline */
function findShort(position: Int, limit: Int, earliest: Int, first: Int): Int {
  const length = entry32(FINDER, HASH_LENGTH_CELL) - 1;
  const slot = entry32(FINDER, SHORT_TABLE_CELL) + 4 * hashAt(position, length, entry32(FINDER, SHORT_BITS_CELL));
  const candidate = load32(slot);
  // The input's last positions come again with the next span.
  if (position + length < limit) store32(slot, position);
  if (candidate < earliest) return first;
  const found = matchEnd(position, position - candidate, min(limit, position + length + 1)) - position;
  return found === length ? putMatch(first, length, position - candidate) : first;
}

/** Inserts `position` and writes its matches from `first` on. Returns their end. @inline */
function search(position: Int, end: Int, first: Int): Int {
  const reach = min(entry32(FINDER, WINDOW_SIZE_CELL), entry32(FINDER, NODE_MASK_CELL));
  const earliest = max(entry32(FINDER, OLDEST_CELL), position - reach);
  const limit = min(end, position + entry32(FINDER, SORT_LENGTH_CELL));
  let next = entry32(FINDER, SHORT_BITS_CELL) === 0 ? first : findShort(position, end, earliest, first);
  if (position + entry32(FINDER, HASH_LENGTH_CELL) <= end) next = insert(position, limit, earliest, first, next);
  const longest = lengthToBeat(first, next);
  if (longest >= entry32(FINDER, NICE_LENGTH_CELL) && position + longest > entry32(FINDER, CARRIED_END_CELL)) {
    const distance = load32(next - 4);
    carry(position, matchEnd(position + longest, distance, end), distance);
  }
  return next;
}

/**
 * Gathers the matches of the positions from `from` to `stop`, in an input that ends at `end`. It returns early, with
 * the position that is next, if there is no more room before the address `roomEnd`. History has its matches dropped.
 */
export function collect(from: Int, stop: Int, end: Int, roomEnd: Int): Int {
  const spanStart = load32(SPAN_START);
  const firstMatches = load32(FIRST_MATCHES);
  const matches = load32(MATCHES);
  const niceLength = entry32(FINDER, NICE_LENGTH_CELL);
  const mayLeap = entry32(FINDER, SORT_LENGTH_CELL) > niceLength;
  let first = matches + MATCH_SIZE * entry32(firstMatches, max(0, from - spanStart));
  let position = from;
  for (; position < stop && first + POSITION_ROOM <= roomEnd; position++) {
    const isLeaping =
      mayLeap &&
      entry32(FINDER, CARRIED_END_CELL) - position > niceLength &&
      position - entry32(FINDER, CARRIED_START_CELL) >= LEAP_DELAY &&
      (position - spanStart) % LEAP_STRIDE !== 0;
    let next = isLeaping ? first : search(position, end, first);
    if (position < spanStart) continue;
    const carried = min(entry32(FINDER, CARRIED_END_CELL) - position, entry32(FINDER, MAX_MATCH_CELL));
    if (carried > lengthToBeat(first, next)) next = putMatch(next, carried, entry32(FINDER, CARRIED_DISTANCE_CELL));
    first = next;
    setEntry32(firstMatches, position + 1 - spanStart, (first - matches) >> 3);
  }
  const hashable = end + 1 - entry32(FINDER, HASH_LENGTH_CELL);
  setEntry32(FINDER, INDEXED_CELL, max(entry32(FINDER, INDEXED_CELL), min(position, hashable)));
  return position;
}

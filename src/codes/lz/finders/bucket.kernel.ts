// The bucket finder. Its tables are the positions, then a tag byte for each, then a head byte for each bucket. A bucket
// is a ring that fills downwards, and its head says where the newest entry is.
import {
  COMPARED_BYTES,
  entry32,
  type Int,
  isBelow,
  leadingZeros,
  load8,
  loadLittle32,
  max,
  min,
  placesOfByte,
  setEntry32,
  store8,
  toInt,
  trailingZeros,
} from "../../../machine/operations.js";
import { matchEnd, matchStart, slidePositions } from "../base/matching.kernel.js";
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
  ENTRIES_CELL,
  HASH_SHIFT_CELL,
  HASHED_BYTES,
  HIGH_MASK_CELL,
  NEXT_OWN_CELL,
  noteDistance,
  REPEAT1_CELL,
  reachAt,
  repeatsAt,
  startRepeatAware,
} from "./repeat-aware.kernel.js";
import { hashAt, hashWords, tagOf } from "./tagged-table.kernel.js";

export const WORKSPACE_SIZE: Int = 0x200000;

const DEPTH_BITS_CELL: Int = NEXT_OWN_CELL;
const NICE_LENGTH_CELL: Int = NEXT_OWN_CELL + 1;
const LOOKAHEAD_CELL: Int = NEXT_OWN_CELL + 2;
/** The match that `findBetter` chose. */
const BEST_LENGTH_CELL: Int = NEXT_OWN_CELL + 3;
const BEST_DISTANCE_CELL: Int = NEXT_OWN_CELL + 4;
const HASH_LENGTH_CELL: Int = NEXT_OWN_CELL + 5;
/** 1 until the first bytes have been judged, if they are to be. */
const SUITS_HASH_CELL: Int = NEXT_OWN_CELL + 6;

/** The stride grows by one after every 2^this bytes without a match, to hurry through incompressible data. */
const STRIDE_SHIFT: Int = 8;

/** Of a longer match, only this many positions at each end are entered: the table has the same bytes already. */
const INDEXED_MARGIN: Int = 64;

/** The tags of so many entries are compared at a time. */
const GROUP_SIZE: Int = 32;

/** A search may look at a match's end once for so many entries of a bucket. */
const DEPTH_PER_TAIL_SEARCH: Int = 8;

/** A match's gain is about how many bits it saves: this for each byte, less the bits of its distance. */
const GAIN_PER_BYTE: Int = 4;
const NEW_DISTANCE_COST: Int = 4;

/** What a match must gain besides for each byte that it starts later, to pay for the literal. */
const DELAY_COST: Int = 3;

/** A match must gain more than this to be taken at all. */
const LEAST_GAIN: Int = -4;

const SAMPLE_LENGTH: Int = 256;

/** The bytes of table for 2^`hashBits` entries, in buckets of 2^`depthBits`. */
export function bucketTableSize(hashBits: Int, depthBits: Int): Int {
  return (5 << hashBits) + (1 << (hashBits - depthBits));
}

export function startBucket(
  finder: Int,
  hashBits: Int,
  hashLength: Int,
  depthBits: Int,
  niceLength: Int,
  lookahead: Int,
  suitsHash: boolean,
): void {
  startRepeatAware(finder, hashBits - depthBits, hashLength, 1 << hashBits, bucketTableSize(hashBits, depthBits));
  setEntry32(finder, DEPTH_BITS_CELL, depthBits);
  setEntry32(finder, HASH_LENGTH_CELL, hashLength);
  setEntry32(finder, SUITS_HASH_CELL, toInt(suitsHash));
  setEntry32(finder, NICE_LENGTH_CELL, niceLength);
  setEntry32(finder, LOOKAHEAD_CELL, lookahead);
}

export function slideBucket(finder: Int, amount: Int): void {
  slidePositions(finder + FINDER_SIZE, entry32(finder, ENTRIES_CELL), amount);
}

/** @inline */
function tagsOf(finder: Int): Int {
  return finder + FINDER_SIZE + 4 * entry32(finder, ENTRIES_CELL);
}

/** @inline */
function headsOf(finder: Int): Int {
  return finder + FINDER_SIZE + 5 * entry32(finder, ENTRIES_CELL);
}

/** Enters the positions up to `end`. */
function indexTo(finder: Int, end: Int): void {
  const tags = tagsOf(finder);
  const heads = headsOf(finder);
  const depthBits = entry32(finder, DEPTH_BITS_CELL);
  const shift = entry32(finder, HASH_SHIFT_CELL);
  const highMask = entry32(finder, HIGH_MASK_CELL);
  const ringMask = (1 << depthBits) - 1;
  let at = entry32(finder, INDEXED_CELL);
  for (; at < end; at++) {
    const word = loadLittle32(at);
    const bucket = hashWords(word, loadLittle32(at + 4) & highMask) >>> shift;
    const head = (load8(heads + bucket) - 1) & ringMask;
    const slot = (bucket << depthBits) | head;
    store8(heads + bucket, head);
    store8(tags + slot, tagOf(word));
    setEntry32(finder + FINDER_SIZE, slot, at);
  }
  setEntry32(finder, INDEXED_CELL, at);
}

/** Bit `n` is set if the tag at `tags + n` is `tag`, for `count` of them, up to 32. @inline */
function placesOfTag(tags: Int, count: Int, tag: Int): Int {
  let places = placesOfByte(tags, tag);
  for (let at = COMPARED_BYTES; at < count; at += COMPARED_BYTES) places |= placesOfByte(tags + at, tag) << at;
  return places & (-1 >>> (32 - count));
}

/** Bit `n` is set if the entry `n` after `slot` has `tag`, in the ring whose tags are at `row`. @inline */
function agesWithTag(row: Int, depth: Int, slot: Int, tag: Int): Int {
  const count = min(depth, GROUP_SIZE);
  const group = slot & -count;
  const places = placesOfTag(row + group, count, tag);
  const nextPlaces = depth > count ? placesOfTag(row + ((group + count) & (depth - 1)), count, tag) : places;
  return ((places >>> (slot - group)) | ((nextPlaces << 1) << (group + count - 1 - slot))) & (-1 >>> (32 - count));
}

/** @inline */
function keepBest(finder: Int, length: Int, distance: Int): void {
  setEntry32(finder, BEST_LENGTH_CELL, length);
  setEntry32(finder, BEST_DISTANCE_CELL, distance);
}

/** The gain of the match at a recent distance, which is kept, if that beats `toBeat`; if not, `toBeat`. @inline */
function tryRepeat(finder: Int, rank: Int, position: Int, word: Int, end: Int, toBeat: Int): Int {
  const distance = entry32(finder, REPEAT1_CELL + rank);
  if (loadLittle32(position - distance) !== word) return toBeat;
  const length = matchEnd(position + 4, distance, end) - position;
  const gain = length * GAIN_PER_BYTE - rank;
  if (gain <= toBeat) return toBeat;
  keepBest(finder, length, distance);
  return gain;
}

/** @inline */
function bucketAt(finder: Int, position: Int): Int {
  return hashAt(position, entry32(finder, HIGH_MASK_CELL)) >>> entry32(finder, HASH_SHIFT_CELL);
}

/**
 * As `tryRepeat`, for the distances at which the bytes at `key` have occurred. They are those of
 * `bucket`. It stops at a match that is `further` bytes more than nice.
 * @inline
 */
function tryBucket(finder: Int, bucket: Int, key: Int, position: Int, end: Int, further: Int, toBeat: Int): Int {
  const ringMask = (1 << entry32(finder, DEPTH_BITS_CELL)) - 1;
  const first = bucket << entry32(finder, DEPTH_BITS_CELL);
  const positions = finder + FINDER_SIZE + 4 * first;
  const head = load8(headsOf(finder) + bucket);
  const reach = reachAt(finder, position);
  const longEnough = min(entry32(finder, NICE_LENGTH_CELL) + further, end - position);
  let bestGain = toBeat;
  // No match of `beaten` bytes or fewer can win, so the four bytes that end just past it are compared first.
  let beaten = max(3, (bestGain + NEW_DISTANCE_COST) / GAIN_PER_BYTE);
  for (let age = 0; age <= ringMask; age += GROUP_SIZE) {
    const newest = (head + age) & ringMask;
    let ages = agesWithTag(tagsOf(finder) + first, ringMask + 1, newest, tagOf(loadLittle32(key)));
    for (; ages !== 0 && beaten < longEnough; ages &= ages - 1) {
      const distance = key - entry32(positions, (newest + trailingZeros(ages)) & ringMask);
      if (!isBelow(distance - 1, reach)) return bestGain;
      const probe = position + beaten - 3;
      if (!repeatsAt(probe, distance)) continue;
      const length = matchEnd(position, distance, end) - position;
      const gain = length * GAIN_PER_BYTE - (31 - leadingZeros(distance + 3)) - NEW_DISTANCE_COST;
      if (gain <= bestGain || length < 4) continue;
      bestGain = gain;
      beaten = length;
      keepBest(finder, length, distance);
    }
  }
  return bestGain;
}

/** Enters `position`. Keeps its best match and returns the gain if that beats `toBeat`; if not, returns `toBeat`. */
function findBetter(finder: Int, position: Int, end: Int, toBeat: Int): Int {
  const word = loadLittle32(position);
  const bucket = bucketAt(finder, position);
  const head = load8(headsOf(finder) + bucket);
  let bestGain = tryRepeat(finder, 0, position, word, end, toBeat);
  bestGain = tryRepeat(finder, 1, position, word, end, bestGain);
  bestGain = tryRepeat(finder, 2, position, word, end, bestGain);
  bestGain = tryBucket(finder, bucket, position, position, end, 0, bestGain);

  const depthBits = entry32(finder, DEPTH_BITS_CELL);
  const newHead = (head - 1) & ((1 << depthBits) - 1);
  const slot = (bucket << depthBits) | newHead;
  store8(headsOf(finder) + bucket, newHead);
  store8(tagsOf(finder) + slot, tagOf(word));
  setEntry32(finder + FINDER_SIZE, slot, position);
  setEntry32(finder, INDEXED_CELL, position + 1);
  return bestGain > toBeat ? findLonger(finder, position, end, bestGain, false) : toBeat;
}

/**
 * Looks for longer matches than the best at `position`, and returns the gain. They have the bytes that end in the first
 * one missed. Those are rarer than a match's first bytes, so their bucket reaches further back. Only if it
 * `isFinal` does the search go on beyond the nice length.
 */
function findLonger(finder: Int, position: Int, end: Int, gain: Int, isFinal: boolean): Int {
  let bestGain = gain;
  for (let left = 1 << entry32(finder, DEPTH_BITS_CELL); left > 0; left -= DEPTH_PER_TAIL_SEARCH) {
    const key = position + entry32(finder, BEST_LENGTH_CELL) + 1 - entry32(finder, HASH_LENGTH_CELL);
    if (key <= position) break;
    const longerGain = tryBucket(
      finder,
      bucketAt(finder, key),
      key,
      position,
      end,
      isFinal ? key - position : 0,
      bestGain,
    );
    if (longerGain === bestGain) break;
    bestGain = longerGain;
  }
  return bestGain;
}

/** Hashes only four bytes from now on, unless seven in eight of a sample are ASCII text, whose literals are cheap. */
function suitHashTo(finder: Int, start: Int, end: Int): void {
  // An odd step, so that the sample sees every byte of a 2-, 4- or 8-byte record.
  const step = ((end - start) / SAMPLE_LENGTH) | 1;
  let balance = 0;
  for (let at = start; at < end; at += step) balance += load8(at) >= 9 && load8(at) < 127 ? 1 : -7;
  setEntry32(finder, SUITS_HASH_CELL, 0);
  if (balance >= 0) return;
  setEntry32(finder, HASH_LENGTH_CELL, 4);
  setEntry32(finder, HIGH_MASK_CELL, 0);
}

/** Whether the best distance goes on from `position` for half its match's length. */
function resumes(finder: Int, position: Int, end: Int): boolean {
  const limit = min(end, position + entry32(finder, BEST_LENGTH_CELL) / 2);
  return matchEnd(position, entry32(finder, BEST_DISTANCE_CELL), limit) === limit;
}

export function parseBucket(finder: Int, start: Int, end: Int, first: Int): Int {
  const oldest = entry32(finder, OLDEST_CELL);
  const lookahead = entry32(finder, LOOKAHEAD_CELL);
  const last = end - HASHED_BYTES;
  if (entry32(finder, SUITS_HASH_CELL) === 1) suitHashTo(finder, oldest, end);
  indexTo(finder, min(start, last + 1));
  checkRepeats(finder, start);
  let sequence = first;
  let anchor = start - literalLengthOf(first);
  let lastMatchEnd = start;
  for (let position = max(start, oldest + 1); position <= last; ) {
    let gain = findBetter(finder, position, end, LEAST_GAIN);
    if (gain === LEAST_GAIN) {
      position += 1 + ((position - lastMatchEnd) >> STRIDE_SHIFT);
      continue;
    }
    for (let delay = 1; delay <= lookahead && position + delay <= last; delay++) {
      // A long match at a new distance may still lose to a repeated one, for which no table is searched.
      const isNice = entry32(finder, BEST_LENGTH_CELL) >= entry32(finder, NICE_LENGTH_CELL);
      if (isNice && entry32(finder, BEST_DISTANCE_CELL) === entry32(finder, REPEAT1_CELL)) break;
      const toBeat = gain + delay * DELAY_COST;
      const laterGain = findBetter(finder, position + delay, end, toBeat);
      if (laterGain === toBeat) continue;
      gain = laterGain;
      position += delay;
      delay = 0;
    }
    // A nice match that breaks off for good may be out of step with a period. One that resumes a byte on is cheap to keep.
    const length = entry32(finder, BEST_LENGTH_CELL);
    if (length >= entry32(finder, NICE_LENGTH_CELL) && !resumes(finder, position + length + 1, end))
      findLonger(finder, position, end, gain, true);
    const distance = entry32(finder, BEST_DISTANCE_CELL);
    const to = position + entry32(finder, BEST_LENGTH_CELL);
    const from = matchStart(position, distance, max(lastMatchEnd, oldest + distance));
    sequence = putSequence(sequence, from - anchor, to - from, distance);
    noteDistance(finder, distance);
    const stop = min(to, last + 1);
    if (stop - position > 2 * INDEXED_MARGIN) {
      indexTo(finder, position + INDEXED_MARGIN);
      setEntry32(finder, INDEXED_CELL, stop - INDEXED_MARGIN);
    }
    indexTo(finder, stop);
    position = anchor = lastMatchEnd = to;
  }
  setEntry32(finder, INDEXED_CELL, max(entry32(finder, INDEXED_CELL), last + 1));
  setLiteralLength(sequence, end - anchor);
  return sequence;
}

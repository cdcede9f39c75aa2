// SA-IS: Nong, Zhang and Chan, "Two Efficient Algorithms for Linear Time Suffix Array Construction", 2011.
//
// A suffix is of type S if it is smaller than the next one, and of type L if it is larger, as the last one is. An S
// after an L is a leftmost S, or LMS. The order of the LMS suffixes induces that of all the others. At most half of
// the suffixes are LMS, and they are sorted as those of a shorter text. A bucket is the suffixes with one first symbol.

import { type ByteSource, checkInteger, toBytes } from "../../bitio/arguments.js";
import { DecodeError } from "../../bitio/errors.js";
import { checkNumbers } from "../entropy/models/symbols.js";

/** Positions are int32. */
const MAX_LENGTH = 2 ** 31 - 1;

type Text = Uint8Array | Int32Array;

/**
 * Where each suffix of `data` starts, in their sorted order. A suffix comes before those that it is the start of.
 *
 * @example
 * suffixArray(new TextEncoder().encode("banana")); // Int32Array [5, 3, 1, 0, 4, 2]
 */
export function suffixArray(data: ByteSource): Int32Array {
  const bytes = toSortable(data);
  const suffixes = new Int32Array(bytes.length);
  sortSuffixes(bytes, 256, suffixes);
  return suffixes;
}

/** For each position, the rank of its suffix. Unless `suffixes` has each position once, that is a `DecodeError`. */
export function inverseSuffixArray(suffixes: ArrayLike<number>): Int32Array {
  checkNumbers("suffixes", suffixes, MAX_LENGTH);
  const ranks = new Int32Array(suffixes.length).fill(-1);
  for (let rank = 0; rank < ranks.length; rank++) {
    const position = suffixes[rank];
    if (typeof position !== "number" || ranks[position] !== -1) {
      throw new DecodeError("bad-permutation", `suffix ${position} is listed twice, or does not exist`, 32 * rank);
    }
    ranks[position] = rank;
  }
  return ranks;
}

/** The bytes of `data`, if an int32 can count them. */
export function toSortable(data: ByteSource): Uint8Array {
  const bytes = toBytes("data", data);
  checkInteger("data.byteLength", bytes.length, 0, MAX_LENGTH);
  return bytes;
}

/** Where each symbol's bucket starts, and last of all where they end. */
export function bucketBounds(text: Text, alphabetSize: number): Int32Array {
  const bounds = new Int32Array(alphabetSize + 1);
  for (let at = 0; at < text.length; at++) bounds[text[at] + 1]++;
  for (let symbol = 0; symbol < alphabetSize; symbol++) bounds[symbol + 1] += bounds[symbol];
  return bounds;
}

/** `suffixes` is as long as `text`, and holds zeros. */
function sortSuffixes(text: Text, alphabetSize: number, suffixes: Int32Array): void {
  if (text.length < 2) return;
  const bounds = bucketBounds(text, alphabetSize);
  const lms = findLms(text);
  if (lms.length > 1) {
    // From any order, inducing sorts the LMS suffixes as far as the next LMS. Their ranks by that are the shorter text.
    induce(text, bounds, lms, suffixes, false);
    const shorter = new Int32Array(lms.length);
    const rankCount = rankLmsSubstrings(text, lms, suffixes, shorter);
    const order = suffixes.subarray(0, lms.length);
    if (rankCount < lms.length) {
      sortSuffixes(shorter, rankCount, order.fill(0));
      for (let rank = 0; rank < order.length; rank++) order[rank] = lms[order[rank]];
    }
    lms.set(order);
    suffixes.fill(0);
  }
  induce(text, bounds, lms, suffixes, true);
}

/** The positions of the LMS suffixes, from left to right. */
function findLms(text: Text): Int32Array {
  const positions = new Int32Array((text.length >> 1) + 1);
  let free = positions.length - 1;
  // The types are too random to branch on, so each position is stored, and only an LMS one is kept.
  for (let at = text.length - 1, isS = 0; at > 0; at--) {
    const previousIsS = (text[at - 1] - text[at] - isS) >>> 31;
    positions[free] = at;
    free -= isS & ~previousIsS;
    isS = previousIsS;
  }
  return positions.subarray(free + 1);
}

/**
 * Puts `lms` at the ends of their buckets, and from them every suffix in its place. Without `keepAll`, only the LMS
 * suffixes remain, between zeros. On the way, a position is stored complemented if the suffix before it is of type S.
 */
function induce(text: Text, bounds: Int32Array, lms: Int32Array, suffixes: Int32Array, keepAll: boolean): void {
  const keep = keepAll ? -1 : 0;
  const cursors = bounds.slice(1);
  for (let index = lms.length - 1; index >= 0; index--) suffixes[--cursors[text[lms[index]]]] = lms[index];
  cursors.set(bounds.subarray(0, -1));
  induceL(text, cursors, suffixes, keep);
  cursors.set(bounds.subarray(1));
  induceS(text, cursors, suffixes, keep);
}

/** Goes up, and puts each L suffix at the head of its bucket when the suffix after it is met. */
function induceL(text: Text, heads: Int32Array, suffixes: Int32Array, keep: number): void {
  // The empty suffix is the smallest, and comes after the last.
  const last = text.length - 1;
  suffixes[heads[text[last]]++] = text[last - 1] < text[last] ? ~last : last;
  for (let rank = 0; rank <= last; rank++) {
    const next = suffixes[rank];
    if (next <= 0) continue;
    suffixes[rank] = next & keep;
    const at = next - 1;
    const symbol = text[at];
    suffixes[heads[symbol]++] = at > 0 ? at ^ ((text[at - 1] - symbol) >> 31) : 0;
  }
}

/** Goes down, and does the same for the S suffixes, at the tails. */
function induceS(text: Text, tails: Int32Array, suffixes: Int32Array, keep: number): void {
  for (let rank = text.length - 1; rank >= 0; rank--) {
    const next = ~suffixes[rank];
    if (next <= 0) continue;
    suffixes[rank] = next & keep;
    const at = next - 1;
    const symbol = text[at];
    suffixes[--tails[symbol]] = at > 0 ? at ^ ((text[at - 1] - symbol - 1) >> 31) : 0;
  }
}

/**
 * Moves the LMS positions in `suffixes` to its front. Gives each of `lms` the rank of the text from it to the next
 * one, and returns how many ranks differ.
 */
function rankLmsSubstrings(text: Text, lms: Int32Array, suffixes: Int32Array, ranks: Int32Array): number {
  const count = lms.length;
  for (let from = 0, to = 0; to < count; from++) {
    const position = suffixes[from];
    suffixes[to] = position;
    to += -position >>> 31;
  }
  // No two LMS positions are neighbours, so the rest has a note for each: first its length, then its rank.
  const notes = suffixes.subarray(count);
  for (let index = 1; index < count; index++) notes[lms[index - 1] >> 1] = lms[index] - lms[index - 1] + 1;
  // The last runs into the end of the text, and so equals no other.
  notes[lms[count - 1] >> 1] = 0;
  let rank = -1;
  for (let index = 0, previous = 0, previousLength = -1; index < count; index++) {
    const position = suffixes[index];
    const length = notes[position >> 1];
    let equal = 0;
    if (length === previousLength) while (equal < length && text[position + equal] === text[previous + equal]) equal++;
    if (length !== previousLength || equal < length) rank++;
    notes[position >> 1] = rank;
    previous = position;
    previousLength = length;
  }
  for (let index = 0; index < count; index++) ranks[index] = notes[lms[index] >> 1];
  return rank + 1;
}

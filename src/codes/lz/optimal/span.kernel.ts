// A span is the stretch of input whose matches are held. This is where they and their prices lie, for both parses.
import {
  choose,
  entry32,
  type Int,
  leadingZeros,
  load8,
  load32,
  max,
  min,
  type Real,
  realEntry,
} from "../../../machine/operations.js";

/** The most recent distances that a format may keep. */
export const MAX_RECENT: Int = 4;
/** The most origins that the forward parse keeps. */
export const MAX_ORIGINS: Int = 8;
export const ORIGIN_SIZE: Int = 16;
/** Longer runs of literals cost as much as this one. */
export const LONGEST_PRICED_RUN: Int = 1023;
export const DISTANCE_SLOTS: Int = 64;
/** Where a match's lengths are thinned, this many of the longest are weighed. */
export const LAST_LENGTHS: Int = 8;
/** The search goes on for this many positions into a long match before it leaps, as a better one may start there. */
export const LEAP_DELAY: Int = 4;

// A distance's price is found by `slotOf` the distance plus `SLOT_BIAS`, by the distance, or by the match's number.
export const BY_SLOT: Int = 0;
export const BY_DISTANCE: Int = 1;
export const BY_MATCH: Int = 2;

// Cells, which are set before each call. First the addresses of the span's arrays.

export const SPAN_START: Int = 0;
/** By position, and one more: the index of its first match. */
export const FIRST_MATCHES: Int = 4;
/** Pairs of length and distance. A position's lengths rise. */
export const MATCHES: Int = 8;
export const NODES: Int = 12;
export const LITERAL_PRICES: Int = 16;
export const LENGTH_PRICES: Int = 20;
export const REPEAT_LENGTH_PRICES: Int = 24;
export const DISTANCE_PRICES: Int = 28;

/** 1 if literals are priced by position, and 0 if by byte. */
export const IS_BY_POSITION: Int = 32;
/** What the prices of distances are indexed by: `BY_SLOT` or its like. */
export const DISTANCE_KEY: Int = 36;
export const SLOT_BIAS: Int = 40;
/** Longer matches cost as much as this one, and none is longer than `MAX_LENGTH`. */
export const LONGEST_PRICED: Int = 44;
export const MAX_LENGTH: Int = 48;
/** Of a match's lengths, only this many and the last few are weighed. */
export const FIRST_LENGTHS: Int = 52;
export const RECENT_COUNT: Int = 56;
/** 1 if a repeat goes to the front and also keeps its place, and 0 if it moves. */
export const IS_COPIED: Int = 60;
export const ORIGINS_KEPT: Int = 64;
/** The forward parse passes over the inside of a match this long. */
export const LEAP_LENGTH: Int = 68;

// What the forward parse keeps from one call to the next.

export const LEAP_START: Int = 72;
export const LEAP_END: Int = 76;
export const PAUSE_START: Int = 80;
export const PAUSE_END: Int = 84;
export const ORIGINS_END: Int = 88;
/** The price of all bytes so far as literals. */
export const LITERALS_PRICE: Int = 96;

// Prices and small tables.

/** A match that is beaten by more than this at its full length is not tried at the others. */
export const SLACK: Int = 104;
/** The recent distances, before a parse and after it. */
export const RECENT: Int = 112;
/** By rank for a repeat straight after a match, then for the latest distance less 1; then the same after literals. */
export const REPEAT_PRICES: Int = RECENT + 4 * MAX_RECENT;
export const REPEAT_KINDS: Int = MAX_RECENT + 1;
export const RUN_PRICES: Int = REPEAT_PRICES + 8 * 2 * REPEAT_KINDS;
export const ORIGINS: Int = RUN_PRICES + 8 * (LONGEST_PRICED_RUN + 1);

/** The finder's record, where the lasting state begins. The tree, the window and the span's arrays follow it. */
export const FINDER: Int = ORIGINS + ORIGIN_SIZE * (MAX_ORIGINS + 1);

export const MATCH_SIZE: Int = 8;

/** @inline */
export function firstMatchAt(position: Int): Int {
  return entry32(load32(FIRST_MATCHES), position - load32(SPAN_START));
}

/** @inline */
export function lengthOfMatch(match: Int): Int {
  return entry32(load32(MATCHES), 2 * match);
}

/** @inline */
export function distanceOfMatch(match: Int): Int {
  return entry32(load32(MATCHES), 2 * match + 1);
}

/** 0 to 3 have a slot each, and then each power of two has two: the distance codes of deflate and LZMA. @inline */
export function slotOf(value: Int): Int {
  const dropped = max(0, 30 - leadingZeros(value));
  return 2 * dropped + (value >> dropped);
}

/** The index of a literal's price. @inline */
function literalKey(position: Int): Int {
  return load32(IS_BY_POSITION) !== 0 ? position - load32(SPAN_START) : load8(position);
}

/** The index of a distance's price. @inline */
function distanceKey(match: Int, distance: Int): Int {
  const key = load32(DISTANCE_KEY);
  return key === BY_SLOT ? slotOf(distance + load32(SLOT_BIAS)) : choose(key === BY_MATCH, match, distance);
}

/** @inline */
export function literalPrice(position: Int): Real {
  return realEntry(load32(LITERAL_PRICES), literalKey(position));
}

/** @inline */
export function distancePrice(match: Int, distance: Int): Real {
  return realEntry(load32(DISTANCE_PRICES), distanceKey(match, distance));
}

/** @inline */
export function lengthPrice(prices: Int, length: Int): Real {
  return realEntry(prices, min(length, load32(LONGEST_PRICED)));
}

// The parse for prices that depend on what came before: on the recent distances, and on the run of literals. Each
// position keeps the cheapest way to end a match there. The best few of those so far are the origins: the places from
// which literals may lead up to the next match.
import {
  entry32,
  type Int,
  infinity,
  load32,
  loadLittle32,
  max,
  min,
  minus,
  plus,
  type Real,
  realEntry,
  setEntry32,
  setRealEntry,
  store32,
  toReal,
} from "../../../machine/operations.js";
import { matchEnd } from "../base/matching.kernel.js";
import {
  MIN_DISTANCE_CELL,
  MIN_MATCH_CELL,
  OLDEST_CELL,
  putSequence,
  SEQUENCE_SIZE,
  setLiteralLength,
  WINDOW_SIZE_CELL,
} from "../base/records.kernel.js";
import { forgetLeaps, isLeapt, planLeap, planPause } from "./leaps.kernel.js";
import {
  distanceOfMatch,
  distancePrice,
  FINDER,
  FIRST_LENGTHS,
  firstMatchAt,
  IS_COPIED,
  LAST_LENGTHS,
  LEAP_LENGTH,
  LENGTH_PRICES,
  LITERALS_PRICE,
  LONGEST_PRICED_RUN,
  lengthOfMatch,
  lengthPrice,
  literalPrice,
  MAX_LENGTH,
  MAX_RECENT,
  NODES,
  ORIGIN_SIZE,
  ORIGINS,
  ORIGINS_END,
  ORIGINS_KEPT,
  RECENT,
  RECENT_COUNT,
  REPEAT_KINDS,
  REPEAT_LENGTH_PRICES,
  REPEAT_PRICES,
  RUN_PRICES,
  SLACK,
} from "./span.kernel.js";

// A position's node has the least price of a parse whose last match ends there, that match, the node where the
// literals before it began, and the recent distances after it.
export const FORWARD_NODE_SIZE: Int = 40;
const LENGTH_CELL: Int = 2;
const DISTANCE_CELL: Int = 3;
const PREVIOUS_CELL: Int = 4;
const RECENT_CELL: Int = 5;

// An origin has its node's price less that of taking all bytes up to there as literals, its position, and its node.
const POSITION_CELL: Int = 2;
const NODE_CELL: Int = 3;

/** An origin this far back has mostly been leapt over, and its repeats count only if it is the cheapest. */
const STALE_RUN: Int = 64;

/** So many lengths are tried sooner than judged by the longest. */
const FEW_LENGTHS: Int = 2;

/** @inline */
function recentOf(node: Int, rank: Int): Int {
  return entry32(node, RECENT_CELL + rank);
}

/** What it costs to get from the start to a match at `position` by way of `origin`, less all bytes as literals. @inline */
function priceFrom(origin: Int, position: Int): Real {
  const run = min(position - entry32(origin, POSITION_CELL), LONGEST_PRICED_RUN);
  return plus(realEntry(origin, 0), realEntry(RUN_PRICES, run));
}

/** Whether some parse has a match end `ahead` of `node`. @inline */
function isReached(node: Int, ahead: Int): boolean {
  return realEntry(node + FORWARD_NODE_SIZE * ahead, 0) < infinity();
}

/** @inline */
function cheapestOrigin(position: Int, end: Int): Int {
  let cheapest = ORIGINS;
  let least = priceFrom(ORIGINS, position);
  for (let origin = ORIGINS + ORIGIN_SIZE; origin < end; origin += ORIGIN_SIZE) {
    const price = priceFrom(origin, position);
    if (price >= least) continue;
    least = price;
    cheapest = origin;
  }
  return cheapest;
}

/** @inline */
function putOrigin(origin: Int, price: Real, position: Int, node: Int): void {
  setRealEntry(origin, 0, price);
  setEntry32(origin, POSITION_CELL, position);
  setEntry32(origin, NODE_CELL, node);
}

/** Begins a parse of the bytes from `start` to `end`, which so many literals come before. */
export function beginForward(start: Int, end: Int, literals: Int): void {
  const first = load32(NODES);
  for (let node = first; node <= first + FORWARD_NODE_SIZE * (end - start); node += FORWARD_NODE_SIZE) {
    setRealEntry(node, 0, infinity());
  }
  for (let rank = 0; rank < MAX_RECENT; rank++) setEntry32(first, RECENT_CELL + rank, entry32(RECENT, rank));
  putOrigin(ORIGINS, toReal(0), start - literals, first);
  store32(ORIGINS_END, ORIGINS + ORIGIN_SIZE);
  setRealEntry(LITERALS_PRICE, 0, toReal(0));
  forgetLeaps();
}

/** Sets the recent distances of a node that no match can reach any more. @inline */
function settle(node: Int): void {
  const previous = entry32(node, PREVIOUS_CELL);
  const distance = entry32(node, DISTANCE_CELL);
  const hasLiterals = node - previous > FORWARD_NODE_SIZE * entry32(node, LENGTH_CELL);
  // A format that cannot repeat the latest distance straight after a match takes it as a new one.
  let isPlaced = distance === recentOf(previous, 0) && (hasLiterals || realEntry(REPEAT_PRICES, 0) < infinity());
  setEntry32(node, RECENT_CELL, distance);
  for (let rank = 1; rank < load32(RECENT_COUNT); rank++) {
    const same = recentOf(previous, rank);
    setEntry32(node, RECENT_CELL + rank, isPlaced ? same : recentOf(previous, rank - 1));
    isPlaced = isPlaced || (same === distance && load32(IS_COPIED) === 0);
  }
}

/** Offers the nodes after `node` a match at its position, of each length from `shortest` to `longest`. @inline */
function offer(node: Int, previous: Int, base: Real, prices: Int, shortest: Int, longest: Int, distance: Int): void {
  if (longest - shortest > FEW_LENGTHS) {
    const toBeat = plus(realEntry(node + FORWARD_NODE_SIZE * longest, 0), realEntry(SLACK, 0));
    if (plus(base, lengthPrice(prices, longest)) > toBeat) return;
  }
  const thinFrom = shortest + load32(FIRST_LENGTHS);
  for (let length = shortest; length <= longest; length++) {
    if (length === thinFrom) length = max(length, longest - LAST_LENGTHS + 1);
    const price = plus(base, lengthPrice(prices, length));
    const target = node + FORWARD_NODE_SIZE * length;
    if (price < realEntry(target, 0)) {
      setRealEntry(target, 0, price);
      setEntry32(target, LENGTH_CELL, length);
      setEntry32(target, DISTANCE_CELL, distance);
      setEntry32(target, PREVIOUS_CELL, previous);
    }
  }
}

/** Offers the matches at the recent distances of `origin`, which is `base` from the start. @inline */
function offerRepeats(position: Int, limit: Int, node: Int, origin: Int, base: Real): void {
  const previous = entry32(origin, NODE_CELL);
  const prices = REPEAT_PRICES + (position > entry32(origin, POSITION_CELL) ? 8 * REPEAT_KINDS : 0);
  const minMatch = entry32(FINDER, MIN_MATCH_CELL);
  const reach = min(position - entry32(FINDER, OLDEST_CELL), entry32(FINDER, WINDOW_SIZE_CELL));
  const word = loadLittle32(position);
  const ignoredBits = max(0, 32 - 8 * minMatch);
  const count = load32(RECENT_COUNT);
  for (let rank = 0; rank <= count; rank++) {
    const distance = rank < count ? recentOf(previous, rank) : recentOf(previous, 0) - 1;
    if (distance > reach || (word ^ loadLittle32(position - distance)) << ignoredBits !== 0) continue;
    const price = realEntry(prices, rank);
    if (price === infinity() || distance < entry32(FINDER, MIN_DISTANCE_CELL)) continue;
    const length = matchEnd(position, distance, limit) - position;
    offer(node, previous, plus(base, price), load32(REPEAT_LENGTH_PRICES), minMatch, length, distance);
    if (length >= load32(LEAP_LENGTH) && isReached(node, length)) planLeap(position, length);
    planPause(position, length);
  }
}

/** Offers the matches that the tree found. @inline */
function offerMatches(position: Int, limit: Int, node: Int, previous: Int, base: Real): void {
  let shortest = entry32(FINDER, MIN_MATCH_CELL);
  const lastMatch = firstMatchAt(position + 1);
  for (let match = firstMatchAt(position); match < lastMatch; match++) {
    const length = min(lengthOfMatch(match), limit - position);
    const distance = distanceOfMatch(match);
    const price = distancePrice(match, distance);
    if (price === infinity() || length < shortest) continue;
    offer(node, previous, plus(base, price), load32(LENGTH_PRICES), shortest, length, distance);
    shortest = length + 1;
  }
  if (shortest > load32(LEAP_LENGTH) && isReached(node, shortest - 1)) planLeap(position, shortest - 1);
}

/**
 * Drops an origin if the newest, which ends at `end`, is one too many. Of two with the same latest distance, the dearer
 * goes at once: they would mostly find the same repeats. Returns the new end. @inline
 */
function thinOrigins(position: Int, end: Int): Int {
  const newest = end - ORIGIN_SIZE;
  const latest = load32(RECENT_COUNT) > 0 ? recentOf(entry32(newest, NODE_CELL), 0) : 0;
  const newestPrice = priceFrom(newest, position);
  let dearest = newest;
  let highest = newestPrice;
  let isOver = newest === ORIGINS + ORIGIN_SIZE * load32(ORIGINS_KEPT);
  for (let origin = ORIGINS; origin < newest; origin += ORIGIN_SIZE) {
    const price = priceFrom(origin, position);
    if (recentOf(entry32(origin, NODE_CELL), 0) === latest) {
      dearest = price < newestPrice ? newest : origin;
      isOver = true;
      break;
    }
    if (price >= highest) {
      highest = price;
      dearest = origin;
    }
  }
  if (!isOver) return end;
  putOrigin(dearest, realEntry(newest, 0), entry32(newest, POSITION_CELL), entry32(newest, NODE_CELL));
  return newest;
}

/** Goes on from `from` to `stop`, in a parse from `start` to `end`. */
export function weighForward(from: Int, stop: Int, start: Int, end: Int): void {
  let literals = realEntry(LITERALS_PRICE, 0);
  let originsEnd = load32(ORIGINS_END);
  for (let position = from; position < stop; literals = plus(literals, literalPrice(position)), position++) {
    if (isLeapt(position)) continue;
    const node = load32(NODES) + FORWARD_NODE_SIZE * (position - start);
    const limit = position + min(end - position, load32(MAX_LENGTH));
    const isOrigin = isReached(node, 0);
    if (isOrigin) {
      settle(node);
      putOrigin(originsEnd, minus(realEntry(node, 0), literals), position, node);
      originsEnd += ORIGIN_SIZE;
    }
    const cheapest = cheapestOrigin(position, originsEnd);
    for (let origin = ORIGINS; origin < originsEnd && load32(RECENT_COUNT) > 0; origin += ORIGIN_SIZE) {
      if (position - entry32(origin, POSITION_CELL) >= STALE_RUN && origin !== cheapest) continue;
      offerRepeats(position, limit, node, origin, plus(priceFrom(origin, position), literals));
    }
    offerMatches(position, limit, node, entry32(cheapest, NODE_CELL), plus(priceFrom(cheapest, position), literals));
    if (isOrigin) originsEnd = thinOrigins(position + 1, originsEnd);
  }
  setRealEntry(LITERALS_PRICE, 0, literals);
  store32(ORIGINS_END, originsEnd);
}

/** The node where the cheapest parse of `length` bytes has its last match end. Trailing literals make no priced run. */
function lastNode(length: Int): Int {
  let last = load32(NODES) + FORWARD_NODE_SIZE * length;
  let least = minus(realEntry(last, 0), realEntry(LITERALS_PRICE, 0));
  if (least < infinity()) settle(last);
  for (let origin = ORIGINS; origin < load32(ORIGINS_END); origin += ORIGIN_SIZE) {
    if (realEntry(origin, 0) >= least) continue;
    least = realEntry(origin, 0);
    last = entry32(origin, NODE_CELL);
  }
  return last;
}

/** Writes the parse of `length` bytes as sequences from `first` on, and sets `RECENT`. Returns the open sequence. */
export function traceBack(length: Int, first: Int): Int {
  const nodes = load32(NODES);
  const last = lastNode(length);
  for (let rank = 0; rank < load32(RECENT_COUNT); rank++) setEntry32(RECENT, rank, recentOf(last, rank));
  let open = first;
  for (let node = last; node > nodes; node = entry32(node, PREVIOUS_CELL)) open += SEQUENCE_SIZE;
  setLiteralLength(open, length - (last - nodes) / FORWARD_NODE_SIZE);
  let sequence = open;
  for (let node = last; node > nodes; node = entry32(node, PREVIOUS_CELL)) {
    const matchLength = entry32(node, LENGTH_CELL);
    const literals = (node - entry32(node, PREVIOUS_CELL)) / FORWARD_NODE_SIZE - matchLength;
    sequence -= SEQUENCE_SIZE;
    putSequence(sequence, literals, matchLength, entry32(node, DISTANCE_CELL));
  }
  return open;
}

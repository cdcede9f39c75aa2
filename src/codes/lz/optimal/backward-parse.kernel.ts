// The cheapest parse where no price depends on what came before: each position's cheapest step, from the last back.
import {
  entry32,
  type Int,
  infinity,
  load32,
  max,
  min,
  plus,
  type Real,
  realEntry,
  setEntry32,
  setRealEntry,
  toReal,
} from "../../../machine/operations.js";
import { MIN_MATCH_CELL, putSequence, setLiteralLength } from "../base/records.kernel.js";
import { NICE_LENGTH_CELL } from "./binary-tree.kernel.js";
import {
  distanceOfMatch,
  distancePrice,
  FINDER,
  FIRST_LENGTHS,
  firstMatchAt,
  LAST_LENGTHS,
  LENGTH_PRICES,
  lengthOfMatch,
  lengthPrice,
  literalPrice,
  MAX_LENGTH,
  NODES,
} from "./span.kernel.js";

// A position's node has the least price from there to the end, and the first step of it. A distance of 0 is a literal.
export const BACKWARD_NODE_SIZE: Int = 16;
const LENGTH_CELL: Int = 2;
const DISTANCE_CELL: Int = 3;

/** @inline */
function priceToEnd(node: Int, ahead: Int): Real {
  return realEntry(node + BACKWARD_NODE_SIZE * ahead, 0);
}

/** Sets the nodes from `stop` back to `from`, of a parse from `start` to `end`. Those after `stop` are set. */
export function weighBackward(from: Int, stop: Int, start: Int, end: Int): void {
  const lengthPrices = load32(LENGTH_PRICES);
  let node = load32(NODES) + BACKWARD_NODE_SIZE * (stop - start);
  if (stop === end) setRealEntry(node, 0, toReal(0));
  let best = priceToEnd(node, 0);
  for (let position = stop - 1; position >= from; position--) {
    node -= BACKWARD_NODE_SIZE;
    best = plus(best, literalPrice(position));
    let bestLength = 1;
    let bestDistance = 0;
    let length = entry32(FINDER, MIN_MATCH_CELL);
    const lastMatch = firstMatchAt(position + 1);
    for (let match = firstMatchAt(position); match < lastMatch; match++) {
      let longest = min(lengthOfMatch(match), min(end - position, load32(MAX_LENGTH)));
      const distance = distanceOfMatch(match);
      const base = distancePrice(match, distance);
      if (base === infinity()) continue;
      if (longest >= entry32(FINDER, NICE_LENGTH_CELL)) {
        const price = plus(plus(base, lengthPrice(lengthPrices, longest)), priceToEnd(node, longest));
        if (price <= best) {
          best = price;
          bestLength = longest;
          bestDistance = distance;
        }
        if (price < infinity()) continue;
        longest = entry32(FINDER, NICE_LENGTH_CELL) - 1;
      }
      for (const thinFrom = length + load32(FIRST_LENGTHS); length <= longest; length++) {
        if (length === thinFrom) length = max(length, longest - LAST_LENGTHS + 1);
        const price = plus(plus(base, realEntry(lengthPrices, length)), priceToEnd(node, length));
        if (price <= best) {
          best = price;
          bestLength = length;
          bestDistance = distance;
        }
      }
    }
    setRealEntry(node, 0, best);
    setEntry32(node, LENGTH_CELL, bestLength);
    setEntry32(node, DISTANCE_CELL, bestDistance);
  }
}

/** Follows the steps over `length` bytes, and writes them as sequences from `first` on. Returns the open one. */
export function followSteps(length: Int, first: Int): Int {
  const end = load32(NODES) + BACKWARD_NODE_SIZE * length;
  let sequence = first;
  let literals = 0;
  for (let node = load32(NODES); node < end; node += BACKWARD_NODE_SIZE * entry32(node, LENGTH_CELL)) {
    if (entry32(node, DISTANCE_CELL) === 0) {
      literals++;
    } else {
      sequence = putSequence(sequence, literals, entry32(node, LENGTH_CELL), entry32(node, DISTANCE_CELL));
      literals = 0;
    }
  }
  setLiteralLength(sequence, literals);
  return sequence;
}

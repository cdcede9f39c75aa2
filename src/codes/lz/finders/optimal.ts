import { badNumber, checkInteger, mustBe, viewOf } from "../../../bitio/arguments.js";
import { MatchFinder, type MatchLimits } from "../match-finder.js";
import { bitsToHold, matchLength } from "../matching.js";
import type { Sequences } from "../sequences.js";
import { BinaryTree, MATCHES_PER_POSITION } from "./binary-tree.js";

/**
 * What a format pays for each choice, in bits or any other unit. A match costs its length plus its distance. No cost
 * is negative; `Infinity` forbids a length or a distance.
 */
export interface CostModel {
  /** The cost of `byte` as a literal. It must be finite. */
  literalCost(byte: number): number;
  /** The cost of a match's length, with whatever marks it as a match. */
  lengthCost(length: number): number;
  /** The cost of a match's distance. For each length, only the nearest match is weighed. */
  distanceCost(distance: number): number;
}

/** The options of an `OptimalMatchFinder`. */
export interface OptimalOptions extends MatchLimits {
  /** Asked afresh at each `find`, so it may learn from what came before. */
  costs: CostModel;
  /** The hash table has up to 2^`hashBits` entries, from 8 to 26. The default follows the window. */
  hashBits?: number;
  /** How many earlier positions the search at one position may try. The default is 64. */
  searchDepth?: number;
  /** A match this long ends the search, and is weighed only whole. From 3 to 4,096; the default is 258. */
  niceLength?: number;
}

/** The most bytes weighed at once, which bounds the memory. */
const SPAN = 0x80000;
const LAST_LENGTHS = 8;
const MAX_NICE_LENGTH = 4096;

function checkCost(name: string, cost: number): number {
  if (typeof cost === "number" && cost >= 0) return cost;
  throw badNumber(`the result of costs.${name}`, "a number from 0 up", cost);
}

/**
 * Finds the matches at every position, then the cheapest way through them under the caller's costs.
 *
 * @example
 * const costs = { literalCost: () => 9, lengthCost: () => 5, distanceCost: () => 12 }; // classic LZSS
 * const sequences = new OptimalMatchFinder({ costs, windowSize: 4096, maxMatch: 18 }).find(data);
 */
export class OptimalMatchFinder extends MatchFinder {
  /** @internal Of a match's lengths, only this many and the last few are weighed. Those between rarely win. */
  firstLengths = MAX_NICE_LENGTH;
  private readonly costs: CostModel;
  private readonly niceLength: number;
  private readonly tree: BinaryTree;
  private readonly literalCosts = new Float64Array(256);
  private readonly lengthCosts: Float64Array;
  /** The position that `collect` began at. The arrays below count from it. */
  private origin = 0;
  /** Pairs of length and distance, and where each position's pairs begin. */
  private matches: Int32Array = new Int32Array(0);
  private firstMatch: Int32Array = new Int32Array(0);
  /** For each position: the least cost from there to the end, and its first step. A length of 1 is a literal. */
  private costToEnd: Float64Array = new Float64Array(0);
  private stepLengths: Int32Array = new Int32Array(0);
  private stepDistances: Int32Array = new Int32Array(0);

  constructor(options: OptimalOptions) {
    super(options);
    const { windowSize, minMatch, maxMatch } = this;
    const { costs, hashBits, searchDepth = 64, niceLength = 258 } = options ?? {};
    for (const method of ["literalCost", "lengthCost", "distanceCost"] as const) {
      if (typeof costs?.[method] === "function") continue;
      throw new TypeError(mustBe(`costs.${method}`, "a function", costs?.[method]));
    }
    this.costs = costs;
    this.niceLength = Math.max(minMatch, checkInteger("niceLength", niceLength, 3, MAX_NICE_LENGTH));
    this.lengthCosts = new Float64Array(Math.min(this.niceLength, maxMatch) + 1);
    this.tree = new BinaryTree({
      windowSize,
      minMatch,
      hashBits: checkInteger("hashBits", hashBits ?? bitsToHold(2 * windowSize, 8, 22), 8, 26),
      searchDepth: checkInteger("searchDepth", searchDepth, 1, 65536),
    });
  }

  /** @internal */
  override clear(inputLength: number): void {
    this.tree.clear(inputLength);
  }

  /** @internal */
  override rebase(amount: number): void {
    this.tree.rebase(amount);
  }

  /** @internal */
  override parse(bytes: Uint8Array, view: DataView, start: number, end: number, sequences: Sequences): void {
    for (let from = start; from < end; from += SPAN) {
      const to = Math.min(end, from + SPAN);
      this.collect(view, from, to);
      this.choose(bytes, from, to, sequences);
    }
  }

  /** @internal The first half of `find`: gathers the matches, for `choose`. */
  collectOnly(bytes: Uint8Array, start: number, end: number): void {
    this.advance(start, end);
    this.collect(viewOf(bytes), start, end);
  }

  /** @internal Parses any part of the bytes whose matches were last gathered, under the costs as they are now. */
  choose(bytes: Uint8Array, start: number, end: number, sequences: Sequences): void {
    this.tabulateCosts(end - start);
    this.weigh(bytes, start - this.origin, end - this.origin);
    sequences.reserve(Math.ceil((end - start) / this.minMatch));
    const { stepLengths, stepDistances, origin } = this;
    const { literalLengths, matchLengths, distances } = sequences;
    let { count, trailingLiterals } = sequences;
    for (let at = start - origin; at < end - origin; at += stepLengths[at]) {
      if (stepLengths[at] === 1) {
        trailingLiterals++;
        continue;
      }
      literalLengths[count] = trailingLiterals;
      matchLengths[count] = stepLengths[at];
      distances[count++] = stepDistances[at];
      trailingLiterals = 0;
    }
    sequences.count = count;
    sequences.trailingLiterals = trailingLiterals;
  }

  private collect(view: DataView, start: number, end: number): void {
    this.makeRoom(end - start);
    this.origin = start;
    const { tree, maxMatch, firstMatch } = this;
    const niceLength = Math.min(this.niceLength, maxMatch);
    // The longest match so far. Carrying it from one position to the next keeps long repeats linear.
    let longDistance = 0;
    let longEnd = 0;
    let next = 0;
    let position = Math.min(this.indexed, start);
    for (; position + 3 <= end; position++) {
      // History is inserted, and its matches are dropped.
      const first = position > start ? next : 0;
      if (position >= start) firstMatch[position - start] = first;
      if (first + 2 * MATCHES_PER_POSITION + 2 > this.matches.length) this.growMatches();
      const { matches } = this;
      next = tree.insert(view, position, Math.min(end, position + niceLength), longDistance, longEnd, matches, first);
      if (next === first || matches[next - 2] < niceLength) continue;
      if (longEnd < position + niceLength) {
        longDistance = matches[next - 1];
        longEnd = position + niceLength;
      }
      longEnd += matchLength(view, longEnd - longDistance, longEnd, Math.min(end, position + maxMatch));
      if (longEnd - position === niceLength) continue;
      matches[next++] = longEnd - position;
      matches[next++] = longDistance;
    }
    this.indexed = position;
    firstMatch.fill(position > start ? next : 0, Math.max(0, position - start), end - start + 1);
  }

  /** Finds each position's cheapest step, from the last position to the first. */
  private weigh(bytes: Uint8Array, start: number, end: number): void {
    const { costs, literalCosts, lengthCosts, matches, firstMatch, costToEnd, stepLengths, stepDistances } = this;
    const { origin, minMatch, niceLength, firstLengths } = this;
    let best = 0;
    costToEnd[end] = 0;
    for (let at = end - 1; at >= start; at--) {
      best += literalCosts[bytes[origin + at]];
      let bestLength = 1;
      let bestDistance = 0;
      let length = minMatch;
      for (let match = firstMatch[at], stop = firstMatch[at + 1]; match < stop; match += 2) {
        let longest = Math.min(matches[match], end - at);
        const distance = matches[match + 1];
        const distanceCost = checkCost("distanceCost", costs.distanceCost(distance));
        const thinFrom = length + firstLengths;
        if (longest >= niceLength) {
          const cost = distanceCost + this.longCost(longest) + costToEnd[at + longest];
          if (cost <= best) {
            best = cost;
            bestLength = longest;
            bestDistance = distance;
          }
          if (cost < Infinity) continue;
          longest = niceLength - 1;
        }
        for (; length <= longest; length++) {
          if (length === thinFrom) length = Math.max(length, longest - LAST_LENGTHS + 1);
          const cost = distanceCost + lengthCosts[length] + costToEnd[at + length];
          if (cost <= best) {
            best = cost;
            bestLength = length;
            bestDistance = distance;
          }
        }
      }
      costToEnd[at] = best;
      stepLengths[at] = bestLength;
      stepDistances[at] = bestDistance;
    }
  }

  private longCost(length: number): number {
    return length === this.niceLength
      ? this.lengthCosts[length]
      : checkCost("lengthCost", this.costs.lengthCost(length));
  }

  private tabulateCosts(spanLength: number): void {
    const { costs, literalCosts, lengthCosts } = this;
    for (let byte = 0; byte < 256; byte++) {
      const cost = checkCost("literalCost", costs.literalCost(byte));
      if (cost === Infinity) throw badNumber("the result of costs.literalCost", "finite", cost);
      literalCosts[byte] = cost;
    }
    for (let length = this.minMatch; length <= Math.min(lengthCosts.length - 1, spanLength); length++) {
      lengthCosts[length] = checkCost("lengthCost", costs.lengthCost(length));
    }
  }

  private makeRoom(length: number): void {
    if (length < this.firstMatch.length) return;
    this.firstMatch = new Int32Array(length + 1);
    this.costToEnd = new Float64Array(length + 1);
    this.stepLengths = new Int32Array(length);
    this.stepDistances = new Int32Array(length);
  }

  private growMatches(): void {
    const larger = new Int32Array(Math.max(2 * this.matches.length, 2 * this.firstMatch.length, 256));
    larger.set(this.matches);
    this.matches = larger;
  }
}

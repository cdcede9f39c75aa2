import { checkInteger } from "../../../bitio/arguments.js";
import { bitsToHold } from "../base/matching.kernel.js";
import { Mirror } from "../base/mirror.js";
import type { Search, SearchLimits } from "../base/search.js";
import { MatchFinder, type MatchLimits } from "../match-finder.js";
import { type Functions, kernel } from "./greedy.compiled.js";

/** The options of a `GreedyMatchFinder`. */
export interface GreedyOptions extends MatchLimits {
  /** The hash table has up to 2^`hashBits` entries, from 8 to 26. The default is 16. */
  hashBits?: number;
}

/** @internal */
export function greedySearch(limits: SearchLimits, hashBits: number): Search<Functions> {
  const bitsFor = (inputLength: number): number => bitsToHold(inputLength, 6, hashBits - 2) + 2;
  return {
    limits,
    shortestMatch: Math.min(4, limits.maxMatch),
    slideUnit: 1,
    tableSize: (inputLength) => 4 << bitsFor(inputLength),
    start: (run, finder, inputLength) => run.startGreedy(finder, bitsFor(inputLength)),
    slide: (run, finder, amount) => run.slideGreedy(finder, amount),
    parse: (run, finder, start, end, sequence) => run.parseGreedy(finder, start, end, sequence),
  };
}

/**
 * The fastest finder: it takes any match of four bytes or more that it sees, after a few tries at a longer one.
 *
 * @example
 * const sequences = new GreedyMatchFinder({ windowSize: 65535, minMatch: 4 }).find(data);
 */
export class GreedyMatchFinder extends MatchFinder {
  constructor(options?: GreedyOptions) {
    super(options);
    this.mirror = new Mirror(kernel, greedySearch(this, checkInteger("hashBits", options?.hashBits ?? 16, 8, 26)));
  }
}

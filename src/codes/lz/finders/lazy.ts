import { checkInteger } from "../../../bitio/arguments.js";
import { bitsToHold } from "../base/matching.kernel.js";
import { Mirror } from "../base/mirror.js";
import type { Search, SearchLimits } from "../base/search.js";
import { MatchFinder, type MatchLimits } from "../match-finder.js";
import { type Functions, kernel } from "./lazy.compiled.js";
import { lazyTableSize, OVERHANG, REGION_LENGTH } from "./lazy.kernel.js";

/** The options of a `LazyMatchFinder`. */
export interface LazyOptions extends MatchLimits {
  /** The hash table has up to 2^`hashBits` entries, from 8 to 26. The default follows the window. */
  hashBits?: number;
  /** How many earlier positions a search may try, and one more for each byte that it gains. The default is 20. */
  searchDepth?: number;
  /** A match this long ends the search. The default is 128. */
  niceLength?: number;
  /** How many bytes later a better match may start, and still replace the one in hand: 0, 1 or 2, the default. */
  lookahead?: number;
}

type LazySettings = Required<Omit<LazyOptions, keyof MatchLimits>>;

/** @internal */
export function lazySearch(limits: SearchLimits, settings: LazySettings): Search<Omit<Functions, "lazyTableSize">> {
  const { hashBits, searchDepth, lookahead } = settings;
  const niceLength = Math.min(settings.niceLength, limits.maxMatch);
  const bitsFor = (inputLength: number): number => bitsToHold(inputLength, 6, hashBits - 2) + 2;
  const regionFor = (inputLength: number): number => Math.min(REGION_LENGTH, inputLength + OVERHANG);
  const ringBitsFor = (inputLength: number): number =>
    bitsToHold(Math.min(inputLength, limits.windowSize) + regionFor(inputLength) + OVERHANG, 8, 28);
  return {
    limits,
    shortestMatch: limits.minMatch,
    slideUnit: 1 << ringBitsFor(Infinity),
    tableSize: (inputLength) => lazyTableSize(bitsFor(inputLength), ringBitsFor(inputLength)),
    start: (run, finder, length) =>
      run.startLazy(
        finder,
        bitsFor(length),
        ringBitsFor(length),
        regionFor(length),
        searchDepth,
        niceLength,
        lookahead,
      ),
    slide: (run, finder, amount) => run.slideLazy(finder, amount),
    parse: (run, finder, start, end, sequence) => run.parseLazy(finder, start, end, sequence),
  };
}

/**
 * Follows hash chains, and puts a match off if a better one starts a little later. It expects entropy coding to
 * follow, and so passes over a short, distant match where the literals would be cheaper.
 *
 * @example
 * const sequences = new LazyMatchFinder({ windowSize: 1 << 20, searchDepth: 64 }).find(data);
 */
export class LazyMatchFinder extends MatchFinder {
  constructor(options?: LazyOptions) {
    super(options);
    const { hashBits, searchDepth = 20, niceLength = 128, lookahead = 2 } = options ?? {};
    const search = lazySearch(this, {
      hashBits: checkInteger("hashBits", hashBits ?? bitsToHold(2 * this.windowSize, 12, 22), 8, 26),
      searchDepth: checkInteger("searchDepth", searchDepth, 1, 65536),
      niceLength: checkInteger("niceLength", niceLength, 3, 65536),
      lookahead: checkInteger("lookahead", lookahead, 0, 2),
    });
    this.mirror = new Mirror(kernel, search);
  }
}

import { checkInteger, checkOptions, mustBe } from "../../../bitio/arguments.js";
import { bitsToHold } from "../base/matching.kernel.js";
import { Mirror } from "../base/mirror.js";
import type { Search, SearchLimits } from "../base/search.js";
import { MatchFinder, type MatchLimits } from "../match-finder.js";
import { Sequences } from "../sequences.js";
import { type Functions, kernel } from "./long-range.compiled.js";
import { BUCKET_BITS, LANDMARK_SIZE, ROLLED_BYTES } from "./long-range.kernel.js";

/** The options of a `LongRangeMatchFinder`. Its `windowSize` is 2^27 by default. */
export interface LongRangeOptions extends MatchLimits {
  /**
   * The table has up to 2^`hashBits` entries of eight bytes, from 8 to 24. The default is 22. Fewer entries than a
   * sixteenth of the input lie further apart, and miss more of the shorter matches.
   */
  hashBits?: number;
  /** Parses the bytes between the long matches, which are otherwise literals. It is this finder's alone from then on. */
  finder?: MatchFinder;
}

const DEFAULT_HASH_BITS = 22;

/** At the closest, one position in 2^this is entered. */
const LEAST_SPACING_BITS = 4;

/** History is entered in steps of this length, as an engine optimises a kernel only between calls. */
const INDEXING_STEP = 0x20000;

/** @internal */
export function longRangeSearch(limits: SearchLimits, hashBits: number = DEFAULT_HASH_BITS): Search<Functions> {
  const spanBitsFor = (inputLength: number): number =>
    bitsToHold(Math.min(inputLength, limits.windowSize), LEAST_SPACING_BITS + BUCKET_BITS + 1, 30);
  const bitsFor = (inputLength: number): number => Math.min(hashBits, spanBitsFor(inputLength) - LEAST_SPACING_BITS);
  return {
    limits,
    shortestMatch: ROLLED_BYTES,
    slideUnit: 1,
    tableSize: (inputLength) => LANDMARK_SIZE << bitsFor(inputLength),
    start: (run, finder, inputLength) =>
      run.startLongRange(finder, bitsFor(inputLength), spanBitsFor(inputLength) - bitsFor(inputLength)),
    slide: (run, finder, amount) => run.slideLongRange(finder, amount),
    parse(run, finder, start, end, sequence) {
      while (run.indexLongRange(finder, start, INDEXING_STEP) < start);
      return run.parseLongRange(finder, start, end, sequence);
    },
  };
}

/**
 * Finds matches of 32 bytes or more across up to 128 MiB, such as those between two versions of a file. It looks at few
 * positions, so give it another finder for the bytes in between.
 *
 * @example
 * const sequences = new LongRangeMatchFinder({ finder: new LazyMatchFinder() }).find(oldThenNew, oldLength);
 */
export class LongRangeMatchFinder extends MatchFinder {
  private readonly between: MatchFinder | undefined;

  constructor(options?: LongRangeOptions) {
    const { windowSize = 2 ** 27, hashBits = DEFAULT_HASH_BITS, finder } = checkOptions(options);
    super({ ...options, windowSize });
    if (finder !== undefined) {
      if (!(finder instanceof MatchFinder)) throw new TypeError(mustBe("finder", "a MatchFinder", finder));
      checkInteger("finder.windowSize", finder.windowSize, 1, windowSize);
    }
    this.between = finder;
    this.mirror = new Mirror(kernel, longRangeSearch(this, checkInteger("hashBits", hashBits, 8, 24)));
  }

  /** @internal */
  override parse(bytes: Uint8Array, view: DataView, start: number, end: number, sequences: Sequences): void {
    const { between } = this;
    const long = between ? new Sequences() : sequences;
    super.parse(bytes, view, start, end, long);
    if (!between) return;
    let at = start;
    for (let index = 0; index < long.count; index++) {
      const gapEnd = at + long.literalLengths[index];
      if (gapEnd > at) between.find(bytes, at, gapEnd, sequences);
      sequences.addMatch(long.matchLengths[index], long.distances[index]);
      at = gapEnd + long.matchLengths[index];
    }
    between.find(bytes, at, end, sequences);
  }

  /** @internal */
  override clear(inputLength: number): void {
    super.clear(inputLength);
    this.between?.reset(inputLength);
  }

  /** @internal */
  override rebase(amount: number): void {
    super.rebase(amount);
    this.between?.slide(amount);
  }
}

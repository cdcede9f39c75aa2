import { checkChoice, checkInteger } from "../../../bitio/arguments.js";
import { Mirror } from "../base/mirror.js";
import type { Search, SearchLimits } from "../base/search.js";
import { type Functions, kernel } from "./bucket.compiled.js";
import { bucketTableSize } from "./bucket.kernel.js";
import { RepeatAwareMatchFinder, type RepeatAwareOptions, tableBitsFor } from "./repeat-aware.js";

/** The options of a `BucketMatchFinder`. */
export interface BucketOptions extends RepeatAwareOptions {
  /** How many earlier positions are kept and tried for each hash: a power of 2 from 4 to 128. The default is 16. */
  searchDepth?: number;
  /** A match this long ends the search of its bucket, from 4 to 1,024. The default is 128. */
  niceLength?: number;
  /** How many bytes further a better match is looked for before one is taken: 0, 1 or 2. The default is 1. */
  lookahead?: number;
}

type BucketSettings = Required<
  Pick<BucketOptions, "hashBits" | "hashLength" | "searchDepth" | "niceLength" | "lookahead">
>;

/** @internal With `suitsHash`, it hashes four bytes in an input that does not start as text. */
export function bucketSearch(
  limits: SearchLimits,
  settings: BucketSettings,
  suitsHash: boolean = false,
): Search<Omit<Functions, "bucketTableSize">> {
  const { hashBits, hashLength, searchDepth, niceLength, lookahead } = settings;
  const depthBits = 31 - Math.clz32(searchDepth);
  const bitsFor = (inputLength: number): number => tableBitsFor(inputLength, hashBits);
  return {
    limits,
    shortestMatch: 4,
    slideUnit: 1,
    tableSize: (inputLength) => bucketTableSize(bitsFor(inputLength), depthBits),
    start: (run, finder, inputLength) =>
      run.startBucket(finder, bitsFor(inputLength), hashLength, depthBits, niceLength, lookahead, suitsHash),
    slide: (run, finder, amount) => run.slideBucket(finder, amount),
    parse: (run, finder, start, end, sequence) => run.parseBucket(finder, start, end, sequence),
  };
}

/**
 * A thorough finder for large windows. The latest positions of each hash lie side by side, so a search reads one
 * stretch of memory where a hash chain would hop. It weighs length against distance, and favours recent distances.
 *
 * @example
 * const sequences = new BucketMatchFinder({ windowSize: 1 << 22, hashBits: 20, lookahead: 2 }).find(data);
 */
export class BucketMatchFinder extends RepeatAwareMatchFinder {
  constructor(options?: BucketOptions) {
    super(options);
    const searchDepth = checkChoice("searchDepth", options?.searchDepth ?? 16, [4, 8, 16, 32, 64, 128]);
    const niceLength = checkInteger("niceLength", options?.niceLength ?? 128, 4, 1024);
    const lookahead = checkInteger("lookahead", options?.lookahead ?? 1, 0, 2);
    this.mirror = new Mirror(kernel, bucketSearch(this, { ...this.hashing, searchDepth, niceLength, lookahead }));
  }
}

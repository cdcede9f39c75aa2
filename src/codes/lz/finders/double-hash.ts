import { Mirror } from "../base/mirror.js";
import type { Search, SearchLimits } from "../base/search.js";
import { type Functions, kernel } from "./double-hash.compiled.js";
import { type Hashing, RepeatAwareMatchFinder, type RepeatAwareOptions, tableBitsFor } from "./repeat-aware.js";

/** @internal */
export function doubleHashSearch(limits: SearchLimits, { hashBits, hashLength }: Hashing): Search<Functions> {
  const bitsFor = (inputLength: number): number => tableBitsFor(inputLength, hashBits);
  const entriesFor = (inputLength: number): number => 3 << (bitsFor(inputLength) - 1);
  return {
    limits,
    shortestMatch: 4,
    slideUnit: 1,
    tableSize: (inputLength) => 4 * entriesFor(inputLength),
    start: (run, finder, inputLength) =>
      run.startTagged(finder, bitsFor(inputLength), hashLength, entriesFor(inputLength)),
    slide: (run, finder, amount) => run.slideTagged(finder, amount),
    parse: (run, finder, start, end, sequence) => run.parseDoubleHash(finder, start, end, sequence),
  };
}

/**
 * A fast finder with two tables: one of eight-byte hashes, whose match it prefers, and one half as large of
 * `hashLength`-byte hashes. It tries the latest distance before either.
 *
 * @example
 * const sequences = new DoubleHashMatchFinder({ windowSize: 1 << 21, hashBits: 17 }).find(data);
 */
export class DoubleHashMatchFinder extends RepeatAwareMatchFinder {
  /** Makes no tables until the first input. */
  constructor(options?: RepeatAwareOptions) {
    super(options);
    this.mirror = new Mirror(kernel, doubleHashSearch(this, this.hashing));
  }
}

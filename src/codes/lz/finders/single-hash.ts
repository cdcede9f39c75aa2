import { Mirror } from "../base/mirror.js";
import type { Search, SearchLimits } from "../base/search.js";
import { type Hashing, RepeatAwareMatchFinder, type RepeatAwareOptions, tableBitsFor } from "./repeat-aware.js";
import { type Functions, kernel } from "./single-hash.compiled.js";

/** @internal */
export function singleHashSearch(
  limits: SearchLimits,
  { hashBits, hashLength }: Hashing,
  skip: number = 0,
): Search<Functions> {
  const bitsFor = (inputLength: number): number => tableBitsFor(inputLength, hashBits);
  const entriesFor = (inputLength: number): number => 1 << bitsFor(inputLength);
  return {
    limits,
    shortestMatch: 4,
    slideUnit: 1,
    tableSize: (inputLength) => 4 * entriesFor(inputLength),
    start: (run, finder, inputLength) =>
      run.startTagged(finder, bitsFor(inputLength), hashLength, entriesFor(inputLength)),
    slide: (run, finder, amount) => run.slideTagged(finder, amount),
    parse: (run, finder, start, end, sequence) => run.parseSingleHash(finder, start, end, sequence, skip),
  };
}

/**
 * The fastest finder that knows of repeated distances: it tries the latest distance, then one earlier position.
 *
 * @example
 * const sequences = new SingleHashMatchFinder({ windowSize: 1 << 20, hashLength: 6 }).find(data);
 */
export class SingleHashMatchFinder extends RepeatAwareMatchFinder {
  /** Makes no tables until the first input. */
  constructor(options?: RepeatAwareOptions) {
    super(options);
    this.mirror = new Mirror(kernel, singleHashSearch(this, this.hashing));
  }
}

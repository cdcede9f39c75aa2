import { checkInteger } from "../../../bitio/arguments.js";
import { bitsToHold } from "../base/matching.kernel.js";
import { MatchFinder, type MatchLimits } from "../match-finder.js";
import { MAX_TAGGED_DISTANCE } from "./tagged-table.kernel.js";

/** The options of the finders that try recent distances first. Their `windowSize` must be under 2^24. */
export interface RepeatAwareOptions extends MatchLimits {
  /** The main table has up to 2^`hashBits` entries of four bytes, from 8 to 24. The default is 16. */
  hashBits?: number;
  /** How many bytes are hashed, from 4 to 8. More gives fewer and longer matches, sooner. The default is 5. */
  hashLength?: number;
}

/** @internal */
export interface Hashing {
  readonly hashBits: number;
  readonly hashLength: number;
}

/** @internal The bits of a main table with two entries for each byte of the input, or else `hashBits`. */
export function tableBitsFor(inputLength: number, hashBits: number): number {
  return bitsToHold(inputLength, 7, hashBits - 1) + 1;
}

/**
 * A finder for formats such as zstd and LZMA, in which a recently used distance is cheap to use again. It tries those
 * distances before its tables, and reports them as ordinary distances.
 */
export abstract class RepeatAwareMatchFinder extends MatchFinder {
  /** @internal */
  readonly hashing: Hashing;

  /** @internal */
  constructor(options: RepeatAwareOptions | undefined) {
    super(options);
    checkInteger("windowSize", this.windowSize, 1, MAX_TAGGED_DISTANCE);
    this.hashing = {
      hashBits: checkInteger("hashBits", options?.hashBits ?? 16, 8, 24),
      hashLength: checkInteger("hashLength", options?.hashLength ?? 5, 4, 8),
    };
  }
}

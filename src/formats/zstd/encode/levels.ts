import { BucketMatchFinder } from "../../../codes/lz/finders/bucket.js";
import { DoubleHashMatchFinder } from "../../../codes/lz/finders/double-hash.js";
import type { RepeatAwareMatchFinder } from "../../../codes/lz/finders/repeat-aware.js";
import { SingleHashMatchFinder } from "../../../codes/lz/finders/single-hash.js";

export const DEFAULT_LEVEL = 3;

export interface Level {
  readonly windowBits: number;
  readonly hashBits: number;
  readonly hashLength: number;
  /** 1 and 2 are the finders with that many tables. More is the bucket finder's `searchDepth`. */
  readonly candidates: number;
  readonly lookahead?: number;
  /** How many bytes lie between the places where a block may end. */
  readonly stretch: number;
}

/** From level 1. */
export const LEVELS: readonly Level[] = [
  { windowBits: 20, hashBits: 15, hashLength: 6, candidates: 1, stretch: 32768 },
  { windowBits: 20, hashBits: 17, hashLength: 6, candidates: 1, stretch: 16384 },
  { windowBits: 21, hashBits: 17, hashLength: 5, candidates: 2, stretch: 16384 },
  { windowBits: 21, hashBits: 18, hashLength: 5, candidates: 2, stretch: 8192 },
  { windowBits: 21, hashBits: 18, hashLength: 5, candidates: 4, lookahead: 1, stretch: 8192 },
  { windowBits: 21, hashBits: 19, hashLength: 5, candidates: 8, lookahead: 1, stretch: 8192 },
  { windowBits: 22, hashBits: 20, hashLength: 5, candidates: 16, lookahead: 1, stretch: 8192 },
  { windowBits: 22, hashBits: 20, hashLength: 5, candidates: 16, lookahead: 2, stretch: 4096 },
  { windowBits: 22, hashBits: 21, hashLength: 5, candidates: 32, lookahead: 2, stretch: 4096 },
];

/** Up to this length distances are short, and so shorter matches pay. */
export const SHORT_INPUT = 32768;

export function newFinder(level: Level, windowSize: number, isShort: boolean): RepeatAwareMatchFinder {
  const { hashBits, candidates, lookahead } = level;
  const options = { windowSize, minMatch: 4, hashBits, hashLength: level.hashLength - (isShort ? 1 : 0) };
  if (candidates === 1) return new SingleHashMatchFinder(options);
  if (candidates === 2) return new DoubleHashMatchFinder(options);
  return new BucketMatchFinder({ ...options, searchDepth: candidates, lookahead });
}

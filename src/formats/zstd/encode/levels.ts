import type { Search, SearchLimits } from "../../../codes/lz/base/search.js";
import { bucketSearch } from "../../../codes/lz/finders/bucket.js";
import { doubleHashSearch } from "../../../codes/lz/finders/double-hash.js";
import { singleHashSearch } from "../../../codes/lz/finders/single-hash.js";
import type { BlockEffort } from "./blocks.js";
import type { Functions } from "./encode.compiled.js";

/** libzstd's range. */
export const MIN_LEVEL = -131072;
export const MAX_LEVEL = 22;

const DEFAULT_LEVEL = 3;

export interface Level extends BlockEffort {
  readonly windowBits: number;
  readonly hashBits: number;
  /** For short, middling and long inputs. In a short one distances are short, and so shorter matches pay. */
  readonly hashLengths: readonly [number, number, number];
  /** 1 and 2 are the finders with that many tables. More is the bucket finder's `searchDepth`. */
  readonly candidates: number;
  readonly lookahead?: number;
  readonly niceLength?: number;
  /** Whether the hash length holds only for text, and is 4 for other data. */
  readonly suitsHash?: boolean;
  /** How many positions the single-hash finder passes over after each two that it tries. */
  readonly skip?: number;
}

/** From level 1, up to those of optimal/levels.ts. */
// biome-ignore format: a table
const LEVELS: readonly Level[] = [
  { windowBits: 20, hashBits: 15, hashLengths: [5, 6, 7], candidates: 1, stretch: 32768 },
  { windowBits: 20, hashBits: 17, hashLengths: [5, 6, 6], candidates: 1, stretch: 16384 },
  { windowBits: 21, hashBits: 17, hashLengths: [4, 4, 5], candidates: 2, stretch: 16384 },
  { windowBits: 21, hashBits: 18, hashLengths: [4, 5, 5], candidates: 2, stretch: 8192 },
  { windowBits: 21, hashBits: 18, hashLengths: [4, 5, 5], candidates: 4, lookahead: 1, stretch: 8192 },
  { windowBits: 21, hashBits: 19, hashLengths: [4, 5, 5], candidates: 8, lookahead: 1, stretch: 8192 },
  { windowBits: 22, hashBits: 20, hashLengths: [4, 4, 5], candidates: 16, lookahead: 1, stretch: 8192 },
  { windowBits: 22, hashBits: 20, hashLengths: [4, 4, 5], candidates: 16, lookahead: 2, stretch: 4096 },
  { windowBits: 22, hashBits: 21, hashLengths: [4, 4, 5], candidates: 32, lookahead: 2, stretch: 4096 },
  { windowBits: 22, hashBits: 21, hashLengths: [4, 4, 5], candidates: 64, lookahead: 2, stretch: 4096, suitsHash: true },
  { windowBits: 22, hashBits: 21, hashLengths: [4, 4, 5], candidates: 128, lookahead: 2, stretch: 4096, suitsHash: true },
  { windowBits: 23, hashBits: 22, hashLengths: [4, 4, 5], candidates: 128, lookahead: 2, stretch: 4096, niceLength: 512, suitsHash: true },
];

/** The settings of any level from `MIN_LEVEL` to `MAX_LEVEL`. */
export function levelOf(level: number): Level {
  if (level >= 0) return LEVELS[Math.min(level || DEFAULT_LEVEL, LEVELS.length) - 1];
  return {
    windowBits: 19,
    hashBits: 14,
    hashLengths: [6, 6, 6],
    candidates: 1,
    skip: -level - 1,
    stretch: 131072,
    rawLiterals: true,
  };
}

const SHORT_INPUT = 0x8000;
const MIDDLING_INPUT = 0x40000;

export function searchOf(level: Level, limits: SearchLimits, inputLength: number): Search<Functions> {
  const { candidates, lookahead = 0, niceLength = 128, skip } = level;
  const hashBits = Math.min(level.hashBits, 32 - Math.clz32(limits.windowSize));
  const hashLength = level.hashLengths[inputLength <= SHORT_INPUT ? 0 : inputLength <= MIDDLING_INPUT ? 1 : 2];
  if (candidates === 1) return singleHashSearch(limits, { hashBits, hashLength }, skip);
  if (candidates === 2) return doubleHashSearch(limits, { hashBits, hashLength });
  return bucketSearch(
    limits,
    { hashBits, hashLength, searchDepth: candidates, lookahead, niceLength },
    level.suitsHash,
  );
}

import type { ParserEffort } from "../../../../codes/lz/optimal/parser.js";

export const FIRST_OPTIMAL_LEVEL = 13;

/** A level that runs the optimal parser. */
export interface OptimalLevel extends Omit<ParserEffort, "spanLength" | "hashBits" | "hashLength"> {
  readonly windowBits: number;
  /** From so many guesses at the prices, the first chunk takes the one that does best on a sample. */
  readonly guesses: number;
  /** The most times that a block is parsed again under its own prices. */
  readonly passes: number;
  /** It is parsed again only while that saves one byte in this many. */
  readonly patience: number;
}

/** From `FIRST_OPTIMAL_LEVEL`. The windows are libzstd's. */
// biome-ignore format: a table
const LEVELS: readonly OptimalLevel[] = [
  { windowBits: 22, treeBits: 22, searchDepth: 8, niceLength: 64, firstLengths: 4, origins: 1, guesses: 1, passes: 1, patience: 30 },
  { windowBits: 22, treeBits: 22, searchDepth: 12, niceLength: 64, firstLengths: 4, origins: 1, guesses: 1, passes: 1, patience: 30 },
  { windowBits: 22, treeBits: 22, searchDepth: 16, niceLength: 96, firstLengths: 4, origins: 1, guesses: 1, passes: 1, patience: 50 },
  { windowBits: 22, treeBits: 22, searchDepth: 24, niceLength: 96, firstLengths: 4, origins: 1, guesses: 1, passes: 1, patience: 100 },
  { windowBits: 23, treeBits: 23, searchDepth: 32, niceLength: 128, firstLengths: 8, origins: 1, guesses: 2, passes: 2, patience: 100 },
  { windowBits: 23, treeBits: 23, searchDepth: 64, niceLength: 192, firstLengths: 8, origins: 2, guesses: 3, passes: 2, patience: 100 },
  { windowBits: 23, treeBits: 23, searchDepth: 128, niceLength: 256, firstLengths: 8, origins: 2, guesses: 3, passes: 3, patience: 300 },
  { windowBits: 25, treeBits: 24, searchDepth: 128, niceLength: 256, firstLengths: 16, origins: 3, guesses: 3, passes: 4, patience: 500 },
  { windowBits: 26, treeBits: 25, searchDepth: 256, niceLength: 512, firstLengths: 32, origins: 4, guesses: 3, passes: 6, patience: 1000 },
  { windowBits: 27, treeBits: 26, searchDepth: 512, niceLength: 999, firstLengths: 64, origins: 8, guesses: 3, passes: 10, patience: 10000 },
];

export function optimalLevelOf(level: number): OptimalLevel {
  return LEVELS[level - FIRST_OPTIMAL_LEVEL];
}

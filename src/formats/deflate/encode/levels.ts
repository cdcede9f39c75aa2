import { greedySearch } from "../../../codes/lz/finders/greedy.js";
import { lazySearch } from "../../../codes/lz/finders/lazy.js";
import { MAX_MATCH, MAX_STORED_LENGTH, MIN_MATCH } from "../syntax/constants.js";
import { type ChunkEncoder, OnePassEncoder, type StreamPlan } from "./chunks.js";
import { type OptimalEffort, OptimalEncoder } from "./optimal/chunks.js";

export const DEFAULT_LEVEL = 6;
export const MAX_LEVEL = 12;
const FIRST_OPTIMAL_LEVEL = 10;

/** How much input is compressed at a time: whole stored blocks, so that incompressible data grows least. */
export function chunkSizeOf(level: number): number {
  return (level < FIRST_OPTIMAL_LEVEL ? 4 : 8) * MAX_STORED_LENGTH;
}

/** Levels 2 to 9. No search ends at a match that is merely long: that saves no time, and loses much on long repeats. */
const LAZY_EFFORTS = [
  { searchDepth: 2, segmentLength: 4096 },
  { searchDepth: 4, segmentLength: 4096 },
  { searchDepth: 7, segmentLength: 2048 },
  { searchDepth: 12, segmentLength: 2048 },
  { searchDepth: 24, segmentLength: 2048 },
  { searchDepth: 48, segmentLength: 1024 },
  { searchDepth: 128, segmentLength: 512 },
  { searchDepth: 512, segmentLength: 512 },
];

/** Levels 10 to 12. `quickDepth` is that of the lazy parse that they start from. */
const OPTIMAL_EFFORTS: (OptimalEffort & { quickDepth: number })[] = [
  { quickDepth: 24, searchDepth: 32, niceLength: 128, rounds: 1, passes: 1, smoothings: 1 },
  { quickDepth: 48, searchDepth: 64, niceLength: 258, rounds: 1, passes: 2, smoothings: 4 },
  { quickDepth: 128, searchDepth: 256, niceLength: 258, rounds: 2, passes: 2, smoothings: 16 },
];

const HASH_BITS = 16;

/** For level 1 or more. */
export function makeChunkEncoder(level: number, windowSize: number, plan: StreamPlan): ChunkEncoder {
  const limits = { windowSize, minMatch: MIN_MATCH, maxMatch: MAX_MATCH, minDistance: 1 };
  if (level === 1) return new OnePassEncoder(greedySearch(limits, HASH_BITS), 4096, plan);
  const lazy = (searchDepth: number) =>
    lazySearch(limits, { hashBits: HASH_BITS, searchDepth, niceLength: MAX_MATCH, lookahead: 2 });
  if (level < FIRST_OPTIMAL_LEVEL) {
    const { searchDepth, segmentLength } = LAZY_EFFORTS[level - 2];
    return new OnePassEncoder(lazy(searchDepth), segmentLength, plan);
  }
  const effort = OPTIMAL_EFFORTS[level - FIRST_OPTIMAL_LEVEL];
  return new OptimalEncoder(lazy(effort.quickDepth), effort, plan);
}

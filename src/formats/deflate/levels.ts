import { GreedyMatchFinder } from "../../codes/lz/greedy.js";
import { LazyMatchFinder } from "../../codes/lz/lazy.js";
import { type Compressor, OnePassCompressor } from "./compressor.js";
import { OptimalCompressor } from "./optimal-compressor.js";
import { MAX_MATCH, MAX_STORED_LENGTH, MIN_MATCH } from "./symbols.js";

export const DEFAULT_LEVEL = 6;
export const MAX_LEVEL = 12;
const FIRST_OPTIMAL_LEVEL = 10;

/** How much input is compressed at a time: whole stored blocks, so that incompressible data grows least. */
export function chunkSizeOf(level: number): number {
  return (level < FIRST_OPTIMAL_LEVEL ? 4 : 8) * MAX_STORED_LENGTH;
}

function makeCompressor(level: number, windowSize: number): Compressor {
  const limits = { windowSize, minMatch: MIN_MATCH, maxMatch: MAX_MATCH };
  if (level === 1) return new OnePassCompressor(new GreedyMatchFinder(limits), 4096);
  if (level >= FIRST_OPTIMAL_LEVEL) {
    const efforts = [
      { searchDepth: 24, rounds: 1, passes: 1, segmentLength: 1024 },
      { searchDepth: 64, rounds: 2, passes: 2, segmentLength: 512 },
      { searchDepth: 256, rounds: 3, passes: 6, segmentLength: 256 },
    ];
    return new OptimalCompressor(limits, efforts[level - FIRST_OPTIMAL_LEVEL]);
  }
  const [searchDepth, niceLength, lookahead, segmentLength] = [
    [2, 16, 2, 4096],
    [4, 32, 2, 4096],
    [7, 48, 2, 2048],
    [12, 64, 2, 2048],
    [20, 128, 2, 1024],
    [48, 258, 2, 1024],
    [128, 258, 2, 512],
    [512, 258, 2, 512],
  ][level - 2];
  return new OnePassCompressor(new LazyMatchFinder({ ...limits, searchDepth, niceLength, lookahead }), segmentLength);
}

/**
 * Making a compressor takes far longer than compressing a short input, so each level's last one is kept for the next
 * stream, until the garbage collector wants it.
 */
const spares: ({ compressor: WeakRef<Compressor>; free: boolean } | undefined)[] = [];

/** A compressor for level 1 or more, which is the caller's alone until it is given back. Its finder needs a reset. */
export function borrowCompressor(level: number, windowSize: number): Compressor {
  const spare = spares[level];
  const compressor = spare?.free ? spare.compressor.deref() : undefined;
  if (spare === undefined || compressor?.finder.windowSize !== windowSize) return makeCompressor(level, windowSize);
  spare.free = false;
  return compressor;
}

export function giveBackCompressor(level: number, compressor: Compressor): void {
  const spare = spares[level];
  if (spare?.compressor.deref() === compressor) spare.free = true;
  else spares[level] = { compressor: new WeakRef(compressor), free: true };
}

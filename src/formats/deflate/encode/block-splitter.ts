import { symbolCosts } from "./costs.js";
import type { TokenRange, Tokens } from "./tokens.js";
import { SLOTS } from "./tokens.kernel.js";

export interface Block extends TokenRange {
  bits: number;
  /** The cost of this block and the next as one. */
  mergedBits: number;
}

/** The size of a block with these counts. A cost that is the same however the tokens are cut may be left out. */
export type BlockCost = (counts: Int32Array) => number;

/** Cuts tokens into blocks: into short segments first, which are then merged for as long as that saves bits. */
export class BlockSplitter {
  private readonly pool: Block[] = [];
  private readonly merged = new Int32Array(SLOTS);
  private readonly moved = new Int32Array(SLOTS);
  private readonly leftCosts = new Int32Array(SLOTS);
  private readonly rightCosts = new Int32Array(SLOTS);

  /** The blocks, which hold until the next call. There is always one. */
  split(tokens: Tokens, segmentLength: number, cost: BlockCost): Block[] {
    const blocks: Block[] = [];
    const segments = Math.max(1, Math.round(tokens.length / segmentLength));
    for (let index = 0; index < segments; index++) {
      this.pool[index] ??= { start: 0, end: 0, counts: new Int32Array(SLOTS), bits: Infinity, mergedBits: Infinity };
      const block = this.pool[index];
      block.start = index * segmentLength;
      block.end = index === segments - 1 ? tokens.length : block.start + segmentLength;
      tokens.count(block.start, block.end, block.counts);
      blocks.push(block);
    }
    if (segments > 1) this.merge(blocks, cost);
    return blocks;
  }

  /** Moves each boundary by up to `reach` tokens, to where the two blocks' statistics really change. */
  refine(tokens: Tokens, blocks: Block[], reach: number, cost: BlockCost): void {
    for (let index = 1; index < blocks.length; index++) {
      const left = blocks[index - 1];
      const right = blocks[index];
      const before = left.end;
      this.moveBoundary(tokens, left, right, this.bestBoundary(tokens, left, right, reach));
      if (left.end === before) continue;
      const leftBits = cost(left.counts);
      const rightBits = cost(right.counts);
      if (leftBits + rightBits < left.bits + right.bits) {
        left.bits = leftBits;
        right.bits = rightBits;
      } else {
        this.moveBoundary(tokens, left, right, before);
      }
    }
  }

  /** Merges neighbours, those that save most first. */
  merge(blocks: Block[], cost: BlockCost): void {
    const weighPair = (index: number): void => {
      if (index < 0 || index + 1 >= blocks.length) return;
      blocks[index].mergedBits = cost(addCounts(this.merged, blocks[index].counts, blocks[index + 1].counts));
    };
    for (const [index, block] of blocks.entries()) {
      block.bits = cost(block.counts);
      weighPair(index);
    }
    for (;;) {
      let best = -1;
      let bestSaving = 0;
      for (let index = 0; index + 1 < blocks.length; index++) {
        const saving = blocks[index].bits + blocks[index + 1].bits - blocks[index].mergedBits;
        if (saving > bestSaving) {
          best = index;
          bestSaving = saving;
        }
      }
      if (best < 0) return;
      const left = blocks[best];
      const [right] = blocks.splice(best + 1, 1);
      addCounts(left.counts, left.counts, right.counts);
      left.end = right.end;
      left.bits = left.mergedBits;
      weighPair(best - 1);
      weighPair(best);
    }
  }

  private bestBoundary(tokens: Tokens, left: Block, right: Block, reach: number): number {
    const { leftCosts, rightCosts } = this;
    symbolCosts(left.counts, leftCosts);
    symbolCosts(right.counts, rightCosts);
    for (let slot = 0; slot < SLOTS; slot++) leftCosts[slot] -= rightCosts[slot];
    const earliest = Math.max(left.start + 1, left.end - reach);
    return tokens.cheapestEnd(earliest, Math.min(right.end - 1, left.end + reach), leftCosts);
  }

  private moveBoundary(tokens: Tokens, left: Block, right: Block, boundary: number): void {
    const { moved } = this;
    tokens.count(Math.min(left.end, boundary), Math.max(left.end, boundary), moved);
    const [gainer, loser] = boundary > left.end ? [left.counts, right.counts] : [right.counts, left.counts];
    for (let slot = 0; slot < SLOTS; slot++) {
      gainer[slot] += moved[slot];
      loser[slot] -= moved[slot];
    }
    left.end = right.start = boundary;
  }
}

function addCounts(sum: Int32Array, left: Int32Array, right: Int32Array): Int32Array {
  for (let slot = 0; slot < sum.length; slot++) sum[slot] = left[slot] + right[slot];
  return sum;
}

let shared: BlockSplitter | undefined;

/** One serves all streams, as no block outlasts its chunk. */
export function sharedSplitter(): BlockSplitter {
  shared ??= new BlockSplitter();
  return shared;
}

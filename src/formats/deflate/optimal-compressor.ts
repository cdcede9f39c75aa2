import type { LsbWriter } from "../../bitio/lsb-writer.js";
import { LazyMatchFinder } from "../../codes/lz/lazy.js";
import type { MatchLimits } from "../../codes/lz/match-finder.js";
import { OptimalMatchFinder } from "../../codes/lz/optimal.js";
import { Sequences } from "../../codes/lz/sequences.js";
import { type Block, BlockSplitter } from "./block-splitter.js";
import { BlockWriter } from "./block-writer.js";
import type { Compressor } from "./compressor.js";
import { estimateBits, SymbolCosts } from "./symbol-costs.js";
import { SLOTS } from "./token-fields.js";
import { Tokens } from "./tokens.js";

export interface OptimalEffort {
  searchDepth: number;
  /** How many times the chunk is split into blocks, each time by the parse before. */
  rounds: number;
  /** The most parses of a block in a round. */
  passes: number;
  segmentLength: number;
}

/**
 * Levels 10 to 12. The best parse depends on the codes and the codes on the parse, and both on where the blocks end,
 * so each is improved in turn.
 */
export class OptimalCompressor implements Compressor {
  readonly finder: OptimalMatchFinder;
  private readonly effort: OptimalEffort;
  private readonly firstFinder: LazyMatchFinder;
  private readonly blockWriter = new BlockWriter();
  private readonly splitter = new BlockSplitter();
  private readonly costs = new SymbolCosts(this.blockWriter.plan.extraBits);
  private readonly sequences = new Sequences();
  private readonly counts = new Int32Array(SLOTS);
  private readonly trial = new Tokens();
  private tokens = new Tokens();
  private improved = new Tokens();

  constructor(limits: MatchLimits, effort: OptimalEffort) {
    this.effort = effort;
    this.finder = new OptimalMatchFinder({ ...limits, costs: this.costs, searchDepth: effort.searchDepth });
    this.firstFinder = new LazyMatchFinder(limits);
  }

  compress(writer: LsbWriter, bytes: Uint8Array, start: number, end: number, final: boolean): void {
    const { sequences, blockWriter } = this;
    this.finder.collectOnly(bytes, start, end);
    // A lazy parse gives the first prices.
    sequences.clear();
    this.firstFinder.reset(end - start + Math.min(start, this.finder.windowSize));
    this.firstFinder.find(bytes, start, end, sequences);
    this.tokens.truncate(0);
    this.tokens.append(bytes, start, end, sequences);
    let blocks: Block[] = [];
    for (let round = 0; round < this.effort.rounds; round++) {
      blocks = this.split(round);
      this.improved.truncate(0);
      let position = start;
      for (const block of blocks) position = this.improve(bytes, position, block, round === this.effort.rounds - 1);
      [this.tokens, this.improved] = [this.improved, this.tokens];
    }
    this.splitter.merge(blocks, this.exactBits);
    this.splitter.refine(this.tokens, blocks, 256, this.exactBits);
    for (const block of blocks) {
      const bits = blockWriter.plan.dynamicBits(block.counts);
      blockWriter.write(writer, bytes, start, this.tokens, block, bits, final && block === blocks.at(-1));
    }
  }

  private readonly exactBits = (counts: Int32Array): number => {
    const { plan } = this.blockWriter;
    return Math.min(plan.fixedBits(counts), plan.dynamicBits(counts));
  };

  private split(_round: number): Block[] {
    const { splitter, tokens, exactBits } = this;
    const { segmentLength } = this.effort;
    const blocks = splitter.split(tokens, segmentLength, estimateBits);
    splitter.merge(blocks, exactBits);
    for (const reach of [4096, 256]) splitter.refine(tokens, blocks, reach, exactBits);
    splitter.merge(blocks, exactBits);
    return blocks;
  }

  /** Parses a block again and again, adds the best parse to `improved`, and returns where the block's bytes end. */
  private improve(bytes: Uint8Array, start: number, block: Block, last: boolean): number {
    const { costs, counts, improved, trial, sequences } = this;
    const { plan } = this.blockWriter;
    const end = start - this.tokens.offsetOf(block.start) + this.tokens.offsetOf(block.end);
    const first = improved.length;
    improved.copy(this.tokens, block.start, block.end);
    const attempt = (): boolean => {
      sequences.clear();
      this.finder.choose(bytes, start, end, sequences);
      trial.truncate(0);
      trial.append(bytes, start, end, sequences);
      trial.tally(0, trial.length, counts.fill(0), 1);
      const bits = this.exactBits(counts);
      if (bits >= block.bits) return false;
      block.bits = bits;
      block.counts.set(counts);
      improved.truncate(first);
      improved.copy(trial, 0, trial.length);
      return true;
    };
    block.bits = this.exactBits(block.counts);
    counts.set(block.counts);
    for (let pass = 0; pass < this.effort.passes; pass++) {
      costs.setFromCounts(counts);
      if (!attempt() && pass > 0) break;
    }
    for (let pass = 0; last && pass < this.effort.passes; pass++) {
      plan.dynamicBits(block.counts);
      costs.setFromLengths(plan.lengths);
      if (!attempt()) break;
    }
    if (plan.fixedBits(block.counts) < 1.1 * block.bits && end - start < 4096) {
      costs.setFromLengths(plan.fixedLengths);
      attempt();
    }
    block.start = first;
    block.end = improved.length;
    return end;
  }
}

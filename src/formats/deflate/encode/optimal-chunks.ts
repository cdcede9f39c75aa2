import type { LsbWriter } from "../../../bitio/writers/lsb-writer.js";
import { LazyMatchFinder } from "../../../codes/lz/finders/lazy.js";
import { OptimalMatchFinder } from "../../../codes/lz/finders/optimal.js";
import type { MatchLimits } from "../../../codes/lz/match-finder.js";
import { Sequences } from "../../../codes/lz/sequences.js";
import { FIRST_LENGTH_SYMBOL } from "../syntax/constants.js";
import { type Block, BlockSplitter } from "./block-splitter.js";
import { BlockWriter } from "./blocks.js";
import type { Compressor } from "./chunks.js";
import { CodeSmoother } from "./code-smoother.js";
import { estimateBits, SymbolCosts } from "./costs.js";
import { SLOTS } from "./token-layout.js";
import { Tokens } from "./tokens.js";

export interface OptimalEffort {
  searchDepth: number;
  niceLength: number;
  /** How many times the chunk is split into blocks, each time by the parse before. */
  rounds: number;
  /** The most parses of a block in a round, under each of the two kinds of price. */
  passes: number;
  /** How many smoothed codes are tried for a block. An eighth as many are tried for its prices. */
  smoothings: number;
}

/** Weighing every length of every match gains a few bytes in a megabyte, and is several times slower on long repeats. */
const FIRST_LENGTHS = 8;
const SEGMENT_LENGTH = 512;
/** How far a block's end may move, in tokens: roughly, then finely. */
const COARSE_REACH = 4096;
const FINE_REACH = 256;
/** Counts creep towards where they settle, so the next prices are taken this many steps further along. */
const MOMENTUM = 1.5;
/** A block whose fixed-code size is within this factor is also parsed for the fixed codes. */
const NEAR_FIXED = 1.1;

/**
 * Levels 10 to 12. The best parse depends on the codes, the codes on the parse, and both on where the blocks end, so
 * each is improved in turn. The matches are found once.
 */
export class OptimalCompressor implements Compressor {
  readonly finder: OptimalMatchFinder;
  private readonly effort: OptimalEffort;
  private readonly firstFinder: LazyMatchFinder;
  private readonly blockWriter = new BlockWriter();
  private readonly plan = this.blockWriter.plan;
  private readonly smoother = new CodeSmoother(this.plan);
  private readonly splitter = new BlockSplitter();
  private readonly costs = new SymbolCosts(this.plan.extraBits);
  private readonly sequences = new Sequences();
  /** The best parse of the chunk so far, the one that is being put together, and the latest try at one block. */
  private tokens = new Tokens();
  private improved = new Tokens();
  private readonly trial = new Tokens();
  /** The counts of the latest try, of the one before it, and those expected of the next. */
  private readonly counts = new Int32Array(SLOTS);
  private readonly previousCounts = new Int32Array(SLOTS);
  private readonly expectedCounts = new Int32Array(SLOTS);

  constructor(limits: MatchLimits, effort: OptimalEffort) {
    const { searchDepth, niceLength } = effort;
    this.effort = effort;
    this.finder = new OptimalMatchFinder({ ...limits, costs: this.costs, searchDepth, niceLength });
    this.finder.firstLengths = FIRST_LENGTHS;
    this.firstFinder = new LazyMatchFinder(limits);
  }

  compress(writer: LsbWriter, bytes: Uint8Array, start: number, end: number, last: boolean): void {
    this.finder.collectOnly(bytes, start, end);
    this.parseLazily(bytes, start, end);
    let blocks: Block[] = [];
    for (let round = 0; round < this.effort.rounds; round++) {
      blocks = this.splitter.split(this.tokens, SEGMENT_LENGTH, estimateBits);
      this.settle(blocks);
      const { tokens, improved } = this;
      improved.truncate(0);
      for (const block of blocks) {
        this.improve(bytes, start + tokens.offsetOf(block.start), start + tokens.offsetOf(block.end), block, round);
      }
      this.tokens = improved;
      this.improved = tokens;
    }
    this.settle(blocks);
    for (const block of blocks) {
      const bits = this.smoother.dynamicBits(block.counts, this.effort.smoothings);
      this.blockWriter.write(writer, bytes, start, this.tokens, block, bits, last && block === blocks.at(-1));
    }
  }

  /** A quick parse gives the first blocks and the first prices. */
  private parseLazily(bytes: Uint8Array, start: number, end: number): void {
    const { firstFinder, sequences, tokens } = this;
    sequences.clear();
    firstFinder.reset(end - start + Math.min(start, firstFinder.windowSize));
    firstFinder.find(bytes, start, end, sequences);
    tokens.truncate(0);
    tokens.append(bytes, start, end, sequences);
  }

  private codedBits(counts: Int32Array): number {
    return Math.min(this.plan.fixedBits(counts), this.plan.dynamicBits(counts));
  }

  /** Merges blocks and moves their ends, by their real sizes. */
  private settle(blocks: Block[]): void {
    if (blocks.length === 1) return;
    const { splitter, tokens } = this;
    const cost = (counts: Int32Array): number => this.codedBits(counts);
    splitter.merge(blocks, cost);
    splitter.refine(tokens, blocks, COARSE_REACH, cost);
    splitter.refine(tokens, blocks, FINE_REACH, cost);
    splitter.merge(blocks, cost);
  }

  /** Parses a block's bytes again and again. The best parse is added to `improved`, and `block` then describes that. */
  private improve(bytes: Uint8Array, start: number, end: number, block: Block, round: number): void {
    const { costs, counts, previousCounts, expectedCounts, improved, plan } = this;
    const { passes } = this.effort;
    const first = improved.length;
    improved.copy(this.tokens, block.start, block.end);
    block.start = first;
    block.end = improved.length;
    block.bits = this.codedBits(block.counts);

    // Prices by entropy move smoothly, and so lead the parse away from where it began.
    counts.set(block.counts);
    // The lazy parse has few three-byte matches, which would price them out for good.
    if (round === 0)
      counts[FIRST_LENGTH_SYMBOL] = Math.max(counts[FIRST_LENGTH_SYMBOL], counts[FIRST_LENGTH_SYMBOL + 1]);
    for (let pass = 0; pass < passes; pass++) {
      for (let slot = 0; slot < SLOTS; slot++) {
        const step = pass === 0 ? 0 : counts[slot] - previousCounts[slot];
        expectedCounts[slot] = Math.max(counts[slot] >> 1, counts[slot] + MOMENTUM * step);
      }
      previousCounts.set(counts);
      costs.setFromCounts(expectedCounts);
      if (!this.tryParse(bytes, start, end, block) && pass > 0) break;
    }
    // Prices by codeword are the true ones, and fit the parse to a code's rounding.
    for (let pass = 0; pass < passes; pass++) {
      this.smoother.dynamicBits(block.counts, this.effort.smoothings >> 3);
      costs.setFromLengths(plan.lengths);
      if (!this.tryParse(bytes, start, end, block)) break;
    }
    if (plan.fixedBits(block.counts) < NEAR_FIXED * block.bits) {
      costs.setFromLengths(plan.fixedLengths);
      this.tryParse(bytes, start, end, block);
    }
  }

  /** Parses under the present prices, and keeps the result if the block is smaller for it. */
  private tryParse(bytes: Uint8Array, start: number, end: number, block: Block): boolean {
    const { sequences, trial, counts, improved } = this;
    sequences.clear();
    this.finder.choose(bytes, start, end, sequences);
    trial.truncate(0);
    trial.append(bytes, start, end, sequences);
    trial.tally(0, trial.length, counts.fill(0), 1);
    const bits = this.codedBits(counts);
    if (bits >= block.bits) return false;
    improved.truncate(block.start);
    improved.copy(trial, 0, trial.length);
    block.end = improved.length;
    block.counts.set(counts);
    block.bits = bits;
    return true;
  }
}

import type { LsbWriter } from "../../../../bitio/writers/lsb-writer.js";
import type { FinderWindow } from "../../../../codes/lz/base/finder-window.js";
import { storeSequences } from "../../../../codes/lz/base/records.js";
import { parseSize } from "../../../../codes/lz/base/records.kernel.js";
import type { Search } from "../../../../codes/lz/base/search.js";
import { OptimalParser } from "../../../../codes/lz/optimal/parser.js";
import { Sequences } from "../../../../codes/lz/sequences.js";
import type { Workspace } from "../../../../machine/workspace.js";
import { FIRST_LENGTH_SYMBOL, MIN_MATCH } from "../../syntax/constants.js";
import { type Block, sharedSplitter } from "../block-splitter.js";
import { sharedBlockEncoder } from "../blocks.js";
import { type ChunkEncoder, openWindow, type StreamPlan } from "../chunks.js";
import { estimateBits } from "../costs.js";
import type { Functions } from "../encode.compiled.js";
import { Tokens, tokensSize } from "../tokens.js";
import { SLOTS } from "../tokens.kernel.js";
import { CodeSmoother } from "./code-smoother.js";
import { SymbolPrices } from "./prices.js";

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

/** A chunk's parses, in the workspace. */
interface Chunk {
  readonly workspace: Workspace<Functions>;
  /** The best parse so far, the one that is being put together, and the latest try at one block. */
  tokens: Tokens;
  improved: Tokens;
  readonly trial: Tokens;
}

/** What carries nothing from one chunk to the next, and so serves all streams. */
class Tools {
  readonly blockEncoder = sharedBlockEncoder();
  readonly plan = this.blockEncoder.plan;
  readonly smoother = new CodeSmoother(this.plan);
  readonly splitter = sharedSplitter();
  readonly costs = new SymbolPrices(this.plan.extraBits);
  readonly sequences = new Sequences();
  /** The counts of the latest try, of the one before it, and those expected of the next. */
  readonly counts = new Int32Array(SLOTS);
  readonly previousCounts = new Int32Array(SLOTS);
  readonly expectedCounts = new Int32Array(SLOTS);
}

let sharedTools: Tools | undefined;

/**
 * Levels 10 to 12. The best parse depends on the codes, the codes on the parse, and both on where the blocks end, so
 * each is improved in turn. The matches are found once.
 */
export class OptimalEncoder implements ChunkEncoder {
  private readonly parser: OptimalParser;
  private readonly effort: OptimalEffort;
  private readonly window: FinderWindow<Functions>;
  private readonly tools: Tools;

  /** `quickSearch` gives the first blocks and the first prices. */
  constructor(quickSearch: Search<Functions>, effort: OptimalEffort, plan: StreamPlan) {
    const { searchDepth, niceLength } = effort;
    sharedTools ??= new Tools();
    this.tools = sharedTools;
    this.effort = effort;
    this.window = openWindow(quickSearch, plan);
    const parse = {
      hashBits: 16,
      hashLength: 3,
      treeBits: 16,
      spanLength: plan.chunkSize,
      searchDepth,
      niceLength,
      firstLengths: FIRST_LENGTHS,
      origins: 0,
    };
    this.parser = new OptimalParser(quickSearch.limits, parse, plan.inputLength);
    if (plan.dictionary) this.parser.window.appendHistory(plan.dictionary, 0, plan.dictionary.length);
  }

  compress(writer: LsbWriter, bytes: Uint8Array, start: number, end: number, last: boolean): void {
    const { splitter, smoother, blockEncoder } = this.tools;
    this.parser.collect(bytes, start, end);
    const chunk = this.parseQuickly(bytes, start, end);
    let blocks: Block[] = [];
    for (let round = 0; round < this.effort.rounds; round++) {
      const { tokens, improved } = chunk;
      blocks = splitter.split(tokens, SEGMENT_LENGTH, estimateBits);
      this.settle(tokens, blocks);
      improved.truncate(0);
      for (const block of blocks) {
        this.improve(chunk, tokens.offsetOf(block.start), tokens.offsetOf(block.end), block, round);
      }
      chunk.tokens = improved;
      chunk.improved = tokens;
    }
    this.settle(chunk.tokens, blocks);
    for (const block of blocks) {
      const bits = smoother.dynamicBits(block.counts, this.effort.smoothings);
      blockEncoder.write(writer, bytes, start, chunk.tokens, block, bits, last && block === blocks.at(-1));
    }
  }

  leave(): void {
    this.window.leave();
    this.parser.window.leave();
  }

  private parseQuickly(bytes: Uint8Array, start: number, end: number): Chunk {
    const { window } = this;
    const sequencesSize = parseSize(end - start, MIN_MATCH);
    const listSize = tokensSize(end - start);
    const workspace = window.append(bytes, start, end, sequencesSize + 3 * listSize);
    const list = (index: number): Tokens => new Tokens(workspace, window.scratch + sequencesSize + index * listSize);
    const tokens = list(0);
    tokens.append(window.start, window.scratch, window.parse(workspace, window.scratch));
    return { workspace, tokens, improved: list(1), trial: list(2) };
  }

  private codedBits(counts: Int32Array): number {
    const { plan } = this.tools;
    return Math.min(plan.fixedBits(counts), plan.dynamicBits(counts));
  }

  /** Merges blocks and moves their ends, by their real sizes. */
  private settle(tokens: Tokens, blocks: Block[]): void {
    if (blocks.length === 1) return;
    const { splitter } = this.tools;
    const cost = (counts: Int32Array): number => this.codedBits(counts);
    splitter.merge(blocks, cost);
    splitter.refine(tokens, blocks, COARSE_REACH, cost);
    splitter.refine(tokens, blocks, FINE_REACH, cost);
    splitter.merge(blocks, cost);
  }

  /**
   * Parses a block, from `start` to `end` of the chunk, again and again. The best parse is added to `improved`, and
   * `block` then describes that.
   */
  private improve(chunk: Chunk, start: number, end: number, block: Block, round: number): void {
    const { costs, counts, previousCounts, expectedCounts, plan, smoother } = this.tools;
    const { passes } = this.effort;
    const { improved } = chunk;
    const first = improved.length;
    improved.copy(chunk.tokens, block.start, block.end);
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
      if (!this.tryParse(chunk, start, end, block) && pass > 0) break;
    }
    // Prices by codeword are the true ones, and fit the parse to a code's rounding.
    for (let pass = 0; pass < passes; pass++) {
      smoother.dynamicBits(block.counts, this.effort.smoothings >> 3);
      costs.setFromLengths(plan.lengths);
      if (!this.tryParse(chunk, start, end, block)) break;
    }
    if (plan.fixedBits(block.counts) < NEAR_FIXED * block.bits) {
      costs.setFromLengths(plan.fixedLengths);
      this.tryParse(chunk, start, end, block);
    }
  }

  /** Parses under the present prices, and keeps the result if the block is smaller for it. */
  private tryParse(chunk: Chunk, start: number, end: number, block: Block): boolean {
    const { sequences, counts, costs } = this.tools;
    const { trial, improved } = chunk;
    const { window } = this;
    sequences.clear();
    this.parser.choose(start, end, costs, sequences);
    trial.truncate(0);
    trial.append(
      window.start + start,
      window.scratch,
      storeSequences(chunk.workspace.int32s, window.scratch, sequences),
    );
    trial.count(0, trial.length, counts);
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

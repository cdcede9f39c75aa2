import type { LsbWriter } from "../../../../bitio/writers/lsb-writer.js";
import { FinderWindow, GROWING } from "../../../../codes/lz/base/finder-window.js";
import { bitsToHold } from "../../../../codes/lz/base/matching.kernel.js";
import { loadSequences } from "../../../../codes/lz/base/records.js";
import { parseSize } from "../../../../codes/lz/base/records.kernel.js";
import { type Functions, kernel } from "../../../../codes/lz/long-range/long-range.compiled.js";
import { longRangeSearch } from "../../../../codes/lz/long-range/long-range.js";
import { OptimalParser } from "../../../../codes/lz/optimal/parser.js";
import { MAX_SPAN, Sequences } from "../../../../codes/lz/sequences.js";
import { MAX_BLOCK_SIZE, MIN_MATCH_LENGTH } from "../../syntax/constants.js";
import type { Dictionary } from "../../syntax/dictionary.js";
import { BlockEncoder, contentOf } from "../blocks.js";
import type { ChunkEncoder } from "../chunks.js";
import type { FramePlan } from "../frame-plan.js";
import { loadPrimed } from "../primed-dictionary.js";
import type { BlockContent } from "../sections/block-content.js";
import { type Block, splitBlocks } from "./block-splitter.js";
import { blockBits, codedBits, leastBits } from "./counts.js";
import { dictionaryCounts, GUESSES, guessedCounts } from "./first-counts.js";
import { type OptimalLevel, optimalLevelOf } from "./levels.js";
import { BlockPrices } from "./prices.js";

/** Each guess at the first prices is tried on a sample of this length, so many times over. */
const SAMPLE_LENGTH = 0x2000;
const SAMPLE_PASSES = 3;

/** They are set before each parse, and so serve all streams. */
let sharedPrices: BlockPrices | undefined;

/**
 * The top levels. A chunk's matches are found once. It is parsed under the prices of the block before it, and split by
 * that parse. Each block is then parsed under its own prices, for as long as they move.
 */
export class OptimalChunks implements ChunkEncoder {
  private readonly level: OptimalLevel;
  private readonly blocks: BlockEncoder;
  private readonly parser: OptimalParser;
  /** It has a copy of the history, and finds what is too far back for the tree, or too deep in it. */
  private readonly longRange: FinderWindow<Functions> | undefined;
  private readonly prices: BlockPrices;
  /** The counts of the latest block, or else of the dictionary. The decoder has tables for something like them. */
  private counts: Int32Array | undefined;

  constructor({ level, windowBits, contentSize, isLongRange }: FramePlan, dictionary: Dictionary | undefined) {
    const windowSize = 1 << windowBits;
    const history = dictionary?.content.subarray(-windowSize) ?? new Uint8Array(0);
    const total = Math.min(history.length + (contentSize ?? MAX_SPAN), MAX_SPAN);
    const isMessage = contentSize !== undefined && contentSize < Math.min(history.length, MAX_BLOCK_SIZE);
    // A power of two, so that messages of like lengths can share a dictionary's index.
    const inputLength = contentSize === undefined ? GROWING : isMessage ? 1 << bitsToHold(total, 0, 30) : total;
    const limits = { windowSize, minMatch: MIN_MATCH_LENGTH, maxMatch: MAX_SPAN, minDistance: 1 };
    const spanLength = Math.min(windowSize, MAX_BLOCK_SIZE);
    sharedPrices ??= new BlockPrices();
    this.prices = sharedPrices;
    this.level = optimalLevelOf(level);
    this.counts = dictionary?.entropy && dictionaryCounts(dictionary.entropy);
    this.blocks = BlockEncoder.borrow(dictionary);

    const treeBits = Math.min(this.level.treeBits, windowBits + 1);
    const effort = { ...this.level, spanLength, treeBits, hashBits: Math.max(8, treeBits - 1), hashLength: 4 };
    const parser = new OptimalParser(limits, effort, inputLength);
    this.parser = parser;
    if (isMessage)
      loadPrimed(parser.window, history, [level, windowBits, inputLength].join(), () => parser.collect(history, 0, 0));
    else parser.window.appendHistory(history, 0, history.length);
    if (Math.min(total, windowSize) <= 1 << treeBits && (isMessage || !isLongRange)) return;
    const layout = { finder: 0, chunkSize: spanLength };
    this.longRange = new FinderWindow(kernel, layout, longRangeSearch(limits), inputLength);
    this.longRange.appendHistory(history, 0, history.length);
  }

  compress(writer: LsbWriter, bytes: Uint8Array, start: number, end: number, last: boolean): void {
    const chunk = bytes.subarray(start, end);
    if (chunk.length === 0) {
      this.blocks.writeSequences(writer, chunk, 0, 0, new Sequences(), last);
      return;
    }
    this.parser.collect(chunk, 0, chunk.length, this.longMatches(chunk));
    const hasTables = this.counts !== undefined;
    const expected = this.counts ?? this.firstCounts(chunk);
    const parse = this.parse(0, chunk.length, expected);
    const blocks = splitBlocks(this.beginBlock(chunk, 0, chunk.length, parse), chunk.length);
    // What each block would gain from tables of its own. Where there are none to repeat, their descriptions are due anyway.
    const gains = blocks.map(({ counts }) => this.prices.bitsOf(counts) - (hasTables ? codedBits : leastBits)(counts));
    const parts = parse.split(blocks.map((block) => block.end));
    for (const [index, block] of blocks.entries()) {
      const best = this.improve(chunk, block, parts[index], gains[index]);
      this.blocks.writeSequences(writer, chunk, block.start, block.end, best, last && block.end === chunk.length);
    }
  }

  leave(): void {
    this.parser.window.leave();
    this.longRange?.leave();
    this.blocks.giveBack();
  }

  private longMatches(chunk: Uint8Array): Sequences | undefined {
    const window = this.longRange;
    if (!window) return undefined;
    const matches = new Sequences();
    const workspace = window.append(chunk, 0, chunk.length, parseSize(chunk.length, window.search.shortestMatch));
    loadSequences(workspace.int32s, window.scratch, window.parse(workspace, window.scratch), matches);
    return matches;
  }

  /** The cheapest parse of the next block, if its symbols are as frequent as `expected`. */
  private parse(start: number, end: number, expected: Int32Array): Sequences {
    const { prices } = this;
    const parse = new Sequences();
    prices.setFrom(expected);
    prices.history.recent.set(this.blocks.repeatOffsets);
    this.parser.choose(start, end, prices, parse);
    return parse;
  }

  private beginBlock(chunk: Uint8Array, start: number, end: number, parse: Sequences): BlockContent {
    const content = contentOf(chunk, start, end, parse);
    content.beginBlock(this.blocks.repeatOffsets);
    return content;
  }

  private count(chunk: Uint8Array, start: number, end: number, parse: Sequences): Int32Array {
    const content = this.beginBlock(chunk, start, end, parse);
    content.gather(content.start + end - start, true, content.block);
    return content.block.all.slice();
  }

  private firstCounts(chunk: Uint8Array): Int32Array {
    if (chunk.length < 2 * SAMPLE_LENGTH) return guessedCounts(GUESSES[0], chunk);
    const start = (chunk.length - SAMPLE_LENGTH) >> 1;
    const end = start + SAMPLE_LENGTH;
    const outcomes = GUESSES.slice(0, this.level.guesses).map((guess) => {
      let counts = guessedCounts(guess, chunk.subarray(0, end));
      for (let pass = 0; pass < SAMPLE_PASSES; pass++)
        counts = this.count(chunk, start, end, this.parse(start, end, counts));
      return counts;
    });
    return outcomes.reduce((best, counts) => (blockBits(counts) < blockBits(best) ? counts : best));
  }

  /** The best of `first` and of more parses of the block. Its own prices promise to save `firstGain` bits. */
  private improve(chunk: Uint8Array, block: Block, first: Sequences, firstGain: number): Sequences {
    const { start, end } = block;
    const { passes, patience } = this.level;
    let best = first;
    let { counts } = block;
    let expected = counts;
    for (let pass = 0, gain = firstGain; pass < passes && gain * patience > blockBits(counts); pass++) {
      const parse = this.parse(start, end, expected);
      const next = this.count(chunk, start, end, parse);
      gain = blockBits(counts) - blockBits(next);
      if (gain <= 0) break;
      // Counts creep towards where they settle, so the next prices are taken a step further along.
      expected = next.map((count, symbol) => Math.max(count >> 1, 2 * count - counts[symbol]));
      [best, counts] = [parse, next];
    }
    this.counts = counts;
    return best;
  }
}

import type { LsbWriter } from "../../../bitio/writers/lsb-writer.js";
import type { MatchFinder } from "../../../codes/lz/match-finder.js";
import { Sequences } from "../../../codes/lz/sequences.js";
import { BlockSplitter } from "./block-splitter.js";
import { BlockWriter } from "./blocks.js";
import { estimateBits } from "./costs.js";
import { Tokens } from "./tokens.js";

/** Turns chunks of input into blocks. Only the finder remembers anything from one chunk to the next. */
export interface Compressor {
  readonly finder: MatchFinder;
  compress(writer: LsbWriter, bytes: Uint8Array, start: number, end: number, last: boolean): void;
}

/** Levels 1 to 9: parse once, split, write. */
export class OnePassCompressor implements Compressor {
  readonly finder: MatchFinder;
  private readonly segmentLength: number;
  private readonly sequences = new Sequences();
  private readonly tokens = new Tokens();
  private readonly splitter = new BlockSplitter();
  private readonly blockWriter = new BlockWriter();

  /** Blocks are made of segments of `segmentLength` tokens. Shorter ones follow the data better, and take longer. */
  constructor(finder: MatchFinder, segmentLength: number) {
    this.finder = finder;
    this.segmentLength = segmentLength;
  }

  compress(writer: LsbWriter, bytes: Uint8Array, start: number, end: number, last: boolean): void {
    const { sequences, tokens, splitter, blockWriter, segmentLength } = this;
    sequences.clear();
    this.finder.find(bytes, start, end, sequences);
    tokens.truncate(0);
    tokens.append(bytes, start, end, sequences);
    const blocks = splitter.split(tokens, segmentLength, estimateBits);
    splitter.refine(tokens, blocks, segmentLength >> 1, estimateBits);
    for (const block of blocks) {
      const bits = blockWriter.plan.dynamicBits(block.counts);
      blockWriter.write(writer, bytes, start, tokens, block, bits, last && block.end === tokens.length);
    }
  }
}

import type { LsbWriter } from "../../../bitio/writers/lsb-writer.js";
import { FinderWindow } from "../../../codes/lz/base/finder-window.js";
import { parseSize } from "../../../codes/lz/base/records.kernel.js";
import type { Search } from "../../../codes/lz/base/search.js";
import { MIN_MATCH } from "../syntax/constants.js";
import { sharedSplitter } from "./block-splitter.js";
import { sharedBlockEncoder } from "./blocks.js";
import { estimateBits } from "./costs.js";
import { type Functions, kernel } from "./encode.compiled.js";
import { FINDER } from "./encode.kernel.js";
import { Tokens, tokensSize } from "./tokens.js";

/** Turns the chunks of one stream into blocks. */
export interface ChunkEncoder {
  compress(writer: LsbWriter, bytes: Uint8Array, start: number, end: number, last: boolean): void;
  /** Gives up the memory, after the last chunk. */
  leave(): void;
}

/** What a `ChunkEncoder` must know of its stream. */
export interface StreamPlan {
  readonly chunkSize: number;
  readonly dictionary: Uint8Array | undefined;
  /** With the dictionary, or `GROWING` if it is not known. */
  readonly inputLength: number;
}

export function openWindow(search: Search<Functions>, plan: StreamPlan): FinderWindow<Functions> {
  const { chunkSize, dictionary, inputLength } = plan;
  const window = new FinderWindow(kernel, { finder: FINDER, chunkSize }, search, inputLength);
  if (dictionary) window.appendHistory(dictionary, 0, dictionary.length);
  return window;
}

/** Levels 1 to 9: parse once, split, write. */
export class OnePassEncoder implements ChunkEncoder {
  private readonly window: FinderWindow<Functions>;
  private readonly segmentLength: number;

  /** Blocks are made of segments of `segmentLength` tokens. Shorter ones follow the data better, and take longer. */
  constructor(search: Search<Functions>, segmentLength: number, plan: StreamPlan) {
    this.window = openWindow(search, plan);
    this.segmentLength = segmentLength;
  }

  compress(writer: LsbWriter, bytes: Uint8Array, start: number, end: number, last: boolean): void {
    const { window, segmentLength } = this;
    const sequencesSize = parseSize(end - start, MIN_MATCH);
    const workspace = window.append(bytes, start, end, sequencesSize + tokensSize(end - start));
    const tokens = new Tokens(workspace, window.scratch + sequencesSize);
    tokens.append(window.start, window.scratch, window.parse(workspace, window.scratch));

    const splitter = sharedSplitter();
    const blocks = splitter.split(tokens, segmentLength, estimateBits);
    splitter.refine(tokens, blocks, segmentLength >> 1, estimateBits);
    const encoder = sharedBlockEncoder();
    for (const block of blocks) {
      const bits = encoder.plan.dynamicBits(block.counts);
      encoder.write(writer, bytes, start, tokens, block, bits, last && block.end === tokens.length);
    }
  }

  leave(): void {
    this.window.leave();
  }
}

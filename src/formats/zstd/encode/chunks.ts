import type { LsbWriter } from "../../../bitio/writers/lsb-writer.js";
import { FinderWindow, GROWING } from "../../../codes/lz/base/finder-window.js";
import { bitsToHold } from "../../../codes/lz/base/matching.kernel.js";
import { parseSize, SEQUENCE_SIZE } from "../../../codes/lz/base/records.kernel.js";
import { withLongRange } from "../../../codes/lz/long-range/gaps.js";
import { MAX_SPAN } from "../../../codes/lz/sequences.js";
import { MAX_BLOCK_SIZE } from "../syntax/constants.js";
import type { Dictionary } from "../syntax/dictionary.js";
import { type BlockEffort, BlockEncoder } from "./blocks.js";
import { type Functions, kernel } from "./encode.compiled.js";
import type { FramePlan } from "./frame-plan.js";
import { searchOf } from "./levels.js";
import { loadPrimed } from "./primed-dictionary.js";
import { BlockContent, blockScratchSize } from "./sections/block-content.js";
import { STATE_START } from "./sections/layout.kernel.js";

/** Writes the blocks of one frame, chunk after chunk. It keeps its own history. */
export interface ChunkEncoder {
  /** One block must be able to hold the bytes from `start` to `end`. */
  compress(writer: LsbWriter, bytes: Uint8Array, start: number, end: number, last: boolean): void;
  /** The frame has ended. */
  leave(): void;
}

/** Finds the matches of a chunk and writes its blocks, both in the kernel's workspace. */
export class SearchChunks implements ChunkEncoder {
  private readonly effort: BlockEffort;
  private readonly blocks: BlockEncoder;
  private readonly window: FinderWindow<Functions>;

  constructor(
    { level, settings, windowBits, contentSize, isLongRange }: FramePlan,
    dictionary: Dictionary | undefined,
  ) {
    const windowSize = 1 << windowBits;
    const history = dictionary?.content.subarray(-windowSize);
    // A power of two, so that messages of like lengths can share a dictionary's index.
    const inputLength = 1 << bitsToHold(Math.min((history?.length ?? 0) + (contentSize ?? MAX_SPAN), MAX_SPAN), 0, 30);
    const chunkSize = Math.min(windowSize, MAX_BLOCK_SIZE);
    const limits = { windowSize, minMatch: 4, maxMatch: MAX_SPAN, minDistance: 1 };
    const near = searchOf(settings, limits, Math.min(inputLength, windowSize));
    const search = isLongRange ? withLongRange(near, chunkSize, 4 << settings.hashBits) : near;
    const layout = { finder: STATE_START, chunkSize };
    this.effort = settings;
    this.blocks = BlockEncoder.borrow(dictionary);
    this.window = new FinderWindow(kernel, layout, search, contentSize === undefined ? GROWING : inputLength);
    if (!history) return;
    const isMessage = contentSize !== undefined && contentSize < Math.min(history.length, MAX_BLOCK_SIZE);
    const index = (): number =>
      this.window.parse(this.window.append(history, 0, 0, SEQUENCE_SIZE), this.window.scratch);
    if (isMessage) loadPrimed(this.window, history, [level, windowBits, inputLength, isLongRange].join(), index);
    else this.window.appendHistory(history, 0, history.length);
  }

  compress(writer: LsbWriter, bytes: Uint8Array, start: number, end: number, last: boolean): void {
    const { window } = this;
    const parseRoom = parseSize(end - start, window.search.shortestMatch);
    const workspace = window.append(bytes, start, end, parseRoom + blockScratchSize(end - start));
    window.parse(workspace, window.scratch);
    const content = new BlockContent(workspace, window.start, window.end, window.scratch, window.scratch + parseRoom);
    this.blocks.write(writer, content, window.end, last, this.effort);
  }

  leave(): void {
    this.window.leave();
    this.blocks.giveBack();
  }
}

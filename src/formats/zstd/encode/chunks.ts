import type { LsbWriter } from "../../../bitio/writers/lsb-writer.js";
import { FinderWindow } from "../../../codes/lz/base/finder-window.js";
import { bitsToHold } from "../../../codes/lz/base/matching.kernel.js";
import { parseSize, SEQUENCE_SIZE } from "../../../codes/lz/base/records.kernel.js";
import { withLongRange } from "../../../codes/lz/long-range/gaps.js";
import { MAX_SPAN } from "../../../codes/lz/sequences.js";
import { MAX_BLOCK_SIZE } from "../syntax/constants.js";
import type { Dictionary } from "../syntax/dictionary.js";
import { BlockEncoder } from "./blocks.js";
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

/** The tables of a stream of unknown length suit this many times the input so far, up to a block's worth. */
const GROWTH = 4;

/** Finds the matches of a chunk and writes its blocks, both in the kernel's workspace. */
export class SearchChunks implements ChunkEncoder {
  private readonly plan: FramePlan;
  private readonly blocks: BlockEncoder;
  private window: FinderWindow<Functions>;
  /** How much the window has taken, and how much its tables are meant for. Both count the dictionary. */
  private length: number;
  private plannedLength = 0;

  constructor(plan: FramePlan, dictionary: Dictionary | undefined) {
    const { level, windowBits, contentSize, isLongRange } = plan;
    const history = dictionary?.content.subarray(-(1 << windowBits));
    this.plan = plan;
    this.blocks = BlockEncoder.borrow(dictionary);
    this.length = history?.length ?? 0;
    this.window = this.newWindow(contentSize === undefined ? roomFor(this.length) : this.length + contentSize);
    if (!history) return;
    const isMessage = contentSize !== undefined && contentSize < Math.min(history.length, MAX_BLOCK_SIZE);
    const index = (): number =>
      this.window.parse(this.window.append(history, 0, 0, SEQUENCE_SIZE), this.window.scratch);
    if (isMessage) loadPrimed(this.window, history, [level, windowBits, this.plannedLength, isLongRange].join(), index);
    else this.window.appendHistory(history, 0, history.length);
  }

  compress(writer: LsbWriter, bytes: Uint8Array, start: number, end: number, last: boolean): void {
    const length = end - start;
    if (this.length + length > this.plannedLength && this.plannedLength < MAX_SPAN) this.grow(length);
    this.length += length;
    const { window } = this;
    const parseRoom = parseSize(length, window.search.shortestMatch);
    const workspace = window.append(bytes, start, end, parseRoom + blockScratchSize(length));
    window.parse(workspace, window.scratch);
    const content = new BlockContent(workspace, window.start, window.end, window.scratch, window.scratch + parseRoom);
    this.blocks.write(writer, content, window.end, last, this.plan.settings);
  }

  leave(): void {
    this.window.leave();
    this.blocks.giveBack();
  }

  private newWindow(inputLength: number): FinderWindow<Functions> {
    const { settings, windowBits, isLongRange } = this.plan;
    // A power of two, so that messages of like lengths can share a dictionary's index.
    this.plannedLength = 1 << bitsToHold(Math.min(inputLength, MAX_SPAN), 0, 30);
    const windowSize = 1 << windowBits;
    const chunkSize = Math.min(windowSize, MAX_BLOCK_SIZE);
    const limits = { windowSize, minMatch: 4, maxMatch: MAX_SPAN, minDistance: 1 };
    const near = searchOf(settings, limits, Math.min(this.plannedLength, windowSize));
    const search = isLongRange ? withLongRange(near, chunkSize, 4 << settings.hashBits) : near;
    const layout = { stateStart: STATE_START, finder: STATE_START, chunkSize };
    return new FinderWindow(kernel, layout, search, this.plannedLength);
  }

  /** Moves the history to a window with larger tables. */
  private grow(more: number): void {
    const history = this.window.copyOfHistory();
    this.window.leave();
    this.window = this.newWindow(roomFor(this.length + more));
    this.window.appendHistory(history, 0, history.length);
  }
}

function roomFor(length: number): number {
  return length < MAX_BLOCK_SIZE ? GROWTH * length : MAX_SPAN;
}

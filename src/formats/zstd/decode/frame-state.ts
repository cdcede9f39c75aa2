import type { HuffmanWeights } from "../../../codes/entropy/huffman/weights.js";
import type { Distribution } from "../../../codes/entropy/models/distribution.js";
import { MAX_BLOCK_SIZE } from "../syntax/constants.js";
import type { Dictionary } from "../syntax/dictionary.js";

/** What each block of a frame leaves to the next. */
export interface FrameState {
  readonly windowSize: number;
  /** `Block_Maximum_Size`. */
  readonly maxSize: number;
  /** The dictionary's content. */
  readonly content: Uint8Array;
  /** How much output there has been. */
  length: number;
  repeatOffsets: readonly number[];
  weights: HuffmanWeights | undefined;
  /** In the order of `SEQUENCE_FIELDS`. */
  readonly distributions: Distribution[];
}

export function startFrame(windowSize: number, { content, repeatOffsets, entropy }: Dictionary): FrameState {
  return {
    windowSize,
    maxSize: Math.min(windowSize, MAX_BLOCK_SIZE),
    content,
    length: 0,
    repeatOffsets,
    weights: entropy?.weights,
    distributions: entropy?.distributions.slice() ?? [],
  };
}

/**
 * The largest offset after `produced` bytes of the block. All of the dictionary is in reach, however small the window,
 * until the output has passed the window's size.
 */
export function reachAt({ length, windowSize, content }: FrameState, produced: number): number {
  return length + produced > windowSize ? windowSize : length + produced + content.length;
}

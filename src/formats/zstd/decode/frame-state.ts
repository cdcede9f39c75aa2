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
  /** Offsets of 2^31 and more are held as negative numbers, as in the kernel. */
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

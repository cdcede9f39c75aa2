import type { Dictionary } from "../../../formats/zstd/syntax/dictionary.js";
import { usedIn } from "../parts.js";

/** What a frame's blocks so far allow the next to use. */
export interface Past {
  /** The frame's output so far, and the dictionary's content before it. */
  length: number;
  presetLength: number;
  /** The smallest window that its matches allow. */
  window: number;
  repeatOffsets: readonly number[];
  /** Literals that the last tree is known to have. */
  alphabet: number[] | undefined;
  /** For each of the last tables: how many states each code is known to have. */
  counts: ArrayLike<number>[];
}

export function startPast({ content, repeatOffsets, entropy }: Dictionary): Past {
  return {
    length: 0,
    presetLength: content.length,
    window: 0,
    repeatOffsets,
    alphabet: entropy && usedIn(entropy.weights.weights.subarray(0, entropy.weights.symbolCount)),
    counts: entropy?.distributions.map(({ counts, symbolCount }) => counts.subarray(0, symbolCount)) ?? [],
  };
}

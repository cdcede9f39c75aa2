import type { Dictionary } from "../../../formats/zstd/syntax/dictionary.js";
import { CodeTable } from "./code-table.js";

/** What each block of a frame leaves to the next, as far as a plan needs it. */
export interface FrameTables {
  weights: ArrayLike<number> | undefined;
  /** In the order of `SEQUENCE_FIELDS`. */
  tables: CodeTable[];
  repeatOffsets: readonly number[];
}

export function startTables({ entropy, repeatOffsets }: Dictionary): FrameTables {
  return {
    weights: entropy?.weights.weights.subarray(0, entropy.weights.symbolCount),
    tables: entropy?.distributions.map(CodeTable.of) ?? [],
    repeatOffsets,
  };
}

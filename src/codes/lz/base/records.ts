// Between `Sequences` and their records in a workspace.
import type { Workspace } from "../../../machine/workspace.js";
import type { Sequences } from "../sequences.js";
import { SEQUENCE_SIZE } from "./records.kernel.js";

/** Puts the sequences at the address `first`, and returns that of the open one. */
export function storeSequences({ int32s }: Workspace<unknown>, first: number, sequences: Sequences): number {
  const { count, literalLengths, matchLengths, distances } = sequences;
  let cell = first >> 2;
  for (let index = 0; index < count; index++, cell += SEQUENCE_SIZE >> 2) {
    int32s[cell] = literalLengths[index];
    int32s[cell + 1] = matchLengths[index];
    int32s[cell + 2] = distances[index];
  }
  int32s[cell] = sequences.trailingLiterals;
  return 4 * cell;
}

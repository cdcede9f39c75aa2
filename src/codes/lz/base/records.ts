// Between `Sequences` and their records in a workspace.
import type { Sequences } from "../sequences.js";
import { SEQUENCE_SIZE } from "./records.kernel.js";

/** Adds the sequences from the address `first` to the open one at `open`. */
export function loadSequences(int32s: Int32Array, first: number, open: number, sequences: Sequences): void {
  int32s[first >> 2] += sequences.trailingLiterals;
  sequences.reserve((open - first) / SEQUENCE_SIZE);
  const { literalLengths, matchLengths, distances } = sequences;
  let { count } = sequences;
  for (let cell = first >> 2; cell < open >> 2; cell += SEQUENCE_SIZE >> 2) {
    literalLengths[count] = int32s[cell];
    matchLengths[count] = int32s[cell + 1];
    distances[count++] = int32s[cell + 2];
  }
  sequences.count = count;
  sequences.trailingLiterals = int32s[open >> 2];
}

/** Puts the sequences at the address `first`, and returns that of the open one. */
export function storeSequences(int32s: Int32Array, first: number, sequences: Sequences): number {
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

// The decoding tables of the block in hand. All decoders share them, but only as a cache: each keeps what its tables
// are built from, and a description's identity tells whether its table is there already.
import { buildFseDecodingTable } from "../../../codes/entropy/fse/spread.js";
import {
  buildHuffmanDecodingTable,
  emptyHuffmanDecodingTable,
  type HuffmanDecodingTable,
} from "../../../codes/entropy/huffman/decode.js";
import type { HuffmanWeights } from "../../../codes/entropy/huffman/weights.js";
import type { Distribution } from "../../../codes/entropy/models/distribution.js";
import type { Workspace } from "../../../machine/workspace.js";
import { baselinesOf, MATCH_LENGTH, MIN_MATCH_LENGTH, SEQUENCE_FIELDS } from "../syntax/constants.js";
import type { Functions } from "./sequences.compiled.js";
import { codeEntry } from "./states.kernel.js";
import { STATES_PER_FIELD, STEPS } from "./workspace.kernel.js";

interface FieldTable {
  /** What is taken off each baseline, so that its extra bits are 0. */
  readonly bias: number;
  /** By code: what it puts in a table entry. */
  readonly codeEntries: Int32Array;
  readonly predefined: Distribution;
  /** What the table was last built from, and where. */
  source: Distribution | undefined;
  workspace: Workspace<unknown> | undefined;
}

let fieldTables: FieldTable[] | undefined;
let huffmanTable: HuffmanDecodingTable | undefined;
let huffmanSource: HuffmanWeights | undefined;

function fieldTable(index: number): FieldTable {
  fieldTables ??= SEQUENCE_FIELDS.map((field) => {
    const { extraBits, predefinedCounts, predefinedAccuracyLog: accuracyLog } = field;
    const bias = field === MATCH_LENGTH ? MIN_MATCH_LENGTH : 0;
    return {
      bias,
      codeEntries: baselinesOf(field).map((baseline, code) => codeEntry(baseline - bias, extraBits[code])),
      predefined: { counts: Int32Array.from(predefinedCounts), symbolCount: predefinedCounts.length, accuracyLog },
      source: undefined,
      workspace: undefined,
    };
  });
  return fieldTables[index];
}

export function predefinedDistribution(index: number): Distribution {
  return fieldTable(index).predefined;
}

/** Makes the table of `SEQUENCE_FIELDS[index]` that of `distribution`. */
export function useSequenceTable(workspace: Workspace<Functions>, index: number, distribution: Distribution): void {
  const table = fieldTable(index);
  if (table.source === distribution && table.workspace === workspace) return;
  const first = index * STATES_PER_FIELD;
  buildFseDecodingTable(workspace.int32s, STEPS / 4 + first, distribution, table.codeEntries);
  workspace.run.completeStates(first, 1 << distribution.accuracyLog, table.bias);
  table.source = distribution;
  table.workspace = workspace;
}

/** It holds until the next call. */
export function huffmanTableOf(weights: HuffmanWeights): HuffmanDecodingTable {
  huffmanTable ??= emptyHuffmanDecodingTable();
  if (weights !== huffmanSource) buildHuffmanDecodingTable(huffmanTable, weights);
  huffmanSource = weights;
  return huffmanTable;
}

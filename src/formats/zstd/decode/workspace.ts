// The memory that a compressed block is decoded in. All decoders share it: a block is decoded in one go, and what
// must outlast a block is kept by its own decoder. Fixed arrays also let V8 compile their addresses into the loops.
import { viewOf } from "../../../bitio/arguments.js";
import { buildFseDecodingTable } from "../../../codes/entropy/fse/spread.js";
import {
  buildHuffmanDecodingTable,
  emptyHuffmanDecodingTable,
  type HuffmanDecodingTable,
} from "../../../codes/entropy/huffman/decode.js";
import type { HuffmanWeights } from "../../../codes/entropy/huffman/weights.js";
import type { Distribution } from "../../../codes/entropy/models/distribution.js";
import { baselinesOf, MATCH_LENGTH, MIN_MATCH_LENGTH, SEQUENCE_FIELDS } from "../syntax/constants.js";
import { FieldReader } from "../syntax/fields.js";

/** Where a block is copied to. A sequence has at most 89 bits, so one that overruns its stream stays in bounds. */
export const BLOCK_AT = 16;
/** Where literals are decoded to: past the largest block. */
export const LITERALS_AT = 0x20040;
/** The largest block, the most literals, and room to read whole words past them. */
const MEMORY_SIZE = 0x40080;

/** The most states that a sequence field's table has. */
export const TABLE_STRIDE = 512;

interface Workspace {
  bytes: Uint8Array;
  view: DataView;
  /**
   * The three FSE tables, `TABLE_STRIDE` apart. From bit 0 up an entry holds: the next state's Number_of_Bits (5 bits),
   * the code's extra bits (6), its baseline shifted right by those (6), and the next state's Baseline. A match length's
   * baseline is less 3. The two counts have room for the sum of three entries.
   */
  tables: Int32Array;
  /** The literals length, match length and offset of each sequence. */
  sequences: Int32Array;
  huffmanTable: HuffmanDecodingTable;
  /** For each field, what its codes put in a table entry. */
  codeEntries: Int32Array[];
  predefined: Distribution[];
  /** What each of the FSE tables was built from, and then the Huffman table. */
  sources: (Distribution | HuffmanWeights)[];
}

/** Empty until `prepareWorkspace` has run. Each member is assigned once. */
export const workspace = {} as Workspace;

export function prepareWorkspace(): void {
  if (workspace.bytes) return;
  workspace.bytes = new Uint8Array(MEMORY_SIZE);
  workspace.view = viewOf(workspace.bytes);
  workspace.tables = new Int32Array(3 * TABLE_STRIDE);
  // Three numbers for each sequence, which makes at least three bytes.
  workspace.sequences = new Int32Array(0x20000 + 3);
  workspace.huffmanTable = emptyHuffmanDecodingTable();
  workspace.codeEntries = SEQUENCE_FIELDS.map((field) => {
    const bias = field === MATCH_LENGTH ? MIN_MATCH_LENGTH : 0;
    return baselinesOf(field).map(
      (baseline, code) => (((baseline - bias) >>> field.extraBits[code]) << 6) | field.extraBits[code],
    );
  });
  workspace.predefined = SEQUENCE_FIELDS.map(({ predefinedCounts, predefinedAccuracyLog }) => ({
    counts: Int32Array.from(predefinedCounts),
    symbolCount: predefinedCounts.length,
    accuracyLog: predefinedAccuracyLog,
  }));
  workspace.sources = [];
}

/** Copies a block's content to the workspace, and returns a reader for it. */
export function placeBlock(block: Uint8Array): FieldReader {
  prepareWorkspace();
  workspace.bytes.set(block, BLOCK_AT);
  return new FieldReader(workspace.bytes, BLOCK_AT * 8, (BLOCK_AT + block.length) * 8);
}

/** Makes the table of `SEQUENCE_FIELDS[index]` that of `distribution`. */
export function loadSequenceTable(index: number, distribution: Distribution): void {
  if (workspace.sources[index] === distribution) return;
  workspace.sources[index] = distribution;
  buildFseDecodingTable(workspace.tables, index * TABLE_STRIDE, distribution, workspace.codeEntries[index]);
}

export function loadHuffmanTable(weights: HuffmanWeights): HuffmanDecodingTable {
  if (workspace.sources[3] !== weights) buildHuffmanDecodingTable(workspace.huffmanTable, weights);
  workspace.sources[3] = weights;
  return workspace.huffmanTable;
}

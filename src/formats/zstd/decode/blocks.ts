// A compressed block's sections, read in the workspace. Offsets, also those of errors, count from the start of that.
import { DecodeError } from "../../../bitio/errors.js";
import { backwardBitLength, notConsumed } from "../../../codes/entropy/closing-bit.js";
import { decodeHuffmanStreams } from "../../../codes/entropy/huffman/decode.js";
import type { Distribution } from "../../../codes/entropy/models/distribution.js";
import type { Workspace } from "../../../machine/workspace.js";
import { SEQUENCE_FIELDS } from "../syntax/constants.js";
import { readDistribution, weightsIn } from "../syntax/descriptions.js";
import { type FieldReader, fieldsIn } from "../syntax/fields.js";
import { parseLiteralsHeader } from "../syntax/literals-header.js";
import { parseSequencesHeader, type ZstdTableMode } from "../syntax/sequences-header.js";
import type { FrameState } from "./frame-state.js";
import { type Functions, kernel } from "./sequences.compiled.js";
import { readSequences } from "./sequences.js";
import { huffmanTableOf, predefinedDistribution, useSequenceTable } from "./tables.js";
import { BLOCK, LITERALS } from "./workspace.kernel.js";

/** A block whose literals and sequences are in the workspace. All but their offsets have been found valid. */
export interface ReadBlock {
  workspace: Workspace<Functions>;
  /** The length of its output. */
  size: number;
  literalsAt: number;
  literalCount: number;
  sequenceCount: number;
  /** The bits between which the sequences' stream lies. */
  floor: number;
  top: number;
}

/** One reader serves every block, as a new one costs a small block more than its headers do. */
let blockFields: FieldReader | undefined;

function placeBlock({ bytes }: Workspace<Functions>, content: Uint8Array): FieldReader {
  bytes.set(content, BLOCK);
  blockFields ??= fieldsIn(bytes, 0, 0);
  blockFields.reader.reset(bytes, (BLOCK + content.length) * 8);
  blockFields.position = BLOCK * 8;
  return blockFields;
}

export function readCompressedBlock(content: Uint8Array, frame: FrameState): ReadBlock {
  const workspace = kernel.borrow();
  const fields = placeBlock(workspace, content);
  const { bytes, end } = fields;
  const [literalsAt, literalCount] = readLiterals(fields, frame);
  const { sequenceCount, literalsLengthsMode, offsetsMode, matchLengthsMode } = parseSequencesHeader(fields);
  const block = { workspace, size: literalCount, literalsAt, literalCount, sequenceCount, floor: 0, top: 0 };
  if (sequenceCount) {
    const modesEnd = fields.position;
    [literalsLengthsMode, offsetsMode, matchLengthsMode].forEach((mode, index) => {
      useSequenceTable(workspace, index, readTable(fields, frame, index, mode, modesEnd));
    });
    block.floor = fields.position;
    block.top = block.floor + backwardBitLength("Sequences_Section", bytes, block.floor / 8, end / 8);
    block.size = readSequences(block, frame);
  } else if (fields.position < end) {
    throw notConsumed("Sequences_Section", fields.position / 8, end - fields.position);
  }
  return block;
}

function readLiterals(fields: FieldReader, frame: FrameState): [address: number, count: number] {
  const { bytes } = fields;
  const header = parseLiteralsHeader(fields, frame.maxSize);
  const { type, regeneratedSize, compressedSize = regeneratedSize, streams } = header;
  let start = fields.skip("Literals_Section", type === "rle" ? 8 : compressedSize * 8);
  if (streams) {
    const end = start + compressedSize;
    if (type === "compressed") [frame.weights, start] = weightsIn(bytes, start, end);
    const table = huffmanTableOf(existing(frame.weights, "Huffman", BLOCK * 8));
    decodeHuffmanStreams(table, streams, bytes, start, end, bytes, LITERALS, regeneratedSize);
  } else if (type === "rle") {
    bytes.fill(bytes[start], LITERALS, LITERALS + regeneratedSize);
  }
  return [type === "raw" ? start : LITERALS, regeneratedSize];
}

/** Reads what `mode` says there is of the table for `SEQUENCE_FIELDS[index]`, and makes it the frame's. */
export function readTable(
  fields: FieldReader,
  { distributions }: FrameState,
  index: number,
  mode: ZstdTableMode | undefined,
  modesEnd: number,
): Distribution {
  const field = SEQUENCE_FIELDS[index];
  if (mode === "predefined") distributions[index] = predefinedDistribution(index);
  if (mode === "compressed") distributions[index] = readDistribution(fields, field);
  if (mode === "rle") {
    // A table of one state, which reads no bits.
    const code = fields.read(`${field.name} code`, 8, field.extraBits.length - 1, "value-out-of-range");
    const counts = new Int32Array(code + 1);
    counts[code] = 1;
    distributions[index] = { counts, symbolCount: code + 1, accuracyLog: 0 };
  }
  return existing(distributions[index], field.name, modesEnd - 2 * index - 2);
}

function existing<T>(table: T | undefined, name: string, bitOffset: number): T {
  if (table) return table;
  throw new DecodeError("missing-table", `there is no ${name} table to repeat`, bitOffset);
}

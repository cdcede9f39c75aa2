// A compressed block's sections, read in the workspace. Offsets, also those of errors, count from the start of that.
import { DecodeError } from "../../../bitio/errors.js";
import { backwardBitLength, notConsumed } from "../../../codes/entropy/closing-bit.js";
import { decodeHuffmanStreams } from "../../../codes/entropy/huffman/decode.js";
import type { Distribution } from "../../../codes/entropy/models/distribution.js";
import { SEQUENCE_FIELDS } from "../syntax/constants.js";
import { readDistribution, readWeights } from "../syntax/descriptions.js";
import { FieldReader } from "../syntax/fields.js";
import { parseLiteralsHeader } from "../syntax/literals-header.js";
import { parseSequencesHeader, type ZstdTableMode } from "../syntax/sequences-header.js";
import type { FrameState } from "./frame-state.js";
import { readSequences } from "./sequences.js";
import { BLOCK_AT, LITERALS_AT, loadHuffmanTable, loadSequenceTable, workspace } from "./workspace.js";

/** A block whose literals and sequences are in the workspace, and have been found valid. */
export type ReadBlock = [size: number, literalsAt: number, sequenceCount: number];

export function readCompressedBlock(fields: FieldReader, frame: FrameState): ReadBlock {
  const { bytes, end } = fields;
  const {
    type,
    regeneratedSize,
    compressedSize = regeneratedSize,
    streams,
  } = parseLiteralsHeader(fields, frame.maxSize);
  const start = fields.skip("Literals_Section", type === "rle" ? 8 : compressedSize * 8);
  if (streams) {
    const literalsEnd = start + compressedSize;
    const section = new FieldReader(bytes, start * 8, literalsEnd * 8);
    if (type === "compressed") frame.weights = readWeights(section);
    const table = loadHuffmanTable(existing(frame.weights, "Huffman", BLOCK_AT * 8));
    decodeHuffmanStreams(table, streams, bytes, section.position / 8, literalsEnd, bytes, LITERALS_AT, regeneratedSize);
  } else if (type === "rle") {
    bytes.fill(bytes[start], LITERALS_AT, LITERALS_AT + regeneratedSize);
  }

  const { sequenceCount, literalsLengthsMode, offsetsMode, matchLengthsMode } = parseSequencesHeader(fields);
  let size = regeneratedSize;
  if (sequenceCount) {
    const modesEnd = fields.position;
    [literalsLengthsMode, offsetsMode, matchLengthsMode].forEach((mode, index) => {
      loadSequenceTable(index, readTable(fields, frame, index, mode, modesEnd));
    });
    const { position } = fields;
    const bitLength = backwardBitLength("Sequences_Section", bytes, position / 8, end / 8);
    size = readSequences(frame, position, bitLength, sequenceCount, regeneratedSize);
  } else if (fields.position < end) {
    throw notConsumed("Sequences_Section", fields.position / 8, end - fields.position);
  }
  return [size, type === "raw" ? start : LITERALS_AT, sequenceCount];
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
  if (mode === "predefined") distributions[index] = workspace.predefined[index];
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

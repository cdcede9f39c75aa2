import { DecodeError } from "../../../bitio/errors.js";
import { LsbWriter } from "../../../bitio/writers/lsb-writer.js";
import { fseDescriptionBound, putFseDescription } from "../../../codes/entropy/fse/description.js";
import { MAX_HUFFMAN_DESCRIPTION, putHuffmanDescription } from "../../../codes/entropy/huffman/description.js";
import type { HuffmanWeights } from "../../../codes/entropy/huffman/weights.js";
import type { Distribution } from "../../../codes/entropy/models/distribution.js";
import { DICTIONARY_MAGIC, LITERALS_LENGTH, MATCH_LENGTH, OFFSET, START_REPEAT_OFFSETS } from "./constants.js";
import { readDistribution, readWeights } from "./descriptions.js";
import { type FieldReader, fieldsIn } from "./fields.js";

/** The tables that a frame's first block may repeat. */
export interface EntropyTables {
  readonly weights: HuffmanWeights;
  /** In the order of `SEQUENCE_FIELDS`. */
  readonly distributions: readonly Distribution[];
}

/** What a frame starts from. */
export interface Dictionary {
  /** 0 for a raw dictionary. */
  readonly id: number;
  /** The past that matches may reach into. It is a view of the caller's bytes. */
  readonly content: Uint8Array;
  readonly repeatOffsets: readonly number[];
  readonly entropy?: EntropyTables;
}

/** The magic number and `Dictionary_ID`. Anything shorter is raw content, however it starts. */
const MIN_FORMATTED_LENGTH = 8;

/** The tables that were read last, and a copy of their dictionary up to their end. */
let lastTables: EntropyTables;
let lastHeader: Uint8Array | undefined;

/** One dictionary serves many short messages, and building its tables takes longer than decoding one. */
function readEntropyTables(fields: FieldReader): EntropyTables {
  const { bytes } = fields;
  if (lastHeader?.every((byte, index) => byte === bytes[index])) {
    fields.position = lastHeader.length * 8;
  } else {
    const weights = readWeights(fields);
    const offsets = readDistribution(fields, OFFSET);
    const matchLengths = readDistribution(fields, MATCH_LENGTH);
    lastTables = { weights, distributions: [readDistribution(fields, LITERALS_LENGTH), offsets, matchLengths] };
    lastHeader = new Uint8Array(bytes.subarray(0, fields.position / 8));
  }
  return lastTables;
}

/**
 * Reads a dictionary as `zstd --train` writes it. Bytes without its magic number are raw content.
 *
 * @throws DecodeError `bad-dictionary`, at offset 0, since the fault is not in the input.
 */
export function parseDictionary(bytes: Uint8Array): Dictionary {
  const fields = bytes.length < MIN_FORMATTED_LENGTH ? undefined : fieldsIn(bytes, 0, bytes.length * 8);
  if (fields?.read("Magic_Number", 32) !== DICTIONARY_MAGIC) {
    return { id: 0, content: bytes, repeatOffsets: START_REPEAT_OFFSETS };
  }
  try {
    const id = fields.read("Dictionary_ID", 32);
    const entropy = readEntropyTables(fields);
    const content = bytes.subarray(fields.position / 8 + 12);
    const repeatOffsets = START_REPEAT_OFFSETS.map(() => {
      const offset = fields.read("Repeated_Offset", 32);
      if (offset < 1 || offset > content.length) throw fields.fault("bad-offset", offset, `1 to ${content.length}`);
      return offset;
    });
    return { id, content, repeatOffsets, entropy };
  } catch (error) {
    if (!(error instanceof DecodeError)) throw error;
    throw new DecodeError("bad-dictionary", `at bit ${error.bitOffset} of the dictionary, ${error.message}`, 0);
  }
}

/** All that comes before a formatted dictionary's content. */
export function dictionaryHeader(id: number, entropy: EntropyTables, repeatOffsets: readonly number[]): Uint8Array {
  const writer = new LsbWriter();
  writer.writeBits(DICTIONARY_MAGIC, 32);
  writer.writeBits(id, 32);
  const tree = new Uint8Array(MAX_HUFFMAN_DESCRIPTION);
  writer.writeBytes(tree.subarray(0, putHuffmanDescription(tree, 0, entropy.weights)));
  const [literalsLengths, offsets, matchLengths] = entropy.distributions;
  for (const distribution of [offsets, matchLengths, literalsLengths]) {
    const table = new Uint8Array(fseDescriptionBound(distribution.symbolCount, distribution.accuracyLog));
    writer.writeBytes(table.subarray(0, putFseDescription(table, 0, distribution)));
  }
  for (const offset of repeatOffsets) writer.writeBits(offset, 32);
  return writer.finish();
}

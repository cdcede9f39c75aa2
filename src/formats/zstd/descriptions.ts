// The table descriptions that blocks and dictionaries share. Each read gives a new object that is never changed, so
// the object's identity tells whether its decoding table is already built.
import { type Distribution, emptyDistribution } from "../../codes/entropy/distribution.js";
import { parseFseDescription } from "../../codes/entropy/fse-description.js";
import { parseHuffmanDescription } from "../../codes/entropy/huffman-description.js";
import { emptyHuffmanWeights, type HuffmanWeights } from "../../codes/entropy/huffman-weights.js";
import type { SequenceField } from "./constants.js";
import type { FieldReader } from "./fields.js";

/** Reads a `Huffman_Tree_Description`, which must end by the byte `end`. */
export function readWeights(fields: FieldReader, end: number): HuffmanWeights {
  const weights = emptyHuffmanWeights();
  fields.position = parseHuffmanDescription(fields.bytes, fields.position / 8, end, weights, fields.trace) * 8;
  return weights;
}

/** Reads an FSE table description. */
export function readDistribution(fields: FieldReader, field: SequenceField): Distribution {
  const { bytes, position, end, trace } = fields;
  const codes = field.extraBits.length;
  const distribution = emptyDistribution(codes);
  fields.position =
    parseFseDescription(bytes, position / 8, end / 8, codes - 1, field.maxAccuracyLog, distribution, trace) * 8;
  return distribution;
}

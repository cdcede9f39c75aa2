// The table descriptions that blocks and dictionaries share. Each read gives a new object that is never changed, so
// the object's identity tells whether its decoding table is already built.

import { parseFseDescription } from "../../../codes/entropy/fse/description.js";
import { parseHuffmanDescription } from "../../../codes/entropy/huffman/description.js";
import type { HuffmanWeights } from "../../../codes/entropy/huffman/weights.js";
import type { Distribution } from "../../../codes/entropy/models/distribution.js";
import type { SequenceField } from "./constants.js";
import type { FieldReader } from "./fields.js";

const SLOT_SIZE = 256;
const SLAB_SIZE = 8192;

let slab: ArrayBuffer;
let slabAt = -256;

/** Moves on to zeroed bytes in `slab` that are never handed out again. A buffer of its own would cost a description more than reading it. */
function nextSlot(): void {
  slabAt = (slabAt + SLOT_SIZE) % SLAB_SIZE;
  if (slabAt === 0) slab = new ArrayBuffer(SLAB_SIZE);
}

/** Reads the `Huffman_Tree_Description` that starts `bytes[start, end)`. */
export function weightsIn(bytes: Uint8Array, start: number, end: number): [weights: HuffmanWeights, end: number] {
  nextSlot();
  const weights = { weights: new Uint8Array(slab, slabAt, SLOT_SIZE), symbolCount: 0, maxBits: 0 };
  return [weights, parseHuffmanDescription(bytes, start, end, weights)];
}

/** Reads a `Huffman_Tree_Description`. */
export function readWeights(fields: FieldReader): HuffmanWeights {
  const [weights, end] = weightsIn(fields.bytes, fields.position / 8, fields.end / 8);
  fields.position = end * 8;
  return weights;
}

/** Reads an FSE table description. */
export function readDistribution(fields: FieldReader, field: SequenceField): Distribution {
  const { bytes, position, end, trace } = fields;
  const codes = field.extraBits.length;
  nextSlot();
  const distribution = { counts: new Int32Array(slab, slabAt, codes), symbolCount: 0, accuracyLog: 0 };
  fields.position =
    parseFseDescription(bytes, position / 8, end / 8, codes - 1, field.maxAccuracyLog, distribution, trace) * 8;
  return distribution;
}

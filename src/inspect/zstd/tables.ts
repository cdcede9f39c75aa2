// Reports FSE table descriptions and Huffman tree descriptions.

import type { Trace } from "../../bitio/trace.js";
import { MIN_ACCURACY_LOG, parseFseDescription } from "../../codes/entropy/fse/description.js";
import { DIRECT_BASE, MAX_WEIGHTS_ACCURACY_LOG } from "../../codes/entropy/huffman/description.js";
import { type HuffmanWeights, MAX_HUFFMAN_BITS } from "../../codes/entropy/huffman/weights.js";
import { type Distribution, emptyDistribution, LESS_THAN_ONE } from "../../codes/entropy/models/distribution.js";
import { readWeights } from "../../formats/zstd/syntax/descriptions.js";
import { type FieldReader, fieldsIn } from "../../formats/zstd/syntax/fields.js";
import { counted } from "../words.js";
import { describeByte } from "./meanings.js";
import { BackwardCursor, FseState, traced, unlessFaulty } from "./reading.js";

const MAX_WEIGHTS = 255;

/** Runs a grammar that may read an FSE description, and reports its fields with the symbols that they stand for. */
export function reportDistribution(
  fields: FieldReader,
  trace: Trace,
  noun: string,
  grammar: (fields: FieldReader) => Distribution,
): Distribution {
  let symbol = 0;
  let states = 0;
  let end = fields.position;
  const report: Trace["field"] = (name, bitOffset, bitLength, value) => {
    let meaning: string | undefined;
    if (name === "Accuracy_Log") {
      states = 2 ** (Number(value) + MIN_ACCURACY_LOG);
    } else if (name === "Probability") {
      meaning = `${noun} ${symbol++}: ${value === LESS_THAN_ONE ? "less than one" : value} of ${states} states`;
    } else if (name === "Repeat_Flag") {
      symbol += Number(value);
      meaning = `${counted(Number(value), `more ${noun}`)} with probability 0`;
    }
    trace.field(name, bitOffset, bitLength, value, meaning);
    end = bitOffset + bitLength;
  };
  const distribution = traced(fields, report, grammar);
  if (end < fields.position) trace.field("padding", end, fields.position - end);
  return distribution;
}

/** Reports the description at `fields`, which has no trace of its own. Weights that make no code are listed too. */
export function reportHuffmanTree(fields: FieldReader, trace: Trace): HuffmanWeights {
  const { bytes, position, end } = fields;
  const code = unlessFaulty(() => readWeights(fieldsIn(bytes, position, end)));
  let symbol = 0;
  const reportWeight = (name: string, bitOffset: number, bitLength: number, weight: number): void => {
    const length = weight === 0 ? ": no codeword" : code ? `: ${counted(code.maxBits + 1 - weight, "bit")}` : "";
    trace.field(name, bitOffset, bitLength, weight, `literal ${describeByte(symbol++)}${length}`);
  };

  trace.open("Huffman_Tree_Description");
  const own = fieldsIn(bytes, position, end, trace);
  const headerByte = own.read("headerByte", 8);
  const listed = headerByte - DIRECT_BASE;
  const start = own.skip("Weights", 8 * (listed > 0 ? Math.ceil(listed / 2) : headerByte));
  if (listed > 0) {
    // The first of each two weights is in the high half of its byte.
    for (let index = 0; index < listed; index++) {
      const shift = index & 1 ? 0 : 4;
      reportWeight("Weight", (start + (index >> 1)) * 8 + shift, 4, (bytes[start + (index >> 1)] >> shift) & 15);
    }
    if (listed & 1) trace.field("padding", own.position - 8, 4);
  } else {
    reportCompressedWeights(fieldsIn(bytes, start * 8, own.position), trace, reportWeight);
  }
  const weights = readWeights(fields);
  reportWeight("implied Weight", fields.position, 0, weights.weights[weights.symbolCount - 1]);
  trace.close(undefined, `codewords of up to ${counted(weights.maxBits, "bit")}`);
  return weights;
}

/** Each weight is given the bits that led to its state. */
function reportCompressedWeights(
  fields: FieldReader,
  trace: Trace,
  reportWeight: (name: string, bitOffset: number, bitLength: number, weight: number) => void,
): void {
  const { bytes, end } = fields;
  trace.open("FSE_Table_Description");
  const distribution = reportDistribution(fields, trace, "weight", (inner) => {
    const into = emptyDistribution(MAX_HUFFMAN_BITS + 1);
    const at = inner.position / 8;
    inner.position =
      8 * parseFseDescription(bytes, at, end / 8, MAX_HUFFMAN_BITS, MAX_WEIGHTS_ACCURACY_LOG, into, inner.trace);
    return into;
  });
  trace.close();
  trace.open("FSE-compressed weights");
  const stream = new BackwardCursor(bytes, fields.position / 8, end / 8, trace);
  const states = [new FseState(distribution), new FseState(distribution)];
  for (let index = 0; index < MAX_WEIGHTS; index++) {
    const state = states[index & 1];
    const { width } = state;
    if (width > stream.bitsLeft) break;
    state.update(stream);
    reportWeight("Weight", stream.position, width, state.symbol);
  }
  stream.reportRest("unused bits", "too few for the next state, which ends the weights");
  trace.close(undefined, "each weight is shown with the bits that select its FSE state");
}

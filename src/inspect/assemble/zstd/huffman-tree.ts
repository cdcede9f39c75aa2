// RFC 8878, section 4.2.1.

import { BackwardReader } from "../../../bitio/readers/backward-reader.js";
import { LsbWriter } from "../../../bitio/writers/lsb-writer.js";
import {
  DIRECT_BASE,
  MAX_DIRECT_WEIGHTS,
  MAX_WEIGHTS_ACCURACY_LOG,
} from "../../../codes/entropy/huffman/description.js";
import { HuffmanTable } from "../../../codes/entropy/huffman/huffman-table.js";
import { histogram } from "../../../codes/entropy/models/histogram.js";
import { bitsToNumber } from "../../../codes/entropy/models/symbols.js";
import { readWeights } from "../../../formats/zstd/syntax/descriptions.js";
import { type FieldReader, fieldsIn } from "../../../formats/zstd/syntax/fields.js";
import { writeField } from "../headers.js";
import { givenOnly, unless } from "../plan.js";
import { describeBySymbol, withoutLastZeros } from "../plan-bytes.js";
import type { PlanFields, PlanValue } from "../plan-reader.js";
import { assembleBitStream, describeLastStates, readLastStates } from "./bit-stream.js";
import { assembleFseTable, disassembleFseTable } from "./fse-description.js";
import type { BitStreamPlan, HuffmanTreePlan } from "./plan.js";

const MAX_WEIGHT = 15;
/** Twice what there may be, so that a plan can list too many. */
const MAX_WEIGHTS = 512;

const shareOf = (weight: number): number => (1 << weight) >> 1;
const totalShare = (weights: readonly number[]): number => weights.reduce((sum, weight) => sum + shareOf(weight), 0);

export function bestWeights(literals: Uint8Array): Uint8Array {
  return HuffmanTable.fromCounts(histogram(literals)).weights;
}

/** Each symbol's codeword and its length, also for weights that make no valid code. The longest are numbered first. */
export function codewordsOf(weights: ArrayLike<number>): [codeword: number, length: number][] {
  const list = Array.from(weights);
  const maxBits = bitsToNumber(totalShare(list));
  const codewords: [number, number][] = [];
  for (let weight = 1, start = 0; weight <= MAX_WEIGHT; weight++) {
    for (let symbol = list.indexOf(weight); symbol >= 0; symbol = list.indexOf(weight, symbol + 1)) {
      codewords[symbol] = [start >> (weight - 1), maxBits + 1 - weight];
      start += shareOf(weight);
    }
  }
  return codewords;
}

/** Writes a description, and returns its weights. */
export function assembleTree(plan: PlanValue, writer: LsbWriter, literals: Uint8Array): number[] {
  return plan.fields((tree: PlanFields<HuffmanTreePlan>) => {
    const given = tree.get("Weights");
    const weights = withoutLastZeros(given.bySymbol(MAX_WEIGHTS, 0, MAX_WEIGHT) ?? bestWeights(literals));
    const listed = weights.slice(0, -1);
    checkLastWeight(given, listed, weights[listed.length]);
    if (tree.has("FSE_Table", "bitStream") || listed.length > MAX_DIRECT_WEIGHTS) {
      if (listed.length < 2) throw given.outOfRange("at least 3 weights long, for FSE", weights.length);
      const compressed = compressWeights(tree, listed);
      const size = tree.get("headerByte");
      writer.writeBits(size.integer(0, size.isGiven ? 255 : DIRECT_BASE, compressed.length), 8);
      writer.writeBytes(compressed);
    } else {
      writeField(writer, tree, "headerByte", 8, DIRECT_BASE + listed.length);
      const padding = tree.get("padding").padding(listed.length % 2 ? 4 : 0);
      for (let at = 0; at < listed.length; at += 2) writer.writeBits(16 * listed[at] + (listed[at + 1] ?? padding), 8);
    }
    return weights;
  });
}

/** Any other last weight than the decoder's would give a valid stream of other literals. */
function checkLastWeight(given: PlanValue, listed: readonly number[], last: number | undefined): void {
  if (listed.length === 0) throw given.outOfRange("at least 2 weights long", last === undefined ? 0 : 1);
  const total = totalShare(listed);
  const rest = 2 ** bitsToNumber(total + 1) - total;
  if (total === 0 || rest & (rest - 1) || rest === shareOf(last as number)) return;
  throw given.outOfRange(
    `${bitsToNumber(rest) + 1} for its last symbol, as that weight is not stored but implied`,
    last,
  );
}

/** Two states take turns, of which the first is read first. */
function compressWeights(tree: PlanFields<HuffmanTreePlan>, weights: readonly number[]): Uint8Array {
  const writer = new LsbWriter();
  const description = tree.get("FSE_Table");
  const table = assembleFseTable(description, writer, histogram(Uint8Array.from(weights)), MAX_WEIGHTS_ACCURACY_LOG);
  const lacking = weights.find((weight) => table.stateCount(weight) === 0);
  if (lacking !== undefined) throw description.outOfRange(`a table with a probability for the weight ${lacking}`, 0);
  assembleBitStream(tree.get("bitStream"), writer, (stream, fields) => {
    const lastTwo = weights.length % 2 ? weights.slice(-2).reverse() : weights.slice(-2);
    const states = readLastStates(fields, [table, table], lastTwo);
    for (let at = weights.length - 3; at >= 0; at--)
      states[at % 2] = table.fse.encodeSymbol(stream, states[at % 2], weights[at]);
    table.writeState(stream, states[1]);
    table.writeState(stream, states[0]);
  });
  return writer.finish();
}

export function disassembleTree(fields: FieldReader): [HuffmanTreePlan, Uint8Array] {
  const { bytes } = fields;
  const start = fields.position / 8;
  const code = readWeights(fields);
  const weights = code.weights.slice(0, code.symbolCount);
  const Weights = describeBySymbol(weights);
  const end = fields.position / 8;
  if (bytes[start] > DIRECT_BASE) {
    return [givenOnly({ Weights, padding: weights.length % 2 ? undefined : unless(bytes[end - 1] & 15, 0) }), weights];
  }
  const compressed = fieldsIn(bytes, (start + 1) * 8, end * 8);
  const [FSE_Table, table] = disassembleFseTable(compressed);
  const stream = new BackwardReader(bytes.subarray(compressed.position / 8, end));
  const states = [table.readState(stream), table.readState(stream)];
  for (let at = 0; at < weights.length - 3; at++) states[at % 2] = table.fse.nextState(stream, states[at % 2]);
  // The weights end where the next state finds too few bits, which need not be none.
  const unusedBits = Array.from({ length: stream.bitsLeft }, () => stream.readBit()).join("");
  const bitStream = givenOnly<BitStreamPlan>({
    lastStates: describeLastStates([table, table], states),
    unusedBits: unless(unusedBits, ""),
  });
  return [givenOnly({ Weights, FSE_Table, bitStream: unless(bitStream, {}) }), weights];
}

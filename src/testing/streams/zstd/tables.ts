// Valid FSE tables and Huffman trees.
import { MIN_ACCURACY_LOG } from "../../../codes/entropy/fse/description.js";
import { MAX_DIRECT_WEIGHTS, MAX_WEIGHTS_ACCURACY_LOG } from "../../../codes/entropy/huffman/description.js";
import { MAX_HUFFMAN_BITS } from "../../../codes/entropy/huffman/weights.js";
import { LESS_THAN_ONE } from "../../../codes/entropy/models/distribution.js";
import { bitsToNumber } from "../../../codes/entropy/models/symbols.js";
import { givenOnly } from "../../../inspect/assemble/plan.js";
import { describeBySymbol } from "../../../inspect/assemble/plan-bytes.js";
import type { FseTablePlan, HuffmanTreePlan } from "../../../inspect/assemble/zstd/plan.js";
import type { Draw } from "../draw.js";
import { drawCompleteCode, drawSymbols, usedIn } from "../parts.js";

/** So many weights fit the 127 bytes that they may have, however badly a table suits them. */
const MAX_WEIGHTS_FOR_ANY_TABLE = 140;

function drawRepeatFlags(draw: Draw, counts: readonly number[]): number[] {
  const bulk = draw.bulk();
  const flags: number[] = [];
  for (let symbol = 0; symbol < counts.length; ) {
    for (let flag = counts[symbol++] === 0 ? 3 : 0; flag === 3; symbol += flag) {
      let zeros = 0;
      while (zeros < 3 && counts[symbol + zeros] === 0) zeros++;
      flag = zeros - bulk.size(zeros);
      flags.push(flag);
    }
  }
  return flags;
}

/** Any description in which each of `required` has a probability, and its counts. */
export function drawFseTable(
  draw: Draw,
  required: Iterable<number>,
  symbolCount: number,
  maxAccuracyLog: number,
): [FseTablePlan, number[]] {
  const symbols = drawSymbols(draw, required, symbolCount, 2);
  const least = Math.max(MIN_ACCURACY_LOG, bitsToNumber(symbols.length));
  const accuracyLog = least + draw.integer(maxAccuracyLog - least);
  const bulk = draw.bulk();
  const counts = new Array<number>(Math.max(...symbols) + 1).fill(0);
  for (const symbol of symbols) counts[symbol] = bulk.chance(3) ? LESS_THAN_ONE : 1;
  for (let left = 2 ** accuracyLog - symbols.length; left > 0; ) {
    const symbol = bulk.pick(symbols);
    const share = left - bulk.integer(left - 1);
    counts[symbol] = Math.abs(counts[symbol]) + share;
    left -= share;
  }
  const plan = givenOnly<FseTablePlan>({
    Accuracy_Log: accuracyLog,
    Probabilities: describeBySymbol(counts),
    Repeat_Flags: draw.maybe(4, (each) => drawRepeatFlags(each, counts)),
    padding: draw.chance(4) ? "ones" : undefined,
  });
  return [plan, counts];
}

export function drawWeights(
  draw: Draw,
  required: Iterable<number>,
  symbolCount: number,
  maxBits: number = MAX_HUFFMAN_BITS,
): number[] {
  const lengths = drawCompleteCode(draw, required, symbolCount, maxBits);
  const longest = Math.max(...lengths);
  return lengths.map((length) => length && longest + 1 - length);
}

/** A tree that has each of `required`, and all the literals that it has. */
export function drawTree(draw: Draw, required: readonly number[]): [HuffmanTreePlan, number[]] {
  const weights = drawWeights(draw, required, draw.chance(3) ? 256 : Math.max(2, 1 + Math.max(...required)));
  const listed = weights.slice(0, -1);
  const tree: HuffmanTreePlan = { Weights: describeBySymbol(weights) };
  const form = draw.integer(3);
  if (listed.length < 2 || (form < 2 && listed.length <= MAX_DIRECT_WEIGHTS)) {
    if (form === 1) tree.padding = "ones";
  } else if (form === 3 && listed.length <= MAX_WEIGHTS_FOR_ANY_TABLE) {
    const [table, counts] = draw.part((each) =>
      drawFseTable(each, listed, MAX_HUFFMAN_BITS + 1, MAX_WEIGHTS_ACCURACY_LOG),
    );
    // The weights end at a state that wants more bits, so only the state of the very last is free.
    const lastStates = [0, draw.size(Math.abs(counts[listed[listed.length - 1]]) - 1)];
    tree.FSE_Table = table;
    if (lastStates[1] > 0) tree.bitStream = { lastStates: listed.length % 2 ? lastStates.reverse() : lastStates };
  } else {
    tree.FSE_Table = { Accuracy_Log: MIN_ACCURACY_LOG + draw.integer(1) };
  }
  return [tree, usedIn(weights)];
}

import { COST_SCALE, type Statistics, scaledLog2 } from "./sections/costs.js";

/** What another block costs: its headers, and for each symbol in use a share of a tree or table description. */
const BLOCK_BITS = 160;
const BITS_PER_SYMBOL = 4;

/** Whether the stretch gathered last is so unlike the block before it that tables of its own would pay. */
export function startsNewBlock(block: Statistics, latest: Statistics): boolean {
  const saving =
    savingApart(block.literals, latest.literals) +
    savingApart(block.literalsLengths, latest.literalsLengths) +
    savingApart(block.offsets, latest.offsets) +
    savingApart(block.matchLengths, latest.matchLengths);
  return saving > BLOCK_BITS * COST_SCALE;
}

/** For one alphabet: the entropy of the two parts together, less that of each alone and a second description. */
function savingApart(block: Int32Array, latest: Int32Array): number {
  let blockTotal = 0;
  let latestTotal = 0;
  let saving = 0;
  for (let symbol = 0; symbol < block.length; symbol++) {
    const before = block[symbol];
    const added = latest[symbol];
    blockTotal += before;
    if (added === 0) continue;
    latestTotal += added;
    saving -= mixingCost(before, added) + BITS_PER_SYMBOL * COST_SCALE;
  }
  return saving + mixingCost(blockTotal, latestTotal);
}

/** What it costs to tell apart the members of two groups of these sizes. */
function mixingCost(first: number, second: number): number {
  const whole = scaledLog2(first + second);
  return first * (whole - scaledLog2(first)) + second * (whole - scaledLog2(second));
}

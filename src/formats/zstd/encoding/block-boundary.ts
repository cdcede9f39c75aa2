import { blockScratch } from "./block-content.js";
import { COST_SCALE, FIELD_CAPACITY, FIELDS_START, scaledLog2 } from "./statistics.js";

/** What another block costs: its headers, and for each symbol in use a share of a tree or table description. */
const BLOCK_BITS = 160;
const BITS_PER_SYMBOL = 4;

/** Whether the stretch gathered last is so unlike the block before it that tables of its own would pay. */
export function startsNewBlock(): boolean {
  let saving = savingApart(0, FIELDS_START);
  for (let field = 0; field < 3; field++) {
    const start = FIELDS_START + field * FIELD_CAPACITY;
    saving += savingApart(start, start + FIELD_CAPACITY);
  }
  return saving > BLOCK_BITS * COST_SCALE;
}

/** For one alphabet: the entropy of the two parts together, less that of each alone and a second description. */
function savingApart(start: number, end: number): number {
  const { block, latest } = blockScratch();
  let blockTotal = 0;
  let latestTotal = 0;
  let saving = 0;
  for (let index = start; index < end; index++) {
    const before = block.all[index];
    const added = latest.all[index];
    blockTotal += before;
    if (added === 0) continue;
    latestTotal += added;
    saving -= mixingCost(before, added) + BITS_PER_SYMBOL * COST_SCALE;
  }
  return saving + mixingCost(blockTotal, latestTotal);
}

function mixingCost(first: number, second: number): number {
  const whole = scaledLog2(first + second);
  return first * (whole - scaledLog2(first)) + second * (whole - scaledLog2(second));
}

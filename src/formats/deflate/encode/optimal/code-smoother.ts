// Huffman's code is the best for the data alone. The header pays for every change of length from one symbol to the
// next, though, so a slightly worse code with long runs of one length often makes the smaller block.

import { DISTANCE_SYMBOLS, END_OF_BLOCK, LITERAL_LENGTH_SYMBOLS, MAX_CODE_LENGTH } from "../../syntax/constants.js";
import { LONG_ZEROS, REPEAT_PREVIOUS, SHORT_ZEROS } from "../../syntax/dynamic-header.js";
import type { BlockPlan } from "../block-plan.js";
import { FIRST_DISTANCE_SLOT, SLOTS } from "../tokens.kernel.js";

/** Code lengths run from 0 to 15. */
const LENGTHS = 16;
/** Weights are counts times this, so that a share of the code space can be less than one occurrence. */
const WEIGHT_SCALE = 16;
/** What a code length symbol with no codeword is taken to cost, in bits. */
const UNUSED_SYMBOL_BITS = 7;
const PRICE_SPREAD = 0.6;
const GOLDEN_STEP = 0.618;

/** Searches for the codes that make a block smallest, its header included. */
export class CodeSmoother {
  private readonly plan: BlockPlan;
  private readonly counts = new Int32Array(SLOTS);
  private readonly shape = new Int32Array(SLOTS);
  private readonly bestShape = new Int32Array(SLOTS);
  private readonly headerCosts = new Uint8Array(LONG_ZEROS + 1);
  /** By symbols covered and the last one's length: the least cost, and how many symbols the last step covered. */
  private readonly least = new Float64Array((LITERAL_LENGTH_SYMBOLS + 1) * LENGTHS);
  private readonly steps = new Uint8Array((LITERAL_LENGTH_SYMBOLS + 1) * LENGTHS);
  /** By symbols covered: the last length that is cheapest. */
  private readonly cheapest = new Uint8Array(LITERAL_LENGTH_SYMBOLS + 1);

  constructor(plan: BlockPlan) {
    this.plan = plan;
  }

  /** As `BlockPlan.dynamicBits`, with the best codes that this many tries find. */
  dynamicBits(blockCounts: Int32Array, tries: number): number {
    const { plan, counts, shape, bestShape } = this;
    counts.set(blockCounts);
    counts[END_OF_BLOCK] = 1;
    bestShape.set(counts);
    let best = plan.dynamicBits(blockCounts);
    if (tries === 0) return best;
    this.takeHeaderCosts();
    for (let attempt = 0; attempt < tries; attempt++) {
      // Were lengths not whole, the right price would be 1/ln 2 bits a token. The tries spread evenly around that.
      const price = Math.LOG2E * (1 + PRICE_SPREAD * (((attempt * GOLDEN_STEP + 0.5) % 1) - 0.5));
      this.smooth(0, LITERAL_LENGTH_SYMBOLS, price);
      this.smooth(FIRST_DISTANCE_SLOT, DISTANCE_SYMBOLS, price);
      const bits = plan.dynamicBits(blockCounts, shape);
      if (bits >= best && attempt > 0) continue;
      this.takeHeaderCosts();
      if (bits >= best) continue;
      best = bits;
      bestShape.set(shape);
    }
    return plan.dynamicBits(blockCounts, bestShape);
  }

  private takeHeaderCosts(): void {
    const { codeLengthLengths } = this.plan.header;
    for (let symbol = 0; symbol <= LONG_ZEROS; symbol++) {
      this.headerCosts[symbol] = codeLengthLengths[symbol] || UNUSED_SYMBOL_BITS;
    }
  }

  /**
   * Finds the lengths that cost least in data bits, header bits and code space together. They need not make a complete
   * code, so they become weights for Huffman's method, which does.
   */
  private smooth(first: number, symbols: number, price: number): void {
    const { counts, shape, steps, cheapest } = this;
    let total = 0;
    for (let slot = first; slot < first + symbols; slot++) total += counts[slot];
    let used = symbols;
    while (used > 0 && counts[first + used - 1] === 0) used--;
    this.weigh(first, used, total * price);

    for (let slot = first; slot < first + symbols; slot++) shape[slot] = counts[slot] * WEIGHT_SCALE;
    for (let end = used, length = cheapest[used]; end > 0; ) {
      const step = steps[end * LENGTHS + length];
      const repeats = step > 1 && length > 0;
      if (repeats) {
        const weight = Math.ceil((total * WEIGHT_SCALE * price * Math.LN2) / (1 << length));
        shape.fill(weight, first + end - step - 1, first + end);
      }
      end -= step;
      if (!repeats) length = cheapest[end];
    }
  }

  /** The cheapest way to send the first `symbols` lengths, when the whole code space costs `spacePrice` bits. */
  private weigh(first: number, symbols: number, spacePrice: number): void {
    const { counts, headerCosts, least, steps, cheapest } = this;
    least.fill(Infinity, 0, LENGTHS)[0] = 0;
    cheapest[0] = 0;
    // Beyond this, a longer codeword frees less than a bit's worth of code space.
    const longest = Math.min(MAX_CODE_LENGTH, 33 - Math.clz32(spacePrice));
    const repeatBits = headerCosts[REPEAT_PREVIOUS] + 2;
    for (let end = 1, zeros = 0; end <= symbols; end++) {
      const count = counts[first + end - 1];
      const before = least[(end - 1) * LENGTHS + cheapest[end - 1]];
      const row = end * LENGTHS;
      zeros = count === 0 ? zeros + 1 : 0;
      least[row] = count === 0 ? before + headerCosts[0] : Infinity;
      steps[row] = 1;
      // A run of zeros may leave its first few to the run before it.
      const mostZeros = Math.min(zeros, 138);
      for (let run = Math.max(3, mostZeros - 6); run <= mostZeros; run++) {
        const runBits = run < 11 ? headerCosts[SHORT_ZEROS] + 3 : headerCosts[LONG_ZEROS] + 7;
        const cost = least[(end - run) * LENGTHS + cheapest[end - run]] + runBits;
        if (cost >= least[row]) continue;
        least[row] = cost;
        steps[row] = run;
      }
      let bestLength = 0;
      for (let length = 1; length <= longest; length++) {
        const space = spacePrice / (1 << length);
        let best = before + headerCosts[length] + count * length + space;
        let step = 1;
        for (let run = 1, cost = repeatBits; run <= 6 && run < end; run++) {
          cost += counts[first + end - run] * length + space;
          if (run < 3 || cost + least[row - run * LENGTHS + length] >= best) continue;
          best = cost + least[row - run * LENGTHS + length];
          step = run;
        }
        least[row + length] = best;
        steps[row + length] = step;
        if (best < least[row + bestLength]) bestLength = length;
      }
      cheapest[end] = bestLength;
    }
  }
}

import { checkInteger, checkOptions } from "../../../bitio/arguments.js";
import { type BitModel, checkBit, checkContext } from "../models/model.js";

// A counter is an int32: a probability of 22 bits, less a half, above the number of bits seen. So a new one is 0.
const COUNT_BITS = 10;
export const MAX_COUNT = 1023;

/** How `Counters` learn. Both sides must say the same. */
export interface CountersOptions {
  /** After this many bits a counter slows down no further, 1 to 1,023. Less follows change sooner. The default is 255. */
  limit?: number;
}

/**
 * A probability for each context, numbered from 0. The nth bit moves it 1 / (n + 0.5) of the way, so that it learns
 * quickly at first, and then settles. The range coder takes it as it stands; a `Mixer` takes it through `stretch`.
 *
 * @example
 * const counters = new Counters(256 * 256);
 * encoder.encodeTree(counters, 256 * previousByte, byte, 8);
 */
export class Counters implements BitModel {
  /** Probabilities are in units of 2^−16. */
  readonly precision: number = 16;
  private readonly counters: Int32Array;
  private readonly rates: Int32Array = counterRates();
  private readonly limit: number;

  constructor(contextCount: number, options?: CountersOptions) {
    const { limit = 255 } = checkOptions(options);
    this.limit = checkInteger("limit", limit, 1, MAX_COUNT);
    this.counters = new Int32Array(checkInteger("contextCount", contextCount, 1, 2 ** 28));
  }

  /** How likely a 0 is in `context`, from 1 to 65,535. */
  probabilityOfZero(context: number): number {
    return probabilityOf(this.counters[checkContext(context, this.counters.length)]) || 1;
  }

  /** Makes `bit` more likely in `context`. */
  update(context: number, bit: number): void {
    const { counters } = this;
    checkBit(bit);
    counters[context] = learn(counters[checkContext(context, counters.length)], bit, this.rates, this.limit);
  }
}

let sharedRates: Int32Array | undefined;

/** The table that `learn` needs: by the bits seen before, how far the next one moves a counter, in units of 2^−16. */
export function counterRates(): Int32Array {
  sharedRates ??= new Int32Array(MAX_COUNT + 1).map((_, count) => 2 ** 17 / (2 * count + 3));
  return sharedRates;
}

/** A counter that has seen nothing, and starts from `probability`. */
export function counterAt(probability: number): number {
  return (probability - 32768) << 16;
}

export function probabilityOf(counter: number): number {
  return (counter >> 16) + 32768;
}

/** The counter after `bit`. */
export function learn(counter: number, bit: number, rates: Int32Array, limit: number): number {
  const count = counter & MAX_COUNT;
  // The distance has 15 bits and a sign, so that the product fits an int32.
  const distance = (16383 ^ -bit) - (counter >> 17);
  // Rounded away from 0 in both directions, so that a counter never stalls short of certainty.
  const step = (Math.imul(distance, rates[count]) + (511 & (bit - 1))) >> 9;
  return (counter + (step << COUNT_BITS) + ((count - limit) >>> 31)) | 0;
}

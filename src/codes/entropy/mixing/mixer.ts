import { checkInteger, checkOptions } from "../../../bitio/arguments.js";
import { checkBit, checkContext } from "../models/model.js";
import { clampLogit, logisticTables, MAX_LOGIT } from "./logistic.js";

/** A weight of 1. */
const ONE = 65536;

/** A prediction that was nearer than this teaches too little to be worth the time. */
const LEAST_MISS = 128;

/** How a `Mixer` learns. Both sides must say the same. */
export interface MixerOptions {
  /** How many sets of weights there are for `mix` to choose from, up to 65,536. The default is 1. */
  contextCount?: number;
  /** How far each bit moves the weights, 1 to 255, in units of 2^−12. The default is 12. */
  rate?: number;
}

/**
 * Joins predictions into one: a weighted sum of their logits, whose weights follow the gradient of the coded size.
 * The weights start equal, and add up to 1.5. One mixer's result can be another's input.
 *
 * @example
 * mixer.inputs[0] = stretch(counters.probabilityOfZero(context));
 * const probability = squash(mixer.mix());
 * mixer.update(bit);
 */
export class Mixer {
  /** The logits to join, each within ±4,095. They must stay as they are from `mix` to `update`. */
  readonly inputs: Int32Array;
  private readonly weights: Int32Array;
  private readonly probabilities: Uint16Array = logisticTables().probabilities;
  private readonly contextCount: number;
  private readonly rate: number;
  /** Where the weights of the last `mix` start, and its result. */
  private first = 0;
  private logit = 0;

  /** `inputCount` is 1 to 1,024. */
  constructor(inputCount: number, options?: MixerOptions) {
    const { contextCount = 1, rate = 12 } = checkOptions(options);
    this.inputs = new Int32Array(checkInteger("inputCount", inputCount, 1, 1024));
    this.contextCount = checkInteger("contextCount", contextCount, 1, 65536);
    this.rate = checkInteger("rate", rate, 1, 255);
    this.weights = new Int32Array(inputCount * contextCount).fill((1.5 * ONE) / inputCount);
  }

  /** The logit, within ±3,071, that the weights of `context` make of `inputs`. */
  mix(context: number = 0): number {
    const { inputs, weights } = this;
    const first = Math.imul(checkContext(context, this.contextCount), inputs.length);
    let sum = 0;
    for (let index = 0; index < inputs.length; index++) {
      // Shifted in steps, so that weights up to 128 fit.
      sum = (sum + (Math.imul(inputs[index], weights[(first + index) | 0] >> 4) >> 8)) | 0;
    }
    this.first = first;
    this.logit = clampLogit(sum >> 4);
    return this.logit;
  }

  /** Learns that `bit` followed the last call of `mix`. */
  update(bit: number): void {
    checkBit(bit);
    const { inputs, weights, first } = this;
    const miss = ((1 - bit) << 16) - this.probabilities[this.logit + MAX_LOGIT];
    if (Math.abs(miss) < LEAST_MISS) return;
    const error = Math.imul(miss, this.rate) >> 6;
    for (let index = 0; index < inputs.length; index++) {
      const at = (first + index) | 0;
      weights[at] = (weights[at] + (((Math.imul(inputs[index], error) + 8192) | 0) >> 14)) | 0;
    }
  }
}

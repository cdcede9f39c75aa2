import { checkInteger, checkOptions } from "../../../bitio/arguments.js";
import { type BitModel, badContext } from "./model.js";

/** How an `AdaptiveBitModel` counts. The defaults are LZMA's. Both sides must say the same. */
export interface AdaptiveBitModelOptions {
  /** The bits of a probability, 2 to 16. The default is 11. */
  precision?: number;
  /** Each bit moves its probability 2^−shift of the way towards it. Below `precision`; the default is 5. */
  shift?: number;
}

/**
 * LZMA's binary contexts, numbered from 0: each holds one probability, which starts at a half and follows its bits.
 * The encoder and the decoder each need a model of their own.
 *
 * @example
 * const flags = new AdaptiveBitModel(2);
 * encoder.encodeBit(flags, previousBit, bit);
 */
export class AdaptiveBitModel implements BitModel {
  /** Probabilities are in units of 2^−precision. */
  readonly precision: number;
  private readonly shift: number;
  private readonly probabilities: Uint16Array;

  constructor(contextCount: number, options?: AdaptiveBitModelOptions) {
    const { precision = 11, shift = 5 } = checkOptions(options);
    this.precision = checkInteger("precision", precision, 2, 16);
    this.shift = checkInteger("shift", shift, 1, precision - 1);
    this.probabilities = new Uint16Array(checkInteger("contextCount", contextCount, 1, 2 ** 30));
    this.probabilities.fill(1 << (precision - 1));
  }

  /** How likely a 0 is in `context`. */
  probabilityOfZero(context: number): number {
    const probability = typeof context === "number" ? this.probabilities[context] : undefined;
    if (probability === undefined) throw badContext(context, this.probabilities.length);
    return probability;
  }

  /** Makes `bit` more likely in `context`. The coders call this. */
  update(context: number, bit: number): void {
    const probability = this.probabilityOfZero(context);
    const rise = ((1 << this.precision) - probability) >> this.shift;
    const fall = probability >> this.shift;
    // A mask, as a branch on the bit would often be guessed wrongly.
    this.probabilities[context] = probability + rise - ((rise + fall) & -(bit & 1));
  }
}

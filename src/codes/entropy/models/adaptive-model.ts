import { checkInteger, checkOptions } from "../../../bitio/arguments.js";
import { MAX_TOTAL, type SymbolModel } from "./model.js";
import { bitsToNumber, MAX_SYMBOLS, placeOf } from "./symbols.js";

/** How quickly an `AdaptiveModel` learns and forgets. Both sides must say the same. */
export interface AdaptiveModelOptions {
  /** What a symbol's frequency gains each time it is coded, 1 to 1,024. The default is 16. */
  increment?: number;
  /**
   * When the total passes this, every frequency is halved. A lower limit follows change sooner. From twice the sum of
   * `alphabetSize` and `increment` up to 2^20. The default is 256 for each symbol, within 2^16 to 2^20.
   */
  limit?: number;
}

/**
 * Odds that follow the symbols coded so far, for the range coder. It needs no table in the stream.
 * Every symbol starts with a frequency of 1. The encoder and the decoder each need a model of their own.
 *
 * @example
 * const encoder = new RangeEncoder();
 * encoder.encodeArray(new AdaptiveModel(256), data);
 */
export class AdaptiveModel implements SymbolModel {
  /** @internal */ readonly frequencies: Int32Array;
  /** A Fenwick tree: node n holds the frequencies of the `n & -n` symbols below n. Its length is a power of two. */
  private readonly sums: Int32Array;
  private readonly increment: number;
  private readonly limit: number;
  private sum = 0;

  constructor(alphabetSize: number, options?: AdaptiveModelOptions) {
    checkInteger("alphabetSize", alphabetSize, 1, MAX_SYMBOLS);
    const { increment = 16, limit = Math.min(MAX_TOTAL, 256 * Math.max(256, alphabetSize)) } = checkOptions(options);
    this.increment = checkInteger("increment", increment, 1, 1024);
    this.limit = checkInteger("limit", limit, 2 * (alphabetSize + increment), MAX_TOTAL);
    this.frequencies = new Int32Array(alphabetSize).fill(1);
    this.sums = new Int32Array(1 << bitsToNumber(alphabetSize));
    this.halve();
  }

  /** The sum of all frequencies. */
  get total(): number {
    return this.sum;
  }

  /** The sum of the frequencies of the symbols below `symbol`. */
  start(symbol: number): number {
    const { sums } = this;
    if (!(symbol < this.frequencies.length)) return this.sum;
    let start = 0;
    for (let node = symbol | 0; node > 0; node &= node - 1) start = (start + sums[node]) | 0;
    return start;
  }

  /** How many slots `symbol` has. */
  frequency(symbol: number): number {
    return typeof symbol === "number" ? (this.frequencies[symbol] ?? 0) : 0;
  }

  /** The symbol that owns `slot`. */
  symbolAt(slot: number): number {
    const { sums } = this;
    let rest = checkInteger("slot", slot, 0, this.sum - 1) | 0;
    let symbol = 0;
    for (let step = sums.length >> 1; step > 0; step >>= 1) {
      const below = sums[symbol | step];
      // A mask, as a branch here would be a coin toss.
      const passes = ~((rest - below) >> 31);
      symbol |= step & passes;
      rest = (rest - (below & passes)) | 0;
    }
    return symbol;
  }

  /** Makes `symbol` more likely. The coders call this; call it yourself to train a model beforehand. */
  update(symbol: number): void {
    const { frequencies, sums, increment } = this;
    frequencies[symbol] = placeOf(frequencies, symbol) + increment;
    for (let node = (symbol + 1) | 0; node < sums.length; node = (node + (node & -node)) | 0) sums[node] += increment;
    this.sum += increment;
    if (this.sum > this.limit) this.halve();
  }

  /** Rounds up, so that every symbol keeps a slot. */
  private halve(): void {
    const { frequencies, sums } = this;
    sums.fill(0);
    this.sum = 0;
    for (let symbol = 0; symbol < frequencies.length; symbol++) {
      frequencies[symbol] = (frequencies[symbol] + 1) >> 1;
      this.sum += frequencies[symbol];
      if (symbol + 1 < sums.length) sums[symbol + 1] = frequencies[symbol];
    }
    for (let node = 1; node < sums.length; node++) {
      const parent = node + (node & -node);
      if (parent < sums.length) sums[parent] += sums[node];
    }
  }
}

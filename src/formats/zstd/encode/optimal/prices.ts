import { buildCodeLengths } from "../../../../codes/entropy/huffman/code-lengths.js";
import { MAX_HUFFMAN_BITS } from "../../../../codes/entropy/huffman/weights.js";
import { BIT, informationCosts } from "../../../../codes/lz/bit-costs.js";
import type { Prices } from "../../../../codes/lz/optimal/prices.js";
import { BY_SLOT, DISTANCE_SLOTS, LONGEST_PRICED_RUN, REPEAT_KINDS } from "../../../../codes/lz/optimal/span.kernel.js";
import {
  LITERALS_LENGTH,
  MATCH_LENGTH,
  MAX_BLOCK_SIZE,
  SEQUENCE_FIELDS,
  type SequenceField,
} from "../../syntax/constants.js";
import { bitsAt, fieldStart, SYMBOLS } from "./counts.js";

/** Longer matches are priced as this one. */
const LONGEST_PRICED_MATCH = 1027;

/** What a symbol weighs for each time that it was seen. Unseen, a literal weighs 1, and a code its predefined share. */
const LITERAL_WEIGHT = 4;
const CODE_WEIGHT = 2;

/** What the optimal parser is to expect of a block, in 1/`BIT` bits. */
export class BlockPrices implements Prices {
  readonly literals = new Float64Array(256);
  readonly isByPosition = false;
  readonly lengths = new Float64Array(LONGEST_PRICED_MATCH + 1);
  readonly maxLength = MAX_BLOCK_SIZE;
  readonly distances = new Float64Array(DISTANCE_SLOTS);
  readonly distanceKey = BY_SLOT;
  /** `Offset_Value` is the offset plus this. */
  readonly slotBias = 3;
  readonly history = {
    runs: new Float64Array(LONGEST_PRICED_RUN + 1),
    recent: new Int32Array(3),
    repeats: new Float64Array(2 * REPEAT_KINDS).fill(Infinity),
    repeatLengths: this.lengths,
    isCopied: false,
    slack: 3 * BIT,
  };
  private readonly weights = new Int32Array(SYMBOLS);
  private readonly codeLengths = new Uint8Array(256);
  /** Without the extra bits. */
  private readonly bySymbol = new Int32Array(SYMBOLS);

  /** Prices each symbol by how often it is in `counts`. */
  setFrom(counts: Int32Array): void {
    const { bySymbol, weights, distances, history } = this;
    this.priceLiterals(counts);
    for (const [index, { predefinedCounts, extraBits }] of SEQUENCE_FIELDS.entries()) {
      const start = fieldStart(index);
      for (let code = 0; code < extraBits.length; code++) {
        weights[start + code] = CODE_WEIGHT * counts[start + code] + Math.abs(predefinedCounts[code] ?? 1);
      }
      informationCosts(weights, start, fieldStart(index + 1), bySymbol);
    }
    this.tabulate(history.runs, LITERALS_LENGTH, fieldStart(0));
    this.tabulate(this.lengths, MATCH_LENGTH, fieldStart(2));
    const offsetPrice = (code: number): number => bySymbol[fieldStart(1) + code] + code * BIT;
    for (let slot = 0; slot < DISTANCE_SLOTS; slot++) distances[slot] = offsetPrice(slot >> 1);
    // The offset values 1, 2 and 3. Straight after a match they mean the second, the third, and the first less 1.
    const repeats = [offsetPrice(0), offsetPrice(1), offsetPrice(1)];
    history.repeats.set(repeats, 1);
    history.repeats.set(repeats, REPEAT_KINDS);
  }

  /** What these counts take at the present prices, without the extra bits. */
  bitsOf(counts: Int32Array): number {
    return bitsAt(this.bySymbol, counts, 0, SYMBOLS);
  }

  /** Halfway between a byte's codeword, which is what it costs now, and its information, which is what it may come to. */
  private priceLiterals(counts: Int32Array): void {
    const { bySymbol, weights, codeLengths } = this;
    for (let byte = 0; byte < 256; byte++) weights[byte] = LITERAL_WEIGHT * counts[byte] + 1;
    informationCosts(weights, 0, 256, bySymbol);
    buildCodeLengths(weights, 256, MAX_HUFFMAN_BITS, codeLengths);
    for (let byte = 0; byte < 256; byte++) {
      const information = Math.min(MAX_HUFFMAN_BITS * BIT, Math.max(BIT, bySymbol[byte]));
      this.literals[byte] = bySymbol[byte] = (information + codeLengths[byte] * BIT) >> 1;
    }
  }

  private tabulate(table: Float64Array, { firstBaseline, extraBits }: SequenceField, start: number): void {
    for (let code = 0, value = firstBaseline; value < table.length; value += 1 << extraBits[code++]) {
      table.fill(this.bySymbol[start + code] + extraBits[code] * BIT, value, value + (1 << extraBits[code]));
    }
  }
}

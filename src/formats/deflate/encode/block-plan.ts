import { buildCodeLengths } from "../../../codes/entropy/huffman/code-lengths.js";
import {
  DISTANCE_SYMBOLS,
  distanceExtraBits,
  END_OF_BLOCK,
  FIRST_LENGTH_SYMBOL,
  fixedDistanceLengths,
  fixedLiteralLengths,
  LITERAL_LENGTH_SYMBOLS,
  lengthExtraBits,
  MAX_CODE_LENGTH,
  MAX_STORED_LENGTH,
} from "../syntax/constants.js";
import { DynamicHeaderPlan } from "./dynamic-header-plan.js";
import { FIRST_DISTANCE_SLOT, SLOTS } from "./tokens.kernel.js";

/** BFINAL and BTYPE. */
export const BLOCK_HEADER_BITS = 3;

/** The size of `byteLength` bytes as stored blocks, when the first starts at `bitPosition`. */
export function storedBits(byteLength: number, bitPosition: number): number {
  const blocks = Math.max(1, Math.ceil(byteLength / MAX_STORED_LENGTH));
  const firstHeader = BLOCK_HEADER_BITS + (-(bitPosition + BLOCK_HEADER_BITS) & 7) + 32;
  return firstHeader + (blocks - 1) * 40 + 8 * byteLength;
}

/** Chooses a block's Huffman codes, and says exactly how large the block is with them and with the fixed ones. */
export class BlockPlan {
  /** The code lengths of the last `dynamicBits`, by slot. */
  readonly lengths = new Uint8Array(SLOTS);
  readonly header = new DynamicHeaderPlan();
  readonly fixedLengths = new Uint8Array(SLOTS);
  /** How many extra bits follow each symbol. */
  readonly extraBits = new Uint8Array(SLOTS);
  readonly literalLengths = this.lengths.subarray(0, LITERAL_LENGTH_SYMBOLS);
  readonly distanceLengths = this.lengths.subarray(FIRST_DISTANCE_SLOT, FIRST_DISTANCE_SLOT + DISTANCE_SYMBOLS);
  private readonly weights = new Int32Array(SLOTS);
  private readonly distanceWeights = this.weights.subarray(FIRST_DISTANCE_SLOT);

  constructor() {
    this.fixedLengths.set(fixedLiteralLengths());
    this.fixedLengths.set(fixedDistanceLengths().subarray(0, DISTANCE_SYMBOLS), FIRST_DISTANCE_SLOT);
    for (let slot = FIRST_LENGTH_SYMBOL; slot < LITERAL_LENGTH_SYMBOLS; slot++) {
      this.extraBits[slot] = lengthExtraBits(slot - FIRST_LENGTH_SYMBOL);
    }
    for (let code = 0; code < DISTANCE_SYMBOLS; code++) {
      this.extraBits[FIRST_DISTANCE_SLOT + code] = distanceExtraBits(code);
    }
  }

  fixedBits(counts: Int32Array): number {
    return this.bitsWith(this.fixedLengths, counts);
  }

  /** Plans the dynamic block for `counts` whose codes suit `shape` best. */
  dynamicBits(counts: Int32Array, shape: Int32Array = counts): number {
    const { weights, distanceWeights } = this;
    weights.set(shape);
    weights[END_OF_BLOCK] ||= 1;
    useTwoSymbols(weights, LITERAL_LENGTH_SYMBOLS);
    useTwoSymbols(distanceWeights, DISTANCE_SYMBOLS);
    buildCodeLengths(weights, LITERAL_LENGTH_SYMBOLS, MAX_CODE_LENGTH, this.literalLengths);
    buildCodeLengths(distanceWeights, DISTANCE_SYMBOLS, MAX_CODE_LENGTH, this.distanceLengths);
    return this.header.plan(this.literalLengths, this.distanceLengths) + this.bitsWith(this.lengths, counts);
  }

  private bitsWith(lengths: Uint8Array, counts: Int32Array): number {
    const { extraBits } = this;
    let bits = BLOCK_HEADER_BITS + lengths[END_OF_BLOCK];
    for (let slot = 0; slot < SLOTS; slot++) bits += counts[slot] * (lengths[slot] + extraBits[slot]);
    return bits;
  }
}

/** The format allows a code of one codeword or none, but some deployed decoders refuse it. */
function useTwoSymbols(weights: Int32Array, symbols: number): void {
  let used = 0;
  for (let symbol = 0; symbol < symbols && used < 2; symbol++) if (weights[symbol] > 0) used++;
  for (let symbol = 0; used < 2; symbol++) {
    if (weights[symbol] > 0) continue;
    weights[symbol] = 1;
    used++;
  }
}

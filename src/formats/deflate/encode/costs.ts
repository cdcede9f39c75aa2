import { BIT, entropyBits, informationCosts } from "../../../codes/lz/bit-costs.js";
import type { CostModel } from "../../../codes/lz/finders/optimal.js";
import {
  DISTANCE_SYMBOLS,
  distanceBase,
  FIRST_LENGTH_SYMBOL,
  LITERAL_LENGTH_SYMBOLS,
  lengthCode,
  WINDOW_SIZE,
} from "../syntax/constants.js";
import { FIRST_DISTANCE_SLOT, SLOTS } from "./tokens.kernel.js";

/** What a symbol with no codeword is taken to cost, in bits. */
const UNUSED_SYMBOL_BITS = 13;

/** What a dynamic header takes, fitted to real ones. */
const HEADER_BITS = 100;
const HEADER_BITS_PER_SYMBOL = 3.5;

/** Quicker than planning a block: the entropy of its symbols, and a guess at its header. */
export function estimateBits(counts: Int32Array): number {
  return (
    HEADER_BITS +
    entropyBits(counts, 0, LITERAL_LENGTH_SYMBOLS, HEADER_BITS_PER_SYMBOL) +
    entropyBits(counts, FIRST_DISTANCE_SLOT, FIRST_DISTANCE_SLOT + DISTANCE_SYMBOLS, HEADER_BITS_PER_SYMBOL)
  );
}

/** Sets each symbol's cost to its information content in `counts`, in 1/`BIT` bits. */
export function symbolCosts(counts: Int32Array, costs: Int32Array): void {
  informationCosts(counts, 0, LITERAL_LENGTH_SYMBOLS, costs);
  informationCosts(counts, FIRST_DISTANCE_SLOT, FIRST_DISTANCE_SLOT + DISTANCE_SYMBOLS, costs);
}

/** Deflate's prices for the optimal parser, in 1/`BIT` bits, extra bits included. */
export class SymbolCosts implements CostModel {
  readonly bySlot = new Int32Array(SLOTS);
  private readonly extraBits: Uint8Array;
  /** The parser asks for a distance's cost at every match of every pass, so its symbol is looked up. */
  private readonly distanceCodes = new Uint8Array(WINDOW_SIZE + 1);
  private readonly byDistanceCode = this.bySlot.subarray(FIRST_DISTANCE_SLOT);

  constructor(extraBits: Uint8Array) {
    this.extraBits = extraBits;
    for (let code = 0; code < DISTANCE_SYMBOLS; code++) this.distanceCodes.fill(code, distanceBase(code));
  }

  literalCost(byte: number): number {
    return this.bySlot[byte];
  }

  lengthCost(length: number): number {
    return this.bySlot[FIRST_LENGTH_SYMBOL + lengthCode(length)];
  }

  distanceCost(distance: number): number {
    return this.byDistanceCode[this.distanceCodes[distance]];
  }

  /** Prices the symbols by how often an earlier parse used them. */
  setFromCounts(counts: Int32Array): void {
    const { bySlot, extraBits } = this;
    symbolCosts(counts, bySlot.fill(0));
    // No codeword is shorter than a bit.
    for (let slot = 0; slot < SLOTS; slot++) bySlot[slot] = Math.max(BIT, bySlot[slot]) + extraBits[slot] * BIT;
  }

  /** Prices the symbols by their codewords. */
  setFromLengths(lengths: Uint8Array): void {
    const { bySlot, extraBits } = this;
    for (let slot = 0; slot < SLOTS; slot++)
      bySlot[slot] = ((lengths[slot] || UNUSED_SYMBOL_BITS) + extraBits[slot]) * BIT;
  }
}

import { BIT, entropyBits, informationCosts } from "../../../codes/lz/bit-costs.js";
import type { Prices } from "../../../codes/lz/optimal/prices.js";
import { BY_SLOT } from "../../../codes/lz/optimal/span.kernel.js";
import {
  DISTANCE_SYMBOLS,
  FIRST_LENGTH_SYMBOL,
  LITERAL_LENGTH_SYMBOLS,
  lengthCode,
  MAX_MATCH,
  MIN_MATCH,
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
export class SymbolCosts implements Prices {
  readonly literals = new Float64Array(256);
  readonly isByPosition = false;
  readonly lengths = new Float64Array(MAX_MATCH + 1);
  readonly maxLength = MAX_MATCH;
  readonly distances = new Float64Array(DISTANCE_SYMBOLS);
  readonly distanceKey = BY_SLOT;
  readonly slotBias = -1;
  private readonly bySlot = new Int32Array(SLOTS);
  private readonly extraBits: Uint8Array;

  constructor(extraBits: Uint8Array) {
    this.extraBits = extraBits;
  }

  /** Prices the symbols by how often an earlier parse used them. */
  setFromCounts(counts: Int32Array): void {
    const { bySlot, extraBits } = this;
    symbolCosts(counts, bySlot.fill(0));
    // No codeword is shorter than a bit.
    for (let slot = 0; slot < SLOTS; slot++) bySlot[slot] = Math.max(BIT, bySlot[slot]) + extraBits[slot] * BIT;
    this.tabulate();
  }

  /** Prices the symbols by their codewords. */
  setFromLengths(lengths: Uint8Array): void {
    const { bySlot, extraBits } = this;
    for (let slot = 0; slot < SLOTS; slot++)
      bySlot[slot] = ((lengths[slot] || UNUSED_SYMBOL_BITS) + extraBits[slot]) * BIT;
    this.tabulate();
  }

  private tabulate(): void {
    const { bySlot, lengths } = this;
    this.literals.set(bySlot.subarray(0, 256));
    this.distances.set(bySlot.subarray(FIRST_DISTANCE_SLOT, FIRST_DISTANCE_SLOT + DISTANCE_SYMBOLS));
    for (let length = MIN_MATCH; length <= MAX_MATCH; length++) {
      lengths[length] = bySlot[FIRST_LENGTH_SYMBOL + lengthCode(length)];
    }
  }
}

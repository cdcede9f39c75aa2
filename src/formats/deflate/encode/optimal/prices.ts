import { BIT } from "../../../../codes/lz/bit-costs.js";
import type { Prices } from "../../../../codes/lz/optimal/prices.js";
import { BY_SLOT } from "../../../../codes/lz/optimal/span.kernel.js";
import { DISTANCE_SYMBOLS, FIRST_LENGTH_SYMBOL, lengthCode, MAX_MATCH, MIN_MATCH } from "../../syntax/constants.js";
import { symbolCosts } from "../costs.js";
import { FIRST_DISTANCE_SLOT, SLOTS } from "../tokens.kernel.js";

/** What a symbol with no codeword is taken to cost, in bits. */
const UNUSED_SYMBOL_BITS = 13;

/** Deflate's prices for the optimal parser, in 1/`BIT` bits, extra bits included. */
export class SymbolPrices implements Prices {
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

import { entropyBits, informationCosts } from "../../../codes/lz/bit-costs.js";
import { DISTANCE_SYMBOLS, LITERAL_LENGTH_SYMBOLS } from "../syntax/constants.js";
import { FIRST_DISTANCE_SLOT } from "./tokens.kernel.js";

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

// Counts of symbols, laid out as `Statistics.all`, and about what a block with such counts takes.
import { BIT, entropyBits, informationCosts } from "../../../../codes/lz/bit-costs.js";
import { SEQUENCE_FIELDS } from "../../syntax/constants.js";
import { FIELD_CAPACITY } from "../sections/layout.kernel.js";

/** Where the codes of a field begin, by its index in `SEQUENCE_FIELDS`. The literals come before them. */
export const fieldStart = (index: number): number => 256 + index * FIELD_CAPACITY;
export const SYMBOLS = 256 + 3 * FIELD_CAPACITY;

/** What headers and descriptions take, fitted to real ones. */
const HEADER_BITS = 60;
const TREE_BITS = 80;
const TREE_BITS_PER_SYMBOL = 2;
const TABLE_BITS = 12;
const TABLE_BITS_PER_SYMBOL = 4;

let predefinedCosts: Int32Array | undefined;

function makePredefinedCosts(): Int32Array {
  const shares = new Int32Array(SYMBOLS);
  const costs = new Int32Array(SYMBOLS);
  for (const [index, field] of SEQUENCE_FIELDS.entries()) {
    shares.set(field.predefinedCounts.map(Math.abs), fieldStart(index));
    informationCosts(shares, fieldStart(index), fieldStart(index + 1), costs);
  }
  return costs;
}

/** What the symbols from `start` to `end` take, at these `costs` in 1/`BIT` bits. */
export function bitsAt(costs: Int32Array, counts: Int32Array, start: number, end: number): number {
  let cost = 0;
  for (let symbol = start; symbol < end; symbol++) cost += counts[symbol] * costs[symbol];
  return cost / BIT;
}

/** In the cheapest of their three forms. */
function literalsBits(counts: Int32Array): number {
  let total = 0;
  let most = 0;
  for (let byte = 0; byte < 256; byte++) {
    total += counts[byte];
    most = Math.max(most, counts[byte]);
  }
  if (most === total) return 8;
  // No codeword is shorter than a bit.
  return Math.min(8 * total, TREE_BITS + Math.max(total, entropyBits(counts, 0, 256, TREE_BITS_PER_SYMBOL)));
}

/** With tables of its own or predefined ones, but without the extra bits, which no table changes. */
export function codedBits(counts: Int32Array): number {
  predefinedCosts ??= makePredefinedCosts();
  let bits = HEADER_BITS + literalsBits(counts);
  for (let index = 0; index < 3; index++) {
    const described = TABLE_BITS + entropyBits(counts, fieldStart(index), fieldStart(index + 1), TABLE_BITS_PER_SYMBOL);
    bits += Math.min(described, bitsAt(predefinedCosts, counts, fieldStart(index), fieldStart(index + 1)));
  }
  return bits;
}

/** The least that any tables could spend on the symbols. */
export function leastBits(counts: Int32Array): number {
  let bits = entropyBits(counts, 0, 256, 0);
  for (let index = 0; index < 3; index++) bits += entropyBits(counts, fieldStart(index), fieldStart(index + 1), 0);
  return bits;
}

export function blockBits(counts: Int32Array): number {
  let bits = codedBits(counts);
  for (const [index, { extraBits }] of SEQUENCE_FIELDS.entries()) {
    for (let code = 0; code < extraBits.length; code++) bits += counts[fieldStart(index) + code] * extraBits[code];
  }
  return bits;
}

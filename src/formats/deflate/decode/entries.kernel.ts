// An entry of the look-up tables of the block that is being decoded:
//
//   bits 0 to 4     how many bits the symbol takes, extra bits included
//   bits 8 to 11    how many of those are extra bits
//   bits 16 to 30   the base of a length or distance, or `LITERAL` and a byte
//
// An entry below `HAS_VALUE` is end-of-block or an unused symbol, with its number from bit 5 on; or 0, where no codeword
// leads; or negative, for a link to a second table that takes the rest of a long codeword.
import type { Int } from "../../../machine/operations.js";

const LITERAL: Int = 1 << 30;
const HAS_VALUE: Int = 1 << 16;

export function literalEntry(byte: Int): Int {
  return LITERAL | (byte << 16);
}

export function valueEntry(base: Int, extraBits: Int): Int {
  return (base << 16) | (extraBits << 8) | extraBits;
}

export function specialEntry(symbol: Int): Int {
  return symbol << 5;
}

/** For entries of the literal/length table only: a long distance has the same bit set. @inline */
export function isLiteral(entry: Int): boolean {
  return entry >= LITERAL;
}

/** Whether it is a literal, a length or a distance. @inline */
export function hasValue(entry: Int): boolean {
  return entry >= HAS_VALUE;
}

/** The number of an end-of-block or unused symbol. −1 for any other. */
export function specialSymbol(entry: Int): Int {
  return hasValue(entry) ? -1 : entry >> 5;
}

/** @inline */
export function widthOf(entry: Int): Int {
  return entry & 31;
}

export function extraBitsOf(entry: Int): Int {
  return (entry >> 8) & 15;
}

/** A literal's byte is the low 8 bits of this. @inline */
export function baseOf(entry: Int): Int {
  return entry >> 16;
}

/** The length or distance, given the symbol's bits. Shift counts are taken modulo 32, so they need no masks. @inline */
export function withExtraBits(entry: Int, bits: Int): Int {
  return baseOf(entry) + ((bits & ~(-1 << entry)) >> (entry - (entry >> 8)));
}

/** Where a link leads, given the bits that follow those of the root table. @inline */
export function linkedIndex(link: Int, bits: Int): Int {
  return ((link >> 8) & 0xffff) + (bits & ~(-1 << link));
}

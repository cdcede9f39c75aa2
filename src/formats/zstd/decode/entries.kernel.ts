// An entry of a sequence field's FSE table:
//
//   bits 0 to 4     Number_of_Bits of the next state
//   bits 5 to 10    the code's extra bits
//   bits 11 to 16   its baseline, shifted right by those; a match length's is less 3
//   bits 17 to 31   Baseline of the next state
//
// The two counts have room for the sum of three entries. A shift takes only the low five bits of its count, which
// spares the masks.
import type { Int } from "../../../machine/operations.js";

/** What a code puts in the bits from 5 on. */
export function codeEntry(baseline: Int, extraBits: Int): Int {
  return ((baseline >>> extraBits) << 6) | extraBits;
}

/** @inline */
export function stateBitsOf(entries: Int): Int {
  return entries & 31;
}

/** @inline */
export function extraBitsOf(entries: Int): Int {
  return (entries >> 5) & 63;
}

/** The code's baseline plus its extra bits, which are the lowest of `bits`. @inline */
export function withExtraBits(entry: Int, bits: Int): Int {
  return (((entry >> 11) & 63) << (entry >> 5)) | (bits & ~(-1 << (entry >> 5)));
}

/** As `withExtraBits`: an offset code's baseline is a power of two. @inline */
export function offsetValueOf(entry: Int, bits: Int): Int {
  return (1 << (entry >> 5)) | (bits & ~(-1 << (entry >> 5)));
}

/** The state that follows, given its bits as the lowest of `bits`. @inline */
export function nextState(entry: Int, bits: Int): Int {
  return (entry >> 17) + (bits & ~(-1 << entry));
}

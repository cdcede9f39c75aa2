import type { Int } from "../../machine/operations.js";

/** The generator polynomial of RFC 1952, section 8, with x^0 in the top bit. */
const POLYNOMIAL: Int = 0xedb88320;

/** Carries CRC-32's long division on by `bits` bits. */
export function divide(dividend: Int, bits: Int): Int {
  let remainder = dividend;
  for (let bit = 0; bit < bits; bit++) remainder = (remainder >>> 1) ^ (-(remainder & 1) & POLYNOMIAL);
  return remainder;
}

import { checkInteger } from "../../bitio/arguments.js";
import type { BitReader } from "../../bitio/readers/reader.js";
import { powerOfTwo } from "../../bitio/widths.js";
import type { BitWriter } from "../../bitio/writers/writer.js";
import type { Code } from "../code.js";
import { beginCodeword, MAX_VALUE, putField, readWhole } from "./codewords/codeword.js";
import type { KnownCode } from "./codewords/traits.js";

/**
 * The Fibonacci code, for 1 to 2^53 − 1: one bit for each of 1, 2, 3, 5, 8, … in turn, set for the terms of the
 * greedy sum that makes n, and then a 1. Only its end has two ones in a row, so a reader finds its way back after
 * an error. From Apostolico and Fraenkel, "Robust transmission of unbounded strings using Fibonacci
 * representations", 1987.
 *
 * @example
 * fibonacci.write(writer, 11); // 001011
 */
export const fibonacci: Code = {
  write: writeFibonacci,
  read: (reader) => readWhole(reader, "Fibonacci", readFibonacci, undefined),
  bitLength(value) {
    checkInteger("value", value, 1);
    let length = 1;
    for (let term = 1, before = 1; term <= value; length++) {
      const next = term + before;
      before = term;
      term = next;
    }
    return length;
  },
  least: 1,
} satisfies KnownCode as Code;

function writeFibonacci(writer: BitWriter, value: number): void {
  const length = fibonacci.bitLength(value);
  if (!beginCodeword(writer, length)) return;
  let term = 1;
  let before = 1;
  for (let index = 2; index < length; index++) {
    const next = term + before;
    before = term;
    term = next;
  }
  // The digits are found last to first, so they are gathered in two fields: up to 77 do not fit one number.
  const tailWidth = (length - 1) >> 1;
  const headWidth = length - 1 - tailWidth;
  let head = 0;
  let tail = 0;
  for (let index = length - 2, rest = value; rest > 0; index--) {
    if (term <= rest) {
      rest -= term;
      if (index < headWidth) head += placeValue(writer, index, headWidth);
      else tail += placeValue(writer, index - headWidth, tailWidth);
    }
    const earlier = term - before;
    term = before;
    before = earlier;
  }
  putField(writer, head, headWidth);
  putField(writer, tail, tailWidth);
  putField(writer, 1, 1);
  writer.commit();
}

/** What the bit that comes at `index` in the stream is worth in its field. */
function placeValue(writer: BitWriter, index: number, width: number): number {
  return powerOfTwo(writer.lowBitFirst ? index : width - 1 - index);
}

function readFibonacci(reader: BitReader): number {
  let value = 0;
  for (let term = 1, before = 1, lastBit = 0; !reader.exhausted; ) {
    const bit = reader.readBit();
    if (bit & lastBit) break;
    if (term > MAX_VALUE) return Infinity;
    value += bit * term;
    lastBit = bit;
    const next = term + before;
    before = term;
    term = next;
  }
  return value;
}

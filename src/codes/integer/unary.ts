import type { BitReader } from "../../bitio/readers/reader.js";
import type { BitWriter } from "../../bitio/writers/writer.js";
import type { Code } from "../code.js";
import { readShortRice } from "./codewords/short-reads.js";
import { writeShortRice } from "./codewords/short-writes.js";
import type { KnownCode } from "./codewords/traits.js";
import { DEFAULT_MAX_BITS, type GolombShape, golombLength, readGolomb, writeGolomb } from "./golomb.js";

const ZEROS: GolombShape = { m: 1, flip: 0, maxBits: DEFAULT_MAX_BITS };
const ONES: GolombShape = { m: 1, flip: -1, maxBits: DEFAULT_MAX_BITS };

/**
 * Unary, for 0 to 2^24 − 1: n zeros and then a one. `rice(0, { maxBits })` is the same code with another limit.
 *
 * @example
 * unary.write(writer, 3); // 0001
 */
export const unary: Code = {
  write: (writer, value) => writeUnary(writer, value, ZEROS),
  read: (reader) => readUnary(reader, ZEROS),
  bitLength: (value) => golombLength(value, ZEROS),
  tight: { owner: () => unary, exponential: false, k: 0, flip: 0, offset: 0, firstSign: 0 },
} satisfies KnownCode as Code;

/**
 * `unary` in the other polarity: n ones and then a zero.
 *
 * @example
 * unaryOnes.write(writer, 3); // 1110
 */
export const unaryOnes: Code = {
  write: (writer, value) => writeUnary(writer, value, ONES),
  read: (reader) => readUnary(reader, ONES),
  bitLength: (value) => golombLength(value, ONES),
  tight: { owner: () => unaryOnes, exponential: false, k: 0, flip: -1, offset: 0, firstSign: 0 },
} satisfies KnownCode as Code;

function writeUnary(writer: BitWriter, value: number, shape: GolombShape): void {
  if (!writeShortRice(writer, value, 0, shape.flip)) writeGolomb(writer, value, shape);
}

function readUnary(reader: BitReader, shape: GolombShape): number {
  const count = readShortRice(reader, 0, shape.flip);
  return count < 0 ? readGolomb(reader, shape) : count;
}

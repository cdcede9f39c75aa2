import { checkInteger } from "../../bitio/arguments.js";
import type { BitReader } from "../../bitio/readers/reader.js";
import { MAX_WIDTH, PIECE_WIDTH, powerOfTwo } from "../../bitio/widths.js";
import type { BitWriter } from "../../bitio/writers/writer.js";
import type { Code } from "../code.js";
import { outOfLine } from "./codewords/codeword.js";
import { readShortRice } from "./codewords/short-reads.js";
import { writeShortRice } from "./codewords/short-writes.js";
import type { KnownCode } from "./codewords/traits.js";
import {
  type GolombOptions,
  type GolombShape,
  golombLength,
  golombShape,
  LONGEST_SHORT,
  readGolomb,
  writeGolomb,
} from "./golomb.js";

/**
 * Rice's code with parameter `k` (0 to 53), for 0 to 2^53 − 1 as far as `maxBits` allows: n div 2^k in unary, then
 * the low `k` bits of n. It has the codewords of `golomb(2 ** k)`, and needs no division.
 *
 * @example
 * rice(2).write(writer, 9); // 00101 on an MSB stream
 */
export function rice(k: number, options?: GolombOptions): Code {
  const shape = golombShape(powerOfTwo(checkInteger("k", k, 0, MAX_WIDTH)), options);
  const { flip } = shape;
  const hasFastPath = k < PIECE_WIDTH && shape.maxBits >= LONGEST_SHORT;
  const code: KnownCode = {
    write(writer, value) {
      if (!hasFastPath) outOfLine(writeGolomb, writer, value, shape);
      else if (!writeShortRice(writer, value, k, flip)) outOfLine(writeLong, writer, value, shape);
    },
    read(reader) {
      if (!hasFastPath) return outOfLine(readGolomb, reader, shape);
      const short = readShortRice(reader, k, flip);
      return short < 0 ? outOfLine(readLong, reader, shape) : short;
    },
    bitLength: (value) => golombLength(value, shape),
    tight: hasFastPath ? { owner: () => code, exponential: false, k, flip, offset: 0, firstSign: 0 } : undefined,
  };
  return code;
}

function writeLong(writer: BitWriter, value: number, shape: GolombShape): void {
  const k = 31 - Math.clz32(shape.m);
  const isInt = typeof value === "number" && (value & 0x7fffffff) === value;
  // With this much room the second write cannot fail.
  if (isInt && writer.at + 3 <= writer.fastEnd && writeShortRice(writer, value >> k, 0, shape.flip)) {
    writer.writeBits(value & ~(-1 << k), k);
  } else {
    writeGolomb(writer, value, shape);
  }
}

function readLong(reader: BitReader, shape: GolombShape): number {
  const k = 31 - Math.clz32(shape.m);
  const quotient = reader.position + 32 <= reader.fastEnd ? readShortRice(reader, 0, shape.flip) : -1;
  return quotient < 0 ? readGolomb(reader, shape) : (quotient << k) | reader.readBits(k);
}

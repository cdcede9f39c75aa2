import { checkChoice, checkInteger, checkOptions } from "../../bitio/arguments.js";
import type { BitReader } from "../../bitio/readers/reader.js";
import { PIECE_WIDTH } from "../../bitio/widths.js";
import type { BitWriter } from "../../bitio/writers/writer.js";
import type { Code } from "../code.js";
import {
  beginCodeword,
  floorLog2,
  isSmall,
  MAX_VALUE,
  readWhole,
  tooLongToRead,
  tooLongToWrite,
} from "./codewords/codeword.js";
import { putPrefix, readPrefix } from "./codewords/prefix.js";
import { readShortRice } from "./codewords/short-reads.js";
import { writeShortRice } from "./codewords/short-writes.js";
import { putTruncated, readTruncated, shortCount, truncatedLength } from "./truncated-binary.js";

/** The unary part of a Golomb or Rice code. */
export interface GolombOptions {
  /** What the quotient is a run of: `"zeros"` closed by a one, which is the default, or `"ones"` closed by a zero. */
  polarity?: "zeros" | "ones";
  /** The longest codeword that is written or read. The default is 2^24 bits. */
  maxBits?: number;
}

/** Two megabytes: more than any sensible codeword, and quickly scanned. */
export const DEFAULT_MAX_BITS = 16777216;

/** The longest codeword that a fast path handles. Under a lower `maxBits` there are none. */
export const LONGEST_SHORT = 48;

/** A Golomb code's checked parameters. Rice and unary codes are Golomb codes too. */
export interface GolombShape {
  m: number;
  /** −1 if the prefix is a run of ones, else 0. */
  flip: number;
  maxBits: number;
}

/**
 * Golomb's code with divisor `m`, for 0 to 2^53 − 1 as far as `maxBits` allows: n div m in unary, then the remainder
 * in `truncatedBinary(m)`. It suits geometric distributions. From Golomb, "Run-length encodings", 1966.
 *
 * @example
 * golomb(7).write(writer, 9); // 01011 on an MSB stream
 */
export function golomb(m: number, options?: GolombOptions): Code {
  const shape = golombShape(checkInteger("m", m, 1, MAX_VALUE + 1), options);
  const { flip } = shape;
  const log = floorLog2(m);
  const short = shortCount(m);
  const hasFastPath = log + 1 < PIECE_WIDTH && shape.maxBits >= LONGEST_SHORT;
  // A short codeword is a Rice codeword, of one width or the other.
  return {
    write(writer, value) {
      if (hasFastPath && isSmall(value)) {
        const quotient = (value / m) | 0;
        const rest = value - quotient * m;
        const long = rest + short;
        const width = rest < short ? log : log + 1;
        const field = rest < short ? rest : writer.lowBitFirst ? (long >> 1) | ((long & 1) << log) : long;
        if (writeShortRice(writer, (quotient << width) | field, width, flip)) return;
      }
      writeGolomb(writer, value, shape);
    },
    read(reader) {
      const start = hasFastPath ? readShortRice(reader, log, flip) : -1;
      if (start < 0) return readGolomb(reader, shape);
      const field = start & ~(-1 << log);
      return (start >> log) * m + (field < short ? field : field * 2 + reader.readBits(1) - short);
    },
    bitLength: (value) => golombLength(value, shape),
  };
}

export function golombShape(m: number, options: GolombOptions | undefined): GolombShape {
  const { polarity = "zeros", maxBits = DEFAULT_MAX_BITS } = checkOptions(options);
  const flip = checkChoice("polarity", polarity, ["zeros", "ones"]) === "ones" ? -1 : 0;
  return { m, flip, maxBits: checkInteger("maxBits", maxBits, floorLog2(m) + 1) };
}

export function golombLength(value: number, { m, maxBits }: GolombShape): number {
  const rest = checkInteger("value", value, 0) % m;
  const length = (value - rest) / m + 1 + truncatedLength(rest, m);
  if (length > maxBits) throw tooLongToWrite(value, length, maxBits);
  return length;
}

/** Writes a codeword of any length. */
export function writeGolomb(writer: BitWriter, value: number, shape: GolombShape): void {
  if (!beginCodeword(writer, golombLength(value, shape))) return;
  const { m, flip } = shape;
  const rest = value % m;
  putPrefix(writer, flip, (value - rest) / m);
  putTruncated(writer, rest, m);
  writer.commit();
}

/** Reads a codeword of any length. */
export function readGolomb(reader: BitReader, shape: GolombShape): number {
  return readWhole(reader, "Golomb or Rice", readFields, shape);
}

function readFields(reader: BitReader, { m, flip, maxBits }: GolombShape): number {
  const { position, bitOffset } = reader;
  const maxQuotient = maxBits - 1 - floorLog2(m);
  const quotient = readPrefix(reader, flip, maxQuotient);
  if (quotient > maxQuotient) throw tooLongToRead(maxBits, bitOffset);
  const value = quotient * m + readTruncated(reader, m);
  if (reader.position - position > maxBits) throw tooLongToRead(maxBits, bitOffset);
  return value;
}

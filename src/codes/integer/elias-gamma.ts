import { checkInteger } from "../../bitio/arguments.js";
import type { BitReader } from "../../bitio/readers/reader.js";
import { powerOfTwo } from "../../bitio/widths.js";
import type { BitWriter } from "../../bitio/writers/writer.js";
import type { Code } from "../code.js";
import { beginCodeword, floorLog2, MAX_LOG, outOfLine, putField, readWhole } from "./codewords/codeword.js";
import { putPrefix, readPrefix } from "./codewords/prefix.js";
import { readShortExpGolomb } from "./codewords/short-reads.js";
import { writeShortExpGolomb } from "./codewords/short-writes.js";
import type { KnownCode } from "./codewords/traits.js";

/**
 * Elias gamma, for 1 to 2^53 − 1: with L = floor(log2 n), L in unary and then the low L bits of n.
 * From Elias, "Universal codeword sets and representations of the integers", 1975.
 *
 * @example
 * eliasGamma.write(writer, 5); // 00101 on an MSB stream
 */
export const eliasGamma: Code = {
  write(writer, value) {
    if (!writeShortExpGolomb(writer, value, 0, 1)) outOfLine(writeLong, writer, value);
  },
  read(reader) {
    const short = readShortExpGolomb(reader, 0);
    return short < 0 ? outOfLine(readLong, reader) : short + 1;
  },
  bitLength: (value) => gammaLength(checkInteger("value", value, 1)),
  least: 1,
  tight: { owner: () => eliasGamma, exponential: true, k: 0, flip: 0, offset: 1, firstSign: 0 },
} satisfies KnownCode as Code;

function writeLong(writer: BitWriter, value: number): void {
  if (!beginCodeword(writer, eliasGamma.bitLength(value))) return;
  putGamma(writer, value);
  writer.commit();
}

function readLong(reader: BitReader): number {
  return readWhole(reader, "Elias gamma", readGamma, MAX_LOG);
}

export function gammaLength(value: number): number {
  return 2 * floorLog2(value) + 1;
}

export function putGamma(writer: BitWriter, value: number): void {
  const log = floorLog2(value);
  putPrefix(writer, 0, log);
  putField(writer, value - powerOfTwo(log), log);
}

/** Gives `Infinity` for a prefix past `maxLog`. */
export function readGamma(reader: BitReader, maxLog: number): number {
  const log = readPrefix(reader, 0, maxLog);
  return log > maxLog ? Infinity : powerOfTwo(log) + reader.readBits(log);
}

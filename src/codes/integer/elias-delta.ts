import { checkInteger } from "../../bitio/arguments.js";
import type { BitReader } from "../../bitio/readers/reader.js";
import { PIECE_WIDTH, powerOfTwo } from "../../bitio/widths.js";
import type { Code } from "../code.js";
import { beginCodeword, floorLog2, isSmall, MAX_LOG, putField, readWhole } from "./codewords/codeword.js";
import { readShortExpGolomb } from "./codewords/short-reads.js";
import { writeShortExpGolomb } from "./codewords/short-writes.js";
import type { KnownCode } from "./codewords/traits.js";
import { gammaLength, putGamma, readGamma } from "./elias-gamma.js";

/**
 * Elias delta, for 1 to 2^53 − 1: with L = floor(log2 n), L + 1 in gamma and then the low L bits of n.
 * From Elias, "Universal codeword sets and representations of the integers", 1975.
 *
 * @example
 * eliasDelta.write(writer, 9); // 00100001 on an MSB stream
 */
export const eliasDelta: Code = {
  write(writer, value) {
    if (isSmall(value) && value > 0) {
      const log = 31 - Math.clz32(value);
      // That is the exp-Golomb codeword of order L with the quotient L.
      if (writeShortExpGolomb(writer, (log << log) | (value ^ (1 << log)), log, 0)) return;
    }
    if (!beginCodeword(writer, deltaLength(value))) return;
    const log = floorLog2(value);
    putGamma(writer, log + 1);
    putField(writer, value - powerOfTwo(log), log);
    writer.commit();
  },
  read(reader) {
    const start = reader.position;
    const log = readShortExpGolomb(reader, 0);
    if (log >= 0 && log < PIECE_WIDTH) return (1 << log) | reader.readBits(log);
    reader.position = start;
    return readWhole(reader, "Elias delta", readDelta, undefined);
  },
  bitLength: deltaLength,
  least: 1,
} satisfies KnownCode as Code;

function deltaLength(value: number): number {
  const log = floorLog2(checkInteger("value", value, 1));
  return gammaLength(log + 1) + log;
}

function readDelta(reader: BitReader): number {
  const log = readGamma(reader, floorLog2(MAX_LOG + 1)) - 1;
  return log > MAX_LOG ? Infinity : powerOfTwo(log) + reader.readBits(log);
}

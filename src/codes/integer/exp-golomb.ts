import { checkInteger } from "../../bitio/arguments.js";
import type { BitReader } from "../../bitio/readers/reader.js";
import { MAX_WIDTH, PIECE_WIDTH, powerOfTwo } from "../../bitio/widths.js";
import type { BitWriter } from "../../bitio/writers/writer.js";
import type { Code } from "../code.js";
import { beginCodeword, outOfLine, putField, readWhole } from "./codewords/codeword.js";
import { readPrefix } from "./codewords/prefix.js";
import { readShortExpGolomb } from "./codewords/short-reads.js";
import { writeShortExpGolomb } from "./codewords/short-writes.js";
import type { KnownCode } from "./codewords/traits.js";
import { gammaLength, putGamma } from "./elias-gamma.js";

/**
 * Exponential Golomb of order `k` (0 to 53), for 0 to 2^53 − 1: n div 2^k + 1 in Elias gamma, then the low `k` bits
 * of n. Order 0 is ue(v) of ITU-T H.264, clause 9.1.
 *
 * @example
 * expGolomb(2).write(writer, 5); // 01001 on an MSB stream
 */
export function expGolomb(k: number = 0): Code {
  const hasFastPath = checkInteger("k", k, 0, MAX_WIDTH) < PIECE_WIDTH;
  const code: KnownCode = {
    write(writer, value) {
      if (!(hasFastPath && writeShortExpGolomb(writer, value, k, 0))) outOfLine(writeLong, writer, value, k);
    },
    read(reader) {
      const short = readShortExpGolomb(reader, k);
      return short < 0 ? outOfLine(readLong, reader, k) : short;
    },
    bitLength: (value) => expGolombLength(value, k),
    tight: hasFastPath ? { owner: () => code, exponential: true, k, flip: 0, offset: 0, firstSign: 0 } : undefined,
  };
  return code;
}

function expGolombLength(value: number, k: number): number {
  return gammaLength(Math.floor(checkInteger("value", value, 0) / powerOfTwo(k)) + 1) + k;
}

function writeLong(writer: BitWriter, value: number, k: number): void {
  if (!beginCodeword(writer, expGolombLength(value, k))) return;
  const high = Math.floor(value / powerOfTwo(k));
  putGamma(writer, high + 1);
  putField(writer, value - high * powerOfTwo(k), k);
  writer.commit();
}

function readLong(reader: BitReader, k: number): number {
  return readWhole(reader, "exp-Golomb", readFields, k);
}

function readFields(reader: BitReader, k: number): number {
  const log = readPrefix(reader, 0, MAX_WIDTH - k);
  if (log > MAX_WIDTH - k) return Infinity;
  // The 1 is taken off first, as 2^53 + 1 would round to a valid value.
  const high = powerOfTwo(log) - 1 + reader.readBits(log);
  return high * powerOfTwo(k) + reader.readBits(k);
}

import { checkInteger } from "../../bitio/arguments.js";
import type { BitReader } from "../../bitio/reader.js";
import { MAX_WIDTH, PIECE_WIDTH, powerOfTwo } from "../../bitio/widths.js";
import type { BitWriter } from "../../bitio/writer.js";
import type { Code } from "../code.js";
import { beginCodeword, isSmall, readWhole } from "./codeword.js";
import { gammaLength, putGamma } from "./elias-gamma.js";
import { joinFields, NOT_SHORT, peekShortPrefix, readPrefix, writeShort } from "./prefix.js";
import type { KnownCode } from "./traits.js";

/**
 * Exponential Golomb of order `k` (0 to 53), for 0 to 2^53 − 1: n div 2^k + 1 in Elias gamma, then the low `k` bits
 * of n. Order 0 is ue(v) of ITU-T H.264, clause 9.1.
 *
 * @example
 * expGolomb(2).write(writer, 5); // 01001 on an MSB stream
 */
export function expGolomb(k: number = 0): Code {
  checkInteger("k", k, 0, MAX_WIDTH);
  const code: KnownCode = {
    write(writer, value) {
      if (isSmall(value) && k <= PIECE_WIDTH) {
        const high = (value >> k) + 1;
        const log = 31 - Math.clz32(high);
        const field = joinFields(writer.lowBitFirst, high ^ (1 << log), log, value & ((1 << k) - 1), k);
        if (writeShort(writer, 0, log, field, log + k)) return;
      }
      writeLong(writer, value, k);
    },
    read(reader) {
      const log = peekShortPrefix(reader, 0);
      if (log + k >= NOT_SHORT) return readWhole(reader, "exp-Golomb", readLong, k);
      reader.position += log + 1;
      return expGolombValue(reader.order === "lsb", log, k, reader.readBits(log + k));
    },
    bitLength: (value) => expGolombLength(value, k),
    tight: { owner: () => code, exponential: true, k, runBit: 0, offset: 0, firstSign: 0 },
  };
  return code;
}

/** The value of a short codeword, from the count of its prefix and the `log + k` bits after it. */
export function expGolombValue(lowFirst: boolean, log: number, k: number, field: number): number {
  const mask = (1 << log) - 1;
  return (mask << k) + (lowFirst ? ((field & mask) << k) | (field >> log) : field);
}

function expGolombLength(value: number, k: number): number {
  return gammaLength(Math.floor(checkInteger("value", value, 0) / powerOfTwo(k)) + 1) + k;
}

function writeLong(writer: BitWriter, value: number, k: number): void {
  if (!beginCodeword(writer, expGolombLength(value, k))) return;
  const high = Math.floor(value / powerOfTwo(k));
  putGamma(writer, high + 1);
  writer.putWide(value - high * powerOfTwo(k), k);
  writer.commit();
}

function readLong(reader: BitReader, k: number): number {
  const log = readPrefix(reader, 0, MAX_WIDTH - k);
  if (log > MAX_WIDTH - k) return Infinity;
  // The 1 is taken off first, as 2^53 + 1 would round to a valid value.
  const high = powerOfTwo(log) - 1 + reader.readBits(log);
  return high * powerOfTwo(k) + reader.readBits(k);
}

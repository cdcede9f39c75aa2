import { checkInteger } from "../../bitio/arguments.js";
import type { BitReader } from "../../bitio/reader.js";
import { powerOfTwo } from "../../bitio/widths.js";
import type { BitWriter } from "../../bitio/writer.js";
import type { Code } from "../code.js";
import { beginCodeword, floorLog2, isSmall, MAX_LOG, readWhole } from "./codeword.js";
import { NOT_SHORT, peekShortPrefix, putPrefix, readPrefix, writeShort } from "./prefix.js";
import type { KnownCode } from "./traits.js";

/**
 * Elias gamma, for 1 to 2^53 − 1: with L = floor(log2 n), L in unary and then the low L bits of n.
 * From Elias, "Universal codeword sets and representations of the integers", 1975.
 *
 * @example
 * eliasGamma.write(writer, 5); // 00101 on an MSB stream
 */
export const eliasGamma: Code = {
  write(writer, value) {
    if (isSmall(value) && value > 0) {
      const log = 31 - Math.clz32(value);
      if (writeShort(writer, 0, log, value ^ (1 << log), log)) return;
    }
    writeLong(writer, value);
  },
  read(reader) {
    const log = peekShortPrefix(reader, 0);
    if (log === NOT_SHORT) return readWhole(reader, "Elias gamma", readGamma, MAX_LOG);
    reader.position += log + 1;
    return (1 << log) | reader.readBits(log);
  },
  bitLength: (value) => gammaLength(checkInteger("value", value, 1)),
  least: 1,
  tight: { owner: () => eliasGamma, exponential: true, k: 0, runBit: 0, offset: 1, firstSign: 0 },
} satisfies KnownCode as Code;

function writeLong(writer: BitWriter, value: number): void {
  if (!beginCodeword(writer, eliasGamma.bitLength(value))) return;
  putGamma(writer, value);
  writer.commit();
}

export function gammaLength(value: number): number {
  return 2 * floorLog2(value) + 1;
}

export function putGamma(writer: BitWriter, value: number): void {
  const log = floorLog2(value);
  putPrefix(writer, 0, log);
  writer.putWide(value - powerOfTwo(log), log);
}

/** Gives `Infinity` for a prefix past `maxLog`. */
export function readGamma(reader: BitReader, maxLog: number): number {
  const log = readPrefix(reader, 0, maxLog);
  return log > maxLog ? Infinity : powerOfTwo(log) + reader.readBits(log);
}

import { checkInteger } from "../../bitio/arguments.js";
import type { BitReader } from "../../bitio/reader.js";
import { powerOfTwo } from "../../bitio/widths.js";
import type { Code } from "../code.js";
import { beginCodeword, floorLog2, isSmall, MAX_LOG, readWhole } from "./codeword.js";
import { gammaLength, putGamma, readGamma } from "./elias-gamma.js";
import { joinFields, writeShort } from "./prefix.js";
import type { KnownCode } from "./traits.js";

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
      const count = 31 - Math.clz32(log + 1);
      const field = joinFields(writer.lowBitFirst, (log + 1) ^ (1 << count), count, value ^ (1 << log), log);
      if (writeShort(writer, 0, count, field, count + log)) return;
    }
    if (!beginCodeword(writer, deltaLength(value))) return;
    const log = floorLog2(value);
    putGamma(writer, log + 1);
    writer.putWide(value - powerOfTwo(log), log);
    writer.commit();
  },
  read: (reader) => readWhole(reader, "Elias delta", readDelta, undefined),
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

import { checkInteger } from "../../bitio/arguments.js";
import type { BitReader } from "../../bitio/readers/reader.js";
import { powerOfTwo } from "../../bitio/widths.js";
import type { BitWriter } from "../../bitio/writers/writer.js";
import type { Code } from "../code.js";
import { beginCodeword, floorLog2, MAX_VALUE, putField, readWhole } from "./codewords/codeword.js";

/**
 * Truncated (minimal) binary, for 0 to `m` − 1, with `m` up to 2^53. With l = floor(log2 m) and t = 2^(l+1) − m,
 * a value below t takes l bits; any other is (n + t) div 2 in l bits, and then the low bit of n + t.
 * `truncatedBinary(1)` takes no bits.
 *
 * @example
 * truncatedBinary(7).write(writer, 2); // 011 on an MSB stream
 */
export function truncatedBinary(m: number): Code {
  checkInteger("m", m, 1, MAX_VALUE + 1);
  const bitLength = (value: number): number => truncatedLength(checkInteger("value", value, 0, m - 1), m);
  return {
    write(writer, value) {
      if (!beginCodeword(writer, bitLength(value))) return;
      putTruncated(writer, value, m);
      writer.commit();
    },
    read: (reader) => readWhole(reader, "truncated binary", readTruncated, m),
    bitLength,
  };
}

/** How many values have the shorter length: t. */
export function shortCount(m: number): number {
  return powerOfTwo(floorLog2(m) + 1) - m;
}

export function truncatedLength(value: number, m: number): number {
  return floorLog2(m) + (value < shortCount(m) ? 0 : 1);
}

export function putTruncated(writer: BitWriter, value: number, m: number): void {
  const short = shortCount(m);
  if (value < short) {
    putField(writer, value, floorLog2(m));
  } else {
    putField(writer, Math.floor((value + short) / 2), floorLog2(m));
    putField(writer, (value + short) & 1, 1);
  }
}

export function readTruncated(reader: BitReader, m: number): number {
  const short = shortCount(m);
  const field = reader.readBits(floorLog2(m));
  return field < short ? field : field * 2 + reader.readBits(1) - short;
}

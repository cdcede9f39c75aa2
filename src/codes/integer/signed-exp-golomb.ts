import { checkInteger } from "../../bitio/arguments.js";
import type { BitReader } from "../../bitio/readers/reader.js";
import { MAX_WIDTH, powerOfTwo, significantBits } from "../../bitio/widths.js";
import type { BitWriter } from "../../bitio/writers/writer.js";
import type { Code } from "../code.js";
import { beginCodeword, MAX_VALUE, outOfLine, putField, readWhole } from "./codewords/codeword.js";
import { putPrefix, readPrefix } from "./codewords/prefix.js";
import { readShortExpGolomb } from "./codewords/short-reads.js";
import { writeShortExpGolomb } from "./codewords/short-writes.js";
import type { KnownCode } from "./codewords/traits.js";

/**
 * se(v) of ITU-T H.264, clause 9.1.1, for ±(2^53 − 1): 0, 1, −1, 2, … take the codewords of `expGolomb()` in turn.
 *
 * @example
 * signedExpGolomb.write(writer, -1); // 011 on an MSB stream
 */
export const signedExpGolomb: Code = {
  write(writer, value) {
    const isInt = typeof value === "number" && (value << 2) >> 2 === value;
    if (!(isInt && writeShortExpGolomb(writer, ((0 - value) << 1) ^ ((0 - value) >> 31), 0, 0)))
      outOfLine(writeLong, writer, value);
  },
  read(reader) {
    const codeNum = readShortExpGolomb(reader, 0);
    if (codeNum < 0) return readWhole(reader, "signed exp-Golomb", readLong, undefined);
    return 0 - ((codeNum >> 1) ^ (0 - (codeNum & 1)));
  },
  bitLength: (value) => 2 * magnitudeBits(value) + 1,
  tight: { owner: () => signedExpGolomb, exponential: true, k: 0, flip: 0, offset: 0, firstSign: 1 },
} satisfies KnownCode as Code;

function magnitudeBits(value: number): number {
  return significantBits(Math.abs(checkInteger("value", value, -MAX_VALUE)));
}

/** The code number can pass 2^53, so it is never formed: the field is the magnitude less its top bit, then the sign. */
function writeLong(writer: BitWriter, value: number): void {
  const log = magnitudeBits(value);
  if (!beginCodeword(writer, 2 * log + 1)) return;
  putPrefix(writer, 0, log);
  if (log > 0) putField(writer, (Math.abs(value) - powerOfTwo(log - 1)) * 2 + (value < 0 ? 1 : 0), log);
  writer.commit();
}

function readLong(reader: BitReader): number {
  const log = readPrefix(reader, 0, MAX_WIDTH);
  if (log > MAX_WIDTH) return Infinity;
  if (log === 0) return 0;
  const field = reader.readBits(log);
  const sign = field & 1;
  return (powerOfTwo(log - 1) + (field - sign) / 2) * (1 - 2 * sign);
}

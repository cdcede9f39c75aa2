import { checkInteger } from "../../bitio/arguments.js";
import type { BitReader } from "../../bitio/reader.js";
import { MAX_WIDTH, powerOfTwo, significantBits } from "../../bitio/widths.js";
import type { Code } from "../code.js";
import { beginCodeword, MAX_VALUE, readWhole } from "./codeword.js";
import { putPrefix, readPrefix, writeShort } from "./prefix.js";
import type { KnownCode } from "./traits.js";

/**
 * se(v) of ITU-T H.264, clause 9.1.1, for ±(2^53 − 1): 0, 1, −1, 2, … take the codewords of `expGolomb()` in turn.
 *
 * @example
 * signedExpGolomb.write(writer, -1); // 011 on an MSB stream
 */
export const signedExpGolomb: Code = {
  // The code number can pass 2^53, so it is never formed. The field is the magnitude without its top bit, then the sign.
  write(writer, value) {
    const log = magnitudeBits(value);
    const field = log === 0 ? 0 : (Math.abs(value) - powerOfTwo(log - 1)) * 2 + (value < 0 ? 1 : 0);
    if (writeShort(writer, 0, log, field, log) || !beginCodeword(writer, 2 * log + 1)) return;
    putPrefix(writer, 0, log);
    writer.putWide(field, log);
    writer.commit();
  },
  read: (reader) => readWhole(reader, "signed exp-Golomb", readSigned, undefined),
  bitLength: (value) => 2 * magnitudeBits(value) + 1,
  tight: { owner: () => signedExpGolomb, exponential: true, k: 0, runBit: 0, offset: 0, firstSign: 1 },
} satisfies KnownCode as Code;

function magnitudeBits(value: number): number {
  return significantBits(Math.abs(checkInteger("value", value, -MAX_VALUE)));
}

function readSigned(reader: BitReader): number {
  const log = readPrefix(reader, 0, MAX_WIDTH);
  if (log > MAX_WIDTH) return Infinity;
  if (log === 0) return 0;
  const field = reader.readBits(log);
  const sign = field & 1;
  return (powerOfTwo(log - 1) + (field - sign) / 2) * (1 - 2 * sign);
}

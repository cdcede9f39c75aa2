import { checkInteger } from "../../bitio/arguments.js";
import { MAX_WIDTH, PIECE_WIDTH, powerOfTwo } from "../../bitio/widths.js";
import type { Code } from "../code.js";
import { isSmall } from "./codeword.js";
import { type GolombOptions, golombLength, golombShape, LONGEST_SHORT, readGolomb, writeGolomb } from "./golomb.js";
import { NOT_SHORT, peekShortPrefix, writeShort } from "./prefix.js";
import type { KnownCode } from "./traits.js";

/**
 * Rice's code with parameter `k` (0 to 53), for 0 to 2^53 − 1 as far as `maxBits` allows: n div 2^k in unary, then
 * the low `k` bits of n. It has the codewords of `golomb(2 ** k)`, and needs no division.
 *
 * @example
 * rice(2).write(writer, 9); // 00101 on an MSB stream
 */
export function rice(k: number, options?: GolombOptions): Code {
  const shape = golombShape(powerOfTwo(checkInteger("k", k, 0, MAX_WIDTH)), options);
  const { runBit } = shape;
  const hasFastPath = k <= PIECE_WIDTH && shape.maxBits >= LONGEST_SHORT;
  const code: KnownCode = {
    write(writer, value) {
      if (hasFastPath && isSmall(value) && writeShort(writer, runBit, value >> k, value & ((1 << k) - 1), k)) return;
      writeGolomb(writer, value, shape);
    },
    read(reader) {
      const quotient = hasFastPath ? peekShortPrefix(reader, runBit) : NOT_SHORT;
      if (quotient === NOT_SHORT) return readGolomb(reader, shape);
      reader.position += quotient + 1;
      return (quotient << k) | reader.readBits(k);
    },
    bitLength: (value) => golombLength(value, shape),
    tight: hasFastPath ? { owner: () => code, exponential: false, k, runBit, offset: 0, firstSign: 0 } : undefined,
  };
  return code;
}

import { checkInteger } from "../../bitio/arguments.js";
import type { BitReader } from "../../bitio/readers/reader.js";
import { MAX_WIDTH, powerOfTwo } from "../../bitio/widths.js";
import type { Code } from "../code.js";
import { beginCodeword, floorLog2, MAX_LOG, putField, readWhole } from "./codewords/codeword.js";
import { putPrefix, readPrefix } from "./codewords/prefix.js";
import type { KnownCode } from "./codewords/traits.js";

/**
 * The zeta code with shrinking factor `k` (1 to 53), for 1 to 2^53 − 1: h = floor(log2 n) div k in unary, then
 * n − 2^(hk) in truncated binary below 2^((h+1)k) − 2^(hk). It suits power laws, and `zeta(1)` is Elias gamma.
 * From Boldi and Vigna, "Codes for the World Wide Web", 2005.
 *
 * @example
 * zeta(3).write(writer, 9); // 0100001 on an MSB stream
 */
export function zeta(k: number): Code {
  checkInteger("k", k, 1, MAX_WIDTH);
  // The bound can pass 2^53, so the truncated binary is worked out here: it has 2^(hk) short codewords, of
  // hk + k − 1 bits, and a long one is n itself.
  const bitLength = (value: number): number => {
    const log = floorLog2(checkInteger("value", value, 1));
    const h = Math.floor(log / k);
    return (h + 1) * (k + 1) - (log === h * k ? 1 : 0);
  };
  const code: KnownCode = {
    write(writer, value) {
      if (!beginCodeword(writer, bitLength(value))) return;
      const log = floorLog2(value);
      const h = Math.floor(log / k);
      const isShort = log === h * k;
      putPrefix(writer, 0, h);
      putField(writer, isShort ? value - powerOfTwo(log) : Math.floor(value / 2), h * k + k - 1);
      if (!isShort) putField(writer, value & 1, 1);
      writer.commit();
    },
    read: (reader) => readWhole(reader, "zeta", readZeta, k),
    bitLength,
    least: 1,
  };
  return code;
}

function readZeta(reader: BitReader, k: number): number {
  const h = readPrefix(reader, 0, Math.floor(MAX_LOG / k));
  if (h * k > MAX_LOG) return Infinity;
  const least = powerOfTwo(h * k);
  const field = readOverwide(reader, h * k + k - 1);
  return field < least ? least + field : field * 2 + reader.readBits(1);
}

/** A field of up to 106 bits, exact if its value is below 2^53. */
function readOverwide(reader: BitReader, width: number): number {
  if (width <= MAX_WIDTH) return reader.readBits(width);
  const start = reader.position;
  return reader.advance(width) ? reader.fetchWide(start, width) : 0;
}

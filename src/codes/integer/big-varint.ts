// Varints over all 64 bits. A value is parted into two numbers at a block's edge, as each step on a bigint allocates.
import { checkInteger, mustBe } from "../../bitio/arguments.js";
import type { BitReader } from "../../bitio/readers/reader.js";
import { powerOfTwo } from "../../bitio/widths.js";
import { type Code, readWhole } from "../code.js";
import { beginCodeword, MAX_LOG, outOfRange } from "./codewords/codeword.js";
import { signedLeb128 } from "./leb128.js";
import { overlong, putBlocks, varint } from "./varint.js";

/**
 * `varint(blockBits)` for a `bigint` from 0 to 2^64 − 1, with the same codewords.
 *
 * @example
 * bigVarint(3).write(writer, 27n); // 1011 0011 on an MSB stream
 */
export function bigVarint(blockBits: number): Code<bigint> {
  return bigForm(varint(checkInteger("blockBits", blockBits, 1, MAX_LOG)), blockBits, false);
}

/**
 * `leb128` for a `bigint` from 0 to 2^64 − 1.
 *
 * @example
 * zigzag(bigLeb128).write(writer, -(2n ** 63n)); // Protocol Buffers' sint64, and Avro's long
 */
export const bigLeb128: Code<bigint> = /* @__PURE__ */ bigVarint(7);

/** `signedLeb128` for a `bigint` from −2^63 to 2^63 − 1: WebAssembly's i64. */
export const bigSignedLeb128: Code<bigint> = /* @__PURE__ */ bigForm(signedLeb128, 7, true);

/** `small` is the same code for numbers. */
function bigForm(small: Code, blockBits: number, signed: boolean): Code<bigint> {
  const base = powerOfTwo(blockBits);
  const lowBlocks = Math.floor(MAX_LOG / blockBits);
  const lowLength = lowBlocks * (blockBits + 1);
  const lowWidth = lowBlocks * blockBits;
  const shift = BigInt(lowWidth);
  const range = signed ? "from -2^63 to 2^63 - 1" : "from 0 to 2^64 - 1";
  const fits = (value: bigint): boolean => (signed ? BigInt.asIntN(64, value) : BigInt.asUintN(64, value)) === value;

  function isSmall(value: bigint): boolean {
    if (typeof value !== "bigint") throw new TypeError(mustBe("value", `a bigint ${range}`, value));
    if (!fits(value)) throw new RangeError(mustBe("value", `a bigint ${range}`, value));
    return Number.isSafeInteger(Number(value));
  }

  function readBlocks(reader: BitReader): bigint {
    const start = reader.position;
    let low: number | undefined;
    for (let index = 0, part = 0, scale = 1, needless = -1; index * blockBits < 64; index++, scale *= base) {
      if (index === lowBlocks) [low, part, scale] = [part, 0, 1];
      const block = reader.readBits(blockBits + 1);
      if (reader.exhausted) return 0n;
      if (block === needless) {
        reader.position = start;
        throw overlong(reader.bitOffset);
      }
      const digit = block < base ? block : block - base;
      const isNegative = signed && digit * 2 >= base;
      if (block < base) {
        const top = BigInt(part + (isNegative ? digit - base : digit) * scale);
        const value = low === undefined ? top : (top << shift) + BigInt(low);
        if (fits(value)) return value;
        break;
      }
      part += digit * scale;
      needless = isNegative ? base - 1 : 0;
    }
    reader.position = start;
    throw outOfRange(reader, `the codeword stands for a value that is not ${range}`);
  }

  return {
    write(writer, value) {
      if (isSmall(value)) {
        small.write(writer, Number(value));
        return;
      }
      const high = Number(value >> shift);
      const highLength = small.bitLength(high);
      if (!beginCodeword(writer, lowLength + highLength)) return;
      putBlocks(writer, Number(BigInt.asUintN(lowWidth, value)), blockBits, lowLength, true);
      putBlocks(writer, high, blockBits, highLength, false);
      writer.commit();
    },
    read: (reader) => readWhole(reader, readBlocks),
    bitLength: (value) =>
      isSmall(value) ? small.bitLength(Number(value)) : lowLength + small.bitLength(Number(value >> shift)),
  };
}

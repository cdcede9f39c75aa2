import { checkInteger } from "../../bitio/arguments.js";
import type { BitReader } from "../../bitio/readers/reader.js";
import { signedWidth } from "../../bitio/widths.js";
import type { Code } from "../code.js";
import { MAX_VALUE, readWhole } from "./codewords/codeword.js";
import { overlong, readVarint, varintLength, writeBlocks, writeVarint } from "./varint.js";

/**
 * Unsigned LEB128 of DWARF, WebAssembly and Protocol Buffers, for 0 to 2^53 − 1: seven bits a byte, the low ones
 * first, and bit 7 set in all bytes but the last. Padded codewords are refused.
 *
 * @example
 * leb128.write(writer, 624485); // E5 8E 26
 */
export const leb128: Code = {
  write: (writer, value) => writeVarint(writer, value, 7),
  read: (reader) => readWhole(reader, "LEB128", readVarint, 7),
  bitLength: (value) => varintLength(value, 7),
};

/**
 * Signed LEB128, for ±(2^53 − 1): as `leb128`, in two's complement, with the sign in bit 6 of the last byte.
 *
 * @example
 * signedLeb128.write(writer, -123456); // C0 BB 78
 */
export const signedLeb128: Code = {
  write: (writer, value) => writeBlocks(writer, value, 7, signedLength(value)),
  read: (reader) => readWhole(reader, "signed LEB128", readSigned, undefined),
  bitLength: signedLength,
};

function signedLength(value: number): number {
  return Math.ceil((signedWidth(checkInteger("value", value, -MAX_VALUE)) || 1) / 7) * 8;
}

function readSigned(reader: BitReader): number {
  const { bitOffset } = reader;
  for (let value = 0, scale = 1, signFill = -1; scale <= MAX_VALUE; scale *= 128) {
    const byte = reader.readBits(8);
    if (byte === signFill && !reader.exhausted) throw overlong(bitOffset);
    if (byte < 0x80) return value + ((byte << 25) >> 25) * scale;
    value += (byte & 0x7f) * scale;
    signFill = byte & 0x40 ? 0x7f : 0;
  }
  return Infinity;
}

import { checkInteger } from "../../bitio/arguments.js";
import { DecodeError } from "../../bitio/errors.js";
import type { BitReader } from "../../bitio/readers/reader.js";
import { powerOfTwo, significantBits } from "../../bitio/widths.js";
import type { BitWriter } from "../../bitio/writers/writer.js";
import type { Code } from "../code.js";
import { beginCodeword, MAX_LOG, MAX_VALUE, putField, readWhole } from "./codewords/codeword.js";

/**
 * A variable-length code for 0 to 2^53 − 1, in blocks of `blockBits` bits of the value (1 to 52), the low block
 * first. Each block is one field, with one more bit on top that says whether another follows. A codeword with a
 * needless last block is refused. `varint(7)` is `leb128`.
 *
 * @example
 * varint(3).write(writer, 27); // 1011 0011 on an MSB stream
 */
export function varint(blockBits: number): Code {
  checkInteger("blockBits", blockBits, 1, MAX_LOG);
  return {
    write: (writer, value) => writeVarint(writer, value, blockBits),
    read: (reader) => readWhole(reader, "varint", readVarint, blockBits),
    bitLength: (value) => varintLength(value, blockBits),
  };
}

export function varintLength(value: number, blockBits: number): number {
  return Math.ceil((significantBits(checkInteger("value", value, 0)) || 1) / blockBits) * (blockBits + 1);
}

export function writeVarint(writer: BitWriter, value: number, blockBits: number): void {
  writeBlocks(writer, value, blockBits, varintLength(value, blockBits));
}

/** Writes `length` bits of blocks. A negative value comes out in two's complement. */
export function writeBlocks(writer: BitWriter, value: number, blockBits: number, length: number): void {
  if (!beginCodeword(writer, length)) return;
  putBlocks(writer, value, blockBits, length, false);
  writer.commit();
}

/** Puts `length` bits of blocks into reserved room. `goesOn` says that more follow the last. */
export function putBlocks(writer: BitWriter, value: number, blockBits: number, length: number, goesOn: boolean): void {
  const base = powerOfTwo(blockBits);
  for (let rest = value, left = length - blockBits - 1; left >= 0; left -= blockBits + 1) {
    const higher = Math.floor(rest / base);
    putField(writer, rest - higher * base + (left > 0 || goesOn ? base : 0), blockBits + 1);
    rest = higher;
  }
}

export function readVarint(reader: BitReader, blockBits: number): number {
  const { bitOffset } = reader;
  const base = powerOfTwo(blockBits);
  for (let value = 0, scale = 1; scale <= MAX_VALUE; scale *= base) {
    const block = reader.readBits(blockBits + 1);
    if (block === 0 && scale > 1 && !reader.exhausted) throw overlong(bitOffset);
    if (block < base) return value + block * scale;
    value += (block - base) * scale;
  }
  return Infinity;
}

export function overlong(bitOffset: number): DecodeError {
  const message = "the codeword's last block adds nothing, and only the shortest form is allowed";
  return new DecodeError("overlong-codeword", message, bitOffset);
}

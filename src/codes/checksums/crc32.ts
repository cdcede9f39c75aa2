import { type ByteSource, checkInteger, toBytes, viewOf } from "../../bitio/arguments.js";
import { FOLDED_LENGTH, foldCrc32 } from "./crc32-fold.js";

/** The generator polynomial of RFC 1952, section 8, with x^0 in the top bit. */
const POLYNOMIAL = 0xedb88320;

/** How many bytes one step of the loop takes. Each has a table of its own, so the look-ups do not wait on each other. */
const SLICES = 16;

/** From this length on, folding first is quicker. */
const LEAST_TO_FOLD = 4096;

const shared = {} as { table: Int32Array };

/** Carries the long division on by `bits` bits. */
function divide(dividend: number, bits: number): number {
  let remainder = dividend;
  for (let bit = 0; bit < bits; bit++) remainder = (remainder >>> 1) ^ (-(remainder & 1) & POLYNOMIAL);
  return remainder;
}

/** Adds a little-endian field of up to 32 bits to a CRC, as an int32. For a header that is read field by field. */
export function crc32OfField(previous: number, value: number, width: number): number {
  return ~divide(~previous ^ value, width);
}

/** Entry `256 * k + byte` is the remainder of `byte` followed by `k` zero bytes. */
function makeTable(): Int32Array {
  const table = new Int32Array(256 * SLICES);
  for (let index = 0; index < table.length; index++) {
    table[index] = divide(index < 256 ? index : table[index - 256], 8);
  }
  return table;
}

/** The remainder of four bytes and the zero bytes after them, whose count `slice / 256` gives. */
function wordRemainder(table: Int32Array, slice: number, word: number): number {
  return (
    table[slice + 768 + (word & 255)] ^
    table[slice + 512 + ((word >>> 8) & 255)] ^
    table[slice + 256 + ((word >>> 16) & 255)] ^
    table[slice + (word >>> 24)]
  );
}

/** The state after part of a view, given the state before it. The CRC is the state's complement. */
function advance(register: number, view: DataView, start: number, end: number): number {
  shared.table ??= makeTable();
  const { table } = shared;
  let crc = register;
  let at = start;
  for (; at <= end - SLICES; at += SLICES) {
    crc =
      wordRemainder(table, 0, view.getInt32(at + 12, true)) ^
      wordRemainder(table, 1024, view.getInt32(at + 8, true)) ^
      wordRemainder(table, 2048, view.getInt32(at + 4, true)) ^
      wordRemainder(table, 3072, view.getInt32(at, true) ^ crc);
  }
  for (; at < end; at++) crc = (crc >>> 8) ^ table[(crc ^ view.getUint8(at)) & 255];
  return crc;
}

/** `crc32` of part of a view, with no checks, as an int32. */
export function updateCrc32(previous: number, view: DataView, start: number, end: number): number {
  if (end - start < LEAST_TO_FOLD) return ~advance(~previous, view, start, end);
  const wordsEnd = end - ((end - start) & 3);
  const folded = foldCrc32(~previous, new Uint8Array(view.buffer, view.byteOffset + start, wordsEnd - start));
  return ~advance(advance(0, folded, 0, FOLDED_LENGTH), view, wordsEnd, end);
}

/**
 * The CRC-32 of gzip, ZIP and PNG, from 0 to 2^32 − 1. For data in pieces, pass the result so far as `previous`.
 *
 * @example
 * const bytes = new TextEncoder().encode("123456789");
 * crc32(bytes); // 0xcbf43926
 * crc32(bytes.subarray(4), crc32(bytes.subarray(0, 4))); // the same
 */
export function crc32(data: ByteSource, previous: number = 0): number {
  const bytes = toBytes("data", data);
  return updateCrc32(checkInteger("previous", previous, 0, 2 ** 32 - 1) | 0, viewOf(bytes), 0, bytes.length) >>> 0;
}

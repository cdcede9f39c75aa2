// The unary prefix that most codes start with: `count` copies of `runBit`, closed by the other bit.
import type { BitReader } from "../../bitio/reader.js";
import { readRun } from "../../bitio/runs.js";
import { PIECE_WIDTH } from "../../bitio/widths.js";
import type { BitWriter } from "../../bitio/writer.js";

/** The prefix as a field of `count + 1` bits, for a count below `PIECE_WIDTH`. */
export function prefixField(lowFirst: boolean, runBit: number, count: number): number {
  return (lowFirst ? 1 << count : 1) ^ (-runBit & ((2 << count) - 1));
}

/** Two fields as one, which must fit an int32. */
export function joinFields(lowFirst: boolean, first: number, firstWidth: number, next: number, width: number): number {
  return lowFirst ? first | (next << firstWidth) : (first << width) | next;
}

export function trailingZeros(word: number): number {
  return 32 - Math.clz32(~word & (word - 1));
}

/** Puts a prefix of any length into reserved room. */
export function putPrefix(writer: BitWriter, runBit: number, count: number): void {
  let left = count;
  for (; left >= PIECE_WIDTH; left -= PIECE_WIDTH) writer.put(-runBit & 0xffffff, PIECE_WIDTH);
  writer.put(prefixField(writer.lowBitFirst, runBit, left), left + 1);
}

/** Reads a prefix. It stops as soon as the count passes `maxCount`, and then gives `maxCount + 1`. */
export function readPrefix(reader: BitReader, runBit: number, maxCount: number): number {
  const count = readRun(reader, runBit, maxCount + 1);
  if (count <= maxCount) reader.skip(1);
  return count;
}

/** The fast path for a prefix and a field. Returns false, having done nothing, if it does not apply. */
export function writeShort(writer: BitWriter, runBit: number, count: number, field: number, width: number): boolean {
  if (count >= PIECE_WIDTH || width > PIECE_WIDTH || writer.order === undefined) return false;
  const lowFirst = writer.lowBitFirst;
  const prefix = prefixField(lowFirst, runBit, count);
  const length = count + 1 + width;
  if (length <= PIECE_WIDTH) {
    writer.writeBits(joinFields(lowFirst, prefix, count + 1, field, width), length);
    return true;
  }
  // With this much room the second write cannot fail, whatever is stuffed.
  if (writer.at + 8 > writer.fastEnd) return false;
  writer.writeBits(prefix, count + 1);
  writer.writeBits(field, width);
  return true;
}

/** What `peekShortPrefix` gives when the fast path does not apply. */
export const NOT_SHORT = 24;

/** The count of the prefix ahead, if it is below `NOT_SHORT` and 32 more bits are sure to follow it. */
export function peekShortPrefix(reader: BitReader, runBit: number): number {
  if (reader.position + 32 > reader.fastEnd) return NOT_SHORT;
  const window = reader.peekBits(PIECE_WIDTH) ^ (-runBit & 0xffffff);
  return reader.order === "lsb" ? trailingZeros(window | 0x1000000) : Math.clz32(window) - 8;
}

// The unary prefix that most codes start with: `count` zeros closed by a one, or the opposite if `flip` is −1.
import type { BitReader } from "../../../bitio/readers/reader.js";
import { readRun } from "../../../bitio/runs.js";
import { PIECE_WIDTH } from "../../../bitio/widths.js";
import type { BitWriter } from "../../../bitio/writers/writer.js";
import { readShortRice } from "./short-reads.js";
import { writeShortRice } from "./short-writes.js";

/** Puts a prefix of any length into reserved room. */
export function putPrefix(writer: BitWriter, flip: number, count: number): void {
  if (writeShortRice(writer, count, 0, flip)) return;
  let left = count;
  for (; left >= PIECE_WIDTH; left -= PIECE_WIDTH) writer.put(flip & 0xffffff, PIECE_WIDTH);
  const width = (left + 1) | 0;
  writer.put((writer.lowBitFirst ? 1 << left : 1) ^ (flip & ~(-1 << width)), width);
}

/** Reads a prefix. It stops soon after the count passes `maxCount`, and then gives `maxCount + 1`. */
export function readPrefix(reader: BitReader, flip: number, maxCount: number): number {
  const short = readShortRice(reader, 0, flip);
  if (short >= 0) return Math.min(short, maxCount + 1);
  const count = readRun(reader, flip & 1, maxCount + 1);
  if (count <= maxCount) reader.skip(1);
  return count;
}

import { checkInteger } from "./arguments.js";
import { BackwardReader } from "./readers/backward-reader.js";
import type { BitReader } from "./readers/reader.js";
import { PIECE_WIDTH } from "./widths.js";
import type { FieldWriter } from "./writers/writer.js";

/** Writes `count` copies of `bit`. */
export function writeRun(writer: FieldWriter, bit: number, count: number): void {
  const fill = -checkInteger("bit", bit, 0, 1);
  if (!writer.reserve(checkInteger("count", count, 0))) return;
  for (let left = count; left > 0; ) {
    if (left > 256 && writer.canCopyBytes()) {
      const length = Math.floor(left / 8);
      writer.bytes.fill(fill, writer.at, writer.at + length);
      writer.at += length;
      left -= length * 8;
    } else {
      const width = Math.min(left, PIECE_WIDTH - writer.pendingBits);
      writer.put(fill & ((1 << width) - 1), width);
      left -= width;
    }
  }
  writer.commit();
}

/** Reads bits while they equal `bit`, and returns how many. It stops before another bit, at the end, or at `maxCount`. */
export function readRun(reader: BitReader, bit: number, maxCount: number = Number.MAX_SAFE_INTEGER): number {
  const fill = -checkInteger("bit", bit, 0, 1) & 0xffffff;
  checkInteger("maxCount", maxCount, 0);
  let count = 0;
  while (!reader.overflowed) {
    const others = reader.peekBits(PIECE_WIDTH) ^ fill;
    const same = reader.order === "lsb" ? 32 - Math.clz32(~others & (others - 1) & 0xffffff) : Math.clz32(others) - 8;
    const wanted = Math.min(same, maxCount - count);
    const taken = reader.has(wanted) ? wanted : reader.bitsLeft;
    reader.skip(taken);
    count += taken;
    if (taken < PIECE_WIDTH) break;
  }
  return count;
}

/** Whether nothing but marker padding is left: a 1 and then zeros. It is the opposite of H.264's `more_rbsp_data()`. */
export function onlyMarkerLeft(reader: BitReader): boolean {
  if (reader.overflowed) return false;
  const start = reader.bitPosition;
  // A stack gives the zeros first.
  const backward = reader instanceof BackwardReader;
  if (backward) readRun(reader, 0);
  const hasOne = readRun(reader, 1, 1) === 1;
  if (!backward) readRun(reader, 0);
  const found = hasOne && !reader.has(1);
  reader.undo(start);
  return found;
}

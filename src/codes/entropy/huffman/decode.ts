// Huffman-coded streams of RFC 8878 sections 3.1.1.3.1.6 and 4.2.2.
//
// The streams are decoded in rounds. Each round copies the most that it could need of each stream into a window, so
// that the kernel has no end to watch for.

import type { IntegerArray } from "../../../bitio/arguments.js";
import { DecodeError } from "../../../bitio/errors.js";
import { backwardBitLength, notConsumed } from "../closing-bit.js";
import { kernel } from "./decode.compiled.js";
import { POSITIONS, ROUND_LENGTH, SYMBOLS, TABLE, WINDOW_SIZE, WINDOWS } from "./decode.kernel.js";
import { type HuffmanWeights, MAX_HUFFMAN_BITS, weightStarts } from "./weights.js";

/** By the next `maxBits` bits of a stream: `symbol << 8 | length`. */
export interface HuffmanDecodingTable {
  entries: Uint16Array;
  /** The same memory, as a workspace takes it. */
  asInt32s: Int32Array;
  maxBits: number;
}

export const JUMP_TABLE_SIZE = 6;

/** With fewer symbols, the last of four streams would have a negative share. */
export const MIN_FOUR_STREAM_SYMBOLS = 6;

const STREAM = "a Huffman-coded stream";

/** Room for any code, to be filled again and again. */
export function emptyHuffmanDecodingTable(): HuffmanDecodingTable {
  const entries = new Uint16Array(1 << MAX_HUFFMAN_BITS);
  return { entries, asInt32s: new Int32Array(entries.buffer), maxBits: 0 };
}

export function buildHuffmanDecodingTable(table: HuffmanDecodingTable, code: HuffmanWeights): void {
  const { entries } = table;
  const { weights, symbolCount, maxBits } = code;
  const starts = weightStarts(code);
  for (let symbol = 0; symbol < symbolCount; symbol++) {
    const weight = weights[symbol];
    if (weight === 0) continue;
    const entry = (symbol << 8) | (maxBits + 1 - weight);
    const start = starts[weight];
    const end = start + (1 << (weight - 1));
    starts[weight] = end;
    if (weight > 6) entries.fill(entry, start, end);
    else for (let at = start; at < end; at++) entries[at] = entry;
  }
  table.maxBits = maxBits;
}

/**
 * Decodes `count` symbols into `target`. They must take all of `bytes[start, end)`, jump table included.
 * The caller sees to it that four streams hold from `MIN_FOUR_STREAM_SYMBOLS` to 128 Ki symbols.
 */
export function decodeHuffmanStreams(
  table: HuffmanDecodingTable,
  streams: 1 | 4,
  bytes: Uint8Array,
  start: number,
  end: number,
  target: IntegerArray,
  targetStart: number,
  count: number,
): void {
  const located = locateStreams(streams, bytes, start, end);
  const { run, bytes: memory, int32s } = kernel.borrow();
  int32s.set(table.asInt32s, TABLE / 4);
  const segment = Math.ceil(count / streams);
  const lastSegment = count - (streams - 1) * segment;
  for (let done = 0; done < segment; done += ROUND_LENGTH) {
    const round = Math.min(ROUND_LENGTH, segment - done);
    const lastRound = Math.max(0, Math.min(round, lastSegment - done));
    for (let index = 0; index < streams; index++) {
      const position = fillWindow(memory, index, bytes, located[index], round);
      int32s[POSITIONS / 4 + index] = position;
      located[index].bitsLeft -= position;
    }
    run.decodeRound(streams, round, lastRound, table.maxBits);
    for (let index = 0; index < streams; index++) {
      const stream = located[index];
      stream.bitsLeft += int32s[POSITIONS / 4 + index];
      if (stream.bitsLeft < 0) throw notConsumed(STREAM, stream.start, -1);
    }
    // Four streams take a single round, so the symbols lie in their order.
    target.set(memory.subarray(SYMBOLS, SYMBOLS + (streams - 1) * round + lastRound), targetStart + done);
  }
  for (const stream of located) if (stream.bitsLeft > 0) throw notConsumed(STREAM, stream.start, stream.bitsLeft);
}

interface Stream {
  start: number;
  bitsLeft: number;
}

function locateStreams(streams: number, bytes: Uint8Array, start: number, end: number): Stream[] {
  const located: Stream[] = [];
  let at = streams === 4 ? start + JUMP_TABLE_SIZE : start;
  if (at > end) throw new DecodeError("truncated", "Jump_Table is cut short", start * 8);
  for (let field = start; located.length < streams; field += 2) {
    const next = located.length === streams - 1 ? end : at + bytes[field] + (bytes[field + 1] << 8);
    if (next > end) {
      throw new DecodeError("bad-jump-table", `Jump_Table goes ${next - end} bytes past the end`, field * 8);
    }
    located.push({ start: at, bitsLeft: backwardBitLength(STREAM, bytes, at, next) });
    at = next;
  }
  return located;
}

/** Returns the bit of the workspace below which the stream is unread. */
function fillWindow(memory: Uint8Array, index: number, bytes: Uint8Array, stream: Stream, round: number): number {
  const unreadBytes = Math.ceil(stream.bitsLeft / 8);
  const length = Math.min(unreadBytes, ((round * MAX_HUFFMAN_BITS) >> 3) + 2);
  const top = stream.start + unreadBytes;
  const windowTop = WINDOWS + (index + 1) * WINDOW_SIZE;
  // What an earlier call left below a short stream decides nothing: a codeword that reaches it is an error anyway.
  memory.set(bytes.subarray(top - length, top), windowTop - length);
  return windowTop * 8 - (-stream.bitsLeft & 7);
}

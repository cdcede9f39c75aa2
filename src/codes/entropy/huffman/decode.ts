// Huffman-coded streams of RFC 8878 sections 3.1.1.3.1.6 and 4.2.2.
//
// The streams are decoded in rounds. Each round copies the most that it could need of each stream into a window, so
// that the loops have no end to watch for, and run on arrays whose place and size the compiler knows.

import type { IntegerArray } from "../../../bitio/arguments.js";
import { DecodeError } from "../../../bitio/errors.js";
import { backwardBitLength, notConsumed } from "../closing-bit.js";
import { type HuffmanWeights, MAX_HUFFMAN_BITS, weightStarts } from "./weights.js";

/** By the next `maxBits` bits of a stream: `symbol << 8 | length`. */
export interface HuffmanDecodingTable {
  entries: Uint16Array;
  maxBits: number;
}

export const JUMP_TABLE_SIZE = 6;

/** With fewer symbols, the last of four streams would have a negative share. */
export const MIN_FOUR_STREAM_SYMBOLS = 6;

const STREAM = "a Huffman-coded stream";

/** Symbols for each stream in a round. Just short of 4096, so that the four outputs do not share cache sets. */
const ROUND_LENGTH = 4000;

/** A round's worth of the longest codewords, and room for the loads that reach below them. */
const WINDOW_SIZE = 5520;

const scratch = {} as {
  entries: Uint16Array;
  windows: Uint8Array;
  windowsView: DataView;
  symbols: Uint8Array;
  /** For each stream: the bit of `windows` below which it is unread. */
  positions: Int32Array;
  /** For each stream: where it starts in the input, and how many of its bits are unread. */
  starts: Float64Array;
  bitsLeft: Float64Array;
};

function allocateScratch(): void {
  scratch.entries = new Uint16Array(1 << MAX_HUFFMAN_BITS);
  scratch.windows = new Uint8Array(4 * WINDOW_SIZE + 4);
  scratch.windowsView = new DataView(scratch.windows.buffer);
  scratch.symbols = new Uint8Array(4 * ROUND_LENGTH);
  scratch.positions = new Int32Array(4);
  scratch.starts = new Float64Array(4);
  scratch.bitsLeft = new Float64Array(4);
}

/** Room for any code, to be filled again and again. */
export function emptyHuffmanDecodingTable(): HuffmanDecodingTable {
  return { entries: new Uint16Array(1 << MAX_HUFFMAN_BITS), maxBits: 0 };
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
 * The caller sees to `MIN_FOUR_STREAM_SYMBOLS`.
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
  if (!scratch.entries) allocateScratch();
  const { symbols, positions, starts, bitsLeft } = scratch;
  locateStreams(streams, bytes, start, end);
  scratch.entries.set(table.entries);
  const shift = 32 - table.maxBits;
  const segment = Math.ceil(count / streams);
  const lastSegment = count - (streams - 1) * segment;
  for (let done = 0; done < segment; done += ROUND_LENGTH) {
    const round = Math.min(ROUND_LENGTH, segment - done);
    const lastRound = Math.max(0, Math.min(round, lastSegment - done));
    for (let stream = 0; stream < streams; stream++) fillWindow(stream, bytes, round);
    const together = streams === 4 ? lastRound & ~1 : 0;
    if (together > 0) decodeFourWindows(together, shift);
    for (let stream = 0; stream < streams; stream++) {
      const from = stream * ROUND_LENGTH;
      const to = from + (stream === streams - 1 ? lastRound : round);
      decodeWindow(stream, from + together, to, shift);
      bitsLeft[stream] += positions[stream];
      if (bitsLeft[stream] < 0) throw notConsumed(STREAM, starts[stream], -1);
      if (to > from) target.set(symbols.subarray(from, to), targetStart + stream * segment + done);
    }
  }
  for (let stream = 0; stream < streams; stream++) {
    if (bitsLeft[stream] > 0) throw notConsumed(STREAM, starts[stream], bitsLeft[stream]);
  }
}

function locateStreams(streams: number, bytes: Uint8Array, start: number, end: number): void {
  let at = streams === 4 ? start + JUMP_TABLE_SIZE : start;
  if (at > end) throw new DecodeError("truncated", "Jump_Table is cut short", start * 8);
  for (let stream = 0, field = start; stream < streams; stream++, field += 2) {
    const next = stream === streams - 1 ? end : at + bytes[field] + (bytes[field + 1] << 8);
    if (next > end)
      throw new DecodeError("bad-jump-table", `Jump_Table goes ${next - end} bytes past the end`, field * 8);
    scratch.starts[stream] = at;
    scratch.bitsLeft[stream] = backwardBitLength(STREAM, bytes, at, next);
    at = next;
  }
}

/** Until the round ends, the stream's unread bits are `bitsLeft` plus its position. */
function fillWindow(stream: number, bytes: Uint8Array, round: number): void {
  const { windows, positions, starts, bitsLeft } = scratch;
  const unreadBytes = Math.ceil(bitsLeft[stream] / 8);
  const length = Math.min(unreadBytes, ((round * MAX_HUFFMAN_BITS) >> 3) + 2);
  const top = starts[stream] + unreadBytes;
  const windowTop = (stream + 1) * WINDOW_SIZE;
  // What an earlier call left below a short stream decides nothing: a codeword that reaches it is an error anyway.
  windows.set(bytes.subarray(top - length, top), windowTop - length);
  positions[stream] = windowTop * 8 - (-bitsLeft[stream] & 7);
  bitsLeft[stream] -= positions[stream];
}

/** A load is sure to hold this many bits, which is two codewords. The loops keep their positions lower by it. */
const LOAD_BITS = 25;

function decodeWindow(stream: number, from: number, to: number, shift: number): void {
  const { entries, windowsView, symbols, positions } = scratch;
  let position = positions[stream] - LOAD_BITS;
  for (let at = from; at < to; at += 2) {
    const bits = windowsView.getInt32(position >> 3, true) << (~position & 7);
    const first = entries[bits >>> shift];
    symbols[at] = first >> 8;
    position -= first & 31;
    if (at + 1 === to) break;
    const second = entries[(bits << first) >>> shift];
    symbols[at + 1] = second >> 8;
    position -= second & 31;
  }
  positions[stream] = position + LOAD_BITS;
}

/** The four streams do not wait on each other, so the processor overlaps their table look-ups. */
function decodeFourWindows(count: number, shift: number): void {
  const { entries, windowsView, symbols, positions } = scratch;
  let position0 = (positions[0] - LOAD_BITS) | 0;
  let position1 = (positions[1] - LOAD_BITS) | 0;
  let position2 = (positions[2] - LOAD_BITS) | 0;
  let position3 = (positions[3] - LOAD_BITS) | 0;
  for (let at = 0; at < count; at += 2) {
    let bits = windowsView.getInt32(position0 >> 3, true) << (~position0 & 7);
    let first = entries[bits >>> shift];
    let second = entries[(bits << first) >>> shift];
    position0 = (position0 - ((first + second) & 31)) | 0;
    symbols[at] = first >> 8;
    symbols[at + 1] = second >> 8;

    bits = windowsView.getInt32(position1 >> 3, true) << (~position1 & 7);
    first = entries[bits >>> shift];
    second = entries[(bits << first) >>> shift];
    position1 = (position1 - ((first + second) & 31)) | 0;
    symbols[at + ROUND_LENGTH] = first >> 8;
    symbols[at + ROUND_LENGTH + 1] = second >> 8;

    bits = windowsView.getInt32(position2 >> 3, true) << (~position2 & 7);
    first = entries[bits >>> shift];
    second = entries[(bits << first) >>> shift];
    position2 = (position2 - ((first + second) & 31)) | 0;
    symbols[at + 2 * ROUND_LENGTH] = first >> 8;
    symbols[at + 2 * ROUND_LENGTH + 1] = second >> 8;

    bits = windowsView.getInt32(position3 >> 3, true) << (~position3 & 7);
    first = entries[bits >>> shift];
    second = entries[(bits << first) >>> shift];
    position3 = (position3 - ((first + second) & 31)) | 0;
    symbols[at + 3 * ROUND_LENGTH] = first >> 8;
    symbols[at + 3 * ROUND_LENGTH + 1] = second >> 8;
  }
  positions[0] = position0 + LOAD_BITS;
  positions[1] = position1 + LOAD_BITS;
  positions[2] = position2 + LOAD_BITS;
  positions[3] = position3 + LOAD_BITS;
}

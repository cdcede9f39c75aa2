// The codewords of zstd's backward Huffman streams. A position is the bit of the workspace below which a stream is unread.
import { bitsBelow, LOAD_BITS } from "../../../bitio/readers/get-bits.kernel.js";
import {
  entry16,
  entry32,
  type Int,
  low32,
  setEntry32,
  shiftLeft,
  shiftRight,
  store8,
  WORD_BITS,
  type Word,
} from "../../../machine/operations.js";

/** The most symbols of each stream in one call: a quarter of the largest block. */
export const ROUND_LENGTH: Int = 32768;

/** A round's worth of the longest codewords, and room for the loads that reach below them. */
export const WINDOW_SIZE: Int = (ROUND_LENGTH * 11) / 8 + 64;

/** By the next `maxBits` bits of a stream: `symbol << 8 | length`. */
export const TABLE: Int = 0;
export const POSITIONS: Int = TABLE + (2 << 11);
export const WINDOWS: Int = POSITIONS + 16;
export const SYMBOLS: Int = WINDOWS + 4 * WINDOW_SIZE;
export const WORKSPACE_SIZE: Int = SYMBOLS + 4 * ROUND_LENGTH;

const CODEWORDS_PER_LOAD: Int = LOAD_BITS / 11;

/** Decodes the codeword at the top of `bits` to `to`, and returns its entry. @inline */
function decodeOne(bits: Word, shift: Int, to: Int): Int {
  const entry = entry16(TABLE, low32(shiftRight(bits, shift)));
  store8(to, entry >> 8);
  return entry;
}

/** Decodes `CODEWORDS_PER_LOAD` symbols, and returns the new position. An entry's low bits are its length. @inline */
function decodeLoad(position: Int, shift: Int, to: Int): Int {
  let bits = bitsBelow(position);
  const first = decodeOne(bits, shift, to);
  bits = shiftLeft(bits, first);
  const second = decodeOne(bits, shift, to + 1);
  if (WORD_BITS === 32) return position - ((first + second) & 255);
  bits = shiftLeft(bits, second);
  const third = decodeOne(bits, shift, to + 2);
  bits = shiftLeft(bits, third);
  const fourth = decodeOne(bits, shift, to + 3);
  const fifth = decodeOne(shiftLeft(bits, fourth), shift, to + 4);
  return position - ((first + second + third + fourth + fifth) & 255);
}

function decodeAlone(stream: Int, start: Int, end: Int, shift: Int): void {
  let position = entry32(POSITIONS, stream);
  let to = start;
  for (; to <= end - CODEWORDS_PER_LOAD; to += CODEWORDS_PER_LOAD) position = decodeLoad(position, shift, to);
  for (; to < end; to++) position -= decodeOne(bitsBelow(position), shift, to) & 255;
  setEntry32(POSITIONS, stream, position);
}

/** The four streams do not wait on each other, so the processor overlaps their table look-ups. */
function decodeTogether(count: Int, stride: Int, shift: Int): void {
  let position0 = entry32(POSITIONS, 0);
  let position1 = entry32(POSITIONS, 1);
  let position2 = entry32(POSITIONS, 2);
  let position3 = entry32(POSITIONS, 3);
  for (let to = SYMBOLS; to < SYMBOLS + count; to += CODEWORDS_PER_LOAD) {
    position0 = decodeLoad(position0, shift, to);
    position1 = decodeLoad(position1, shift, to + stride);
    position2 = decodeLoad(position2, shift, to + 2 * stride);
    position3 = decodeLoad(position3, shift, to + 3 * stride);
  }
  setEntry32(POSITIONS, 0, position0);
  setEntry32(POSITIONS, 1, position1);
  setEntry32(POSITIONS, 2, position2);
  setEntry32(POSITIONS, 3, position3);
}

/** Decodes `count` symbols of each stream but the last, and `lastCount` of that, one stream's after the other's. */
export function decodeRound(streams: Int, count: Int, lastCount: Int, maxBits: Int): void {
  const shift = WORD_BITS - maxBits;
  const together = streams === 4 ? lastCount - (lastCount % CODEWORDS_PER_LOAD) : 0;
  decodeTogether(together, count, shift);
  for (let stream = 0; stream < streams; stream++) {
    const start = SYMBOLS + stream * count;
    decodeAlone(stream, start + together, start + (stream === streams - 1 ? lastCount : count), shift);
  }
}

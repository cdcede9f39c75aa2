// Huffman-coded streams: RFC 8878 section 4.2.2.
import { beginBits, closeBits, putBits } from "../../../bitio/writers/put-bits.kernel.js";
import {
  entry32,
  type Int,
  load8,
  loadLittle32,
  shiftLeft,
  shiftRight,
  storeLittle16,
  storeWord,
  toWord,
  WORD_BITS,
} from "../../../machine/operations.js";

/** The sizes of the first three streams of four. */
const JUMP_TABLE_SIZE: Int = 6;

/** The code in use, in every workspace that has these functions: `codeword << 8 | length` for each byte. */
export const HUFFMAN_TABLE: Int = 0;
export const HUFFMAN_TABLE_END: Int = HUFFMAN_TABLE + 4 * 256;

// The rest of the workspace of encode.ts.
export const SYMBOLS: Int = HUFFMAN_TABLE_END;
export const MAX_SYMBOLS: Int = 131072;
export const OUTPUT: Int = SYMBOLS + MAX_SYMBOLS;
export const WORKSPACE_SIZE: Int = OUTPUT + 2 * MAX_SYMBOLS;

/** Both codewords. A shift takes its count from the low bits, where an entry has its length. @inline */
function pairOf(first: Int, second: Int): Int {
  return (first >> 8) | ((second >> 8) << first);
}

/** Puts the codewords of the bytes from `start` to `end`, the last one first. Returns the position after them. */
export function putCodewords(start: Int, end: Int, from: Int): Int {
  let at = end;
  let output = from >>> 3;
  let pending = toWord(load8(output));
  let pendingBits = from & 7;
  for (; at >= start + 4; at -= 4) {
    const symbols = loadLittle32(at - 4);
    const first = entry32(HUFFMAN_TABLE, symbols >>> 24);
    const second = entry32(HUFFMAN_TABLE, (symbols >> 16) & 255);
    pending |= shiftLeft(toWord(pairOf(first, second)), pendingBits);
    pendingBits += (first + second) & 255;
    if (WORD_BITS === 32) {
      storeWord(output, pending);
      output += pendingBits >> 3;
      pending = shiftRight(pending, pendingBits & ~7);
      pendingBits &= 7;
    }
    const third = entry32(HUFFMAN_TABLE, (symbols >> 8) & 255);
    const fourth = entry32(HUFFMAN_TABLE, symbols & 255);
    pending |= shiftLeft(toWord(pairOf(third, fourth)), pendingBits);
    pendingBits += (third + fourth) & 255;
    storeWord(output, pending);
    output += pendingBits >> 3;
    pending = shiftRight(pending, pendingBits & ~7);
    pendingBits &= 7;
  }
  storeWord(output, pending);
  let position = 8 * output + pendingBits;
  while (at > start) {
    const entry = entry32(HUFFMAN_TABLE, load8(--at));
    putBits(position, toWord(entry >> 8));
    position += entry & 255;
  }
  return position;
}

/** Codes the bytes from `start` to `end` as 1 or 4 streams at `output`, and returns their end. */
export function putHuffmanStreams(streams: Int, start: Int, end: Int, output: Int): Int {
  const segment = (end - start + 3) >> 2;
  let from = start;
  let at = streams === 4 ? output + JUMP_TABLE_SIZE : output;
  for (let stream = 0; stream < streams - 1; stream++) {
    const streamEnd = closeBits(putCodewords(from, from + segment, beginBits(at)));
    storeLittle16(output + 2 * stream, streamEnd - at);
    at = streamEnd;
    from += segment;
  }
  return closeBits(putCodewords(from, end, beginBits(at)));
}

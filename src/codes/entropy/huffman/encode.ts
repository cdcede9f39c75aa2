// The mirror image of huffman-decode.ts. It too works in rounds, on arrays whose place and size the compiler knows.

import { JUMP_TABLE_SIZE } from "./decode.js";
import { type HuffmanWeights, MAX_HUFFMAN_BITS, weightStarts } from "./weights.js";

/** zstd's block size. A quarter of it stays within the 16 bits of a jump table entry, whatever the code. */
export const MAX_FOUR_STREAM_SYMBOLS = 131072;

const ROUND_LENGTH = 8192;

const scratch = {} as { entries: Int32Array; symbols: Uint8Array; output: Uint8Array; outputView: DataView };

/** The most bytes that `count` symbols take, with the jump table and the closing bits. */
export function huffmanStreamsBound(count: number): number {
  return Math.ceil((count * MAX_HUFFMAN_BITS) / 8) + JUMP_TABLE_SIZE + 4;
}

/** Fills the 256 entries of `table` with `codeword << 8 | length`, or 0 for a byte without a codeword. */
export function buildHuffmanEncodingTable(table: Int32Array, code: HuffmanWeights): void {
  const { weights, symbolCount, maxBits } = code;
  const starts = weightStarts(code);
  table.fill(0);
  for (let symbol = 0; symbol < symbolCount; symbol++) {
    const weight = weights[symbol];
    if (weight === 0) continue;
    table[symbol] = ((starts[weight] >> (weight - 1)) << 8) | (maxBits + 1 - weight);
    starts[weight] += 1 << (weight - 1);
  }
}

/**
 * Writes `source[start, end)` at `at`, and returns where it ends. Every byte must have a codeword. Four streams take
 * from 6 to `MAX_FOUR_STREAM_SYMBOLS` symbols.
 */
export function encodeHuffmanStreams(
  table: Int32Array,
  streams: 1 | 4,
  source: Uint8Array,
  start: number,
  end: number,
  target: Uint8Array,
  at: number,
): number {
  if (!scratch.entries) {
    scratch.entries = new Int32Array(256);
    scratch.symbols = new Uint8Array(ROUND_LENGTH);
    scratch.output = new Uint8Array(huffmanStreamsBound(ROUND_LENGTH));
    scratch.outputView = new DataView(scratch.output.buffer);
  }
  scratch.entries.set(table);
  if (streams === 4) {
    const segment = (end - start + 3) >> 2;
    const jumpTable = at;
    at += JUMP_TABLE_SIZE;
    for (let field = jumpTable; field < jumpTable + JUMP_TABLE_SIZE; field += 2, start += segment) {
      const size = encodeStream(source, start, start + segment, target, at) - at;
      target[field] = size;
      target[field + 1] = size >> 8;
      at += size;
    }
  }
  return encodeStream(source, start, end, target, at);
}

/** The last symbol goes on the stack first. */
function encodeStream(source: Uint8Array, start: number, end: number, target: Uint8Array, at: number): number {
  const { symbols, output } = scratch;
  let pending = 0;
  let pendingBits = 0;
  for (; end > start; end -= ROUND_LENGTH) {
    const count = Math.min(ROUND_LENGTH, end - start);
    symbols.set(source.subarray(end - count, end));
    const bitLength = encodeRound(count, pending, pendingBits);
    const whole = bitLength >> 3;
    target.set(output.subarray(0, whole), at);
    at += whole;
    pending = output[whole];
    pendingBits = bitLength & 7;
  }
  target[at] = pending | (1 << pendingBits);
  return at + 1;
}

/** Returns how many bits `output` holds. */
function encodeRound(count: number, firstByte: number, firstBits: number): number {
  const { entries, symbols, outputView } = scratch;
  let pending = firstByte | 0;
  let pendingBits = firstBits | 0;
  let at = 0;
  let index = (count - 1) | 0;
  for (; index > 0; index -= 2) {
    const first = entries[symbols[index]];
    const second = entries[symbols[index - 1]];
    // A shift takes its count from the low five bits, where an entry has its length.
    pending |= ((first >> 8) | ((second >> 8) << first)) << pendingBits;
    pendingBits += (first + second) & 31;
    outputView.setInt32(at, pending, true);
    at = (at + (pendingBits >> 3)) | 0;
    pending >>>= pendingBits & 24;
    pendingBits &= 7;
  }
  const last = index === 0 ? entries[symbols[0]] : 0;
  outputView.setInt32(at, pending | ((last >> 8) << pendingBits), true);
  return at * 8 + pendingBits + (last & 31);
}

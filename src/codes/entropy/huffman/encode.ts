import { copyIn } from "../../../machine/workspace.js";
import { RoundsOfBits } from "../rounds-of-bits.js";
import { JUMP_TABLE_SIZE } from "./decode.js";
import { kernel } from "./encode.compiled.js";
import { HUFFMAN_TABLE, MAX_SYMBOLS, OUTPUT, SYMBOLS } from "./encode.kernel.js";
import { type HuffmanWeights, MAX_HUFFMAN_BITS, weightStarts } from "./weights.js";

/** zstd's block size. A quarter of it stays within the 16 bits of a jump table entry, whatever the code. */
export const MAX_FOUR_STREAM_SYMBOLS: number = MAX_SYMBOLS;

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
  const workspace = kernel.borrow();
  const { run, bytes } = workspace;
  workspace.int32s.set(table, HUFFMAN_TABLE / 4);
  if (streams === 4) {
    const count = copyIn(workspace, SYMBOLS, source, start, end);
    const outputEnd = run.putHuffmanStreams(streams, SYMBOLS, SYMBOLS + count, OUTPUT);
    target.set(bytes.subarray(OUTPUT, outputEnd), at);
    return at + outputEnd - OUTPUT;
  }
  const stream = new RoundsOfBits(workspace, OUTPUT, target, at);
  for (let left = end; left > start; left -= MAX_SYMBOLS) {
    const count = copyIn(workspace, SYMBOLS, source, Math.max(start, left - MAX_SYMBOLS), left);
    stream.takeUpTo(run.putCodewords(SYMBOLS, SYMBOLS + count, stream.position));
  }
  return stream.close();
}

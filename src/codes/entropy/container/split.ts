import { countBytes } from "../models/count-bytes.js";

/** Blocks begin at multiples of this. */
const PIECE_LENGTH = 16384;

/** What a new block is taken to cost, in bits. That is more than its bytes alone, as its table also takes time. */
const BLOCK_BITS = 400;
const TABLE_BITS_PER_SYMBOL = 10;

/** A part of the input whose bytes can share one table. */
export interface Stretch {
  start: number;
  end: number;
  counts: Int32Array;
  /** How many different bytes it has. */
  used: number;
  /** Its order-0 entropy, in all. */
  bits: number;
}

const scratch = {} as { stretches: Stretch[] };

/**
 * Cuts `bytes`, which is not empty, where its statistics change by more than a new table costs.
 * A stretch holds only until `visit` returns.
 */
export function splitByStatistics(bytes: Uint8Array, maxLength: number, visit: (stretch: Stretch) => void): void {
  scratch.stretches ??= [0, 1, 2].map(() => ({ start: 0, end: 0, counts: new Int32Array(256), used: 0, bits: 0 }));
  let [current, piece, joined] = scratch.stretches;
  countStretch(current, bytes, 0, Math.min(bytes.length, PIECE_LENGTH));
  while (current.end < bytes.length) {
    countStretch(piece, bytes, current.end, Math.min(bytes.length, current.end + PIECE_LENGTH));
    joined.start = current.start;
    joined.end = piece.end;
    for (let byte = 0; byte < 256; byte++) joined.counts[byte] = current.counts[byte] + piece.counts[byte];
    measure(joined);
    const apart = current.bits + piece.bits + BLOCK_BITS + TABLE_BITS_PER_SYMBOL * piece.used;
    // A run costs next to nothing alone, but a whole bit for each byte in a Huffman code.
    const mixesRun = joined.used > 1 && (current.used === 1 || (piece.used === 1 && piece.end < bytes.length));
    if (joined.bits <= apart && joined.end - joined.start <= maxLength && !mixesRun) {
      [current, joined] = [joined, current];
    } else {
      visit(current);
      [current, piece] = [piece, current];
    }
  }
  visit(current);
}

function countStretch(stretch: Stretch, bytes: Uint8Array, start: number, end: number): void {
  stretch.start = start;
  stretch.end = end;
  countBytes(bytes, start, end, stretch.counts);
  measure(stretch);
}

function measure(stretch: Stretch): void {
  const { counts, start, end } = stretch;
  let used = 0;
  let bits = (end - start) * Math.log2(end - start);
  for (let byte = 0; byte < 256; byte++) {
    const count = counts[byte];
    if (count > 0) used++;
    if (count > 1) bits -= count * Math.log2(count);
  }
  stretch.used = used;
  stretch.bits = bits;
}

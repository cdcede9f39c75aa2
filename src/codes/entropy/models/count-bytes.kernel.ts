import {
  entry32,
  fillBytes,
  type Int,
  load8,
  load32,
  loadLittle32,
  setEntry32,
  store32,
} from "../../../machine/operations.js";

export const COUNTS_SIZE: Int = 4 * 256;

/** The scratch that counting needs: three more sets of counts. */
export const LANES_SIZE: Int = 3 * COUNTS_SIZE;

/** Below this, clearing and summing the lanes costs more than they save. */
const SHORT_INPUT: Int = 1024;

// The workspace of count-bytes.ts. zstd's encoder has these functions in its own.
export const COUNTS: Int = 0;
export const LANES: Int = COUNTS + COUNTS_SIZE;
export const INPUT: Int = LANES + LANES_SIZE;
export const INPUT_SIZE: Int = 32768;
export const WORKSPACE_SIZE: Int = INPUT + INPUT_SIZE;

/** Adds one to the count of `symbol`. @inline */
export function countSymbol(counts: Int, symbol: Int): void {
  setEntry32(counts, symbol, entry32(counts, symbol) + 1);
}

/** Adds the bytes from `start` to `end` to `counts`. */
export function addByteCounts(counts: Int, lanes: Int, start: Int, end: Int): void {
  let at = start;
  if (end - start >= SHORT_INPUT) {
    // Each byte of four has its own counts, so that a run does not wait on one of them.
    const third = lanes + COUNTS_SIZE;
    const fourth = third + COUNTS_SIZE;
    fillBytes(lanes, 0, LANES_SIZE);
    for (; at <= end - 4; at += 4) {
      const word = loadLittle32(at);
      countSymbol(counts, word & 255);
      countSymbol(lanes, (word >> 8) & 255);
      countSymbol(third, (word >> 16) & 255);
      countSymbol(fourth, word >>> 24);
    }
    for (let cell = 0; cell < COUNTS_SIZE; cell += 4) {
      store32(
        counts + cell,
        load32(counts + cell) + load32(lanes + cell) + load32(third + cell) + load32(fourth + cell),
      );
    }
  }
  for (; at < end; at++) countSymbol(counts, load8(at));
}

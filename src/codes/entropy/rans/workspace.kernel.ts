// Where things lie in the workspace of rANS. It takes a static model of up to 2^16 slots, with which a symbol moves
// two bytes at most.
import type { Int } from "../../../machine/operations.js";

/** The most symbols in one call. */
export const ROUND_LENGTH: Int = 16384;

export const STATES: Int = 0;
/** For each symbol: `(frequency − 1) << 16 | start`. */
export const ROWS: Int = STATES + 4 * 32;
/** For each slot: its symbol. Here and in `SYMBOLS` a symbol has `symbolSize` bytes: 1 or 2. */
export const OWNERS: Int = ROWS + (4 << 16);
export const SYMBOLS: Int = OWNERS + (2 << 16);
export const WINDOW: Int = SYMBOLS + 2 * ROUND_LENGTH + 16;
export const WINDOW_END: Int = WINDOW + 2 * ROUND_LENGTH;

/** Single bytes come highest first, but a 16-bit unit low byte first. This is where the higher of two bytes lies. @inline */
export function highByteOf(unitBits: Int): Int {
  return unitBits >> 4;
}

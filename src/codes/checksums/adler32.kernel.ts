// Adler-32 (RFC 1950, section 2.2). The bytes of a word are summed side by side, in lanes of 16 bits.
import {
  fillWord,
  type Int,
  load8,
  loadWord,
  low32,
  min,
  shiftRight,
  toWord,
  WORD_BITS,
  WORD_BYTES,
  type Word,
} from "../../machine/operations.js";

export const INPUT: Int = 0;
export const INPUT_SIZE: Int = 16384;
export const WORKSPACE_SIZE: Int = INPUT_SIZE;

/** The largest prime below 2^16. */
const BASE: Int = 65521;

/** The sum of the running sums of 16 words fits a lane: 255 × 16 × 17 / 2. */
const GROUP_LENGTH: Int = 16 * WORD_BYTES;

/** After this many bytes `s2` is still below 2^31, even if all of them are 255. */
const RUN_LENGTH: Int = 3712;

/** @inline */
function lane(lanes: Word, index: Int): Int {
  return low32(shiftRight(lanes, 16 * index)) & 0xffff;
}

/** @inline */
function sumOf(lanes: Word): Int {
  return lane(lanes, 0) + lane(lanes, 1) + (WORD_BITS === 64 ? lane(lanes, 2) + lane(lanes, 3) : 0);
}

/** Each lane times its index. @inline */
function weightedSumOf(lanes: Word): Int {
  return lane(lanes, 1) + (WORD_BITS === 64 ? 2 * lane(lanes, 2) + 3 * lane(lanes, 3) : 0);
}

/** The checksum after `length` more bytes of input. */
export function advance(checksum: Int, length: Int): Int {
  const evenBytes = fillWord(0x00ff00ff);
  let s1 = checksum & 0xffff;
  let s2 = checksum >>> 16;
  for (let at = INPUT; at < INPUT + length; ) {
    const runEnd = min(INPUT + length, at + RUN_LENGTH);
    while (at <= runEnd - GROUP_LENGTH) {
      let even = toWord(0);
      let odd = toWord(0);
      let evenSums = toWord(0);
      let oddSums = toWord(0);
      for (const groupEnd = at + GROUP_LENGTH; at < groupEnd; at += 2 * WORD_BYTES) {
        const first = loadWord(at);
        const second = loadWord(at + WORD_BYTES);
        const evenBetween = even + (first & evenBytes);
        const oddBetween = odd + (shiftRight(first, 8) & evenBytes);
        even = evenBetween + (second & evenBytes);
        odd = oddBetween + (shiftRight(second, 8) & evenBytes);
        evenSums += evenBetween + even;
        oddSums += oddBetween + odd;
      }
      // The sums count each byte as if it came first in its word, which is too often by its place there.
      const all = even + odd;
      const excess = 2 * weightedSumOf(all) + sumOf(odd);
      s2 += GROUP_LENGTH * s1 + WORD_BYTES * (sumOf(evenSums) + sumOf(oddSums)) - excess;
      s1 += sumOf(all);
    }
    for (; at < runEnd; at++) {
      s1 += load8(at);
      s2 += s1;
    }
    s1 %= BASE;
    s2 %= BASE;
  }
  return (s2 << 16) | s1;
}

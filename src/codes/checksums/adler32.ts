import { type ByteSource, checkInteger, toBytes, viewOf } from "../../bitio/arguments.js";

/** The largest prime below 2^16 (RFC 1950, section 2.2). */
const BASE = 65521;

/** Sums are kept two to an int32. The sum of the running sums of 16 words stays below 2^16: 255 × 16 × 17 / 2. */
const GROUP_LENGTH = 64;

/** After this many bytes `s2` is still below 2^31, even if all of them are 255. */
const RUN_LENGTH = 3776;

const EVEN_BYTES = 0x00ff00ff;

/** `adler32` of part of a view, with no checks, as an int32. */
export function updateAdler32(previous: number, view: DataView, start: number, end: number): number {
  let s1 = previous & 0xffff;
  let s2 = previous >>> 16;
  for (let at = start; at < end; ) {
    const runEnd = Math.min(end, at + RUN_LENGTH);
    while (at <= runEnd - GROUP_LENGTH) {
      let even = 0;
      let odd = 0;
      let evenSums = 0;
      let oddSums = 0;
      for (const groupEnd = at + GROUP_LENGTH; at < groupEnd; at += 8) {
        const first = view.getInt32(at, true);
        const second = view.getInt32(at + 4, true);
        even = (even + (first & EVEN_BYTES)) | 0;
        odd = (odd + ((first >>> 8) & EVEN_BYTES)) | 0;
        evenSums = (evenSums + even) | 0;
        oddSums = (oddSums + odd) | 0;
        even = (even + (second & EVEN_BYTES)) | 0;
        odd = (odd + ((second >>> 8) & EVEN_BYTES)) | 0;
        evenSums = (evenSums + even) | 0;
        oddSums = (oddSums + odd) | 0;
      }
      // The sums count each byte as if it came first in its word, which is too often by its place there.
      const excess = (odd & 0xffff) + 2 * (even >>> 16) + 3 * (odd >>> 16);
      s2 = (s2 + GROUP_LENGTH * s1 + 4 * (addHalves(evenSums) + addHalves(oddSums)) - excess) | 0;
      s1 = (s1 + addHalves(even + odd)) | 0;
    }
    for (; at < runEnd; at++) {
      s1 = (s1 + view.getUint8(at)) | 0;
      s2 = (s2 + s1) | 0;
    }
    s1 %= BASE;
    s2 %= BASE;
  }
  return (s2 << 16) | s1;
}

function addHalves(pair: number): number {
  return (pair & 0xffff) + (pair >>> 16);
}

/**
 * The Adler-32 of zlib, from 0 to 2^32 − 1. For data in pieces, pass the result so far as `previous`.
 *
 * @example
 * const bytes = new TextEncoder().encode("Wikipedia");
 * adler32(bytes); // 0x11e60398
 * adler32(bytes.subarray(4), adler32(bytes.subarray(0, 4))); // the same
 */
export function adler32(data: ByteSource, previous: number = 1): number {
  const bytes = toBytes("data", data);
  return updateAdler32(checkInteger("previous", previous, 0, 2 ** 32 - 1) | 0, viewOf(bytes), 0, bytes.length) >>> 0;
}

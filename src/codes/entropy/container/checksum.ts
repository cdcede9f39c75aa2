import { viewOf } from "../../../bitio/arguments.js";

/**
 * Austin Appleby's MurmurHash3_x86_32 with a seed of 0. It needs no table, and each of its steps can be undone, so
 * damage within one word is always noticed.
 */
export function murmurHash3(bytes: Uint8Array): number {
  const view = viewOf(bytes);
  const wordsEnd = bytes.length - (bytes.length % 4);
  let hash = 0;
  for (let at = 0; at < wordsEnd; at += 4) {
    hash ^= scramble(view.getInt32(at, true));
    hash = (Math.imul((hash << 13) | (hash >>> 19), 5) + (0xe6546b64 | 0)) | 0;
  }
  let tail = 0;
  for (let at = bytes.length - 1; at >= wordsEnd; at--) tail = (tail << 8) | bytes[at];
  hash ^= scramble(tail) ^ bytes.length;
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return (hash ^ (hash >>> 16)) >>> 0;
}

function scramble(word: number): number {
  const product = Math.imul(word, 0xcc9e2d51);
  return Math.imul((product << 15) | (product >>> 17), 0x1b873593);
}

import { type ByteSource, checkInteger, toBytes, viewOf } from "../../bitio/arguments.js";

// The five primes of the xxHash specification, as int32: 9E3779B1, 85EBCA77, C2B2AE3D, 27D4EB2F and 165667B1.
const PRIME_1 = -0x61c8864f;
const PRIME_2 = -0x7a143589;
const PRIME_3 = -0x3d4d51c3;
const PRIME_4 = 0x27d4eb2f;
const PRIME_5 = 0x165667b1;

/** Four lanes of four bytes, each with an accumulator of its own. */
const STRIPE_LENGTH = 16;

/**
 * XXH32, the hash behind LZ4's checksums, from 0 to 2^32 − 1. `seed` has the same range. It is not cryptographic.
 *
 * @example
 * xxh32(new TextEncoder().encode("abc")); // 0x32d153ff
 */
export function xxh32(bytes: ByteSource, seed: number = 0): number {
  const view = viewOf(toBytes("bytes", bytes));
  const start = checkInteger("seed", seed, 0, 2 ** 32 - 1) | 0;
  const length = view.byteLength;
  let at = length - (length % STRIPE_LENGTH);
  let hash = ((at > 0 ? hashStripes(view, at, start) : start + PRIME_5) + length) | 0;
  for (; at + 4 <= length; at += 4) {
    hash = Math.imul(rotateLeft(hash + Math.imul(view.getInt32(at, true), PRIME_3), 17), PRIME_4);
  }
  for (; at < length; at++) hash = Math.imul(rotateLeft(hash + Math.imul(view.getUint8(at), PRIME_5), 11), PRIME_1);
  hash = Math.imul(hash ^ (hash >>> 15), PRIME_2);
  hash = Math.imul(hash ^ (hash >>> 13), PRIME_3);
  return (hash ^ (hash >>> 16)) >>> 0;
}

function hashStripes(view: DataView, end: number, seed: number): number {
  let first = (seed + PRIME_1 + PRIME_2) | 0;
  let second = (seed + PRIME_2) | 0;
  let third = seed;
  let fourth = (seed - PRIME_1) | 0;
  for (let at = 0; at < end; at += STRIPE_LENGTH) {
    first = round(first, view.getInt32(at, true));
    second = round(second, view.getInt32(at + 4, true));
    third = round(third, view.getInt32(at + 8, true));
    fourth = round(fourth, view.getInt32(at + 12, true));
  }
  return rotateLeft(first, 1) + rotateLeft(second, 7) + rotateLeft(third, 12) + rotateLeft(fourth, 18);
}

function round(accumulator: number, lane: number): number {
  return Math.imul(rotateLeft((accumulator + Math.imul(lane, PRIME_2)) | 0, 13), PRIME_1);
}

function rotateLeft(word: number, count: number): number {
  return (word << count) | (word >>> (32 - count));
}

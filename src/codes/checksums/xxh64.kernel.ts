// XXH64 (doc/xxhash_spec.md in Cyan4973/xxHash). Each 64-bit number is a cell of memory.
import { addProduct64, type Int, load8, load32, rotateAndMultiply64, store32 } from "../../machine/operations.js";

const PRIME_1_HIGH: Int = 0x9e3779b1;
const PRIME_1_LOW: Int = 0x85ebca87;
const PRIME_2_HIGH: Int = 0xc2b2ae3d;
const PRIME_2_LOW: Int = 0x27d4eb4f;
const PRIME_3_HIGH: Int = 0x165667b1;
const PRIME_3_LOW: Int = 0x9e3779f9;
const PRIME_4_HIGH: Int = 0x85ebca77;
const PRIME_4_LOW: Int = 0xc2b2ae63;
const PRIME_5_HIGH: Int = 0x27d4eb2f;
const PRIME_5_LOW: Int = 0x165667c5;

export const STRIPE_LENGTH: Int = 32;

/** One for each lane of a stripe. */
export const ACCUMULATORS: Int = 0;
export const INPUT: Int = STRIPE_LENGTH;
export const INPUT_SIZE: Int = 16384;
export const HASH: Int = INPUT + INPUT_SIZE;
const TERM: Int = HASH + 8;
export const WORKSPACE_SIZE: Int = TERM + 8;

function set(cell: Int, high: Int, low: Int): void {
  store32(cell, low);
  store32(cell + 4, high);
}

function add(cell: Int, high: Int, low: Int): void {
  set(TERM, high, low);
  addProduct64(cell, TERM, 0, 1);
}

function xorIntoHash(high: Int, low: Int): void {
  set(HASH, load32(HASH + 4) ^ high, load32(HASH) ^ low);
}

/** @inline */
function round(accumulator: Int, lane: Int): void {
  addProduct64(accumulator, lane, PRIME_2_HIGH, PRIME_2_LOW);
  rotateAndMultiply64(accumulator, 31, PRIME_1_HIGH, PRIME_1_LOW);
}

export function start(seedHigh: Int, seedLow: Int): void {
  // Prime 1 + prime 2, prime 2, 0, and −prime 1.
  set(ACCUMULATORS, 0x60ea27ee, 0xadc0b5d6);
  set(ACCUMULATORS + 8, PRIME_2_HIGH, PRIME_2_LOW);
  set(ACCUMULATORS + 16, 0, 0);
  set(ACCUMULATORS + 24, 0x61c8864e, 0x7a143579);
  for (let lane = 0; lane < STRIPE_LENGTH; lane += 8) add(ACCUMULATORS + lane, seedHigh, seedLow);
}

/** Takes in `length` bytes of input, which are whole stripes. */
export function consumeStripes(length: Int): void {
  for (let offset = 0; offset < length; offset += 8) round(ACCUMULATORS + (offset & 24), INPUT + offset);
}

/** XORs a lane's round from 0 into the hash, rotates that, and goes on as the specification does after both. */
function mergeLane(lane: Int, places: Int): void {
  set(TERM, 0, 0);
  round(TERM, lane);
  xorIntoHash(load32(TERM + 4), load32(TERM));
  rotateAndMultiply64(HASH, places, PRIME_1_HIGH, PRIME_1_LOW);
  add(HASH, PRIME_4_HIGH, PRIME_4_LOW);
}

function xorProduct(value: Int, factorHigh: Int, factorLow: Int): void {
  set(TERM, 0, value);
  rotateAndMultiply64(TERM, 0, factorHigh, factorLow);
  xorIntoHash(load32(TERM + 4), load32(TERM));
}

function addRotated(cell: Int, places: Int): void {
  set(TERM, load32(cell + 4), load32(cell));
  rotateAndMultiply64(TERM, places, 0, 1);
  addProduct64(HASH, TERM, 0, 1);
}

function converge(): void {
  addRotated(ACCUMULATORS, 1);
  addRotated(ACCUMULATORS + 8, 7);
  addRotated(ACCUMULATORS + 16, 12);
  addRotated(ACCUMULATORS + 24, 18);
  for (let lane = 0; lane < STRIPE_LENGTH; lane += 8) mergeLane(ACCUMULATORS + lane, 0);
}

/** Takes in the unfinished stripe: by 8 bytes, then by 4, then one by one. */
function consumeRest(length: Int): void {
  let at = INPUT;
  for (; at + 8 <= INPUT + length; at += 8) mergeLane(at, 27);
  if ((length & 4) !== 0) {
    xorProduct(load32(at), PRIME_1_HIGH, PRIME_1_LOW);
    rotateAndMultiply64(HASH, 23, PRIME_2_HIGH, PRIME_2_LOW);
    add(HASH, PRIME_3_HIGH, PRIME_3_LOW);
    at += 4;
  }
  for (; at < INPUT + length; at++) {
    xorProduct(load8(at), PRIME_5_HIGH, PRIME_5_LOW);
    rotateAndMultiply64(HASH, 11, PRIME_1_HIGH, PRIME_1_LOW);
  }
}

function avalanche(): void {
  xorIntoHash(0, load32(HASH + 4) >>> 1);
  rotateAndMultiply64(HASH, 0, PRIME_2_HIGH, PRIME_2_LOW);
  xorIntoHash(load32(HASH + 4) >>> 29, (load32(HASH + 4) << 3) | (load32(HASH) >>> 29));
  rotateAndMultiply64(HASH, 0, PRIME_3_HIGH, PRIME_3_LOW);
  xorIntoHash(0, load32(HASH + 4));
}

/** Sets `HASH`, given the length of all the data. The input holds the unfinished stripe. */
export function digest(lengthHigh: Int, lengthLow: Int): void {
  if (lengthHigh === 0 && lengthLow >>> 5 === 0) {
    // The third accumulator still holds the seed.
    set(HASH, PRIME_5_HIGH, PRIME_5_LOW);
    addProduct64(HASH, ACCUMULATORS + 16, 0, 1);
  } else {
    set(HASH, 0, 0);
    converge();
  }
  add(HASH, lengthHigh, lengthLow);
  consumeRest(lengthLow & (STRIPE_LENGTH - 1));
  avalanche();
}

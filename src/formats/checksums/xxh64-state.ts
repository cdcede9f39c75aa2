// XXH64 (doc/xxhash_spec.md in Cyan4973/xxHash), with each 64-bit number as two int32 halves.

const PRIME_1_HIGH = 0x9e3779b1;
const PRIME_1_LOW = 0x85ebca87;
const PRIME_2_HIGH = 0xc2b2ae3d;
const PRIME_2_LOW = 0x27d4eb4f;
const PRIME_3_HIGH = 0x165667b1;
const PRIME_3_LOW = 0x9e3779f9;
const PRIME_4_HIGH = 0x85ebca77;
const PRIME_4_LOW = 0xc2b2ae63;
const PRIME_5_HIGH = 0x27d4eb2f;
const PRIME_5_LOW = 0x165667c5;

const STRIPE_LENGTH = 32;

// The number that the steps below work on. Every use loads it first.
let high = 0;
let low = 0;

function load(newHigh: number, newLow: number): void {
  high = newHigh | 0;
  low = newLow | 0;
}

function add(otherHigh: number, otherLow: number): void {
  const sum = (low >>> 0) + (otherLow >>> 0);
  load(high + otherHigh + (sum > 0xffffffff ? 1 : 0), sum);
}

function multiply(factorHigh: number, factorLow: number): void {
  const product = Math.imul(low, factorLow);
  // A double holds the product of the low halves to within 2^11, so with its exact low half taken off it rounds right.
  const carry = Math.round(((low >>> 0) * factorLow - (product >>> 0)) / 2 ** 32);
  load(carry + Math.imul(low, factorHigh) + Math.imul(high, factorLow), product);
}

/** For 1 to 31 places. */
function rotateLeft(places: number): void {
  load((high << places) | (low >>> -places), (low << places) | (high >>> -places));
}

/** XORs one lane, after a round from 0, into `intoHigh` and `intoLow`. */
function mixLane(laneHigh: number, laneLow: number, intoHigh: number, intoLow: number): void {
  load(laneHigh, laneLow);
  multiply(PRIME_2_HIGH, PRIME_2_LOW);
  rotateLeft(31);
  multiply(PRIME_1_HIGH, PRIME_1_LOW);
  load(high ^ intoHigh, low ^ intoLow);
}

// The next two give the high half of a product whose low half is known. The prime's low half is split as
// upper × 2^16 − lower. Three of the four 16-bit products put the result within half a unit, and rounding does the rest.

/** The high half of (`oldLow` + input × prime 2), whose low half is `sumLow`. */
function highAfterPrime2(inputHigh: number, inputLow: number, oldLow: number, sumLow: number): number {
  const top = inputLow >>> 16;
  const middle = (inputLow & 0xffff) * 0x27d5 - top * 0x14b1 + (oldLow >>> 16) - (sumLow >>> 16);
  const crossed = Math.imul(inputLow, PRIME_2_HIGH) + Math.imul(inputHigh, PRIME_2_LOW);
  return (top * 0x27d5 + ((middle + 0x8000) >> 16) + crossed) | 0;
}

/** The high half of (sum rotated left by 31) × prime 1, whose low half is `newLow`. */
function highAfterPrime1(sumHigh: number, sumLow: number, newLow: number): number {
  const turnedLow = (sumLow << 31) | (sumHigh >>> 1);
  const top = turnedLow >>> 16;
  // The bias of 2^30 keeps the middle term unsigned.
  const middle = (turnedLow & 0xffff) * 0x85ec - top * 0x3579 - (newLow >>> 16) + 0x40008000;
  const crossed = Math.imul(turnedLow, PRIME_1_HIGH) + Math.imul((sumHigh << 31) | (sumLow >>> 1), PRIME_1_LOW);
  return (top * 0x85ec + (middle >>> 16) - 0x4000 + crossed) | 0;
}

/** The rounds of two accumulators, `words[first]` on. Two fit the registers, and keep the multiplier busy. */
function consumeLanes(words: Int32Array, first: number, view: DataView, start: number, end: number): void {
  let lowA = words[first];
  let highA = words[first + 1];
  let lowB = words[first + 2];
  let highB = words[first + 3];
  for (let at = start + first * 4; at < end; at += 32) {
    const inputA = view.getInt32(at, true);
    const sumLowA = (lowA + Math.imul(inputA, PRIME_2_LOW)) | 0;
    const sumHighA = (highA + highAfterPrime2(view.getInt32(at + 4, true), inputA, lowA, sumLowA)) | 0;
    lowA = Math.imul((sumLowA << 31) | (sumHighA >>> 1), PRIME_1_LOW);
    highA = highAfterPrime1(sumHighA, sumLowA, lowA);
    const inputB = view.getInt32(at + 8, true);
    const sumLowB = (lowB + Math.imul(inputB, PRIME_2_LOW)) | 0;
    const sumHighB = (highB + highAfterPrime2(view.getInt32(at + 12, true), inputB, lowB, sumLowB)) | 0;
    lowB = Math.imul((sumLowB << 31) | (sumHighB >>> 1), PRIME_1_LOW);
    highB = highAfterPrime1(sumHighB, sumLowB, lowB);
  }
  words[first] = lowA;
  words[first + 1] = highA;
  words[first + 2] = lowB;
  words[first + 3] = highB;
}

/** How much the two passes take at a time, so that the second finds it in the cache. */
const BATCH_LENGTH = 16384;

function consumeStripes(words: Int32Array, view: DataView, start: number, end: number): void {
  for (let at = start; at < end; at += BATCH_LENGTH) {
    const stop = Math.min(end, at + BATCH_LENGTH);
    consumeLanes(words, 0, view, at, stop);
    consumeLanes(words, 4, view, at, stop);
  }
}

/** Where a stripe that came in pieces is put together. */
let joinedStripe: DataView | undefined;

/** The hash without argument checks or `bigint`, as the zstd coders use it. */
export class Xxh64State {
  /** The four accumulators, low half first, and then the unfinished stripe. At 64 bytes, V8 allocates it cheaply. */
  private readonly words = new Int32Array(16);
  private length = 0;

  constructor(seedHigh: number = 0, seedLow: number = 0) {
    // The seed plus: prime 1 + prime 2, prime 2, nothing, and −prime 1.
    const offsets = [0xadc0b5d6, 0x60ea27ee, PRIME_2_LOW, PRIME_2_HIGH, 0, 0, 0x7a143579, 0x61c8864e];
    for (let lane = 0; lane < 8; lane += 2) {
      load(seedHigh, seedLow);
      add(offsets[lane + 1], offsets[lane]);
      this.words[lane] = low;
      this.words[lane + 1] = high;
    }
  }

  update(view: DataView, start: number, end: number): void {
    const { words } = this;
    let held = this.length % STRIPE_LENGTH;
    this.length += end - start;
    for (let at = start; at < end; ) {
      if (held === 0 && end - at >= STRIPE_LENGTH) {
        const stop = end - ((end - at) % STRIPE_LENGTH);
        consumeStripes(words, view, at, stop);
        at = stop;
        continue;
      }
      words[8 + (held >> 2)] |= view.getUint8(at++) << (held * 8);
      if (++held < STRIPE_LENGTH) continue;
      joinedStripe ??= new DataView(new ArrayBuffer(STRIPE_LENGTH));
      for (let word = 0; word < 8; word++) joinedStripe.setInt32(word * 4, words[8 + word], true);
      consumeStripes(words, joinedStripe, 0, STRIPE_LENGTH);
      words.fill(0, 8);
      held = 0;
    }
  }

  /** Both halves, unsigned. */
  digest(): [high: number, low: number] {
    const { words, length } = this;
    if (length < STRIPE_LENGTH) {
      // The third accumulator still holds the seed.
      load(words[5], words[4]);
      add(PRIME_5_HIGH, PRIME_5_LOW);
    } else {
      converge(words);
    }
    add(Math.floor(length / 2 ** 32), length);
    consumeRest(words, length % STRIPE_LENGTH);
    // The avalanche.
    low ^= high >>> 1;
    multiply(PRIME_2_HIGH, PRIME_2_LOW);
    load(high ^ (high >>> 29), low ^ ((high << 3) | (low >>> 29)));
    multiply(PRIME_3_HIGH, PRIME_3_LOW);
    return [high >>> 0, (low ^ high) >>> 0];
  }
}

function converge(words: Int32Array): void {
  load(0, 0);
  for (let lane = 0; lane < 8; lane += 2) {
    const sumHigh = high;
    const sumLow = low;
    load(words[lane + 1], words[lane]);
    rotateLeft([1, 7, 12, 18][lane >> 1]);
    add(sumHigh, sumLow);
  }
  for (let lane = 0; lane < 8; lane += 2) {
    mixLane(words[lane + 1], words[lane], high, low);
    multiply(PRIME_1_HIGH, PRIME_1_LOW);
    add(PRIME_4_HIGH, PRIME_4_LOW);
  }
}

/** Takes in the unfinished stripe: by 8 bytes, then by 4, then one by one. */
function consumeRest(words: Int32Array, count: number): void {
  let word = 8;
  for (; word < 8 + (count >> 3) * 2; word += 2) {
    mixLane(words[word + 1], words[word], high, low);
    rotateLeft(27);
    multiply(PRIME_1_HIGH, PRIME_1_LOW);
    add(PRIME_4_HIGH, PRIME_4_LOW);
  }
  if (count & 4) {
    mixProduct(words[word++], PRIME_1_HIGH, PRIME_1_LOW);
    rotateLeft(23);
    multiply(PRIME_2_HIGH, PRIME_2_LOW);
    add(PRIME_3_HIGH, PRIME_3_LOW);
  }
  for (let index = 0; index < (count & 3); index++) {
    mixProduct((words[word] >> (index * 8)) & 0xff, PRIME_5_HIGH, PRIME_5_LOW);
    rotateLeft(11);
    multiply(PRIME_1_HIGH, PRIME_1_LOW);
  }
}

function mixProduct(value: number, factorHigh: number, factorLow: number): void {
  const oldHigh = high;
  const oldLow = low;
  load(0, value);
  multiply(factorHigh, factorLow);
  load(high ^ oldHigh, low ^ oldLow);
}

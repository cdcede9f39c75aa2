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

/** Multiplies by one number, and then adds another. */
function multiplyAdd(factorHigh: number, factorLow: number, addHigh: number = 0, addLow: number = 0): void {
  const newLow = Math.imul(low, factorLow) + addLow;
  // A double holds the low halves' result to within 2^12, so with its exact low half taken off it rounds right.
  const carry = Math.round(((low >>> 0) * factorLow + (addLow >>> 0) - (newLow >>> 0)) / 2 ** 32);
  load(carry + Math.imul(low, factorHigh) + Math.imul(high, factorLow) + addHigh, newLow);
}

/** For 1 to 31 places. */
function rotateLeft(places: number): void {
  load((high << places) | (low >>> -places), (low << places) | (high >>> -places));
}

/** The specification's round, of the lane at `words[lane]`. */
function round(words: Int32Array, lane: number, accumulatorHigh?: number, accumulatorLow?: number): void {
  load(words[lane + 1], words[lane]);
  multiplyAdd(PRIME_2_HIGH, PRIME_2_LOW, accumulatorHigh, accumulatorLow);
  rotateLeft(31);
  multiplyAdd(PRIME_1_HIGH, PRIME_1_LOW);
}

/** XORs in a round from 0. */
function mixLane(words: Int32Array, lane: number): void {
  const oldHigh = high;
  const oldLow = low;
  round(words, lane);
  load(high ^ oldHigh, low ^ oldLow);
}

/** XORs in a product. */
function mixProduct(value: number, factorHigh: number, factorLow: number): void {
  const oldHigh = high;
  const oldLow = low;
  load(0, value);
  multiplyAdd(factorHigh, factorLow);
  load(high ^ oldHigh, low ^ oldLow);
}

// The next two give the high half of a product whose low half is known. The prime's low half is split as
// upper × 2^16 − lower. Three of the four 16-bit products put the result within half a unit, and rounding does the rest.

/** The high half of (`oldLow` + input × prime 2), whose low half is `sumLow`. */
const highAfterPrime2 = (inputHigh: number, inputLow: number, oldLow: number, sumLow: number): number => {
  const top = inputLow >>> 16;
  const middle = (inputLow & 0xffff) * 0x27d5 - top * 0x14b1 + (oldLow >>> 16) - (sumLow >>> 16);
  const crossed = Math.imul(inputLow, PRIME_2_HIGH) + Math.imul(inputHigh, PRIME_2_LOW);
  return (top * 0x27d5 + ((middle + 0x8000) >> 16) + crossed) | 0;
};

/** The high half of (sum rotated left by 31) × prime 1, whose low half is `newLow`. */
const highAfterPrime1 = (sumHigh: number, sumLow: number, newLow: number): number => {
  const turnedLow = (sumLow << 31) | (sumHigh >>> 1);
  const top = turnedLow >>> 16;
  // The bias of 2^30 keeps the middle term unsigned.
  const middle = (turnedLow & 0xffff) * 0x85ec - top * 0x3579 - (newLow >>> 16) + 0x40008000;
  const crossed = Math.imul(turnedLow, PRIME_1_HIGH) + Math.imul((sumHigh << 31) | (sumLow >>> 1), PRIME_1_LOW);
  return (top * 0x85ec + (middle >>> 16) - 0x4000 + crossed) | 0;
};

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

/** The hash without argument checks or `bigint`, as the zstd coders use it. */
export class Xxh64State {
  /** The four accumulators, low half first, and then the unfinished stripe. At 64 bytes, V8 allocates it cheaply. */
  readonly words = new Int32Array(16);
  #length = 0;

  constructor() {
    // For the seed 0: prime 1 + prime 2, prime 2, 0, and −prime 1.
    this.words.set([0xadc0b5d6, 0x60ea27ee, PRIME_2_LOW, PRIME_2_HIGH, 0, 0, 0x7a143579, 0x61c8864e]);
  }

  /** It passes over the bytes twice, so it is fastest on as many as the cache holds. */
  update(view: DataView, start: number, end: number): void {
    const { words } = this;
    let held = this.#length % STRIPE_LENGTH;
    this.#length += end - start;
    for (let at = start; at < end; ) {
      if (held === 0 && end - at >= STRIPE_LENGTH) {
        const stop = end - ((end - at) % STRIPE_LENGTH);
        consumeLanes(words, 0, view, at, stop);
        consumeLanes(words, 4, view, at, stop);
        at = stop;
        continue;
      }
      words[8 + (held >> 2)] |= view.getUint8(at++) << (held * 8);
      held = (held + 1) % STRIPE_LENGTH;
      for (let lane = 0; held === 0 && lane < 8; lane += 2) {
        round(words, 8 + lane, words[lane + 1], words[lane]);
        words[lane] = low;
        words[lane + 1] = high;
        words[8 + lane] = words[9 + lane] = 0;
      }
    }
  }

  /** Both halves, unsigned. */
  digest(): [high: number, low: number] {
    const { words } = this;
    const length = this.#length;
    if (length < STRIPE_LENGTH) {
      // The third accumulator still holds the seed.
      load(words[5], words[4]);
      multiplyAdd(0, 1, PRIME_5_HIGH, PRIME_5_LOW);
    } else {
      converge(words);
    }
    multiplyAdd(0, 1, Math.floor(length / 2 ** 32), length | 0);
    consumeRest(words, length % STRIPE_LENGTH);
    // The avalanche.
    low ^= high >>> 1;
    multiplyAdd(PRIME_2_HIGH, PRIME_2_LOW);
    load(high ^ (high >>> 29), low ^ ((high << 3) | (low >>> 29)));
    multiplyAdd(PRIME_3_HIGH, PRIME_3_LOW);
    return [high >>> 0, (low ^ high) >>> 0];
  }
}

export function seededState(seedHigh: number, seedLow: number): Xxh64State {
  const state = new Xxh64State();
  for (let lane = 0; lane < 8; lane += 2) {
    load(state.words[lane + 1], state.words[lane]);
    multiplyAdd(0, 1, seedHigh, seedLow);
    state.words[lane] = low;
    state.words[lane + 1] = high;
  }
  return state;
}

function converge(words: Int32Array): void {
  load(0, 0);
  for (let lane = 0; lane < 8; lane += 2) {
    const oldHigh = high;
    const oldLow = low;
    load(words[lane + 1], words[lane]);
    rotateLeft([1, 7, 12, 18][lane >> 1]);
    multiplyAdd(0, 1, oldHigh, oldLow);
  }
  for (let lane = 0; lane < 8; lane += 2) {
    mixLane(words, lane);
    multiplyAdd(PRIME_1_HIGH, PRIME_1_LOW, PRIME_4_HIGH, PRIME_4_LOW);
  }
}

/** Takes in the unfinished stripe: by 8 bytes, then by 4, then one by one. */
function consumeRest(words: Int32Array, count: number): void {
  let word = 8;
  for (; word < 8 + (count >> 3) * 2; word += 2) {
    mixLane(words, word);
    rotateLeft(27);
    multiplyAdd(PRIME_1_HIGH, PRIME_1_LOW, PRIME_4_HIGH, PRIME_4_LOW);
  }
  if (count & 4) {
    mixProduct(words[word++], PRIME_1_HIGH, PRIME_1_LOW);
    rotateLeft(23);
    multiplyAdd(PRIME_2_HIGH, PRIME_2_LOW, PRIME_3_HIGH, PRIME_3_LOW);
  }
  for (let index = 0; index < (count & 3); index++) {
    mixProduct((words[word] >> (index * 8)) & 0xff, PRIME_5_HIGH, PRIME_5_LOW);
    rotateLeft(11);
    multiplyAdd(PRIME_1_HIGH, PRIME_1_LOW);
  }
}

import { checkInteger, checkOptions, mustBe } from "../../../bitio/arguments.js";
import { checkBit } from "../models/model.js";
import { counterAt, counterRates, learn, MAX_COUNT, probabilityOf } from "./counters.js";
import { historyTables } from "./histories.js";
import { logisticTables } from "./logistic.js";

/** A slot serves one context for four bits: a check byte, and then a history for each of the 15 nodes of their tree. */
const SLOT_SIZE = 16;

/** A context may lie in any slot of its bucket, which is one cache line. */
const BUCKET_SIZE = 64;

/** How much `HashedContexts` remember. Both sides must say the same. */
export interface HashedContextsOptions {
  /** The table has `2 ** tableBits` bytes, for 6 to 28, and takes 16 for each new context and four bits. The default is 22. */
  tableBits?: number;
}

/**
 * Folds `value` into `hash`, for a context of more than 32 bits. Both are 32-bit integers, signed or not.
 *
 * @example
 * word = isLetter ? hashContext(word, byte) : 0;
 */
export function hashContext(hash: number, value: number): number {
  return scramble(checkWord("hash", hash), checkWord("value", value));
}

/**
 * Predicts each bit of a symbol from several contexts, which may be any 32-bit numbers. One hash table remembers the
 * bits that followed each context, and counters learn what such a history foretells. When the table is full, the
 * contexts that were seen least make room.
 *
 * @example
 * const orders = new HashedContexts(2);
 * orders.select([last4 & 0xff, last4 & 0xffff]); // before each symbol
 * orders.predict(mixer.inputs); // before each of its bits
 * orders.update(bit); // after it
 */
export class HashedContexts {
  private readonly table: Uint8Array;
  /** For each context: its hash with the symbol's bits up to the slot, the slot, and a counter for each history. */
  private readonly hashes: Int32Array;
  private readonly slots: Int32Array;
  private readonly counters: Int32Array;
  private readonly next: Uint8Array = historyTables().next;
  private readonly logits: Int16Array = logisticTables().logits;
  private readonly rates: Int32Array = counterRates();
  /** A 1, and then the bits since the slots were found. */
  private node = 1;

  /** `count` is how many contexts each symbol has, 1 to 256. They are all 0 until `select` is called. */
  constructor(count: number, options?: HashedContextsOptions) {
    const { tableBits = 22 } = checkOptions(options);
    this.hashes = new Int32Array(checkInteger("count", count, 1, 256));
    this.slots = new Int32Array(count);
    this.table = new Uint8Array(1 << checkInteger("tableBits", tableBits, 6, 28));
    const { probabilities } = historyTables();
    this.counters = new Int32Array(256 * count).map((_, index) => counterAt(probabilities[index & 255]));
    this.select(new Int32Array(count));
  }

  /** Starts a symbol, of any number of bits, in these contexts. Equal numbers in different places are not confused. */
  select(contexts: ArrayLike<number>): void {
    const { hashes } = this;
    if (contexts?.length !== hashes.length) throw badLength("contexts", "", hashes.length, contexts);
    for (let index = 0; index < hashes.length; index++) checkWord("each context", contexts[index]);
    for (let index = 0; index < hashes.length; index++) hashes[index] = scramble(index, contexts[index] | 0);
    this.findSlots();
  }

  /**
   * Puts each context's logit for the next bit into `inputs`, from its start. Returns how many of the contexts have
   * been at this bit before, which is a good context for a `Mixer`.
   */
  predict(inputs: Int32Array): number {
    if (this.node >= SLOT_SIZE) this.descend();
    const { table, slots, counters, logits, node } = this;
    if (!(inputs?.length >= slots.length)) throw badLength("inputs", "at least ", slots.length, inputs);
    let known = 0;
    for (let index = 0; index < slots.length; index++) {
      const history = table[slots[index] | node];
      inputs[index] = logits[probabilityOf(counters[(index << 8) | history]) >> 4];
      known = (known + ((history + 255) >> 8)) | 0;
    }
    return known;
  }

  /** Learns `bit`, and moves on to the symbol's next one. */
  update(bit: number): void {
    checkBit(bit);
    if (this.node >= SLOT_SIZE) this.descend();
    const { table, slots, counters, next, rates, node } = this;
    for (let index = 0; index < slots.length; index++) {
      const at = slots[index] | node;
      const history = table[at];
      table[at] = next[(history << 1) | bit];
      const counter = (index << 8) | history;
      counters[counter] = learn(counters[counter], bit, rates, MAX_COUNT);
    }
    this.node = (node << 1) | bit;
  }

  /** The four bits that a slot has served become part of the context. */
  private descend(): void {
    const { hashes, node } = this;
    for (let index = 0; index < hashes.length; index++) hashes[index] = scramble(hashes[index], node);
    this.findSlots();
  }

  private findSlots(): void {
    const { table, hashes, slots } = this;
    // Reading from every bucket first lets their cache misses overlap. What is read is not used.
    for (let index = 0; index < hashes.length; index++) slots[index] = table[firstSlot(table, hashes[index])];
    for (let index = 0; index < hashes.length; index++) slots[index] = findSlot(table, hashes[index]);
    this.node = 1;
  }
}

function scramble(hash: number, value: number): number {
  const product = Math.imul((Math.imul(hash, 0x2c1b3c6d) + value + 1) | 0, 0x297a2d39);
  return product ^ (product >>> 15);
}

function firstSlot(table: Uint8Array, hash: number): number {
  return (hash >>> 4) & (table.length - SLOT_SIZE);
}

/** The slot with the hash's check byte, or else the one of the bucket whose first bit was seen least, emptied. */
function findSlot(table: Uint8Array, hash: number): number {
  const check = hash & 255;
  const first = firstSlot(table, hash);
  let weakest = first;
  for (let step = 0; step < BUCKET_SIZE; step += SLOT_SIZE) {
    const slot = first ^ step;
    if (table[slot] === check) return slot;
    if (table[slot + 1] < table[weakest + 1]) weakest = slot;
  }
  if (table[weakest + 1] !== 0) for (let node = 1; node < SLOT_SIZE; node++) table[weakest + node] = 0;
  table[weakest] = check;
  return weakest;
}

function checkWord(name: string, word: number): number {
  if (typeof word !== "number" || (word | 0) !== word) checkInteger(name, word, -(2 ** 31), 2 ** 32 - 1);
  return word | 0;
}

function badLength(name: string, bound: string, length: number, array: ArrayLike<number>): Error {
  if (typeof array?.length !== "number") return new TypeError(mustBe(name, "an array or a typed array", array));
  return new RangeError(mustBe(`${name}.length`, `${bound}${length}`, array.length));
}

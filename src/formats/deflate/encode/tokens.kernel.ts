// A token is a literal or a match in 32 bits, already cut into deflate's symbols and extra bits:
//
//   bits 0-8   literal/length symbol      bits 14-18  distance symbol, or 31 for a literal
//   bits 9-13  the length's extra bits    bits 19-31  the distance's extra bits
//
// Literals and matches then take the same path through every loop, with no branch to mispredict, and a block is any
// range of tokens.
import { distanceOf, literalLengthOf, matchLengthOf, SEQUENCE_SIZE } from "../../../codes/lz/base/records.kernel.js";
import {
  entry32,
  fillBytes,
  type Int,
  leadingZeros,
  load8,
  load32,
  setEntry32,
  store32,
} from "../../../machine/operations.js";

export const TOKEN_SIZE: Int = 4;

/** Tables by symbol hold both alphabets: 288 literal/length symbols, then from here the distance symbols. */
export const FIRST_DISTANCE_SLOT: Int = 288;
/** The slot of a literal's distance, which takes no bits. */
export const NO_DISTANCE_SLOT: Int = 319;
export const SLOTS: Int = 320;

/** The table that the function in hand reads or fills: counts, costs or codewords by slot, or fields by length. */
export const TABLE: Int = 0;
export const TABLE_END: Int = TABLE + 4 * SLOTS;

const LITERAL_FIELDS: Int = (NO_DISTANCE_SLOT - FIRST_DISTANCE_SLOT) << 14;

/** The low 14 bits of a match's token. */
export function lengthFields(symbol: Int, extra: Int): Int {
  return symbol | (extra << 9);
}

/** The high 18 bits of a match's token. @inline */
function distanceFields(distance: Int): Int {
  const offset = distance - 1;
  const extraBits = 30 - leadingZeros(offset | 2);
  const top = offset >> extraBits;
  return ((2 * extraBits + top) << 14) | ((offset ^ (top << extraBits)) << 19);
}

/** @inline */
export function literalSlot(token: Int): Int {
  return token & 511;
}

/** @inline */
export function lengthExtra(token: Int): Int {
  return (token >> 9) & 31;
}

/** @inline */
export function distanceSlot(token: Int): Int {
  return FIRST_DISTANCE_SLOT + ((token >> 14) & 31);
}

/** @inline */
export function distanceExtra(token: Int): Int {
  return token >>> 19;
}

/** So many literals are made into tokens at a time, whether or not they are there: that is quicker than asking. */
export const LITERALS_AT_ONCE: Int = 4;

/** @inline */
function putLiterals(tokens: Int, start: Int, count: Int): void {
  let done = 0;
  do {
    const to = tokens + TOKEN_SIZE * done;
    store32(to, load8(start + done) | LITERAL_FIELDS);
    store32(to + TOKEN_SIZE, load8(start + done + 1) | LITERAL_FIELDS);
    store32(to + 2 * TOKEN_SIZE, load8(start + done + 2) | LITERAL_FIELDS);
    store32(to + 3 * TOKEN_SIZE, load8(start + done + 3) | LITERAL_FIELDS);
    done += LITERALS_AT_ONCE;
  } while (done < count);
}

/** Makes tokens of a parse of the bytes at `start`, and returns their end. `TABLE` has each length's fields. */
export function makeTokens(start: Int, first: Int, open: Int, tokens: Int): Int {
  let position = start;
  let next = tokens;
  for (let sequence = first; sequence < open; sequence += SEQUENCE_SIZE) {
    const literals = literalLengthOf(sequence);
    const length = matchLengthOf(sequence);
    putLiterals(next, position, literals);
    next += TOKEN_SIZE * literals;
    store32(next, entry32(TABLE, length) | distanceFields(distanceOf(sequence)));
    next += TOKEN_SIZE;
    position += literals + length;
  }
  putLiterals(next, position, literalLengthOf(open));
  return next + TOKEN_SIZE * literalLengthOf(open);
}

/** Fills `TABLE` with how often each slot occurs. */
export function countTokens(start: Int, end: Int): void {
  fillBytes(TABLE, 0, TABLE_END - TABLE);
  for (let at = start; at < end; at += TOKEN_SIZE) {
    const token = load32(at);
    setEntry32(TABLE, literalSlot(token), entry32(TABLE, literalSlot(token)) + 1);
    setEntry32(TABLE, distanceSlot(token), entry32(TABLE, distanceSlot(token)) + 1);
  }
}

/** How many bytes the tokens stand for. `TABLE` has the fewest for each literal/length symbol. */
export function measureTokens(start: Int, end: Int): Int {
  let length = 0;
  for (let at = start; at < end; at += TOKEN_SIZE) {
    const token = load32(at);
    length += entry32(TABLE, literalSlot(token)) + lengthExtra(token);
  }
  return length;
}

/** Where the sum of the tokens' costs from `start` on is least. `TABLE` has each slot's cost, which may be negative. */
export function cheapestEnd(start: Int, end: Int): Int {
  let best = start;
  let least = 0;
  let sum = 0;
  for (let at = start; at < end; at += TOKEN_SIZE) {
    const token = load32(at);
    sum += entry32(TABLE, literalSlot(token)) + entry32(TABLE, distanceSlot(token));
    if (sum < least) {
      least = sum;
      best = at + TOKEN_SIZE;
    }
  }
  return best;
}

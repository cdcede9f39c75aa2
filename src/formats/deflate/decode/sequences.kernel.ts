// RFC 1951, section 3.2.5: the literals and matches of a compressed block.
import { copyMatch } from "../../../codes/lz/copy-match.kernel.js";
import {
  entry32,
  type Int,
  loadWord,
  low32,
  min,
  shiftLeft,
  shiftRight,
  store8,
  store32,
  toWord,
  WORD_BITS,
  type Word,
} from "../../../machine/operations.js";
import { baseOf, hasValue, isLiteral, linkedIndex, widthOf, withExtraBits } from "./entries.kernel.js";
import {
  DISTANCE_ROOT_BITS,
  DISTANCE_TABLE,
  INPUT_REACHED,
  LITERAL_ROOT_BITS,
  LITERAL_TABLE,
  OUTPUT_REACHED,
  WORKSPACE_END,
} from "./workspace.kernel.js";

export const WORKSPACE_SIZE: Int = WORKSPACE_END;

/** The most that one turn of the loop reads: two literals of the root table, a length and a distance. */
export const MAX_TURN_BITS: Int = 2 * LITERAL_ROOT_BITS + 20 + 28;

/** The most that one turn writes: two literals and a match. */
export const MAX_TURN_LENGTH: Int = 2 + 258;

/** A refill leaves at least this many bits. It takes whole bytes, and needs no branch. */
const REFILLED: Int = WORD_BITS - 8;

/** Bits above the `count` are right too, so a refill may OR them in again. @inline */
function refilled(bits: Word, count: Int, at: Int): Word {
  return bits | shiftLeft(loadWord(at), count);
}

/** @inline */
function refillLength(count: Int): Int {
  return (WORD_BITS - 1 - count) >> 3;
}

/** @inline */
function literalOrLength(bits: Word): Int {
  return entry32(LITERAL_TABLE, low32(bits) & ((1 << LITERAL_ROOT_BITS) - 1));
}

/**
 * Decodes ordinary literals and matches from the bit `position` on, and starts no turn after the bit `lastPosition` or
 * past the address `lastOutput`. It stops before anything else, valid or not: end-of-block, an unused symbol, and a
 * distance beyond `window` or the address `earliest`. Returns the length of a match whose distance is unread, or 0.
 */
export function decodeSequences(
  position: Int,
  lastPosition: Int,
  output: Int,
  lastOutput: Int,
  earliest: Int,
  window: Int,
): Int {
  let at = (position >> 3) + 1;
  let count = 8 - (position & 7);
  let bits = shiftRight(loadWord(at - 1) & toWord(255), position & 7);
  let to = output;
  let reach = 0;
  let unfinished = 0;

  while (8 * at - count <= lastPosition && to <= lastOutput) {
    bits = refilled(bits, count, at);
    at += refillLength(count);
    count |= REFILLED;
    let entry = literalOrLength(bits);
    if (isLiteral(entry)) {
      store8(to++, baseOf(entry));
      bits = shiftRight(bits, entry);
      count -= widthOf(entry);
      entry = literalOrLength(bits);
      if (isLiteral(entry)) {
        store8(to++, baseOf(entry));
        bits = shiftRight(bits, entry);
        count -= widthOf(entry);
        if (WORD_BITS === 32) continue;
        entry = literalOrLength(bits);
        if (isLiteral(entry)) {
          store8(to++, baseOf(entry));
          bits = shiftRight(bits, entry);
          count -= widthOf(entry);
          continue;
        }
      }
      bits = refilled(bits, count, at);
      at += refillLength(count);
      count |= REFILLED;
    }
    if (!hasValue(entry)) {
      if (entry < 0) entry = entry32(LITERAL_TABLE, linkedIndex(entry, low32(bits) >> LITERAL_ROOT_BITS));
      if (!hasValue(entry)) break;
      if (isLiteral(entry)) {
        store8(to++, baseOf(entry));
        bits = shiftRight(bits, entry);
        count -= widthOf(entry);
        continue;
      }
    }
    const length = withExtraBits(entry, low32(bits));
    bits = shiftRight(bits, entry);
    count -= widthOf(entry);

    if (WORD_BITS === 32) {
      bits = refilled(bits, count, at);
      at += refillLength(count);
      count |= REFILLED;
    }
    entry = entry32(DISTANCE_TABLE, low32(bits) & ((1 << DISTANCE_ROOT_BITS) - 1));
    if (!hasValue(entry)) {
      // A link counts from the start of both tables.
      if (entry < 0) entry = entry32(LITERAL_TABLE, linkedIndex(entry, low32(bits) >> DISTANCE_ROOT_BITS));
      // A distance can take 28 bits, but more than a refill of 24 are too rare to provide for here.
      if (!hasValue(entry) || (WORD_BITS === 32 && widthOf(entry) > count)) {
        unfinished = length;
        break;
      }
    }
    const distance = withExtraBits(entry, low32(bits));
    if (distance > reach) {
      // The reach only grows, so it need not be kept up to date.
      reach = min(window, to - earliest);
      if (distance > reach) {
        unfinished = length;
        break;
      }
    }
    bits = shiftRight(bits, entry);
    count -= widthOf(entry);
    copyMatch(to, length, distance);
    to += length;
  }

  store32(INPUT_REACHED, 8 * at - count);
  store32(OUTPUT_REACHED, to);
  return unfinished;
}

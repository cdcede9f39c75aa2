// The compressed data of a block: RFC 1951, section 3.2.5.
import {
  entry32,
  type Int,
  load8,
  load32,
  shiftLeft,
  shiftRight,
  storeWord,
  toWord,
  WORD_BITS,
} from "../../../machine/operations.js";
import { distanceExtra, distanceSlot, lengthExtra, literalSlot, TABLE, TOKEN_SIZE } from "./tokens.kernel.js";

/** Two codewords of 15 bits, with 5 and 13 extra bits. */
export const MAX_TOKEN_BYTES: Int = 6;

/** What `TABLE` has for each slot. `width` is that of the codeword and its extra bits together. */
export function codeEntry(codeword: Int, length: Int, width: Int): Int {
  return (codeword << 16) | (width << 8) | length;
}

/** @inline */
export function codewordOf(entry: Int): Int {
  return entry >>> 16;
}

/** The codeword and then its extra bits. A shift takes its count from the low bits, where the length is. @inline */
function fieldOf(entry: Int, extra: Int): Int {
  return codewordOf(entry) | (extra << entry);
}

/** @inline */
export function widthOf(entry: Int): Int {
  return (entry >> 8) & 255;
}

/** Puts the tokens' bits at the position `from`, as put-bits.kernel.ts has it. Returns the position after them. */
export function putTokens(start: Int, end: Int, from: Int): Int {
  let output = from >> 3;
  let pending = toWord(load8(output));
  let pendingBits = from & 7;
  for (let at = start; at < end; at += TOKEN_SIZE) {
    const token = load32(at);
    const literal = entry32(TABLE, literalSlot(token));
    pending |= shiftLeft(toWord(fieldOf(literal, lengthExtra(token))), pendingBits);
    pendingBits += widthOf(literal);
    if (WORD_BITS === 32) {
      storeWord(output, pending);
      output += pendingBits >> 3;
      pending = shiftRight(pending, pendingBits & ~7);
      pendingBits &= 7;
    }
    const distance = entry32(TABLE, distanceSlot(token));
    const field = toWord(fieldOf(distance, distanceExtra(token)));
    pending |= shiftLeft(field, pendingBits);
    const total = pendingBits + widthOf(distance);
    storeWord(output, pending);
    output += total >> 3;
    // A rare codeword with many extra bits spills out of a short word.
    pending = WORD_BITS === 32 && total >= 32 ? shiftRight(field, 32 - pendingBits) : shiftRight(pending, total & ~7);
    pendingBits = total & 7;
  }
  storeWord(output, pending);
  return 8 * output + pendingBits;
}

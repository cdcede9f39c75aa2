// How kernels read a stream that was written low bit first. A reader is only a position in bits.
import { type Int, loadWord, shiftLeft, shiftRight, WORD_BITS, type Word } from "../../machine/operations.js";

/** The bits that one load is sure to give: 57, or 25. */
export const LOAD_BITS: Int = WORD_BITS - 7;

/** The `LOAD_BITS` from `position` up, and more above them that must be masked. @inline */
export function bitsFrom(position: Int): Word {
  return shiftRight(loadWord(position >> 3), position & 7);
}

/** The `LOAD_BITS` below `position`, from the top of a word down, as a backward stream gives them. @inline */
export function bitsBelow(position: Int): Word {
  return shiftLeft(loadWord((position - LOAD_BITS) >> 3), -position & 7);
}

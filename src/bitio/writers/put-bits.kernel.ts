// How kernels write low bit first. A writer is only a position in bits, so it lies in the first 512 MiB of a workspace.
import {
  type Int,
  load8,
  shiftLeft,
  store8,
  storeWord,
  toWord,
  WORD_BITS,
  type Word,
} from "../../machine/operations.js";

/** The most bits that go in at once: 56, or 24. */
export const MAX_PUT_BITS: Int = WORD_BITS - 8;

/** The position of an empty stream at `address`. */
export function beginBits(address: Int): Int {
  store8(address, 0);
  return 8 * address;
}

/**
 * Adds `bits` at `position`, which the caller then moves on by their width. It overwrites a word from there.
 * @inline
 */
export function putBits(position: Int, bits: Word): void {
  storeWord(position >>> 3, toWord(load8(position >>> 3)) | shiftLeft(bits, position & 7));
}

/** Ends a stream that will be read backwards, with its closing bit. Returns the address after it. */
export function closeBits(position: Int): Int {
  putBits(position, toWord(1));
  return (position >>> 3) + 1;
}

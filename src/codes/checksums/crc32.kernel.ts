// The CRC-32 of RFC 1952, section 8. A long input is folded into a short one with the same CRC, with no look-ups.
//
// The generator divides x^300 + x^155 + x^117 + x^89 + 1, and so also that polynomial with each exponent times 32 or
// 64. A word may therefore be dropped from the front if it is XORed into the words 145, 183, 211 and 300 places on.
import {
  entry32,
  fillBytes,
  type Int,
  load8,
  loadLittle32,
  loadWord,
  moveBytes,
  setEntry32,
  storeLittle32,
  storeWord,
  WORD_BYTES,
  type Word,
} from "../../machine/operations.js";
import { divide } from "./crc32-division.kernel.js";

/** How many bytes one step of the table loop takes. Each has a table, so the look-ups do not wait on each other. */
const SLICES: Int = 16;

/** Entry `256 * k + byte` is the remainder of `byte` followed by `k` zero bytes. */
const REMAINDERS: Int = 0;

/** The bytes that folding leaves. */
const SPAN: Int = 300 * WORD_BYTES;

/** Room for `SPAN` in either form. */
export const MAX_SPAN: Int = 2400;

/** The words that were dropped last lie before the input. */
export const INPUT: Int = 4 * 256 * SLICES + MAX_SPAN + 32;
export const INPUT_SIZE: Int = 16384;
export const WORKSPACE_SIZE: Int = 65536;

export function initialize(): void {
  for (let index = 0; index < 256 * SLICES; index++) {
    const shorter = index < 256 ? index : entry32(REMAINDERS, index - 256);
    setEntry32(REMAINDERS, index, index < 256 ? divide(index, 8) : afterByte(shorter, 0));
  }
}

function afterByte(register: Int, byte: Int): Int {
  return (register >>> 8) ^ entry32(REMAINDERS, (register ^ byte) & 255);
}

/** The remainder of four bytes with `zeros` zero bytes after them. @inline */
function remainderOf(bytes: Int, zeros: Int): Int {
  return (
    entry32(REMAINDERS, 256 * (zeros + 3) + (bytes & 255)) ^
    entry32(REMAINDERS, 256 * (zeros + 2) + ((bytes >>> 8) & 255)) ^
    entry32(REMAINDERS, 256 * (zeros + 1) + ((bytes >>> 16) & 255)) ^
    entry32(REMAINDERS, 256 * zeros + (bytes >>> 24))
  );
}

/** The register after `length` bytes of input, given the register before them. The CRC is its complement. */
export function advance(before: Int, length: Int): Int {
  const end = INPUT + length;
  let register = before;
  let at = INPUT;
  for (; at <= end - SLICES; at += SLICES) {
    const first = loadLittle32(at) ^ register;
    const second = loadLittle32(at + 4);
    const third = loadLittle32(at + 8);
    const fourth = loadLittle32(at + 12);
    register = remainderOf(fourth, 0) ^ remainderOf(third, 4) ^ remainderOf(second, 8) ^ remainderOf(first, 12);
  }
  for (; at < end; at++) register = afterByte(register, load8(at));
  return register;
}

/** What the word at `at` takes from those before it. @inline */
function inherited(at: Int): Word {
  return (
    loadWord(at - 145 * WORD_BYTES) ^
    loadWord(at - 183 * WORD_BYTES) ^
    loadWord(at - 211 * WORD_BYTES) ^
    loadWord(at - SPAN)
  );
}

export function startFolding(register: Int): void {
  fillBytes(INPUT - SPAN, 0, SPAN);
  // Only the first word of the input takes anything from this one.
  storeLittle32(INPUT - SPAN, register);
}

/** Drops `length` bytes of input, a multiple of 16. */
export function fold(length: Int): void {
  for (let at = INPUT; at < INPUT + length; at += 2 * WORD_BYTES) {
    const next = at + WORD_BYTES;
    storeWord(at, loadWord(at) ^ inherited(at));
    storeWord(next, loadWord(next) ^ inherited(next));
  }
  moveBytes(INPUT - SPAN, INPUT - SPAN + length, SPAN);
}

/** The register after the last `length` bytes of input, which are at least `MAX_SPAN` and at most half `INPUT_SIZE`. */
export function finishFolding(length: Int): Int {
  // The words that stay take from dropped words only, not from each other, so they stand aside for zeros.
  const aside = INPUT + INPUT_SIZE / 2;
  moveBytes(aside, INPUT, SPAN);
  fillBytes(INPUT, 0, SPAN);
  for (let offset = 0; offset < SPAN; offset += WORD_BYTES) {
    storeWord(aside + offset, loadWord(aside + offset) ^ inherited(INPUT + offset));
  }
  moveBytes(INPUT, aside, SPAN);
  return advance(0, length);
}

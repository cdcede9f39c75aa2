// All that a kernel may use beyond integers, constants and functions. This is the JavaScript form;
// operations.wasm.ts has the same names for WebAssembly.

/** A 32-bit integer. In a kernel, arithmetic wraps, `/` truncates, and `>>>` gives an `Int` again. */
export type Int = number;

/** As many bits as the machine holds at once. `|`, `&`, `^`, `~`, `+` and `===` apply; shifts are functions. */
export type Word = number;

export const WORD_BITS: Int = 32;
export const WORD_BYTES: Int = 4;

// The workspace. Only a compiled kernel has one, so other code may import a kernel's constants and arithmetic alone.
declare const memoryView: DataView;
declare const memory8: Uint8Array;
declare const memory16: Uint16Array;
declare const memory32: Int32Array;
declare const memoryReals: Float64Array;

// Integers

export const min = (a: Int, b: Int): Int => Math.min(a, b);
export const max = (a: Int, b: Int): Int => Math.max(a, b);
export const leadingZeros = (value: Int): Int => Math.clz32(value);

/** Of a value that is not 0. */
export const trailingZeros = (value: Int): Int => 31 - Math.clz32(value & (~value + 1));

/** `a < b`, with both taken as unsigned. */
export const isBelow = (a: Int, b: Int): boolean => a >>> 0 < b >>> 0;

/** `a / b`, with both taken as unsigned, which is quicker. `b` is not 0. */
export const quotientOf = (a: Int, b: Int): Int => ((a >>> 0) / (b >>> 0)) | 0;

/** 1 or 0. */
export const toInt = (condition: boolean): Int => (condition ? 1 : 0);

/** `condition ? a : b` with no branch, for a condition that cannot be predicted. Both values are computed. */
export const choose = (condition: boolean, a: Int, b: Int): Int => (condition ? a : b);

// Words. A shift count is taken modulo `WORD_BITS`.

/** `value`, taken as unsigned. */
export const toWord = (value: Int): Word => value;
export const low32 = (word: Word): Int => word;
export const shiftLeft = (word: Word, count: Int): Word => word << count;
export const shiftRight = (word: Word, count: Int): Word => (word >>> count) | 0;

/** A word with `value` in every 32 bits. */
export const fillWord = (value: Int): Word => value;

// Memory. Bytes and 16-bit values are unsigned. These take an address that is a multiple of their size.
// In any address that is a sum with a constant, the rest must not be negative: WebAssembly adds the two as unsigned.

export const load8 = (address: Int): Int => memory8[address];
export const load16 = (address: Int): Int => memory16[address >> 1];
export const load32 = (address: Int): Int => memory32[address >> 2];

export function store8(address: Int, value: Int): void {
  memory8[address] = value;
}

export function store16(address: Int, value: Int): void {
  memory16[address >> 1] = value;
}

export function store32(address: Int, value: Int): void {
  memory32[address >> 2] = value;
}

// Entries of the table at an aligned address. The index is not negative. A table at a constant address is quickest.

export const entry8 = (table: Int, index: Int): Int => memory8[(table + index) | 0];
export const entry16 = (table: Int, index: Int): Int => memory16[((table >> 1) + index) | 0];
export const entry32 = (table: Int, index: Int): Int => memory32[((table >> 2) + index) | 0];

export function setEntry8(table: Int, index: Int, value: Int): void {
  memory8[(table + index) | 0] = value;
}

export function setEntry16(table: Int, index: Int, value: Int): void {
  memory16[((table >> 1) + index) | 0] = value;
}

export function setEntry32(table: Int, index: Int, value: Int): void {
  memory32[((table >> 2) + index) | 0] = value;
}

// Fields of a byte stream, at any address, low byte first.

export const loadLittle16 = (address: Int): Int => memoryView.getUint16(address, true);
export const loadLittle32 = (address: Int): Int => memoryView.getInt32(address, true);
export const loadWord = (address: Int): Word => memoryView.getInt32(address, true);

export function storeLittle16(address: Int, value: Int): void {
  memoryView.setUint16(address, value, true);
}

export function storeLittle32(address: Int, value: Int): void {
  memoryView.setInt32(address, value, true);
}

export function storeWord(address: Int, word: Word): void {
  memoryView.setInt32(address, word, true);
}

// Runs of bytes

/** `to` is not between `from` and `from + 16`. */
export function copy16(to: Int, from: Int): void {
  storeLittle32(to, loadLittle32(from));
  storeLittle32((to + 4) | 0, loadLittle32((from + 4) | 0));
  storeLittle32((to + 8) | 0, loadLittle32((from + 8) | 0));
  storeLittle32((to + 12) | 0, loadLittle32((from + 12) | 0));
}

/** Fills from `to` to `end` with the `period` bytes before it, 1 to 15. It may write up to 32 bytes further. */
export function repeatBytes(to: Int, end: Int, period: Int): void {
  let at = to;
  let distance = period;
  if (period < 4) {
    // After 12 bytes the pattern also repeats at 12, from where whole words can be copied.
    for (; at < to + 12 && at < end; at++) store8(at, load8(at - period));
    distance = 12;
  }
  for (; at < end; at = (at + 16) | 0) copy16(at, (at - distance) | 0);
}

/** The ranges may overlap. It is a call into the engine, which pays from about 100 bytes. */
export function moveBytes(to: Int, from: Int, count: Int): void {
  memory8.copyWithin(to, from, from + count);
}

/** As `moveBytes`, a call into the engine. */
export function fillBytes(to: Int, byte: Int, count: Int): void {
  memory8.fill(byte, to, to + count);
}

/** How many bytes `countEqual` compares. */
export const COMPARED_BYTES: Int = 4;

/** How many of the first `COMPARED_BYTES` at two addresses are equal, up to the first that differs. */
export function countEqual(a: Int, b: Int): Int {
  const difference = loadLittle32(a) ^ loadLittle32(b);
  return difference === 0 ? COMPARED_BYTES : trailingZeros(difference) >> 3;
}

/** Bit `n` is set if, of the `COMPARED_BYTES` at `address`, byte `n` is `byte`. */
export function placesOfByte(address: Int, byte: Int): Int {
  const unlike = loadLittle32(address) ^ Math.imul(byte, 0x01010101);
  // The top bit of each zero byte is set, and the product gathers those four bits.
  return Math.imul(~(((unlike & 0x7f7f7f7f) + 0x7f7f7f7f) | unlike) & 0x80808080, 0x00204081) >>> 28;
}

// 64-bit numbers stay in memory, as JavaScript has no quick type for them. A factor comes as its two halves.

/** The high half of the product of two unsigned values. */
function multiplyHigh(a: Int, b: Int): Int {
  const lower = (Math.imul(a >>> 16, b & 0xffff) + (Math.imul(a & 0xffff, b & 0xffff) >>> 16)) | 0;
  const upper = (Math.imul(a & 0xffff, b >>> 16) + (lower & 0xffff)) | 0;
  return (Math.imul(a >>> 16, b >>> 16) + (lower >>> 16) + (upper >>> 16)) | 0;
}

/** Adds to the number at the aligned address `cell` the one at `from`, times a factor. */
export function addProduct64(cell: Int, from: Int, factorHigh: Int, factorLow: Int): void {
  const low = loadLittle32(from);
  const crossed = Math.imul(low, factorHigh) + Math.imul(loadLittle32((from + 4) | 0), factorLow);
  const product = Math.imul(low, factorLow);
  const old = load32(cell);
  const sum = (old + product) | 0;
  const carry = ((old & product) | ((old | product) & ~sum)) >>> 31;
  store32(cell, sum);
  store32(cell + 4, (load32(cell + 4) + multiplyHigh(low, factorLow) + crossed + carry) | 0);
}

/** Rotates the number at the aligned address `cell` left by 0 to 31 places, and multiplies it by a factor. */
export function rotateAndMultiply64(cell: Int, places: Int, factorHigh: Int, factorLow: Int): void {
  const oldLow = load32(cell);
  const oldHigh = load32(cell + 4);
  const low = (oldLow << places) | ((oldHigh >>> 1) >>> (31 - places));
  const high = (oldHigh << places) | ((oldLow >>> 1) >>> (31 - places));
  store32(cell, Math.imul(low, factorLow));
  store32(cell + 4, (multiplyHigh(low, factorLow) + Math.imul(low, factorHigh) + Math.imul(high, factorLow)) | 0);
}

// Real numbers, for prices in a caller's unit. Comparisons apply; sums are functions. Tables of them are aligned to 8.

/** A 64-bit float. */
export type Real = number;

export const infinity = (): Real => Infinity;
export const toReal = (value: Int): Real => value;
export const plus = (a: Real, b: Real): Real => a + b;
export const minus = (a: Real, b: Real): Real => a - b;
export const realEntry = (table: Int, index: Int): Real => memoryReals[((table >> 3) + index) | 0];

export function setRealEntry(table: Int, index: Int, value: Real): void {
  memoryReals[((table >> 3) + index) | 0] = value;
}

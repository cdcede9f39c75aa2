// operations.ts in AssemblyScript, which alone compiles this file. Every function is inlined.

export type Int = i32;
export type Word = u64;

export const WORD_BITS: Int = 64;
export const WORD_BYTES: Int = 8;

// Integers

export function min(a: Int, b: Int): Int {
  return select<Int>(a, b, a < b);
}

export function max(a: Int, b: Int): Int {
  return select<Int>(a, b, a > b);
}

export function leadingZeros(value: Int): Int {
  return clz<Int>(value);
}

export function trailingZeros(value: Int): Int {
  return ctz<Int>(value);
}

export function isBelow(a: Int, b: Int): boolean {
  return u32(a) < u32(b);
}

export function quotientOf(a: Int, b: Int): Int {
  return i32(u32(a) / u32(b));
}

export function toInt(condition: boolean): Int {
  return i32(condition);
}

export function choose(condition: boolean, a: Int, b: Int): Int {
  return select<Int>(a, b, condition);
}

// Words

export function toWord(value: Int): Word {
  return u64(u32(value));
}

export function low32(word: Word): Int {
  return i32(word);
}

export function shiftLeft(word: Word, count: Int): Word {
  return word << toWord(count);
}

export function shiftRight(word: Word, count: Int): Word {
  return word >> toWord(count);
}

export function fillWord(value: Int): Word {
  return join(value, value);
}

function join(high: Int, low: Int): u64 {
  return (toWord(high) << 32) | toWord(low);
}

// Memory

export function load8(address: Int): Int {
  return i32.load8_u(address);
}

export function load16(address: Int): Int {
  return i32.load16_u(address);
}

export function load32(address: Int): Int {
  return i32.load(address);
}

export function store8(address: Int, value: Int): void {
  i32.store8(address, value);
}

export function store16(address: Int, value: Int): void {
  i32.store16(address, value);
}

export function store32(address: Int, value: Int): void {
  i32.store(address, value);
}

// Table entries. Where the table is a constant, the build makes it the instruction's own offset.

export function entry8(table: Int, index: Int): Int {
  return load8(table + index);
}

export function entry16(table: Int, index: Int): Int {
  return load16(table + (index << 1));
}

export function entry32(table: Int, index: Int): Int {
  return load32(table + (index << 2));
}

export function setEntry8(table: Int, index: Int, value: Int): void {
  store8(table + index, value);
}

export function setEntry16(table: Int, index: Int, value: Int): void {
  store16(table + (index << 1), value);
}

export function setEntry32(table: Int, index: Int, value: Int): void {
  store32(table + (index << 2), value);
}

// Fields of a byte stream

export function loadLittle16(address: Int): Int {
  return load16(address);
}

export function loadLittle32(address: Int): Int {
  return load32(address);
}

export function loadWord(address: Int): Word {
  return load<Word>(address);
}

export function storeLittle16(address: Int, value: Int): void {
  store16(address, value);
}

export function storeLittle32(address: Int, value: Int): void {
  store32(address, value);
}

export function storeWord(address: Int, word: Word): void {
  store<Word>(address, word);
}

// Runs of bytes

export function copy16(to: Int, from: Int): void {
  v128.store(to, v128.load(from));
}

/** Each lane less `amount`, unless that would go below 0. */
function reduceLanes(lanes: v128, amount: Int): v128 {
  return i8x16.min_u(lanes, i8x16.sub(lanes, i8x16.splat(i8(amount))));
}

export function repeatBytes(to: Int, end: Int, period: Int): void {
  const places = i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
  const phases = reduceLanes(reduceLanes(reduceLanes(reduceLanes(places, 8 * period), 4 * period), 2 * period), period);
  const pattern = i8x16.swizzle(v128.load(to - period), phases);
  const wholePeriods = 15 - i32(i8x16.extract_lane_u(phases, 15));
  for (let at = to; at < end; at += wholePeriods) v128.store(at, pattern);
}

export function moveBytes(to: Int, from: Int, count: Int): void {
  memory.copy(to, from, count);
}

export function fillBytes(to: Int, byte: Int, count: Int): void {
  memory.fill(to, u8(byte), count);
}

export const COMPARED_BYTES: Int = 16;

export function countEqual(a: Int, b: Int): Int {
  return ctz<Int>(~i8x16.bitmask(i8x16.eq(v128.load(a), v128.load(b))));
}

export function placesOfByte(address: Int, byte: Int): Int {
  return i8x16.bitmask(i8x16.eq(v128.load(address), i8x16.splat(i8(byte))));
}

// 64-bit numbers

export function addProduct64(cell: Int, from: Int, factorHigh: Int, factorLow: Int): void {
  store<u64>(cell, load<u64>(cell) + load<u64>(from) * join(factorHigh, factorLow));
}

export function rotateAndMultiply64(cell: Int, places: Int, factorHigh: Int, factorLow: Int): void {
  store<u64>(cell, rotl<u64>(load<u64>(cell), toWord(places)) * join(factorHigh, factorLow));
}

// Real numbers

export type Real = f64;

export function infinity(): Real {
  return Infinity;
}

export function toReal(value: Int): Real {
  return f64(value);
}

export function plus(a: Real, b: Real): Real {
  return a + b;
}

export function minus(a: Real, b: Real): Real {
  return a - b;
}

export function realEntry(table: Int, index: Int): Real {
  return load<Real>(table + (index << 3));
}

export function setRealEntry(table: Int, index: Int, value: Real): void {
  store<Real>(table + (index << 3), value);
}

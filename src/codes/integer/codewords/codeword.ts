// What makes a codeword whole-or-nothing. A write knows its length first, so it reserves the room, puts its fields
// and commits. A read takes its fields inside `readWhole`.
import { mustBe } from "../../../bitio/arguments.js";
import { DecodeError } from "../../../bitio/errors.js";
import type { BitReader } from "../../../bitio/readers/reader.js";
import { significantBits } from "../../../bitio/widths.js";
import type { BitWriter } from "../../../bitio/writers/writer.js";
import { checkBitWriter } from "../../code.js";

/** The largest value of any code, 2^53 − 1. */
export const MAX_VALUE = 9007199254740991;

/** floor(log2) of `MAX_VALUE`. */
export const MAX_LOG = 52;

export function floorLog2(value: number): number {
  return significantBits(value) - 1;
}

/** Whether `value` is an integer from 0 to 2^24 − 1, so that int32 arithmetic is safe on it. */
export function isSmall(value: number): boolean {
  return typeof value === "number" && (value & 0xffffff) === value;
}

/** Makes room for `length` bits, or overflows. The `put`s that follow end with `writer.commit()`. */
export function beginCodeword(writer: BitWriter, length: number): boolean {
  if (writer.plainOrder !== 0 && writer.at + length / 8 <= writer.fastEnd) return true;
  checkBitWriter(writer);
  return writer.reserve(length);
}

/** Puts a field of any width into reserved room. On the plain streams `writeBits` is the quicker way. */
export function putField(writer: BitWriter, value: number, width: number): void {
  if (writer.plainOrder === 0 || width > 48) writer.putWide(value, width);
  else writer.writeBits(value, width | 0);
}

/**
 * Calls a slow path. V8 inlines nothing at a call site that has seen several functions, so the fast path beside it
 * stays small enough to be inlined into the user's loop.
 */
export function outOfLine<S, A, B, R>(
  slow: (stream: S, first: A, second: B) => R,
  stream: S,
  first?: A,
  second?: B,
): R {
  return slow(stream, first as A, second as B);
}

/**
 * Runs `readFields`, and goes back if it fails. It may return anything once the reader has overflowed, and says
 * "too large" by a result past `MAX_VALUE`: rounding never brings such a sum or product back into range.
 */
export function readWhole<P>(
  reader: BitReader,
  name: string,
  readFields: (reader: BitReader, parameter: P) => number,
  parameter: P,
): number {
  const start = reader.position;
  let value: number;
  try {
    value = reader.watcher
      ? reader.watcher.list(reader, name, "value", readFields, parameter)
      : readFields(reader, parameter);
  } catch (error) {
    reader.position = start;
    throw error;
  }
  if (!reader.exhausted && Math.abs(value) <= MAX_VALUE) return value;
  reader.position = start;
  if (reader.exhausted) return 0;
  throw outOfRange(reader, `the ${name} codeword stands for a value beyond 2^53 - 1`);
}

/** The error for the codeword that `reader` stands before. */
export function outOfRange(reader: BitReader, message: string): DecodeError {
  return new DecodeError("value-out-of-range", message, reader.bitOffset);
}

export function tooLongToWrite(value: unknown, length: number, maxBits: number): RangeError {
  return new RangeError(`${mustBe("value", `one of at most ${maxBits} bits (maxBits)`, value)}, which takes ${length}`);
}

export function tooLongToRead(maxBits: number, bitOffset: number): DecodeError {
  return new DecodeError("codeword-too-long", `the codeword is longer than ${maxBits} bits (maxBits)`, bitOffset);
}

/** Returns `list` if it is an array, a typed array or the like. */
export function checkList<L extends ArrayLike<unknown>>(name: string, list: L): L {
  if (typeof list === "object" && Number.isInteger(list?.length)) return list;
  throw new TypeError(mustBe(name, "an array or a typed array", list));
}

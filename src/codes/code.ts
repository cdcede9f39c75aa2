import { mustBe } from "../bitio/arguments.js";
import type { BitReader } from "../bitio/readers/reader.js";
import type { BitWriter } from "../bitio/writers/writer.js";

/** Turns a value into fields and back. Anything with these three methods works with every stream and helper. */
export interface Code<T = number> {
  /** Writes `value` whole, or leaves the writer as it was. */
  write(writer: BitWriter, value: T): void;
  /** Reads a value whole, or leaves the reader as it was. */
  read(reader: BitReader): T;
  /** How many bits `write` takes for `value`. */
  bitLength(value: T): number;
}

/** Returns `code` if it has the three methods. */
export function checkCode<T>(code: Code<T>, name: string = "code"): Code<T> {
  if (typeof code?.write === "function" && typeof code.read === "function" && typeof code.bitLength === "function") {
    return code;
  }
  throw new TypeError(mustBe(name, "an object with write, read and bitLength", code));
}

/** Refuses a `BackwardWriter`, off which the fields of a codeword would come in the wrong order. */
export function checkBitWriter(writer: BitWriter): void {
  if (writer.order === undefined) {
    throw new TypeError(mustBe("writer", "a BitWriter (a BackwardWriter takes a codeword through push)", writer));
  }
}

/** Runs `write`, and takes its fields back if one of them fails or overflows. */
export function writeWhole<T>(writer: BitWriter, write: (writer: BitWriter, value: T) => void, value: T): void {
  checkBitWriter(writer);
  const start = writer.bitPosition;
  try {
    write(writer, value);
  } catch (error) {
    writer.undo(start);
    throw error;
  }
  if (writer.overflowed) writer.undo(start);
}

/** Runs `read`, and goes back to where it began if one of its fields fails or overflows. */
export function readWhole<T>(reader: BitReader, read: (reader: BitReader) => T): T {
  const start = reader.bitPosition;
  try {
    const value = read(reader);
    if (reader.overflowed) reader.undo(start);
    return value;
  } catch (error) {
    reader.undo(start);
    throw error;
  }
}

/** Makes a code of several fields all-or-nothing: if one fails or overflows, those before it are taken back. */
export function atomic<T>(code: Code<T>): Code<T> {
  const write = code.write.bind(code);
  const read = code.read.bind(code);
  return {
    write: (writer, value) => writeWhole(writer, write, value),
    read: (reader) => readWhole(reader, read),
    bitLength: (value) => code.bitLength(value),
  };
}

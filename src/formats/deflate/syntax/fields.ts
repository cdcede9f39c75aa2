import { mustBe } from "../../../bitio/arguments.js";
import { DecodeError } from "../../../bitio/errors.js";
import type { LsbReader } from "../../../bitio/readers/lsb-reader.js";
import type { Trace } from "../../../bitio/trace.js";
import type { LsbWriter } from "../../../bitio/writers/lsb-writer.js";
import { type Steps, truncated } from "../../codec/steps.js";

/** Reads a field that is known to be there. */
export function takeField(reader: LsbReader, name: string, width: number, trace: Trace | undefined): number {
  const value = reader.readBits(width);
  trace?.field(name, reader.bitOffset - width, width, value);
  return value;
}

/** Waits for a field, and reads it. */
export function* readField(reader: LsbReader, name: string, width: number, trace: Trace | undefined): Steps<number> {
  while (reader.bitsLeft < width) yield name;
  return takeField(reader, name, width, trace);
}

/** The one wording for a field with a value that it may not have. */
export function badField(code: string, name: string, found: unknown, allowed: unknown, bitOffset: number): DecodeError {
  return new DecodeError(code, `${name} is ${found}, but must be ${allowed}`, bitOffset);
}

export function hex(value: number, digits: number = 2): string {
  return `0x${(value >>> 0).toString(16).padStart(digits, "0")}`;
}

/** Runs a grammar on a reader that has all the input there is. A failure leaves the reader where it was. */
export function readWhole<T>(reader: LsbReader, grammar: (reader: LsbReader) => Steps<T>): T {
  if (reader?.order !== "lsb") throw new TypeError(mustBe("reader", "an LsbReader", reader));
  const start = reader.bitPosition;
  try {
    const step = grammar(reader).next();
    if (step.done) return step.value;
    throw truncated(step.value as string, reader.bitOffset);
  } catch (error) {
    reader.undo(start);
    throw error;
  }
}

/** Checks the two arguments that every header writer has. */
export function checkHeaderWrite(writer: LsbWriter, header: object): void {
  if (writer?.order !== "lsb") throw new TypeError(mustBe("writer", "an LsbWriter", writer));
  if (typeof header !== "object" || header === null) throw new TypeError(mustBe("header", "an object", header));
}

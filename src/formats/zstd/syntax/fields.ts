import { mustBe } from "../../../bitio/arguments.js";
import { DecodeError } from "../../../bitio/errors.js";
import type { LsbReader } from "../../../bitio/readers/lsb-reader.js";
import type { Trace } from "../../../bitio/trace.js";
import type { LsbWriter } from "../../../bitio/writers/lsb-writer.js";

/**
 * Reads a header's fields by name, low bit first, so that errors and the inspector can name them too. The header
 * grammars use it in place of an `LsbReader`, which would be a quarter of the bundled decoder.
 */
export class FieldReader {
  declare readonly bytes: Uint8Array;
  /** In bits, as is `end`. */
  declare position: number;
  declare readonly end: number;
  declare readonly trace: Trace | undefined;
  #lastName = "";
  #lastPosition = 0;

  constructor(bytes: Uint8Array, position: number, end: number, trace?: Trace) {
    this.bytes = bytes;
    this.position = position;
    this.end = end;
    this.trace = trace;
  }

  /** Passes over a field, and returns the index of its first byte. */
  skip(name: string, width: number): number {
    const { position } = this;
    this.#lastName = name;
    this.#lastPosition = position;
    const left = this.end - position;
    if (width > left) throw new DecodeError("truncated", `${name} needs ${width} bits, but ${left} are left`, position);
    this.position += width;
    return Math.floor(position / 8);
  }

  /** Reads a field, exactly up to 2^53. A value above `max` is refused under `code`. */
  read(name: string, width: number, max: number = Infinity, code: string = "reserved-bits"): number {
    const { position } = this;
    let at = this.skip(name, width);
    let value = 0;
    for (let left = width, shift = position & 7, scale = 1; left > 0; shift = 0) {
      const count = Math.min(left, 8 - shift);
      value += ((this.bytes[at++] >> shift) & ((1 << count) - 1)) * scale;
      scale *= 1 << count;
      left -= count;
    }
    this.trace?.field(name, position, width, value);
    if (value > max) throw this.fault(code, value, max ? `at most ${max}` : "0");
    return value;
  }

  /** The error for the field that was read last. */
  fault(code: string, found: number | string, allowed: string): DecodeError {
    return new DecodeError(code, `${this.#lastName} is ${found}, but must be ${allowed}`, this.#lastPosition);
  }
}

/** Runs a grammar where `reader` stands. The reader moves only if it succeeds. */
export function readHeader<T>(reader: LsbReader, grammar: (fields: FieldReader) => T): T {
  if (reader?.order !== "lsb") throw new TypeError(mustBe("reader", "an LsbReader", reader));
  const start = reader.bitPosition;
  const fields = new FieldReader(reader.bytes, start, reader.overflowed ? start : reader.end);
  const header = grammar(fields);
  reader.skip(fields.position - start);
  return header;
}

/** The longest header is a frame's. */
const MAX_HEADER_SIZE = 18;

/** Writes what `put` stores, whole or not at all. */
export function writeHeader(writer: LsbWriter, put: (bytes: Uint8Array) => number): void {
  if (writer?.order !== "lsb") throw new TypeError(mustBe("writer", "an LsbWriter", writer));
  const bytes = new Uint8Array(MAX_HEADER_SIZE);
  writer.writeBytes(bytes.subarray(0, put(bytes)));
}

/** Returns `header` if it is an object. */
export function checkHeader<T>(header: T): T {
  if (typeof header === "object" && header !== null) return header;
  throw new TypeError(mustBe("header", "an object", header));
}

/** Stores `value` in `size` bytes, low byte first, and returns their end. */
export function putLittleEndian(bytes: Uint8Array, at: number, value: number, size: number): number {
  for (let index = 0, rest = value; index < size; index++, rest = Math.floor(rest / 256)) bytes[at + index] = rest;
  return at + size;
}

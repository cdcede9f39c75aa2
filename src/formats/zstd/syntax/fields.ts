import { mustBe } from "../../../bitio/arguments.js";
import { DecodeError } from "../../../bitio/errors.js";
import { LsbReader } from "../../../bitio/readers/lsb-reader.js";
import type { Trace } from "../../../bitio/trace.js";
import type { LsbWriter } from "../../../bitio/writers/lsb-writer.js";

/** Reads a header's fields by name, so that errors and the inspector can name them too. */
export class FieldReader {
  declare readonly reader: LsbReader;
  declare readonly trace: Trace | undefined;
  #lastName = "";
  #lastOffset = 0;

  constructor(reader: LsbReader, trace?: Trace) {
    this.reader = reader;
    this.trace = trace;
  }

  get bytes(): Uint8Array {
    return this.reader.bytes;
  }

  /** A bit of `bytes`, as is `end`. */
  get position(): number {
    return this.reader.position;
  }

  set position(position: number) {
    const { reader } = this;
    reader.seek(reader.bitPosition + position - reader.position);
  }

  get end(): number {
    return this.reader.end;
  }

  /** Passes over a field, and returns the index of its first byte. */
  skip(name: string, width: number): number {
    const start = Math.floor(this.position / 8);
    this.#expect(name, width);
    this.reader.skip(width);
    return start;
  }

  /** Reads a field, exactly up to 2^53. A value above `max` is refused under `code`. */
  read(name: string, width: number, max: number = Infinity, code: string = "reserved-bits"): number {
    const { reader } = this;
    this.#expect(name, width);
    const value = width > 32 ? reader.readBits(32) + reader.readBits(width - 32) * 2 ** 32 : reader.readBits(width);
    this.trace?.field(name, this.#lastOffset, width, value);
    if (value > max) throw this.fault(code, value, max ? `at most ${max}` : "0");
    return value;
  }

  /** The error for the field that was read last. */
  fault(code: string, found: number | string, allowed: string): DecodeError {
    return new DecodeError(code, `${this.#lastName} is ${found}, but must be ${allowed}`, this.#lastOffset);
  }

  #expect(name: string, width: number): void {
    const { bitOffset, bitsLeft, overflowed } = this.reader;
    const left = overflowed ? 0 : bitsLeft;
    if (width > left)
      throw new DecodeError("truncated", `${name} needs ${width} bits, but ${left} are left`, bitOffset);
    this.#lastName = name;
    this.#lastOffset = bitOffset;
  }
}

/** The fields from the bit `start` of `bytes` to the bit `end`. */
export function fieldsIn(bytes: Uint8Array, start: number, end: number, trace?: Trace): FieldReader {
  const reader = new LsbReader(bytes, { bitLength: end });
  reader.seek(start);
  return new FieldReader(reader, trace);
}

/** Runs a grammar where `reader` stands. The reader moves only if it succeeds. */
export function readHeader<T>(reader: LsbReader, grammar: (fields: FieldReader) => T): T {
  if (reader?.order !== "lsb") throw new TypeError(mustBe("reader", "an LsbReader", reader));
  const start = reader.bitPosition;
  try {
    return grammar(new FieldReader(reader));
  } catch (error) {
    reader.undo(start);
    throw error;
  }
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

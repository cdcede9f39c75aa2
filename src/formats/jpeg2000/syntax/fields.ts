import { DecodeError } from "../../../bitio/errors.js";
import type { MsbReader } from "../../../bitio/readers/msb-reader.js";
import type { Trace } from "../../../bitio/trace.js";

/** How much of a long text a trace is shown. */
const MAX_TEXT_SHOWN = 200;

export function byteCount(count: number): string {
  return count === 1 ? "1 byte" : `${count} bytes`;
}

/** A number that was read, under its name in the standard. */
export interface Reading {
  name: string;
  value: number;
  bitOffset: number;
}

/** A marker segment or a box, as it was read. */
export interface Unit {
  /** The marker's mnemonic or its code in hex, or the box's type. */
  name: string;
  /** Of the marker, or of LBox. */
  bitOffset: number;
  /** What follows the length, or the box's header. */
  contents: Uint8Array;
  /** Of `contents`, in bytes. */
  contentsOffset: number;
  readings: Reading[];
}

/** More than any marker segment or valid box has. */
const MAX_READINGS = 0x40000;

/** Gives names to what an `MsbReader` reads, and holds it to the lengths that boxes and marker segments declare. */
export class Fields {
  /** Where the innermost box, tile-part or segment says that it ends. The input may end sooner. */
  end = Infinity;
  /** The length field that set `end`. */
  endField = "";
  /** Where the last field starts, in bits. */
  lastField = 0;
  private readonly inputEnd: number;
  private readings: Reading[] | undefined = undefined;

  /** `reader` stands between two bytes, and all offsets and lengths here count bytes. */
  constructor(
    readonly reader: MsbReader,
    readonly trace?: Trace,
  ) {
    this.inputEnd = reader.bytePosition + Math.floor(reader.bitsLeft / 8);
  }

  get offset(): number {
    return this.reader.bytePosition;
  }

  /** How many bytes are both declared and present. */
  get available(): number {
    return Math.min(this.end, this.inputEnd) - this.offset;
  }

  /** A view of the next `count` bytes. */
  ahead(count: number = this.available): Uint8Array {
    const start = this.reader.position / 8;
    return this.reader.bytes.subarray(start, start + count);
  }

  /** Reads an unsigned field of 8, 16, 24 or 32 bits. */
  read(name: string, width: number, min: number = 0, max: number = 0xffffffff): number {
    const value = this.peek(name, width);
    this.skip(name, width >> 3, value);
    if (value >= min && value <= max) return value;
    throw this.fault(
      "value-out-of-range",
      `${name} must be ${min === max ? min : `from ${min} to ${max}`}, got ${value}`,
    );
  }

  peek(name: string, width: number): number {
    this.need(name, width >> 3);
    return this.reader.peekBits(width);
  }

  /** Reads `count` bytes as Latin-1, of which it returns no more than the start. */
  readText(name: string, count: number): string {
    this.need(name, count);
    const text = String.fromCharCode(...this.ahead(Math.min(count, MAX_TEXT_SHOWN)));
    this.skip(name, count, count > MAX_TEXT_SHOWN ? `${text}…` : text);
    return text;
  }

  /** Passes over `count` bytes as one field. */
  skip(name: string, count: number, value?: number | string, meaning?: string): void {
    this.need(name, count);
    this.lastField = this.offset * 8;
    if (count > 0) this.trace?.field(name, this.lastField, count * 8, value, meaning);
    if (this.readings && typeof value === "number" && this.readings.length < MAX_READINGS) {
      this.readings.push({ name, value, bitOffset: this.lastField });
    }
    this.reader.skip(count * 8);
  }

  skipRest(name: string): void {
    this.skip(name, this.end - this.offset);
  }

  startsWith(marker: number): boolean {
    return this.available >= 2 && this.reader.peekBits(16) === marker;
  }

  /** Runs `read`, which must use up the bytes to `end`. That is given by the length field `name`, at `bitOffset`. */
  within<T>(name: string, bitOffset: number, end: number, read: () => T): T {
    const { end: outerEnd, endField } = this;
    if (end > outerEnd) {
      const message = `${name} reaches ${byteCount(end - outerEnd)} past the end that the enclosing ${endField} sets`;
      throw new DecodeError("length-mismatch", message, bitOffset);
    }
    this.end = end;
    this.endField = name;
    try {
      const result = read();
      if (this.offset === end) return result;
      this.need(`what ${name} declares`, end - this.offset);
      const message = `${name} declares ${byteCount(end - this.offset)} more than its contents take`;
      throw new DecodeError("length-mismatch", message, bitOffset);
    } finally {
      this.end = outerEnd;
      this.endField = endField;
    }
  }

  /** Runs `read` on the contents of the marker segment or box that starts at `start`, and keeps what it reads. */
  record(name: string, start: number, read: () => void): Unit {
    const unit = { name, bitOffset: start * 8, contents: this.ahead(), contentsOffset: this.offset, readings: [] };
    this.readings = unit.readings;
    read();
    // Whatever holds other units has no more fields of its own.
    this.readings = undefined;
    return unit;
  }

  need(name: string, count: number): void {
    if (count > this.available)
      throw this.shortage(`${name} needs ${byteCount(count)}`, this.offset + count, this.offset * 8);
  }

  /** For something that would reach to `end`, which either its container or the input does not. */
  shortage(what: string, end: number, bitOffset: number): DecodeError {
    return end > this.end && this.end <= this.inputEnd
      ? new DecodeError("length-mismatch", `${what}, but ${this.endField} leaves ${this.available}`, bitOffset)
      : new DecodeError("truncated", `the input ends: ${what}, ${this.available} left`, bitOffset);
  }

  /** An error at the last field. */
  fault(code: string, message: string): DecodeError {
    return new DecodeError(code, message, this.lastField);
  }

  /** An error at the last field, which asks for `feature`. */
  unsupported(feature: string): DecodeError {
    return this.fault("unsupported", `${feature} is not supported: only JPEG 2000 Part 1 is`);
  }
}

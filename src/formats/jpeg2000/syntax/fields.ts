import { DecodeError } from "../../../bitio/errors.js";
import type { Trace } from "../../../bitio/trace.js";

/** How much of a long text a trace is shown. */
const MAX_TEXT_SHOWN = 200;

export function byteCount(count: number): string {
  return count === 1 ? "1 byte" : `${count} bytes`;
}

/** Reads the named, byte-aligned, big-endian fields of boxes and marker segments, inside their declared lengths. */
export class FieldReader {
  /** In bytes. */
  offset = 0;
  /** Where the innermost box, tile-part or segment says that it ends. The input may end sooner. */
  end = Infinity;
  /** The length field that set `end`. */
  endField = "";
  /** Where the last field starts, in bits. */
  lastField = 0;

  constructor(
    readonly bytes: Uint8Array,
    readonly trace?: Trace,
  ) {}

  /** How many bytes are both declared and present. */
  get available(): number {
    return Math.min(this.end, this.bytes.length) - this.offset;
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
    let value = 0;
    for (let index = 0; index < width >> 3; index++) value = value * 256 + this.bytes[this.offset + index];
    return value;
  }

  /** Reads `count` bytes as Latin-1, of which it returns no more than the start. */
  readText(name: string, count: number): string {
    this.need(name, count);
    let text = "";
    for (let index = 0; index < Math.min(count, MAX_TEXT_SHOWN); index++) {
      text += String.fromCharCode(this.bytes[this.offset + index]);
    }
    this.skip(name, count, count > MAX_TEXT_SHOWN ? `${text}…` : text);
    return text;
  }

  /** Passes over `count` bytes as one field. */
  skip(name: string, count: number, value?: number | string, meaning?: string): void {
    this.need(name, count);
    this.lastField = this.offset * 8;
    if (count > 0) this.trace?.field(name, this.lastField, count * 8, value, meaning);
    this.offset += count;
  }

  skipRest(name: string): void {
    this.skip(name, this.end - this.offset);
  }

  startsWith(marker: number): boolean {
    return this.available >= 2 && this.bytes[this.offset] * 256 + this.bytes[this.offset + 1] === marker;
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
    const result = read();
    if (this.offset < end) {
      this.need(`what ${name} declares`, end - this.offset);
      const message = `${name} declares ${byteCount(end - this.offset)} more than its contents take`;
      throw new DecodeError("length-mismatch", message, bitOffset);
    }
    this.end = outerEnd;
    this.endField = endField;
    return result;
  }

  need(name: string, count: number): void {
    if (count > this.available)
      throw this.shortage(`${name} needs ${byteCount(count)}`, this.offset + count, this.offset * 8);
  }

  /** For something that would reach to `end`, which either its container or the input does not. */
  shortage(what: string, end: number, bitOffset: number): DecodeError {
    return end > this.end && this.end <= this.bytes.length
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

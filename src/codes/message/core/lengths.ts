import { checkInteger } from "../../../bitio/arguments.js";
import { DecodeError } from "../../../bitio/errors.js";
import type { BitReader } from "../../../bitio/readers/reader.js";
import { significantBits } from "../../../bitio/widths.js";
import type { BitWriter } from "../../../bitio/writers/writer.js";
import type { Code } from "../../code.js";
import { within } from "../../paths.js";
import { offsetBefore, refuse } from "./faults.js";
import { adopt } from "./message-code.js";

/** The longest array that JavaScript has. */
export const MAX_LENGTH = 2 ** 32 - 1;

/** How the length of an array or of some bytes is stored. Both directions hold it to its limit. */
export interface Length {
  put(writer: BitWriter, length: number): void;
  take(reader: BitReader): number;
}

export function checkLength(length: number, max: number, unit: string): void {
  if (length > max) throw new RangeError(`value must have at most ${max} ${unit}, got ${length}`);
}

export function tooLong(max: number, unit: string, found: number | string, bitOffset: number): DecodeError {
  return new DecodeError("length-limit", `value must have at most ${max} ${unit}, got ${found}`, bitOffset);
}

/** A length that both sides know. */
export function fixedLength(name: string, fixed: number, unit: string): Length {
  checkInteger(name, fixed, 0, MAX_LENGTH);
  return {
    put(_writer, length) {
      if (length !== fixed) throw new RangeError(`value must have exactly ${fixed} ${unit}, got ${length}`);
    },
    take: () => fixed,
  };
}

/** A length in `lengthCode`, or else in the least bits that hold `max`. */
export function lengthPrefix(name: string, max: number, unit: string, lengthCode?: Code<number>): Length {
  const width = significantBits(checkInteger(name, max, 0, MAX_LENGTH));
  const code = lengthCode === undefined ? undefined : adopt("lengthCode", lengthCode);

  function refuseLength(reader: BitReader, length: number, bits: number): void {
    refuse(reader, tooLong(max, unit, length, offsetBefore(reader, bits)));
  }

  function take(reader: BitReader): number {
    const start = reader.position;
    const length = code ? code.take(reader) : reader.readBits(width);
    if (length >>> 0 !== length || length > max) refuseLength(reader, length, reader.position - start);
    return reader.overflowed ? 0 : length;
  }

  return {
    put(writer, length) {
      checkLength(length, max, unit);
      try {
        if (code) code.put(writer, length);
        else writer.writeBits(length, width);
      } catch (error) {
        throw within(error, "length");
      }
    },
    take: (reader) =>
      reader.watcher === undefined ? take(reader) : reader.watcher.list(reader, "length", "part", take),
  };
}

/** Refuses options that name two ways of storing a length. */
export function checkAlone(name: string, options: object, others: readonly string[]): void {
  const other = others.find((key) => (options as Record<string, unknown>)[key] !== undefined);
  if (other) throw new TypeError(`options must not have both ${name} and ${other}`);
}

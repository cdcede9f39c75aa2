// What the rules say about marker segments and boxes, in the standard's names for their fields.
import { DecodeError } from "../../../bitio/errors.js";
import type { Trace } from "../../../bitio/trace.js";
import type { Reading, Unit } from "../../../formats/jpeg2000/syntax/fields.js";

export type Warn = Trace["warn"];

/** Each reading of a field that repeats. */
export function fieldsOf(unit: Unit, name: string): Reading[] {
  return unit.readings.filter((reading) => reading.name === name);
}

/** A field that the unit's grammar always has. */
export function fieldOf(unit: Unit, name: string): Reading {
  return fieldsOf(unit, name)[0];
}

/** The entries of a list, each with the fields `names`, of which there are two or more. */
export function recordsOf(unit: Unit, ...names: string[]): Reading[][] {
  const columns = names.map((name) => fieldsOf(unit, name));
  return columns[columns.length - 1].map((_, row) => columns.map((column) => column[row]));
}

/** A rule is broken at a field or unit. */
export function fault(code: string, message: string, at: { bitOffset: number }): DecodeError {
  return new DecodeError(code, message, at.bitOffset);
}

export function requireRange(field: Reading, min: number, max: number, reason: string = ""): void {
  if (field.value >= min && field.value <= max) return;
  const allowed = min === max ? min : `from ${min} to ${max}`;
  throw fault("value-out-of-range", `${field.name} must be ${allowed}${reason}, got ${field.value}`, field);
}

/** A type or signature of four letters. */
export function lettersAt(bytes: Uint8Array, start: number): string {
  return String.fromCharCode(...bytes.subarray(start, start + 4));
}

/** Orders a header's TLM, PLM, PLT, PPM or PPT segments, each of which starts with its place in their series. */
export function byIndex(left: Unit, right: Unit): number {
  return left.contents[0] - right.contents[0];
}

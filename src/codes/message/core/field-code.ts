import { badNumber } from "../../../bitio/arguments.js";
import type { BitReader } from "../../../bitio/readers/reader.js";
import type { BitWriter } from "../../../bitio/writers/writer.js";
import { MessageCode } from "./message-code.js";
import { putField, stash } from "./wide-fields.js";

/** A value that is one field of up to 53 bits. */
export interface FieldParts<T> {
  width: number;
  /** The field, negative for two's complement, or NaN if the value does not fit. Small, so that it is inlined. */
  fieldOf(value: unknown): number;
  /** What a field stands for. */
  standsFor(field: number): T;
  take(reader: BitReader): T;
}

/** NaN, for a `fieldOf` to give. V8 leaves out a call that was never made, where a constant makes it box large fields. */
export function noField(): number {
  return Number.NaN;
}

export interface NumberParts extends FieldParts<number> {
  /** Completes "value must be…". */
  allowed: string;
  /** `fieldOf` on `stash`. Each kind spells it out, as a call that all kinds shared would box the number. */
  convertStashed(): void;
  min?: number;
  max?: number;
}

function fieldCode<T>(
  parts: FieldParts<T>,
  put: (writer: BitWriter, value: T) => void,
  putStashed?: (writer: BitWriter) => void,
): MessageCode<T> {
  const { fieldOf, standsFor, take } = parts;
  return new MessageCode<T>({
    put,
    putStashed,
    take,
    scalar: parts,
    same: (value, baseline) => fieldOf(value) === fieldOf(baseline),
    // Adding 0 turns −0 into 0, as storing it does.
    copy: (baseline) => standsFor(fieldOf(baseline) + 0),
  });
}

function misfit({ allowed, min, max = 0 }: NumberParts, value: number): Error {
  const error = badNumber("value", allowed, value);
  // JavaScript's 32-bit operators make a field with its top bit set negative.
  if (min === 0 && value < 0 && (value | 0) === value && value >>> 0 <= max)
    error.message += " (`>>> 0` makes an int32 unsigned)";
  return error;
}

/** The code of a number that is one field. */
export function numberCode(parts: NumberParts): MessageCode<number> {
  const { width, allowed, convertStashed } = parts;
  function putStashed(writer: BitWriter): void {
    const value = stash[0];
    convertStashed();
    if (Number.isNaN(stash[0])) throw misfit(parts, value);
    putField(writer, width);
  }
  return fieldCode(parts, numberPut(allowed, putStashed), putStashed);
}

/** The `put` of a code that takes numbers alone. */
export function numberPut(
  allowed: string,
  putStashed: (writer: BitWriter) => void,
): (writer: BitWriter, value: number) => void {
  return (writer, value) => {
    if (typeof value !== "number") throw badNumber("value", allowed, value);
    stash[0] = value;
    putStashed(writer);
  };
}

/** The code of one of a few values. `fault` is the error for any other. */
export function choiceCode<T>(parts: FieldParts<T>, fault: (value: unknown) => Error): MessageCode<T> {
  const { width, fieldOf } = parts;
  return fieldCode(parts, (writer, value) => {
    const field = fieldOf(value);
    if (Number.isNaN(field)) throw fault(value);
    writer.writeBits(field, width);
  });
}

import { mustBe } from "../../../bitio/arguments.js";
import { DecodeError } from "../../../bitio/errors.js";
import type { BitReader } from "../../../bitio/readers/reader.js";

/** Throws `error`, unless the reader has flagged an overflow: its zeros are not the input's fault. */
export function refuse(reader: BitReader, error: DecodeError): void {
  if (!reader.overflowed) throw error;
}

/** The `bitOffset` at which `reader` stood `bits` ago. */
export function offsetBefore(reader: BitReader, bits: number): number {
  const end = reader.position;
  reader.position = Math.max(reader.start, end - bits);
  const offset = reader.bitOffset;
  reader.position = end;
  return offset;
}

/** Refuses the field of `bits` bits just read, which held `found`. */
export function refuseValue(reader: BitReader, bits: number, allowed: string, found: unknown): void {
  refuse(reader, new DecodeError("value-out-of-range", mustBe("value", allowed, found), offsetBefore(reader, bits)));
}

/** The error for a user's function that threw on what was read. */
export function failedOn(code: string, what: string, cause: unknown, bitOffset: number): DecodeError {
  const error = new DecodeError(
    code,
    `value ${what}: ${cause instanceof Error ? cause.message : String(cause)}`,
    bitOffset,
  );
  error.cause = cause;
  return error;
}

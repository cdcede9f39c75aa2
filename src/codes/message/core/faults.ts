import { mustBe } from "../../../bitio/arguments.js";
import { DecodeError } from "../../../bitio/errors.js";
import type { BitReader } from "../../../bitio/readers/reader.js";
import type { Key } from "./members.js";

/** The path and the first wording of each error that `within` made. */
const located = /* @__PURE__ */ new WeakMap<object, { path: string; cause: Error }>();

/** `error` as seen from one level further out: "value must be…" becomes "health must be…", then "[3].health…". */
export function within(error: unknown, key: Key): unknown {
  const isOurs =
    error instanceof Error && [RangeError, TypeError, DecodeError].some((kind) => error.constructor === kind);
  if (!isOurs) return error;
  const { path: inner, cause } = located.get(error) ?? { path: "", cause: error };
  const path = (typeof key === "number" ? `[${key}]` : `.${key}`) + inner;
  const subject = path.startsWith(".") ? path.slice(1) : `value${path}`;
  const message = /^value\b/.test(cause.message) ? subject + cause.message.slice(5) : `${subject}: ${cause.message}`;
  const outer =
    error instanceof DecodeError
      ? new DecodeError(error.code, message, error.bitOffset)
      : new (error instanceof RangeError ? RangeError : TypeError)(message);
  if (cause.cause !== undefined) outer.cause = cause.cause;
  located.set(outer, { path, cause });
  return outer;
}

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

export function checkFunction(name: string, value: unknown): void {
  if (typeof value !== "function") throw new TypeError(mustBe(name, "a function", value));
}

// Errors that name the path to their field, such as `players[3].health`.
import { DecodeError } from "../bitio/errors.js";
import type { Code } from "./code.js";

/** A member's name, or an element's index. */
export type Key = string | number;

/** Of a longer path, as recursion makes, the middle is left out. */
const MAX_PATH_LENGTH = 200;

/** The path of each error that `within` made, and the error that was first thrown. */
const located = /* @__PURE__ */ new WeakMap<object, { path: string; first: Error }>();

/** What `named` was given for each code that it made, so that a message can use the code itself. */
export const namings: WeakMap<object, { name: string; code: Code<unknown> }> = /* @__PURE__ */ new WeakMap();

/** `path` as seen from one level further out. It starts with `.` or `[`. */
export function prependKey(key: Key, path: string): string {
  const whole = (typeof key === "number" ? `[${key}]` : `.${key}`) + path;
  if (whole.length <= MAX_PATH_LENGTH) return whole;
  return `${whole.slice(0, MAX_PATH_LENGTH / 2)}…${whole.slice(1 - MAX_PATH_LENGTH / 2)}`;
}

/** Whether `error` already names its path. */
export function hasPath(error: unknown): boolean {
  return located.has(error as object);
}

/** Whether `error` is the engine's, for calls that nest too deeply. No standard gives it a class. */
export function isStackOverflow(error: unknown): boolean {
  if (!(error instanceof Error)) return false;
  return error.message.startsWith("Maximum call stack size exceeded") || error.message === "too much recursion";
}

/**
 * `error` as seen from one level further out: "value must be…" becomes "health must be…", then "[3].health…".
 * Its `cause` is what was first thrown, which may be the user's own error.
 */
export function within(error: unknown, key: Key): unknown {
  const isOurs =
    error instanceof Error && [RangeError, TypeError, DecodeError].some((kind) => error.constructor === kind);
  if (!isOurs || isStackOverflow(error)) return error;
  const { path: inner, first } = located.get(error) ?? { path: "", first: error };
  const path = prependKey(key, inner);
  const subject = path.startsWith(".") ? path.slice(1) : `value${path}`;
  const message = /^value(?! \d)\b/.test(first.message)
    ? subject + first.message.slice(5)
    : `${subject}: ${first.message}`;
  const outer =
    error instanceof DecodeError
      ? new DecodeError(error.code, message, error.bitOffset)
      : new (error instanceof RangeError ? RangeError : TypeError)(message);
  // A DecodeError with a cause only stands for what a user's function threw.
  const cause = first instanceof DecodeError && "cause" in first ? first.cause : first;
  located.set(outer, { path, first });
  Object.assign(outer, error);
  return Object.defineProperty(outer, "cause", { value: cause, enumerable: false, writable: true, configurable: true });
}

import { DecodeError } from "../../bitio/errors.js";

/**
 * Decoding that can stop and go on, so that it reads as straight-line code however the input is cut. It yields the
 * name of a field when it lacks the input for it, and nothing when it has output to hand over.
 */
export type Steps<T = void> = Generator<string | undefined, T, void>;

export function truncated(field: string, bitOffset: number): DecodeError {
  return new DecodeError("truncated", `the input ends before the end of ${field}`, bitOffset);
}

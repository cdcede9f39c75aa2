import type { Code } from "../../code.js";

/** A code that `writeAll` and `readAll` can run in their tight loops: a unary prefix and a field. */
export interface TightForm {
  /** The code described. A copy made by spreading may have other methods, and must not be taken for it. */
  owner(): Code;
  /** Exp-Golomb if true, else Rice. */
  exponential: boolean;
  /** Below 24. */
  k: number;
  /** −1 if the prefix is a run of ones, else 0. */
  flip: number;
  /** Taken from a value first. */
  offset: number;
  /** Which of ±1 comes first when signs are then folded in; 0 for an unsigned code. */
  firstSign: number;
}

/** What the adapters and the bulk functions know of the library's own codes. */
export interface KnownCode extends Code {
  /** The least value, where that is not 0. */
  least?: number;
  tight?: TightForm;
}

export function tightFormOf(code: Code<unknown>): TightForm | undefined {
  const { tight } = code as KnownCode;
  return tight?.owner?.() === code ? tight : undefined;
}

export function leastOf(code: Code<unknown>): number {
  return (code as KnownCode).least ?? 0;
}

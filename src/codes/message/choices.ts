import { mustBe } from "../../bitio/arguments.js";
import type { BitReader } from "../../bitio/reader.js";
import { significantBits } from "../../bitio/widths.js";
import type { Code } from "../code.js";
import { refuseValue } from "./faults.js";
import { scalarCode } from "./message-code.js";
import { Kind } from "./scalar.js";

/** One bit: 1 for `true`. */
export const bool: Code<boolean> = /* @__PURE__ */ scalarCode({
  kind: Kind.BOOLEAN,
  allowed: "true or false",
  width: 1,
  take: (reader) => reader.readBits(1) === 1,
});

/** How many of the choices an error lists. */
const SHOWN = 8;

/**
 * One of `values`, stored as its index in the least bits.
 *
 * @example
 * enumeration(["idle", "walk", "run"]); // 2 bits; Code<"idle" | "walk" | "run">
 */
export function enumeration<const T extends string | number | bigint | boolean | null>(values: readonly T[]): Code<T> {
  if (!Array.isArray(values)) throw new TypeError(mustBe("values", "an array", values));
  const choices: T[] = [...values];
  const shown = choices
    .slice(0, SHOWN)
    .map((value) => (typeof value === "string" ? JSON.stringify(value) : `${value}`));
  const list = shown.join(", ") + (choices.length > SHOWN ? ", …" : "");
  if (choices.length === 0 || new Set(choices).size < choices.length || choices.some(Number.isNaN)) {
    throw new RangeError(`values must be one or more, all different and none NaN, got [${list}]`);
  }
  const width = significantBits(choices.length - 1);
  const take = (reader: BitReader): T => {
    const index = reader.readBits(width);
    if (index >= choices.length) refuseValue(reader, width, `an index below ${choices.length}`, index);
    return choices[index];
  };
  return scalarCode({ kind: Kind.CHOICE, allowed: `one of ${list}`, width, choices, take });
}

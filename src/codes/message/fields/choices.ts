import { mustBe } from "../../../bitio/arguments.js";
import type { BitReader } from "../../../bitio/readers/reader.js";
import { significantBits } from "../../../bitio/widths.js";
import type { Code } from "../../code.js";
import { refuseValue } from "../core/faults.js";
import { choiceCode } from "../core/field-code.js";

/** One bit: 1 for `true`. */
export const bool: Code<boolean> = /* @__PURE__ */ choiceCode(
  {
    width: 1,
    fieldOf: (value) => (typeof value === "boolean" ? +(value === true) : Number.NaN),
    standsFor: (field) => field === 1,
    take: (reader) => reader.readBits(1) === 1,
  },
  (value) => new TypeError(mustBe("value", "true or false", value)),
);

/** How many choices an error lists, and up to how many a scan is quicker than a `Map`. */
const FEW = 8;

/**
 * One of `values`, stored as its index in the least bits.
 *
 * @example
 * enumeration(["idle", "walk", "run"]); // 2 bits; Code<"idle" | "walk" | "run">
 */
export function enumeration<const T extends string | number | bigint | boolean | null>(values: readonly T[]): Code<T> {
  if (!Array.isArray(values)) throw new TypeError(mustBe("values", "an array", values));
  const choices: T[] = [...values];
  const shown = choices.slice(0, FEW).map((value) => (typeof value === "string" ? JSON.stringify(value) : `${value}`));
  const list = shown.join(", ") + (choices.length > FEW ? ", …" : "");
  const indexes = new Map<unknown, number>(choices.map((choice, index) => [choice, index]));
  if (choices.length === 0 || indexes.size < choices.length || choices.some(Number.isNaN)) {
    throw new RangeError(`values must be one or more, all different and none NaN, got [${list}]`);
  }
  const width = significantBits(choices.length - 1);
  const take = (reader: BitReader): T => {
    const index = reader.readBits(width);
    if (index >= choices.length) refuseValue(reader, width, `an index below ${choices.length}`, index);
    return choices[index];
  };
  const scan = (value: unknown): number => {
    for (let index = 0; index < choices.length; index++) if (choices[index] === value) return index;
    return Number.NaN;
  };
  const fieldOf = choices.length <= FEW ? scan : (value: unknown): number => indexes.get(value) ?? Number.NaN;
  const fault = (value: unknown): Error => new RangeError(mustBe("value", `one of ${list}`, value));
  return choiceCode({ width, fieldOf, standsFor: (index) => choices[index], take }, fault);
}

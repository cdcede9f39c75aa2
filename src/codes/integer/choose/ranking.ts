import { checkInteger, classOf, mustBe } from "../../../bitio/arguments.js";
import { type Code, checkCode } from "../../code.js";
import { offset, zigzag } from "../adapters.js";
import { checkList, floorLog2, MAX_VALUE } from "../codewords/codeword.js";
import { leastOf } from "../codewords/traits.js";
import { eliasDelta } from "../elias-delta.js";
import { eliasGamma } from "../elias-gamma.js";
import { eliasOmega } from "../elias-omega.js";
import { expGolomb } from "../exp-golomb.js";
import { fibonacci } from "../fibonacci.js";
import { golomb } from "../golomb.js";
import { leb128, signedLeb128 } from "../leb128.js";
import { rice } from "../rice.js";
import { signedExpGolomb } from "../signed-exp-golomb.js";
import { truncatedBinary } from "../truncated-binary.js";
import { unary } from "../unary.js";
import { varint } from "../varint.js";
import { zeta } from "../zeta.js";
import { bestGolombParameter, bestRiceParameter } from "./best-parameter.js";

/** One line of `rankCodes`. */
export interface RankedCode {
  /** The candidate's key, or the expression that makes the code, such as `"zigzag(rice(3))"`. */
  name: string;
  code: Code;
  /** The total for all the values. */
  bits: number;
}

/** How often each value occurs. */
type Histogram = Map<number, number>;

/**
 * Ranks codes by the bits that they take for `values`, the best first. A code that cannot take them all is left out.
 *
 * Without `candidates` it tries the library's codes, each family with its best parameter: under `zigzag` if a value
 * is negative, and moved to start at 0 if a value is 0.
 *
 * @example
 * rankCodes([9, 14, 3, 40, 22]).map(({ name, bits }) => `${name}: ${bits}`);
 */
export function rankCodes(values: ArrayLike<number>, candidates?: Record<string, Code>): RankedCode[] {
  const histogram: Histogram = new Map();
  for (let index = 0; index < checkList("values", values).length; index++) {
    const value = values[index];
    if (!Number.isSafeInteger(value)) checkInteger(`values[${index}]`, value, -MAX_VALUE);
    histogram.set(value, (histogram.get(value) ?? 0) + 1);
  }
  if (candidates === undefined) return rankLibraryCodes(Float64Array.from(values), histogram);
  if (classOf(candidates) !== "Object") throw new TypeError(mustBe("candidates", "codes by name", candidates));
  return rank(histogram, Object.entries(candidates));
}

function rank(histogram: Histogram, candidates: [string, Code][]): RankedCode[] {
  const ranked = candidates.flatMap(([name, code]) => {
    checkCode(code, `candidates.${name}`);
    let bits = 0;
    try {
      histogram.forEach((count, value) => {
        bits += count * code.bitLength(value);
      });
    } catch (error) {
      if (error instanceof RangeError) return [];
      throw error;
    }
    return [{ name, code, bits }];
  });
  return ranked.sort((left, right) => left.bits - right.bits);
}

function rankLibraryCodes(values: Float64Array, histogram: Histogram): RankedCode[] {
  const isSigned = values.some((value) => value < 0);
  // A value too large for zigzag rules those codes out later.
  const unsigned = isSigned
    ? values.map((value) => Math.min(MAX_VALUE, value < 0 ? -2 * value - 1 : 2 * value))
    : values;
  const largest = unsigned.reduce((most, value) => Math.max(most, value), 0);
  const log = Math.max(1, floorLog2(largest));

  const adapted = ([name, code]: [string, Code]): [string, Code] => {
    if (isSigned) return [`zigzag(${name})`, zigzag(code)];
    return leastOf(code) === 1 && histogram.has(0) ? [`offset(${name}, -1)`, offset(code, -1)] : [name, code];
  };
  const bestOf = (name: string, make: (parameter: number) => Code, first: number, last = first): RankedCode[] => {
    const parameters = Array.from({ length: last - first + 1 }, (_, index) => first + index);
    const family = parameters.map((parameter) => adapted([`${name}(${parameter})`, make(parameter)]));
    return rank(histogram, family).slice(0, 1);
  };
  return [
    ...rank(histogram, Object.entries({ unary, eliasGamma, eliasDelta, eliasOmega, fibonacci, leb128 }).map(adapted)),
    ...rank(histogram, isSigned ? Object.entries({ signedExpGolomb, signedLeb128 }) : []),
    ...bestOf("rice", rice, bestRiceParameter(unsigned)),
    ...bestOf("golomb", golomb, bestGolombParameter(unsigned)),
    ...bestOf("truncatedBinary", truncatedBinary, largest + 1),
    ...bestOf("expGolomb", expGolomb, 0, log + 1),
    ...bestOf("zeta", zeta, 2, log + 1),
    ...bestOf("varint", varint, 1, Math.min(log + 1, 52)),
  ].sort((left, right) => left.bits - right.bits);
}

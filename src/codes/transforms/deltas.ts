import { badNumber, checkBoolean, checkInteger, checkOptions, mustBe } from "../../bitio/arguments.js";
import { DecodeError } from "../../bitio/errors.js";
import { fromLanes, type Integers, type IntegersLike, type Lanes, toLanes } from "./integers.js";

/** What each value is compared with, and how. Both sides must say the same. */
export interface DeltaOptions {
  /** How many elements back the other value lies: the channels of a pixel, say, or a row. The default is 1. */
  stride?: number;
  /** Takes the bits that differ in place of the difference, as suits the bits of floats. For typed arrays only. */
  xor?: boolean;
}

/**
 * Each value less the one before it, in an array of the same kind. The first stays as it is. In a typed array,
 * differences wrap round; in a plain one they are exact, and must be safe integers.
 *
 * @example
 * deltas([1000, 1060, 1120, 1179]); // [1000, 60, 60, 59]
 */
export function deltas<T extends Integers>(values: T, options?: DeltaOptions): IntegersLike<T> {
  const source = toLanes(values);
  const result = combine(source, false, options);
  const at = firstUnsafe(result);
  if (at >= 0) throw badNumber(`values[${at}]`, "within 2^53 - 1 of the value that it is compared with", source[at]);
  return fromLanes(result, values);
}

/** Undoes `deltas`. In a plain array, a sum that is no safe integer is a `DecodeError`. */
export function inverseDeltas<T extends Integers>(values: T, options?: DeltaOptions): IntegersLike<T> {
  const result = combine(toLanes(values), true, options);
  const at = firstUnsafe(result);
  if (at >= 0) throw new DecodeError("value-out-of-range", `the sum at element ${at} is no safe integer`, 64 * at);
  return fromLanes(result, values);
}

function combine(source: Lanes, inverse: boolean, options: DeltaOptions | undefined): Lanes {
  const { stride = 1, xor = false } = checkOptions(options);
  checkInteger("stride", stride, 1);
  if (checkBoolean("xor", xor) && source instanceof Float64Array) {
    throw new TypeError(mustBe("values", "a typed array when xor is true", []));
  }
  const result = source.slice();
  // Either way, a value is combined with an original one.
  const originals = inverse ? result : source;
  if (result instanceof BigInt64Array) combineBigints(result, originals as BigInt64Array, stride, inverse, xor);
  else combineNumbers(result, originals as typeof result, stride, inverse, xor);
  return result;
}

type Numbers = Exclude<Lanes, BigInt64Array>;

function combineNumbers(result: Numbers, originals: Numbers, stride: number, add: boolean, xor: boolean): void {
  for (let at = stride; at < result.length; at++) {
    const value = result[at];
    const other = originals[at - stride];
    result[at] = xor ? value ^ other : add ? value + other : value - other;
  }
}

/** Apart from numbers, as an operator that has met both is slow for both. */
function combineBigints(
  result: BigInt64Array,
  originals: BigInt64Array,
  stride: number,
  add: boolean,
  xor: boolean,
): void {
  for (let at = stride; at < result.length; at++) {
    const value = result[at];
    const other = originals[at - stride];
    result[at] = BigInt.asIntN(64, xor ? value ^ other : add ? value + other : value - other);
  }
}

function firstUnsafe(lanes: Lanes): number {
  return lanes instanceof Float64Array ? lanes.findIndex((value) => !Number.isSafeInteger(value)) : -1;
}

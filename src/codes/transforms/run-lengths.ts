import { checkInteger, checkLimit, checkOptions, mustBe } from "../../bitio/arguments.js";
import { DecodeError } from "../../bitio/errors.js";
import { checkIntegers } from "../entropy/models/symbols.js";
import { fromLanes, type Integers, type IntegersLike, type Lanes, newLanes, toLanes } from "./integers.js";

const MAX_RUN = 2 ** 32 - 1;

/** From this length on, the engine's `fill` is quicker than a loop. */
const LONG_RUN = 32;

/**
 * The value and the length of each run of equal values. A run longer than `maxLength` is cut into several.
 *
 * @example
 * runLengths([7, 7, 7, 0, 7], { maxLength: 2 }); // { values: [7, 7, 0, 7], lengths: Uint32Array [2, 1, 1, 1] }
 */
export function runLengths<T extends Integers>(
  values: T,
  options?: { maxLength?: number },
): { values: IntegersLike<T>; lengths: Uint32Array } {
  const source = toLanes(values);
  const { maxLength = MAX_RUN } = checkOptions(options);
  checkInteger("maxLength", maxLength, 1, MAX_RUN);
  const heads = newLanes(source, source.length);
  const lengths = new Uint32Array(source.length);
  let count = 0;
  for (let at = 0; at < source.length; count++) {
    const start = at;
    const value = source[at++];
    while (at < source.length && source[at] === value && at - start < maxLength) at++;
    heads[count] = value;
    lengths[count] = at - start;
  }
  return { values: fromLanes(heads.slice(0, count), values), lengths: lengths.slice(0, count) };
}

/**
 * Undoes `runLengths`. A length may be 0. More than `maxOutputLength` elements are a `DecodeError`, before any is
 * allocated. The default is what fits in 1 GiB, and 2^26 for a plain array.
 */
export function inverseRunLengths<T extends Integers>(
  values: T,
  lengths: ArrayLike<number>,
  options?: { maxOutputLength?: number },
): IntegersLike<T> {
  const heads = toLanes(values);
  // A plain array is there twice for a moment.
  const elementSize = Array.isArray(values) ? 16 : heads.BYTES_PER_ELEMENT;
  const { maxOutputLength = 2 ** 30 / elementSize } = checkOptions(options);
  checkLimit("maxOutputLength", maxOutputLength);
  checkIntegers("lengths", lengths, Infinity, 0, Number.MAX_SAFE_INTEGER);
  if (lengths.length !== heads.length) {
    throw new RangeError(mustBe("lengths.length", `that of values, ${heads.length}`, lengths.length));
  }
  let total = 0;
  for (let run = 0; run < lengths.length; run++) {
    total += lengths[run];
    if (total > maxOutputLength) {
      throw new DecodeError("output-limit", `the runs are longer than maxOutputLength, ${maxOutputLength}`, 32 * run);
    }
  }
  try {
    return fromLanes(expand(heads, lengths, total), values);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new DecodeError("output-limit", `there is no memory for ${total} elements`, 0);
  }
}

function expand(heads: Lanes, lengths: ArrayLike<number>, total: number): Lanes {
  const result = newLanes(heads, total);
  for (let run = 0, at = 0; run < heads.length; run++) {
    const value = heads[run];
    const end = at + lengths[run];
    if (end - at >= LONG_RUN) result.fill(value as never, at, end);
    else for (; at < end; at++) result[at] = value;
    at = end;
  }
  return result;
}

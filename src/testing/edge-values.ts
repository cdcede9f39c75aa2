import fc, { type Arbitrary } from "fast-check";
import { checkInteger, checkOptions } from "../bitio/arguments.js";
import type { Code } from "../codes/code.js";

/** Which integers `edgeValues` may give. */
export interface EdgeOptions {
  /** The default is 0. Give a negative one for a signed code. */
  min?: number;
  /** The default is 2^53 − 1. */
  max?: number;
  /** Leave out values with longer codewords. The default is 256. */
  maxBits?: number;
}

/**
 * Integers at which `code` is likely to be wrong: the ends of its range, powers of two, both sides of steps in
 * its `bitLength`, and some in between. Values for which `bitLength` throws a `RangeError` are left out.
 */
export function edgeValues(code: Code, options?: EdgeOptions): Arbitrary<number> {
  const { min = 0, max = Number.MAX_SAFE_INTEGER, maxBits = 256 } = checkOptions(options);
  checkInteger("max", max, checkInteger("min", min, Number.MIN_SAFE_INTEGER));
  checkInteger("maxBits", maxBits, 0);

  /** −1 for a value that is left out. */
  const lengthOf = (value: number): number => {
    try {
      const length = code.bitLength(value);
      return length > maxBits ? -1 : length;
    } catch (error) {
      if (error instanceof RangeError) return -1;
      throw error;
    }
  };

  const landmarks = [min, max];
  for (let power = 1; power < 2 ** 53; power *= 2) {
    landmarks.push(power - 1, power, power + 1, -power - 1, -power, 1 - power);
  }
  const probes = landmarks.filter((value) => value >= min && value <= max).sort((left, right) => left - right);
  const found = new Set(probes);
  /** Finds up to `budget` steps, since a length may change at nearly every value. */
  const findSteps = (low: number, high: number, budget: number): void => {
    if (Object.is(lengthOf(low), lengthOf(high))) return;
    if (high - low === 1) {
      found.add(low).add(high);
      return;
    }
    const middle = low + Math.floor((high - low) / 2);
    const inLower = !Object.is(lengthOf(low), lengthOf(middle));
    const inUpper = !Object.is(lengthOf(middle), lengthOf(high));
    const share = inLower && inUpper ? budget / 2 : budget;
    // With no budget for both, the half nearer to the values that are left out has the end of the range.
    const keepUpper = share < 1 && inUpper && lengthOf(high) === -1;
    if (!keepUpper) findSteps(low, middle, share);
    if (keepUpper || share >= 1 || !inLower) findSteps(middle, high, share);
  };
  for (let index = 1; index < probes.length; index++) findSteps(probes[index - 1], probes[index], 32);

  const edges = [...found].filter((value) => lengthOf(value) !== -1).sort((left, right) => left - right);
  if (edges.length === 0) {
    throw new RangeError(`code must take some value from ${min} to ${max} in ${maxBits} bits or fewer, but takes none`);
  }
  const last = edges.length - 1;
  const between = fc
    .nat(last)
    .chain((index) => fc.integer({ min: edges[index], max: edges[Math.min(index + 1, last)] }))
    .filter((value) => lengthOf(value) !== -1);
  return fc.oneof(
    { weight: 6, arbitrary: fc.nat(last).map((index) => edges[index]) },
    { weight: 3, arbitrary: between },
    { weight: 1, arbitrary: fc.constantFrom(edges[0], edges[last]) },
  );
}

import { checkInteger } from "../../../bitio/arguments.js";
import { powerOfTwo } from "../../../bitio/widths.js";
import { checkList, floorLog2, MAX_LOG } from "../codewords/codeword.js";
import { DEFAULT_MAX_BITS } from "../golomb.js";

/**
 * The `k` for which `rice(k)` takes `values` in the fewest bits; the least, if several do. It is exact, not an
 * estimate from the mean. The values are integers from 0, so fold signs in first.
 *
 * @example
 * bestRiceParameter([9, 14, 3, 40, 22]); // 4
 */
export function bestRiceParameter(values: ArrayLike<number>): number {
  const { length } = checkList("values", values);
  let sum = 0;
  let largest = 0;
  for (let index = 0; index < length; index++) {
    const value = values[index];
    if (!(Number.isSafeInteger(value) && value >= 0)) checkInteger(`values[${index}]`, value, 0);
    sum += value;
    largest = Math.max(largest, value);
  }
  // The cost is convex in k, and its least lies no lower than this.
  let k = sum < 2 * length || length === 0 ? 0 : floorLog2(sum / length) - 1;
  while (powerOfTwo(k) < leastDivisor(largest) || savedByNextParameter(values, k) > length) k++;
  return k;
}

/** How many bits the quotients lose from `k` to `k + 1`. Each remainder gains one. */
function savedByNextParameter(values: ArrayLike<number>, k: number): number {
  const scale = 1 / powerOfTwo(k + 1);
  let saved = 0;
  for (let index = 0; index < values.length; index++) {
    const half = values[index] * scale;
    saved += Math.floor(half * 2) - Math.floor(half);
  }
  return saved;
}

/** Keeps the longest codeword within the default `maxBits`. It takes millions of values for that to matter. */
function leastDivisor(largest: number): number {
  return Math.ceil((largest + 1) / (DEFAULT_MAX_BITS - 64));
}

/**
 * The `m` for which `golomb(m)` takes `values` in the fewest bits; the least, if several do. It is exact for any
 * distribution. The values are integers from 0.
 *
 * @example
 * bestGolombParameter([9, 14, 3, 40, 22]); // 9
 */
export function bestGolombParameter(values: ArrayLike<number>): number {
  const riceDivisor = powerOfTwo(bestRiceParameter(values));
  const sorted = Float64Array.from(values).sort();
  let best = { m: riceDivisor, bits: leastBits(sorted, riceDivisor, riceDivisor, Infinity) };

  // Branch and bound, as the cost has many local minima.
  const search = (low: number, high: number, bound: number): void => {
    if (bound > best.bits || (bound === best.bits && low >= best.m)) return;
    if (low === high) {
      best = { m: low, bits: bound };
      return;
    }
    const middle = low + Math.floor((high - low) / 2);
    const lower = leastBits(sorted, low, middle, best.bits);
    const upper = leastBits(sorted, middle + 1, high, best.bits);
    if (lower <= upper) search(low, middle, lower);
    search(middle + 1, high, upper);
    if (lower > upper) search(low, middle, lower);
  };
  const least = leastDivisor(sorted.at(-1) ?? 0);
  for (let log = floorLog2(least); log <= MAX_LOG; log++) {
    const low = Math.max(least, powerOfTwo(log));
    const high = powerOfTwo(log + 1) - 1;
    search(low, high, leastBits(sorted, low, high, best.bits));
  }
  return best.m;
}

/**
 * A lower bound on the total bits for any m from `low` to `high`, exact if they are equal. Both have the same
 * l = floor(log2 m), and then a codeword has l + 3 + floor((n − 2^(l+1)) / m) bits: that rises with m for a value
 * below 2^(l+1), and falls for the others. It gives up once the total is past `enough`.
 */
function leastBits(sorted: Float64Array, low: number, high: number, enough: number): number {
  const log = floorLog2(low);
  const pivot = powerOfTwo(log + 1);
  let bits = sorted.length * (log + 1) + countFrom(sorted, pivot - low);
  // Each value from the pivot on has one more bit for each step of `high` that it reaches.
  for (let step = pivot; bits <= enough; ) {
    const reaching = countFrom(sorted, step);
    if (reaching === 0) break;
    const gap = sorted[sorted.length - reaching] - step;
    const steps = (gap - (gap % high)) / high + 1;
    bits += reaching * steps;
    step += steps * high;
  }
  return bits;
}

/** How many values are `least` or more. */
function countFrom(sorted: Float64Array, least: number): number {
  let low = 0;
  for (let high = sorted.length; low < high; ) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < least) low = middle + 1;
    else high = middle;
  }
  return sorted.length - low;
}

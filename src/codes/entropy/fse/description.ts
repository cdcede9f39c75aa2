// The FSE table description of RFC 8878 section 4.1.1.

import { DecodeError } from "../../../bitio/errors.js";
import type { Trace } from "../../../bitio/trace.js";
import type { Distribution } from "../models/distribution.js";

/** What the four-bit `Accuracy_Log` field can say. */
export const MIN_ACCURACY_LOG = 5;
export const MAX_ACCURACY_LOG = 20;

/** At least 25 bits from bit `position` after byte `at`, lowest first. Bytes past the array's end count as 0. */
export function peekLowFirst(bytes: Uint8Array, at: number, position: number): number {
  const first = at + (position >> 3);
  const word = bytes[first] | (bytes[first + 1] << 8) | (bytes[first + 2] << 16) | (bytes[first + 3] << 24);
  return word >> (position & 7);
}

/** Reads the description in `bytes[at, end)` into `into`, and returns where it ends. Its padding is not traced. */
export function parseFseDescription(
  bytes: Uint8Array,
  at: number,
  end: number,
  maxSymbol: number,
  maxAccuracyLog: number,
  into: Distribution,
  trace?: Trace,
): number {
  const { counts } = into;
  const origin = at * 8;
  const available = (end - at) * 8;
  if (available < 4) throw cutShort(origin);
  const accuracyLog = (bytes[at] & 15) + MIN_ACCURACY_LOG;
  trace?.field("Accuracy_Log", origin, 4, bytes[at] & 15);
  if (accuracyLog > maxAccuracyLog) {
    throw new DecodeError("bad-accuracy-log", `Accuracy_Log is ${accuracyLog}, above ${maxAccuracyLog}`, origin);
  }

  let position = 4;
  let symbol = 0;
  for (let remaining = 1 << accuracyLog; remaining > 0; ) {
    // The values 0 to remaining + 1 are possible, and the smallest `shortValues` of them take one bit less.
    let width = 31 - Math.clz32(remaining + 1);
    const half = 1 << width;
    const shortValues = 2 * half - remaining - 2;
    const bits = peekLowFirst(bytes, at, position);
    let value = bits & (half - 1);
    if (value >= shortValues) {
      if (bits & half) value += half - shortValues;
      width++;
    }
    if (position + width > available) throw cutShort(origin + position);
    trace?.field("Probability", origin + position, width, value - 1);
    if (symbol > maxSymbol) throw tooManySymbols(maxSymbol, origin + position);
    position += width;
    counts[symbol++] = value - 1;
    remaining -= Math.abs(value - 1);

    for (let repeat = 3; value === 1 && repeat === 3; position += 2) {
      if (position + 2 > available) throw cutShort(origin + position);
      repeat = peekLowFirst(bytes, at, position) & 3;
      trace?.field("Repeat_Flag", origin + position, 2, repeat);
      if (symbol + repeat > maxSymbol) throw tooManySymbols(maxSymbol, origin + position);
      for (let left = repeat; left > 0; left--) counts[symbol++] = 0;
    }
  }
  into.symbolCount = symbol;
  into.accuracyLog = accuracyLog;
  return at + ((position + 7) >> 3);
}

function cutShort(bitOffset: number): DecodeError {
  return new DecodeError("truncated", "FSE_Table_Description is cut short", bitOffset);
}

function tooManySymbols(maxSymbol: number, bitOffset: number): DecodeError {
  return new DecodeError("too-many-symbols", `FSE_Table_Description goes past symbol ${maxSymbol}`, bitOffset);
}

/** The most bytes that a description can take: each count at its widest, and a repeat flag after it. */
export function fseDescriptionBound(symbolCount: number, accuracyLog: number): number {
  return (symbolCount * (accuracyLog + 3) + 11) >> 3;
}

/** Writes the description at `at`, and returns where it ends. */
export function putFseDescription(bytes: Uint8Array, at: number, { counts, accuracyLog }: Distribution): number {
  let pending = accuracyLog - MIN_ACCURACY_LOG;
  let pendingBits = 4;
  let afterZero = false;
  for (let symbol = 0, remaining = 1 << accuracyLog; remaining > 0; ) {
    if (afterZero) {
      let repeat = 0;
      for (; repeat < 3 && counts[symbol] === 0; symbol++) repeat++;
      pending |= repeat << pendingBits;
      pendingBits += 2;
      afterZero = repeat === 3;
    } else {
      const count = counts[symbol++];
      const width = 31 - Math.clz32(remaining + 1);
      const shortValues = (2 << width) - remaining - 2;
      const value = count + 1;
      pending |= (value >> width ? value + shortValues : value) << pendingBits;
      pendingBits += value < shortValues ? width : width + 1;
      remaining -= Math.abs(count);
      afterZero = count === 0;
    }
    for (; pendingBits >= 8; pendingBits -= 8, pending >>= 8) bytes[at++] = pending;
  }
  if (pendingBits > 0) bytes[at++] = pending;
  return at;
}

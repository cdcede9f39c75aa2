// How often each symbol occurs in a block, and what that is worth in bits. The arithmetic is exact, so that every
// engine makes the same choices and writes the same bytes.

import { FIELD_CAPACITY } from "./layout.kernel.js";

/** Costs are in bits times this. */
export const COST_SCALE = 65536;

export interface Statistics {
  /** The other members are views of this. */
  readonly all: Int32Array;
  readonly literals: Int32Array;
  readonly literalsLengths: Int32Array;
  readonly offsets: Int32Array;
  readonly matchLengths: Int32Array;
}

export function emptyStatistics(): Statistics {
  const all = new Int32Array(256 + 3 * FIELD_CAPACITY);
  const field = (index: number): Int32Array => all.subarray(256 + index * FIELD_CAPACITY).subarray(0, FIELD_CAPACITY);
  return { all, literals: all.subarray(0, 256), literalsLengths: field(0), offsets: field(1), matchLengths: field(2) };
}

/** How many different symbols occur. */
export function usedSymbols(counts: Int32Array, symbolCount: number): number {
  let used = 0;
  for (let symbol = 0; symbol < symbolCount; symbol++) used += -counts[symbol] >>> 31;
  return used;
}

/** One more than the last symbol that occurs. */
export function usedLength(counts: Int32Array): number {
  let length = counts.length;
  while (length > 0 && counts[length - 1] === 0) length--;
  return length;
}

const LOG_TABLE_BITS = 10;

const lazy = {} as { logs: Int32Array };

/** Must run before `scaledLog2`. */
export function prepareLogs(): void {
  lazy.logs ??= Int32Array.from({ length: (1 << LOG_TABLE_BITS) + 1 }, (_, value) =>
    Math.round(Math.log2(value || 1) * COST_SCALE),
  );
}

/** log2(`value`) × `COST_SCALE`, and 0 for 0. Large values are interpolated. */
export function scaledLog2(value: number): number {
  const { logs } = lazy;
  if (value <= 1 << LOG_TABLE_BITS) return logs[value];
  const shift = 32 - LOG_TABLE_BITS - Math.clz32(value);
  const below = logs[value >> shift];
  return below + shift * COST_SCALE + (((logs[(value >> shift) + 1] - below) * (value & ((1 << shift) - 1))) >> shift);
}

/** The least that any table could spend on these symbols. */
export function entropyCost(counts: Int32Array, symbolCount: number, total: number): number {
  let cost = total * scaledLog2(total);
  for (let symbol = 0; symbol < symbolCount; symbol++) cost -= counts[symbol] * scaledLog2(counts[symbol]);
  return cost;
}

import type { Workspace } from "../../../machine/workspace.js";
import {
  DISTANCE_KEY,
  DISTANCE_PRICES,
  IS_BY_POSITION,
  IS_COPIED,
  LENGTH_PRICES,
  LITERAL_PRICES,
  LONGEST_PRICED,
  MAX_LENGTH,
  MAX_RECENT,
  RECENT,
  RECENT_COUNT,
  REPEAT_LENGTH_PRICES,
  REPEAT_PRICES,
  RUN_PRICES,
  SLACK,
  SLOT_BIAS,
} from "./span.kernel.js";

export interface DistancePrices {
  readonly distances: Float64Array;
  /** `BY_SLOT` or its like. */
  readonly distanceKey: number;
  readonly slotBias?: number;
}

/** What a format pays, as tables. Only the prices of literals and of their runs must be finite. */
export interface Prices extends DistancePrices {
  /** By byte, or by position in the span. */
  readonly literals: Float64Array;
  readonly isByPosition: boolean;
  /** By length, up to the nice length at least. The last also serves for longer ones, up to `maxLength`. */
  readonly lengths: Float64Array;
  readonly maxLength: number;
  readonly history?: HistoryPrices;
}

/** The prices that depend on the parse so far. */
export interface HistoryPrices {
  /** By the number of literals before a match, as far as `LONGEST_PRICED_RUN` or as any run can go. */
  readonly runs: Float64Array;
  /** The recent distances at the start, latest first. There may be none. */
  readonly recent: Int32Array;
  /** As at `REPEAT_PRICES`. */
  readonly repeats: Float64Array;
  /** As long as `lengths`. */
  readonly repeatLengths: Float64Array;
  readonly isCopied: boolean;
  /** As at `SLACK`. The default is no limit. */
  readonly slack?: number;
}

export function pricesSize({ literals, lengths, distances }: Prices): number {
  return literals.byteLength + 2 * lengths.byteLength + distances.byteLength;
}

/** Puts the tables of no fixed size from `address` on, and returns their end. */
export function putPrices({ bytes, int32s }: Workspace<unknown>, address: number, prices: Prices): number {
  const reals = new Float64Array(bytes.buffer, 0, bytes.length >>> 3);
  let end = address;
  const put = (cell: number, table: Float64Array): void => {
    int32s[cell >> 2] = end;
    reals.set(table, end >> 3);
    end += table.byteLength;
  };
  put(LITERAL_PRICES, prices.literals);
  put(LENGTH_PRICES, prices.lengths);
  put(DISTANCE_PRICES, prices.distances);
  int32s[IS_BY_POSITION >> 2] = +prices.isByPosition;
  int32s[LONGEST_PRICED >> 2] = prices.lengths.length - 1;
  int32s[MAX_LENGTH >> 2] = prices.maxLength;
  int32s[DISTANCE_KEY >> 2] = prices.distanceKey;
  int32s[SLOT_BIAS >> 2] = prices.slotBias ?? 0;
  const { history } = prices;
  if (history === undefined) return end;
  put(REPEAT_LENGTH_PRICES, history.repeatLengths);
  reals[SLACK >> 3] = history.slack ?? Infinity;
  reals.set(history.runs, RUN_PRICES >> 3);
  reals.set(history.repeats, REPEAT_PRICES >> 3);
  int32s.fill(1, RECENT >> 2, (RECENT >> 2) + MAX_RECENT).set(history.recent, RECENT >> 2);
  int32s[RECENT_COUNT >> 2] = history.recent.length;
  int32s[IS_COPIED >> 2] = +history.isCopied;
  return end;
}

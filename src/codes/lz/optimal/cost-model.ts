import { badNumber, mustBe } from "../../../bitio/arguments.js";
import type { SearchLimits } from "../base/search.js";
import type { Sequences } from "../sequences.js";
import type { MatchLists } from "./parser.js";
import type { DistancePrices, HistoryPrices, Prices } from "./prices.js";
import { LONGEST_PRICED_RUN, REPEAT_KINDS } from "./span.kernel.js";

/**
 * What a format pays for each choice, in bits or any other unit. A match costs its length plus its distance. No cost
 * is negative. `Infinity` forbids a length, a distance or a repeat; what literals cost must be finite.
 */
export interface CostModel {
  /** The cost of `byte` as a literal. */
  literalCost(byte: number): number;
  /** The cost of a match's length, with whatever marks it as a match. */
  lengthCost(length: number): number;
  /** The cost of a match's distance. For each length, only the nearest match that is allowed is weighed. */
  distanceCost(distance: number): number;
  /** What the literal at `data[position]` costs on top of `literalCost`, where the bytes before it matter. */
  literalCostAt?(data: Uint8Array, position: number): number;
  /** The cost of saying that `length` literals come before a match. It is asked from 0 to 1,023. */
  literalRunCost?(length: number): number;
  /** With `recentDistances`: the cost of using one of them again, in the place of `distanceCost`. The latest is 0. */
  repeatCost?(rank: number, isAfterLiterals: boolean): number;
  /** The cost of a repeat's length, if that is not `lengthCost`. */
  repeatLengthCost?(length: number): number;
  /** Is shown each parse of `data`, with the recent distances at its start, and may change the costs for the next. */
  learnFromParse?(sequences: Sequences, data: Uint8Array, recentDistances: number[]): void;
}

const OPTIONAL_METHODS = ["literalCostAt", "literalRunCost", "repeatLengthCost", "learnFromParse"] as const;

export function checkCostModel(costs: CostModel, hasRepeats: boolean): CostModel {
  const methods: (keyof CostModel)[] = ["literalCost", "lengthCost", "distanceCost"];
  if (hasRepeats) methods.push("repeatCost");
  for (const method of [...methods, ...OPTIONAL_METHODS.filter((name) => costs?.[name] !== undefined)]) {
    if (typeof costs?.[method] === "function") continue;
    throw new TypeError(mustBe(`costs.${method}`, "a function", costs?.[method]));
  }
  return costs;
}

export function checkCost(method: keyof CostModel, cost: number | undefined): number {
  if (typeof cost === "number" && cost >= 0) return cost;
  throw badNumber(`the result of costs.${method}`, "a number from 0 up", cost);
}

function checkFiniteCost(method: keyof CostModel, cost: number | undefined): number {
  if (cost === Infinity) throw badNumber(`the result of costs.${method}`, "finite", cost);
  return checkCost(method, cost);
}

/** `cost` of each number from `first` to `last`, at that index. Those before are `Infinity`. */
function tabulate(first: number, last: number, cost: (index: number) => number): Float64Array {
  const table = new Float64Array(last + 1).fill(Infinity, 0, first);
  for (let index = first; index <= last; index++) table[index] = cost(index);
  return table;
}

/** The price of each distance up to `reach`. */
export function priceDistances(costs: CostModel, reach: number): Float64Array {
  return tabulate(1, reach, (distance) => checkCost("distanceCost", costs.distanceCost(distance)));
}

/** The price of each match's distance. */
export function priceMatches(costs: CostModel, { pairs }: MatchLists, minDistance: number): Float64Array {
  const prices = new Float64Array(pairs.length / 2);
  for (let match = 0; match < prices.length; match++) {
    const distance = pairs[2 * match + 1];
    prices[match] = distance < minDistance ? Infinity : checkCost("distanceCost", costs.distanceCost(distance));
  }
  return prices;
}

/** What is to be priced: some bytes, and their matches. */
export interface Span {
  readonly bytes: Uint8Array;
  readonly start: number;
  readonly end: number;
  /** No match is longer. */
  readonly longest: number;
  /** How many literals come before it. */
  readonly literalsBefore: number;
}

/** What the parse remembers of itself. */
export type History = Pick<HistoryPrices, "recent" | "isCopied">;

/** Asks the model for all other prices that a parse of the span may need. */
export function priceSpan(
  costs: CostModel,
  { minMatch }: SearchLimits,
  span: Span,
  distances: DistancePrices,
  history: History | undefined,
): Prices {
  const lengths = tabulate(minMatch, span.longest, (length) => checkCost("lengthCost", costs.lengthCost(length)));
  const historyPrices = history && priceHistory(costs, minMatch, span, lengths, history);
  // A match that is longer than any allowed is cut short, and not lost.
  let maxLength = span.longest;
  const repeatLengths = historyPrices?.repeatLengths ?? lengths;
  while (maxLength > 0 && lengths[maxLength] === Infinity && repeatLengths[maxLength] === Infinity) maxLength--;
  const isByPosition = costs.literalCostAt !== undefined;
  const literals = priceLiterals(costs, span);
  return { literals, isByPosition, lengths, maxLength, ...distances, history: historyPrices };
}

function priceLiterals(costs: CostModel, { bytes, start, end }: Span): Float64Array {
  const byByte = tabulate(0, 255, (byte) => checkFiniteCost("literalCost", costs.literalCost(byte)));
  if (costs.literalCostAt === undefined) return byByte;
  const byPosition = new Float64Array(end - start);
  for (let at = start; at < end; at++) {
    byPosition[at - start] = byByte[bytes[at]] + checkFiniteCost("literalCostAt", costs.literalCostAt(bytes, at));
  }
  return byPosition;
}

function priceHistory(
  costs: CostModel,
  minMatch: number,
  span: Span,
  lengths: Float64Array,
  { recent, isCopied }: History,
): HistoryPrices {
  const longestRun = Math.min(span.literalsBefore + span.end - span.start, LONGEST_PRICED_RUN);
  const runs = tabulate(0, longestRun, (run) =>
    costs.literalRunCost ? checkFiniteCost("literalRunCost", costs.literalRunCost(run)) : 0,
  );
  const repeats = new Float64Array(2 * REPEAT_KINDS).fill(Infinity);
  for (let rank = 0; rank < recent.length; rank++) {
    repeats[rank] = checkCost("repeatCost", costs.repeatCost?.(rank, false));
    repeats[REPEAT_KINDS + rank] = checkCost("repeatCost", costs.repeatCost?.(rank, true));
  }
  const repeatLengths =
    costs.repeatLengthCost && recent.length > 0
      ? tabulate(minMatch, span.longest, (length) => checkCost("repeatLengthCost", costs.repeatLengthCost?.(length)))
      : lengths;
  return { runs, recent, repeats, repeatLengths, isCopied };
}

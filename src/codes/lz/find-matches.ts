import { type ByteSource, checkChoice, checkInteger, checkOptions, toBytes } from "../../bitio/arguments.js";
import { joinBytes } from "../../bitio/chunks.js";
import { GreedyMatchFinder } from "./finders/greedy.js";
import { LazyMatchFinder, type LazyOptions } from "./finders/lazy.js";
import { OptimalMatchFinder, type OptimalOptions } from "./finders/optimal.js";
import type { MatchFinder } from "./match-finder.js";
import type { CostModel } from "./optimal/cost-model.js";
import { MAX_SPAN, type Sequences } from "./sequences.js";

/** The options of `findMatches`: those of the finder, and these. */
export interface FindMatchesOptions
  extends LazyOptions,
    Pick<OptimalOptions, "recentDistances" | "recentUpdate" | "passes"> {
  /** The default is `"optimal"` if there are `costs`, and `"lazy"` if not. */
  strategy?: "greedy" | "lazy" | "optimal";
  /** What the optimal strategy minimises. Without it, that learns what entropy-coded sequences would cost. */
  costs?: CostModel;
  /** Bytes that matches may refer to, as if they came before the data. */
  dictionary?: ByteSource;
}

function makeFinder(options: FindMatchesOptions): MatchFinder {
  const { strategy = options.costs === undefined ? "lazy" : "optimal" } = options;
  checkChoice("strategy", strategy, ["greedy", "lazy", "optimal"]);
  if (strategy === "optimal") return new OptimalMatchFinder(options);
  if (options.costs !== undefined) throw new TypeError(`costs needs the strategy "optimal", got "${strategy}"`);
  return strategy === "lazy" ? new LazyMatchFinder(options) : new GreedyMatchFinder(options);
}

/**
 * Turns up to 1 GiB into literal runs and matches.
 *
 * @example
 * const { count, literalLengths, matchLengths, distances } = findMatches(data, { windowSize: 4096, maxMatch: 18 });
 */
export function findMatches(data: ByteSource, options?: FindMatchesOptions): Sequences {
  let bytes = toBytes("data", data);
  const settings = checkOptions(options);
  const finder = makeFinder(settings);
  const { dictionary = new Uint8Array(0) } = settings;
  const history = toBytes("dictionary", dictionary).subarray(-finder.windowSize);
  checkInteger("data's length", bytes.length, 0, MAX_SPAN - history.length);
  if (history.length > 0) bytes = joinBytes([history, bytes]);
  finder.reset(bytes.length);
  const sequences = finder.find(bytes, history.length);
  finder.mirror.leave();
  return sequences;
}

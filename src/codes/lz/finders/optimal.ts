import { checkChoice, checkInteger } from "../../../bitio/arguments.js";
import { checkIntegers } from "../../entropy/models/symbols.js";
import { bitsToHold } from "../base/matching.kernel.js";
import { MatchFinder, type MatchLimits } from "../match-finder.js";
import { type CostModel, checkCostModel } from "../optimal/cost-model.js";
import { LearnedCosts } from "../optimal/learned-costs.js";
import { ModelParser } from "../optimal/model-parser.js";
import { MAX_RECENT } from "../optimal/span.kernel.js";
import { MAX_SPAN } from "../sequences.js";

/** The options of an `OptimalMatchFinder`. */
export interface OptimalOptions extends MatchLimits {
  /** Asked afresh for each parse. Without it, the finder learns what entropy-coded sequences would cost. */
  costs: CostModel;
  /** The hash table has up to 2^`hashBits` entries, from 8 to 26. The default follows the window. */
  hashBits?: number;
  /** How many earlier positions the search at one position may try. The default is 64. */
  searchDepth?: number;
  /** A match this long ends the search, and is weighed only whole. From 3 to 4,096; the default is 258. */
  niceLength?: number;
  /** If the format has cheap codes for up to four recent distances: those that it starts with, latest first. */
  recentDistances?: ArrayLike<number>;
  /** How an older recent distance becomes the latest: `"move"`, the default, as in LZMA, or `"copy"`, as in Brotli. */
  recentUpdate?: "move" | "copy";
  /** How many times the bytes are parsed if the costs learn, from 1 to 100. The default is 3. */
  passes?: number;
}

const MAX_NICE_LENGTH = 4096;
const ORIGINS = 4;

/** The most bytes weighed at once, which bounds the memory. */
const SPAN_LENGTH = 0x80000;

/** Costs that learn follow the data better in shorter spans. */
const LEARNING_SPAN_LENGTH = 0x20000;

/**
 * Finds the matches at every position, then the cheapest way through them under the caller's costs.
 *
 * @example
 * const costs = { literalCost: () => 9, lengthCost: () => 5, distanceCost: () => 12 }; // classic LZSS
 * const sequences = new OptimalMatchFinder({ costs, windowSize: 4096, maxMatch: 18 }).find(data);
 */
export class OptimalMatchFinder extends MatchFinder {
  constructor(options?: Partial<OptimalOptions>) {
    super(options);
    const { windowSize, minMatch } = this;
    const { costs = new LearnedCosts(minMatch), hashBits, searchDepth = 64, niceLength = 258 } = options ?? {};
    const { recentDistances = [], recentUpdate = "move", passes = 3 } = options ?? {};
    checkIntegers("recentDistances", recentDistances, MAX_RECENT, 1, MAX_SPAN);
    checkChoice("recentUpdate", recentUpdate, ["move", "copy"]);
    checkInteger("passes", passes, 1, 100);
    const { literalRunCost, learnFromParse } = checkCostModel(costs, recentDistances.length > 0);
    const hasHistory = recentDistances.length > 0 || literalRunCost !== undefined;
    const history = hasHistory
      ? { recent: Int32Array.from(recentDistances), isCopied: recentUpdate === "copy" }
      : undefined;
    this.mirror = new ModelParser(this, costs, history, learnFromParse ? passes : 1, {
      spanLength: learnFromParse ? LEARNING_SPAN_LENGTH : SPAN_LENGTH,
      hashBits: checkInteger("hashBits", hashBits ?? bitsToHold(2 * windowSize, 8, 22), 8, 26),
      hashLength: minMatch > 3 ? 4 : 3,
      treeBits: bitsToHold(windowSize + 1, 8, 27),
      searchDepth: checkInteger("searchDepth", searchDepth, 1, 65536),
      niceLength: Math.max(minMatch, checkInteger("niceLength", niceLength, 3, MAX_NICE_LENGTH)),
      firstLengths: MAX_NICE_LENGTH,
      origins: hasHistory ? ORIGINS : 0,
    });
  }
}

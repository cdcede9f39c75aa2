import { GROWING } from "../base/finder-window.js";
import { matchesHold } from "../base/mirror.js";
import type { SearchLimits } from "../base/search.js";
import { Sequences } from "../sequences.js";
import { type CostModel, type History, priceDistances, priceMatches, priceSpan } from "./cost-model.js";
import { Detours } from "./detours.js";
import { LearnedCosts } from "./learned-costs.js";
import { OptimalParser, type ParserEffort } from "./parser.js";
import type { DistancePrices } from "./prices.js";
import { BY_DISTANCE, BY_MATCH } from "./span.kernel.js";

/** The optimal parser under a caller's `CostModel`. It is to an `OptimalMatchFinder` what a `Mirror` is to the others. */
export class ModelParser {
  private readonly limits: SearchLimits;
  private readonly costs: CostModel;
  /** At the start of an input. */
  private readonly firstHistory: History | undefined;
  private readonly passes: number;
  private readonly effort: ParserEffort;
  private readonly parser: OptimalParser;
  private history: History | undefined;
  private detours: Detours | undefined;
  private inputLength = GROWING;
  /** Where the parser's window ends, in the caller's buffer. */
  private copied = 0;

  constructor(
    limits: SearchLimits,
    costs: CostModel,
    history: History | undefined,
    passes: number,
    effort: ParserEffort,
  ) {
    this.limits = limits;
    this.costs = costs;
    this.firstHistory = history;
    this.passes = passes;
    this.effort = effort;
    this.parser = new OptimalParser(limits, effort, GROWING);
  }

  reset(inputLength: number): void {
    this.inputLength = inputLength;
    this.history = this.firstHistory;
    if (this.costs instanceof LearnedCosts) this.costs.forget();
    this.forgetBytes();
  }

  slide(amount: number): void {
    this.copied = Math.max(0, this.copied - amount);
    this.parser.window.forgetAllBut(this.copied);
    this.detours = undefined;
  }

  leave(): void {
    this.parser.window.leave();
    this.detours = undefined;
  }

  /** Adds the parse from `start` to `end` to `sequences`. */
  parse(bytes: Uint8Array, view: DataView, start: number, end: number, sequences: Sequences): void {
    const { count, trailingLiterals } = sequences;
    const { history } = this;
    const trustedFrom = this.copied;
    for (let from = start; from < end; from += this.effort.spanLength) {
      this.parseSpan(bytes, from, Math.min(end, from + this.effort.spanLength), sequences);
    }
    if (trustedFrom === 0 || matchesHold(view, start - trailingLiterals, sequences, count, trustedFrom)) return;
    // The caller has changed the history since it was copied.
    this.forgetBytes();
    this.history = history;
    Object.assign(sequences, { count, trailingLiterals });
    this.parse(bytes, view, start, end, sequences);
  }

  private forgetBytes(): void {
    this.parser.window.reset(this.inputLength);
    this.copied = 0;
    this.detours = undefined;
  }

  private parseSpan(bytes: Uint8Array, start: number, end: number, sequences: Sequences): void {
    const { costs, limits, parser, history: before } = this;
    parser.window.appendHistory(bytes, this.copied, start);
    parser.collect(bytes, start, end);
    this.copied = end;
    const literalsBefore = sequences.trailingLiterals;
    const parse = new Sequences();
    for (let pass = 0; pass < this.passes; pass++) {
      const distances = this.distancePrices(bytes, start, end, pass === 0);
      // A model is asked about no length beyond the nice one that the data does not have.
      const longest = Math.max(parser.longest, Math.min(this.effort.niceLength, limits.maxMatch, end - start));
      const history = before && { recent: before.recent.slice(), isCopied: before.isCopied };
      const prices = priceSpan(costs, limits, { bytes, start, end, longest, literalsBefore }, distances, history);
      parse.clear();
      parser.choose(0, end - start, prices, parse, literalsBefore);
      this.history = history;
      costs.learnFromParse?.(parse, bytes.subarray(start, end), Array.from(before?.recent ?? []));
    }
    sequences.append(parse);
  }

  /** Asks about each distance or each match, whichever are fewer. It may first replace the matches that are forbidden. */
  private distancePrices(bytes: Uint8Array, start: number, end: number, mayReplace: boolean): DistancePrices {
    const { costs, limits, parser } = this;
    const reach = Math.min(limits.windowSize, end - 1);
    if (reach < parser.matchCount && limits.minDistance === 1) {
      const distances = priceDistances(costs, reach);
      if (!distances.includes(Infinity, 1)) return { distances, distanceKey: BY_DISTANCE };
    }
    let { matches } = parser;
    let distances = priceMatches(costs, matches, limits.minDistance);
    if (mayReplace && distances.includes(Infinity)) {
      if (!this.detours?.reaches(end)) this.detours = new Detours(limits, this.effort, end);
      parser.matches = matches = this.detours.around(costs, bytes, start, end, matches, distances);
      distances = priceMatches(costs, matches, limits.minDistance);
    }
    return { distances, distanceKey: BY_MATCH };
  }
}

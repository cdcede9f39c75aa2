import { viewOf } from "../../../bitio/arguments.js";
import { matchLength } from "../base/match-length.js";
import { bitsToHold, hashWord } from "../base/matching.kernel.js";
import type { SearchLimits } from "../base/search.js";
import { type CostModel, checkCost } from "./cost-model.js";
import type { MatchLists, ParserEffort } from "./parser.js";

/** A chain is no better than a tree at finding its way, and forbidden distances use up tries too. */
const TRIES_PER_DEPTH = 4;
const MAX_MATCHES = 16;

/**
 * The tree gives only the nearest match of each length. Where its distance is forbidden, this looks for others, along
 * hash chains. They are made only once that happens, which for most formats is never.
 */
export class Detours {
  private readonly limits: SearchLimits;
  private readonly effort: ParserEffort;
  private readonly hashLength: number;
  /** Positions in the caller's buffer, plus 1: the latest of each hash, and a ring of the one before each. */
  private readonly heads: Int32Array;
  private readonly earlier: Int32Array;
  private indexed = 0;
  /** The long match that was found last. */
  private carriedDistance = 0;
  private carriedEnd = 0;

  /** It serves while `reaches` holds, until the buffer slides or another input begins. */
  constructor(limits: SearchLimits, effort: ParserEffort, length: number) {
    const bits = bitsToHold(Math.min(length, limits.windowSize), 8, 27);
    this.limits = limits;
    this.effort = effort;
    this.hashLength = Math.min(limits.minMatch, 3);
    this.heads = new Int32Array(1 << Math.min(bits + 1, 20));
    this.earlier = new Int32Array(1 << bits);
  }

  /** Whether the chains are long enough for a buffer of this length. */
  reaches(length: number): boolean {
    return this.earlier.length >= Math.min(length, this.limits.windowSize);
  }

  /** The matches of the span from `start` to `end`, with others in the place of those whose `prices` are infinite. */
  around(
    costs: CostModel,
    bytes: Uint8Array,
    start: number,
    end: number,
    found: MatchLists,
    prices: Float64Array,
  ): MatchLists {
    const { windowSize, minMatch, minDistance } = this.limits;
    const isAllowed = (distance: number): boolean =>
      distance >= minDistance && checkCost("distanceCost", costs.distanceCost(distance)) < Infinity;
    // Positions enter the chains only when they are this far back, so that a run does not fill them with nearer ones.
    let least = minDistance;
    while (least < Math.min(windowSize, end) && !isAllowed(least)) least++;

    const view = viewOf(bytes);
    const firsts = new Int32Array(end - start + 1);
    const pairs: number[] = [];
    this.carriedEnd = 0;
    for (let position = start; position < end; position++) {
      let best = minMatch - 1;
      let hasSearched = false;
      for (let match = found.firsts[position - start]; match < found.firsts[position - start + 1]; match++) {
        if (prices[match] < Infinity && found.pairs[2 * match] > best) {
          best = found.pairs[2 * match];
          pairs.push(best, found.pairs[2 * match + 1]);
        } else if (prices[match] === Infinity && !hasSearched) {
          this.index(bytes, position - windowSize, Math.min(position - least + 1, end - this.hashLength + 1));
          best = this.search(bytes, view, position, end, best, isAllowed, pairs);
          hasSearched = true;
        }
      }
      firsts[position - start + 1] = pairs.length / 2;
    }
    return { firsts, pairs: Int32Array.from(pairs) };
  }

  private slotOf(bytes: Uint8Array, position: number): number {
    const word = bytes[position] | (bytes[position + 1] << 8) | (this.hashLength > 2 ? bytes[position + 2] << 16 : 0);
    return hashWord(word, Math.clz32(this.heads.length - 1));
  }

  private index(bytes: Uint8Array, oldest: number, stop: number): void {
    const { heads, earlier } = this;
    for (this.indexed = Math.max(this.indexed, oldest); this.indexed < stop; this.indexed++) {
      const slot = this.slotOf(bytes, this.indexed);
      earlier[this.indexed & (earlier.length - 1)] = heads[slot];
      heads[slot] = this.indexed + 1;
    }
  }

  /** Adds the allowed matches that are longer than `shorter`, and returns the greatest length. */
  private search(
    bytes: Uint8Array,
    view: DataView,
    position: number,
    end: number,
    shorter: number,
    isAllowed: (distance: number) => boolean,
    pairs: number[],
  ): number {
    const { earlier } = this;
    const { windowSize, maxMatch } = this.limits;
    const enough = Math.min(this.effort.niceLength, maxMatch, end - position);
    const carried = Math.min(this.carriedEnd - position, maxMatch);
    if (shorter >= enough) return shorter;
    if (carried >= Math.min(this.effort.niceLength, maxMatch)) {
      pairs.push(carried, this.carriedDistance);
      return carried;
    }
    const earliest = Math.max(0, position - windowSize);
    const full = pairs.length + 2 * MAX_MATCHES;
    let best = shorter;
    let candidate = this.heads[this.slotOf(bytes, position)] - 1;
    for (let tries = TRIES_PER_DEPTH * this.effort.searchDepth; tries > 0 && candidate >= earliest; tries--) {
      const distance = position - candidate;
      if (bytes[candidate + best] === bytes[position + best] && isAllowed(distance)) {
        const length = matchLength(view, candidate, position, end);
        if (length > best) {
          best = Math.min(length, maxMatch);
          if (pairs.length === full) pairs.length -= 2;
          pairs.push(best, distance);
        }
        if (best >= enough) {
          this.carriedDistance = distance;
          this.carriedEnd = position + length;
          break;
        }
      }
      candidate = earlier[candidate & (earlier.length - 1)] - 1;
    }
    return best;
  }
}

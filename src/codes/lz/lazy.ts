import { checkInteger } from "../../bitio/arguments.js";
import { MatchFinder, type MatchLimits } from "./match-finder.js";
import { bitsToHold, clearedTable, hashWord, matchLength, rebasePositions, rebaseRing } from "./matching.js";
import type { Sequences } from "./sequences.js";

/** The options of a `LazyMatchFinder`. */
export interface LazyOptions extends MatchLimits {
  /** The hash table has up to 2^`hashBits` entries, from 8 to 26. The default follows the window. */
  hashBits?: number;
  /** How many earlier positions one search may try. The default is 16. */
  searchDepth?: number;
  /** A match this long ends the search. The default is 64. */
  niceLength?: number;
  /** How many later positions may offer a better match before one is taken: 0, 1 or 2. The default is 1. */
  lookahead?: number;
}

/** Follows a chain of the earlier positions with the same hash, and puts a match off if a better one starts next. */
export class LazyMatchFinder extends MatchFinder {
  private readonly hashBits: number;
  private readonly searchDepth: number;
  private readonly niceLength: number;
  private readonly lookahead: number;
  private hashShift = 0;
  private chainMask = 0;
  private heads: Int32Array = new Int32Array(0);
  private chain: Int32Array = new Int32Array(0);
  private foundDistance = 0;

  constructor(options?: LazyOptions) {
    super(options);
    const { hashBits, searchDepth = 16, niceLength = 64, lookahead = 1 } = options ?? {};
    this.hashBits = checkInteger("hashBits", hashBits ?? bitsToHold(2 * this.windowSize, 8, 22), 8, 26);
    this.searchDepth = checkInteger("searchDepth", searchDepth, 1, 65536);
    this.niceLength = checkInteger("niceLength", niceLength, 3, 65536);
    this.lookahead = checkInteger("lookahead", lookahead, 0, 2);
  }

  /** @internal */
  clear(inputLength: number): void {
    const bits = bitsToHold(4 * inputLength, 8, this.hashBits);
    this.hashShift = 32 - bits;
    this.heads = clearedTable(this.heads, 1 << bits);
    this.chainMask = (1 << bitsToHold(Math.min(inputLength, this.windowSize), 8, 27)) - 1;
    this.chain = clearedTable(this.chain, this.chainMask + 1);
  }

  /** @internal */
  rebase(amount: number): void {
    rebasePositions(this.heads, 1 << (32 - this.hashShift), amount);
    rebaseRing(this.chain, this.chainMask + 1, amount, amount);
  }

  /** @internal */
  parse(_bytes: Uint8Array, view: DataView, start: number, end: number, sequences: Sequences): void {
    const { literalLengths, matchLengths, distances } = sequences;
    const lastWord = end - 4;
    let anchor = start - sequences.trailingLiterals;
    for (let position = start; position <= lastWord; ) {
      let length = this.search(view, position, end, this.minMatch - 1);
      if (length === 0) {
        position++;
        continue;
      }
      let distance = this.foundDistance;
      for (let step = 1; step <= this.lookahead && length < this.niceLength && position + step <= lastWord; step++) {
        const later = this.search(view, position + step, end, length - 1);
        const gain = 4 * (later - length) + Math.clz32(this.foundDistance) - Math.clz32(distance);
        if (later > 0 && gain > 4 * step - 2) {
          position += step;
          length = later;
          distance = this.foundDistance;
          step = 0;
        }
      }
      literalLengths[sequences.count] = position - anchor;
      matchLengths[sequences.count] = length;
      distances[sequences.count++] = distance;
      anchor = position += length;
    }
    sequences.trailingLiterals = end - anchor;
  }

  /** The length of the longest match at `position` that beats `toBeat`, or 0. */
  private search(view: DataView, position: number, end: number, toBeat: number): number {
    const { heads, chain, chainMask, hashShift } = this;
    for (let at = this.indexed; at <= position; at++) {
      const slot = hashWord(view.getInt32(at, true), hashShift);
      chain[at & chainMask] = heads[slot];
      heads[slot] = at;
    }
    this.indexed = position + 1;
    const limit = Math.min(end, position + this.maxMatch);
    const enough = Math.min(this.niceLength, limit - position);
    const oldest = Math.max(0, position - Math.min(this.windowSize, chainMask));
    let best = Math.max(toBeat, 3);
    if (best >= limit - position) return 0;
    let found = 0;
    let candidate = chain[position & chainMask];
    for (let tries = this.searchDepth; tries > 0 && candidate >= oldest; tries--) {
      if (view.getInt32(candidate + best - 3, true) === view.getInt32(position + best - 3, true)) {
        const length = matchLength(view, candidate, position, limit);
        if (length > best) {
          found = best = length;
          this.foundDistance = position - candidate;
          if (length >= enough) break;
        }
      }
      candidate = chain[candidate & chainMask];
    }
    return found;
  }
}

import { checkInteger } from "../../../bitio/arguments.js";
import { BIT, sampleLiteralCost } from "../bit-costs.js";
import { MatchFinder, type MatchLimits } from "../match-finder.js";
import { bitsToHold, clearedTable, hashWord, matchLength, rebasePositions, rebaseRing } from "../matching.js";
import type { Sequences } from "../sequences.js";

/** The options of a `LazyMatchFinder`. */
export interface LazyOptions extends MatchLimits {
  /** The hash table has up to 2^`hashBits` entries, from 8 to 26. The default follows the window. */
  hashBits?: number;
  /** How many earlier positions a search may try, and one more for each byte that it gains. The default is 20. */
  searchDepth?: number;
  /** A match this long ends the search. The default is 128. */
  niceLength?: number;
  /** How many bytes later a better match may start, and still replace the one in hand: 0, 1 or 2, the default. */
  lookahead?: number;
}

/**
 * The input is parsed in regions of this length. All of a region's positions are chained first, in a loop with no
 * branch to mispredict. That also lets the search use the chains of positions ahead of it.
 */
const REGION_LENGTH = 16384;
/** How far past a region positions are chained, for the matches that reach out of it. */
const OVERHANG = 272;
/** The stride grows by one after every 2^this bytes without a match, to hurry through incompressible data. */
const STRIDE_SHIFT = 7;
const TRIPLE_HASH_BITS = 12;

// Rough prices in bits, fitted to text, source code, tables and executables.
/** What a match gains by ending a byte later, and loses by starting a byte later. */
const LATER_END_GAIN = 5;
const LATER_START_LOSS = 8;
/** What a match costs beside the bits of its distance. */
const MATCH_BITS = 7;
/** No literal is taken to cost under a bit, so a match this long pays at any distance. */
const ALWAYS_WORTHWHILE = 64;
/** Three-byte matches pay only among literals that are dearer than text's, and only when they are near. */
const TRIPLE_LITERAL_BITS = 5.6;
const TRIPLE_REACH = 2048;

/**
 * Follows hash chains, and puts a match off if a better one starts a little later. It expects entropy coding to
 * follow, and so passes over a short, distant match where the literals would be cheaper.
 *
 * @example
 * const sequences = new LazyMatchFinder({ windowSize: 1 << 20, searchDepth: 64 }).find(data);
 */
export class LazyMatchFinder extends MatchFinder {
  private readonly hashBits: number;
  private readonly searchDepth: number;
  private readonly niceLength: number;
  private readonly lookahead: number;
  private hashShift = 0;
  private tripleShift = 0;
  private chainMask = 0;
  private regionLength = 0;
  /** The greatest distance that both the window and the ring allow. */
  private reach = 0;
  /** The latest position of each four-byte hash. */
  private heads: Int32Array = new Int32Array(0);
  /** A ring: for each position, the one before it with the same hash. */
  private chain: Int32Array = new Int32Array(0);
  /** The latest position of each three-byte hash, among those that the parse stopped at. */
  private triples: Int32Array = new Int32Array(0);
  /** With the end that it returns, the match that `improve` chose. */
  private matchStart = 0;
  private matchDistance = 0;

  constructor(options?: LazyOptions) {
    super(options);
    const { hashBits, searchDepth = 20, niceLength = 128, lookahead = 2 } = options ?? {};
    this.hashBits = checkInteger("hashBits", hashBits ?? bitsToHold(2 * this.windowSize, 12, 22), 8, 26);
    this.searchDepth = checkInteger("searchDepth", searchDepth, 1, 65536);
    this.niceLength = Math.min(checkInteger("niceLength", niceLength, 3, 65536), this.maxMatch);
    this.lookahead = checkInteger("lookahead", lookahead, 0, 2);
  }

  /** @internal */
  override clear(inputLength: number): void {
    const bits = bitsToHold(4 * inputLength, 8, this.hashBits);
    this.hashShift = 32 - bits;
    this.heads = clearedTable(this.heads, 1 << bits);
    this.tripleShift = 32 - Math.min(bits, TRIPLE_HASH_BITS);
    this.triples = clearedTable(this.triples, 1 << (32 - this.tripleShift));
    this.regionLength = Math.min(REGION_LENGTH, inputLength + OVERHANG);
    const ahead = this.regionLength + OVERHANG;
    const ringLength = 1 << bitsToHold(Math.min(inputLength, this.windowSize) + ahead, 8, 28);
    this.chainMask = ringLength - 1;
    this.reach = Math.min(this.windowSize, ringLength - ahead);
    // A link is written before it is read, so the ring needs no clearing.
    if (this.chain.length < ringLength) this.chain = new Int32Array(ringLength);
  }

  /** @internal */
  override rebase(amount: number): void {
    rebasePositions(this.heads, 1 << (32 - this.hashShift), amount);
    rebasePositions(this.triples, 1 << (32 - this.tripleShift), amount);
    rebaseRing(this.chain, this.chainMask + 1, amount, amount);
  }

  /** @internal */
  override parse(bytes: Uint8Array, view: DataView, start: number, end: number, sequences: Sequences): void {
    for (let position = start; position < end; ) {
      const stop = Math.min(end, position + this.regionLength);
      this.index(view, Math.min(stop + OVERHANG, end - 3));
      // Half a bit more, as a literal must also be told from a match.
      const literalCost = Math.max(BIT, sampleLiteralCost(bytes, position, stop) + (BIT >> 1));
      position = this.parseRegion(view, position, stop, end, literalCost, sequences);
    }
  }

  private index(view: DataView, stop: number): void {
    const { heads, chain, chainMask, hashShift } = this;
    // An import is looked up at every use, and a local is not.
    const hash = hashWord;
    let at = this.indexed;
    for (; at < stop; at++) {
      const slot = hash(view.getInt32(at, true), hashShift);
      chain[at & chainMask] = heads[slot];
      heads[slot] = at;
    }
    this.indexed = at;
  }

  /** Takes the matches that start before `stop`, and returns how far that got. */
  private parseRegion(
    view: DataView,
    start: number,
    stop: number,
    end: number,
    literalCost: number,
    sequences: Sequences,
  ): number {
    const { chain, chainMask, reach, minMatch, maxMatch, searchDepth } = this;
    const { literalLengths, matchLengths, distances } = sequences;
    const usesTriples = minMatch === 3 && literalCost > TRIPLE_LITERAL_BITS * BIT;
    const searchEnd = Math.min(stop, end - 3);
    let { count } = sequences;
    let anchor = start - sequences.trailingLiterals;
    let lastMatchEnd = start;
    for (let position = start; position < searchEnd; ) {
      const word = view.getInt32(position, true);
      const oldest = Math.max(0, position - reach);
      let tries = searchDepth;
      let candidate = chain[position & chainMask];
      while (candidate >= oldest && view.getInt32(candidate, true) !== word) {
        candidate = --tries > 0 ? chain[candidate & chainMask] : -1;
      }
      let from = position;
      let length = 0;
      let distance = 0;
      if (candidate >= oldest) {
        const to = this.improve(view, position, position - candidate, end, tries);
        from = this.matchStart;
        distance = this.matchDistance;
        length = Math.min(to - from, maxMatch);
      } else if (usesTriples) {
        distance = this.swapTriple(view, position);
        if (distance > 0 && !this.startsMatch(view, position + 1, end)) length = 3;
      }
      if (length < minMatch || !isWorthwhile(length, distance, literalCost)) {
        // After a match that does not pay, the next few positions would mostly find the same one.
        if (length >= minMatch) position += length >> 2;
        position += 1 + ((position - lastMatchEnd) >> STRIDE_SHIFT);
        continue;
      }
      if (usesTriples && length > 3) this.swapTriple(view, from);
      if (from - lastMatchEnd >= 1 << STRIDE_SHIFT) {
        // The stride may have jumped over the start of the match.
        const earliest = Math.max(lastMatchEnd, distance, from + length - maxMatch);
        for (; from > earliest && view.getUint8(from - 1) === view.getUint8(from - 1 - distance); from--) length++;
      }
      literalLengths[count] = from - anchor;
      matchLengths[count] = length;
      distances[count++] = distance;
      position = anchor = lastMatchEnd = from + length;
    }
    const reached = Math.max(stop, anchor);
    sequences.count = count;
    sequences.trailingLiterals = reached - anchor;
    return reached;
  }

  /**
   * Starts from four bytes that match at `position`, and returns the end of the best match near there.
   *
   * Any better match, whether it is longer or starts a little later, covers the first byte that this one misses. So
   * one walk finds both kinds: along the chain of the four bytes that end in that byte, which is mostly far shorter
   * than the chain of the first four.
   */
  private improve(view: DataView, position: number, firstDistance: number, end: number, allowed: number): number {
    const { chain, chainMask, reach, maxMatch, niceLength, lookahead, indexed } = this;
    let from = position;
    let distance = firstDistance;
    let to = from + 4;
    to += matchLength(view, to - distance, to, Math.min(end, from + maxMatch));
    let tries = allowed;
    for (let tail = -1; tail < to - 3 && to - 3 < indexed && to - from < niceLength && tries > 1; ) {
      tail = (to - 3) | 0;
      const head = from;
      const headWord = view.getInt32(head, true);
      const ahead = Math.min(tail + 4, end - 4);
      const aheadWord = view.getInt32(ahead, true);
      const oldest = Math.max(tail - reach, tail - head);
      // Scores are bits saved, beside a match from `head` to the end of the tail.
      let bestScore = (Math.clz32(distance) - LATER_END_GAIN) | 0;
      for (let link = chain[tail & chainMask]; link >= oldest && tries > 1; link = chain[link & chainMask]) {
        tries = (tries - 1) | 0;
        // The words on either side of the tail tell, with a single branch, whether the candidate could win.
        const other = (tail - link) | 0;
        const skipped = (39 - Math.clz32(view.getInt32((head - other) | 0, true) ^ headWord)) >> 3;
        const difference = view.getInt32((ahead - other) | 0, true) ^ aheadWord;
        const further = (32 - Math.clz32(~difference & (difference - 1))) >> 3;
        const startScore = (Math.clz32(other) - skipped * LATER_START_LOSS) | 0;
        if (((bestScore - startScore - further * LATER_END_GAIN) & (skipped - lookahead - 1)) >= 0) continue;

        const otherFrom = head + skipped;
        const otherTo =
          otherFrom + matchLength(view, otherFrom - other, otherFrom, Math.min(end, otherFrom + maxMatch));
        const score = startScore + Math.min(otherTo - tail - 4, niceLength) * LATER_END_GAIN;
        if (score <= bestScore || otherTo < to) continue;
        // A match that keeps growing earns more tries, at a rate that keeps the work linear.
        tries += Math.min(otherTo - to, niceLength);
        bestScore = score;
        from = otherFrom;
        to = otherTo;
        distance = other;
        // After a later start, this chain may still hold a match that ends as late and starts sooner.
        if (skipped === 0 || further === 4) break;
      }
    }
    this.matchStart = from;
    this.matchDistance = distance;
    return to;
  }

  /** Enters the three bytes at `position`, and returns the distance of a near match of them, or 0. */
  private swapTriple(view: DataView, position: number): number {
    const triple = view.getInt32(position, true) << 8;
    const slot = hashWord(triple, this.tripleShift);
    const candidate = this.triples[slot];
    this.triples[slot] = position;
    const isNear = candidate >= 0 && position - candidate <= Math.min(this.reach, TRIPLE_REACH);
    return isNear && view.getInt32(candidate, true) << 8 === triple ? position - candidate : 0;
  }

  /** Whether the first link at `position` is a match of four bytes. */
  private startsMatch(view: DataView, position: number, end: number): boolean {
    if (position + 4 > end) return false;
    const link = this.chain[position & this.chainMask];
    return link >= Math.max(0, position - this.reach) && view.getInt32(link, true) === view.getInt32(position, true);
  }
}

function isWorthwhile(length: number, distance: number, literalCost: number): boolean {
  const matchCost = (MATCH_BITS + 32 - Math.clz32(distance)) * BIT;
  return Math.min(length, ALWAYS_WORTHWHILE) * literalCost >= matchCost;
}

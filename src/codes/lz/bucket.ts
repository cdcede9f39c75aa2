import { checkChoice, checkInteger } from "../../bitio/arguments.js";
import { bitsToHold, matchLength } from "./matching.js";
import { RepeatAwareMatchFinder, type RepeatAwareOptions } from "./repeat-aware.js";
import type { Sequences } from "./sequences.js";
import { emptyTaggedTable, hashWords, taggedEntry } from "./tagged-table.js";

/** The options of a `BucketMatchFinder`. */
export interface BucketOptions extends RepeatAwareOptions {
  /** How many earlier positions are kept and tried for each hash: 2, 4, 8, 16, 32, 64 or 128. The default is 16. */
  searchDepth?: number;
  /** A match this long is taken with no further search, from 4 to 1,024. The default is 128. */
  niceLength?: number;
  /** How many bytes further a better match is looked for before one is taken: 0, 1 or 2. The default is 1. */
  lookahead?: number;
}

/** The stride grows by one after every 2^this bytes without a match, to hurry through incompressible data. */
const STRIDE_SHIFT = 8;

/** Of a longer match, only this many positions at each end are entered: the table has the same bytes already. */
const INDEXED_MARGIN = 64;

/** A match's gain is about how many bits it saves: this for each byte, less the bits of its distance. */
const GAIN_PER_BYTE = 4;
const NEW_DISTANCE_COST = 1;
const DELAY_COST = 4;
const DELAY2_COST = 7;
const LEAST_GAIN = -4;

/**
 * A thorough finder for large windows. The latest positions of each hash lie side by side, so a search reads one
 * stretch of memory where a hash chain would hop. It weighs length against distance, and favours recent distances.
 *
 * @example
 * const sequences = new BucketMatchFinder({ windowSize: 1 << 22, hashBits: 20, lookahead: 2 }).find(data);
 */
export class BucketMatchFinder extends RepeatAwareMatchFinder {
  private readonly depthBits: number;
  private readonly niceLength: number;
  private readonly lookahead: number;
  private hashShift = 0;
  /** Each bucket is a ring that fills downwards. This is where its newest entry is, before masking. */
  private heads: Uint8Array = new Uint8Array(0);
  /** The first position that the search in hand has not entered. */
  private entered = 0;
  private repeat3 = 1;
  private bestLength = 0;
  private bestDistance = 0;

  constructor(options?: BucketOptions) {
    super(options);
    const searchDepth = checkChoice("searchDepth", options?.searchDepth ?? 16, [2, 4, 8, 16, 32, 64, 128]);
    this.depthBits = 31 - Math.clz32(searchDepth);
    this.niceLength = checkInteger("niceLength", options?.niceLength ?? 128, 4, 1024) | 0;
    this.lookahead = checkInteger("lookahead", options?.lookahead ?? 1, 0, 2) | 0;
  }

  /** @internal */
  clearTables(inputLength: number): void {
    const bits = bitsToHold(2 * inputLength, 8, this.hashBits);
    const buckets = 1 << (bits - this.depthBits);
    this.hashShift = 32 - bits + this.depthBits;
    this.tableLength = 1 << bits;
    this.table = emptyTaggedTable(this.table, this.tableLength);
    this.heads = this.heads.length < buckets ? new Uint8Array(buckets) : this.heads.fill(0, 0, buckets);
    this.repeat3 = 1;
  }

  /** @internal */
  index(view: DataView, start: number, end: number): void {
    const { table, heads, hashShift, highMask, depthBits } = this;
    const ringMask = (1 << depthBits) - 1;
    for (let at = start; at < end; at++) {
      const word = view.getInt32(at, true);
      const bucket = hashWords(word, view.getInt32((at + 4) | 0, true) & highMask) >>> hashShift;
      const head = (heads[bucket] - 1) & ringMask;
      heads[bucket] = head;
      table[(bucket << depthBits) | head] = taggedEntry(at, word);
    }
  }

  /** @internal */
  search(view: DataView, start: number, end: number, sequences: Sequences): number {
    const { lookahead, niceLength } = this;
    const { literalLengths, matchLengths, distances } = sequences;
    if (this.repeat3 > start) this.repeat3 = 1;
    this.entered = start;
    let { count } = sequences;
    let anchor = start;
    const last = end - 8;
    for (let position = Math.max(start, 1); position <= last; ) {
      let gain = this.findBetter(view, position, end, LEAST_GAIN);
      if (gain === LEAST_GAIN) {
        position += 1 + ((position - anchor) >> STRIDE_SHIFT);
        this.entered = position;
        continue;
      }
      for (let delay = 1; delay <= lookahead && position + delay <= last && this.bestLength < niceLength; delay++) {
        const toBeat = gain + (delay === 1 ? DELAY_COST : DELAY2_COST);
        const laterGain = this.findBetter(view, position + delay, end, toBeat);
        if (laterGain === toBeat) continue;
        gain = laterGain;
        position += delay;
        delay = 0;
      }
      const distance = this.bestDistance;
      const to = position + this.bestLength;
      let from = position;
      while (from > anchor && from > distance && view.getUint8(from - 1) === view.getUint8(from - 1 - distance)) from--;
      literalLengths[count] = from - anchor;
      matchLengths[count] = to - from;
      distances[count++] = distance;
      if (distance !== this.repeat1) {
        if (distance !== this.repeat2) this.repeat3 = this.repeat2;
        this.repeat2 = this.repeat1;
        this.repeat1 = distance;
      }
      let { entered } = this;
      const stop = Math.min(to, last + 1);
      if (stop - entered > 2 * INDEXED_MARGIN) {
        this.index(view, entered, entered + INDEXED_MARGIN);
        entered = stop - INDEXED_MARGIN;
      }
      this.index(view, entered, stop);
      anchor = position = to;
    }
    sequences.count = count;
    return anchor;
  }

  /** Enters `position`. Keeps its best match and returns the gain if that beats `toBeat`; if not, returns `toBeat`. */
  private findBetter(view: DataView, position: number, end: number, toBeat: number): number {
    const { table, heads, depthBits, niceLength } = this;
    const word = view.getInt32(position, true);
    const bucket = hashWords(word, view.getInt32((position + 4) | 0, true) & this.highMask) >>> this.hashShift;
    const head = heads[bucket];
    let bestGain = toBeat;
    for (let rank = 0; rank < 3; rank++) {
      const distance = rank === 0 ? this.repeat1 : rank === 1 ? this.repeat2 : this.repeat3;
      if (view.getInt32((position - distance) | 0, true) !== word) continue;
      const length = matchLength(view, position - distance, position, end);
      const gain = length * GAIN_PER_BYTE - rank;
      if (gain <= bestGain) continue;
      bestGain = gain;
      this.bestLength = length;
      this.bestDistance = distance;
    }

    const ringMask = (1 << depthBits) - 1;
    const first = bucket << depthBits;
    const entry = taggedEntry(position, word);
    const reach = Math.min(this.windowSize, position);
    // No match of `beaten` bytes or fewer can win, so the four bytes that end just past it are compared first.
    let beaten = Math.max(3, (bestGain / GAIN_PER_BYTE) | 0);
    if (beaten < niceLength && position + beaten < end) {
      let probe = (position + beaten - 3) | 0;
      let probeWord = view.getInt32(probe, true);
      for (let age = 0; age <= ringMask; age++) {
        const difference = (entry - table[first | ((head + age) & ringMask)]) | 0;
        if ((difference & 255) !== 0) continue;
        const distance = difference >>> 8;
        if (distance > reach || distance === 0) break;
        if (view.getInt32((probe - distance) | 0, true) !== probeWord) continue;
        const length = matchLength(view, (position - distance) | 0, position, end);
        const gain = length * GAIN_PER_BYTE - (31 - Math.clz32(distance + 3)) - NEW_DISTANCE_COST;
        if (gain <= bestGain || length < 4) continue;
        bestGain = gain;
        this.bestLength = beaten = length;
        this.bestDistance = distance;
        if (length >= niceLength || position + length === end) break;
        probe = (position + length - 3) | 0;
        probeWord = view.getInt32(probe, true);
      }
    }
    const newHead = (head - 1) & ringMask;
    heads[bucket] = newHead;
    table[first | newHead] = entry;
    this.entered = (position + 1) | 0;
    return bestGain;
  }
}

import { checkChoice, checkInteger } from "../../../bitio/arguments.js";
import { bitsToHold } from "../base/matching.kernel.js";
import type { Search, SearchLimits } from "../base/search.js";
import * as matching from "../matching.js";
import type { Sequences } from "../sequences.js";
import type { Functions } from "./bucket.compiled.js";
import { bucketTableSize } from "./bucket.kernel.js";
import { RepeatAwareMatchFinder, type RepeatAwareOptions } from "./repeat-aware.js";
import * as tagged from "./tagged-table.js";

/** The options of a `BucketMatchFinder`. */
export interface BucketOptions extends RepeatAwareOptions {
  /** How many earlier positions are kept and tried for each hash: 4, 8, 16 or 32. The default is 16. */
  searchDepth?: number;
  /** A match this long ends the search of the table, from 4 to 1,024. The default is 128. */
  niceLength?: number;
  /** How many bytes further a better match is looked for before one is taken: 0, 1 or 2. The default is 1. */
  lookahead?: number;
}

type BucketSettings = Required<
  Pick<BucketOptions, "hashBits" | "hashLength" | "searchDepth" | "niceLength" | "lookahead">
>;

/** @internal */
export function bucketSearch(limits: SearchLimits, settings: BucketSettings): Search<Functions> {
  const { hashBits, hashLength, searchDepth, niceLength, lookahead } = settings;
  const depthBits = 31 - Math.clz32(searchDepth);
  const bitsFor = (inputLength: number): number => bitsToHold(inputLength, 7, hashBits - 1) + 1;
  return {
    limits,
    shortestMatch: 4,
    slideUnit: 1,
    tableSize: (inputLength) => bucketTableSize(bitsFor(inputLength), depthBits),
    start: (run, finder, inputLength) =>
      run.startBucket(finder, bitsFor(inputLength), hashLength, depthBits, niceLength, lookahead),
    slide: (run, finder, amount) => run.slideBucket(finder, amount),
    parse: (run, finder, start, end, sequence) => run.parseBucket(finder, start, end, sequence),
  };
}

/** The stride grows by one after every 2^this bytes without a match, to hurry through incompressible data. */
const STRIDE_SHIFT = 8;

/** Of a longer match, only this many positions at each end are entered: the table has the same bytes already. */
const INDEXED_MARGIN = 64;

/** A match's gain is about how many bits it saves: this for each byte, less the bits of its distance. */
const GAIN_PER_BYTE = 4;
const NEW_DISTANCE_COST = 4;

/** What a match one or two bytes on must gain besides, to pay for the literals before it. */
const ONE_BYTE_DELAY_COST = 3;
const TWO_BYTE_DELAY_COST = 6;

/** A match must gain more than this to be taken at all. */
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
  /**
   * Each bucket is a ring that fills downwards. A byte for each entry repeats its tag, so that four are compared at
   * once. After those comes a byte for each bucket: where its newest entry is.
   */
  private tags: DataView = new DataView(new ArrayBuffer(0));
  /** The position after the one that was searched last. */
  private entered = 0;
  private repeat3 = 1;
  private bestLength = 0;
  private bestDistance = 0;

  constructor(options?: BucketOptions) {
    super(options);
    const searchDepth = checkChoice("searchDepth", options?.searchDepth ?? 16, [4, 8, 16, 32]);
    this.depthBits = 31 - Math.clz32(searchDepth);
    this.niceLength = checkInteger("niceLength", options?.niceLength ?? 128, 4, 1024) | 0;
    this.lookahead = checkInteger("lookahead", options?.lookahead ?? 1, 0, 2) | 0;
  }

  /** @internal */
  clearTables(inputLength: number): void {
    const bits = matching.bitsToHold(2 * inputLength, 8, this.hashBits);
    const buckets = 1 << (bits - this.depthBits);
    this.hashShift = 32 - bits + this.depthBits;
    this.tableLength = 1 << bits;
    this.table = tagged.emptyTaggedTable(this.table, this.tableLength);
    const tagsLength = this.tableLength + buckets;
    if (this.tags.byteLength < tagsLength) this.tags = new DataView(new ArrayBuffer(tagsLength));
    else new Uint8Array(this.tags.buffer, 0, tagsLength).fill(0);
    this.repeat3 = 1;
  }

  /** @internal */
  override copyFrom(other: BucketMatchFinder): void {
    super.copyFrom(other);
    const tags = new Uint8Array(other.tags.buffer, 0, other.tableLength + (other.tableLength >> other.depthBits));
    if (this.tags.byteLength < tags.length) this.tags = new DataView(new ArrayBuffer(tags.length));
    new Uint8Array(this.tags.buffer).set(tags);
  }

  /** @internal */
  index(view: DataView, start: number, end: number): void {
    const { hashWords, taggedEntry } = tagged;
    const { table, tags, tableLength, hashShift, highMask, depthBits } = this;
    const ringMask = (1 << depthBits) - 1;
    for (let at = start; at < end; at++) {
      const word = view.getInt32(at, true);
      const bucket = hashWords(word, view.getInt32((at + 4) | 0, true) & highMask) >>> hashShift;
      const head = (tags.getUint8(tableLength | bucket) - 1) & ringMask;
      const slot = (bucket << depthBits) | head;
      const entry = taggedEntry(at, word);
      tags.setUint8(tableLength | bucket, head);
      tags.setUint8(slot, entry);
      table[slot] = entry;
    }
  }

  /** @internal */
  search(view: DataView, start: number, end: number, sequences: Sequences): number {
    const { lookahead, niceLength } = this;
    const { literalLengths, matchLengths, distances } = sequences;
    if (this.repeat3 > start) this.repeat3 = 1;
    let { count } = sequences;
    let anchor = start;
    const last = end - 8;
    for (let position = Math.max(start, 1); position <= last; ) {
      let gain = this.findBetter(view, position, end, LEAST_GAIN);
      if (gain === LEAST_GAIN) {
        position += 1 + ((position - anchor) >> STRIDE_SHIFT);
        continue;
      }
      for (let delay = 1; delay <= lookahead && position + delay <= last; delay++) {
        // A long match at a new distance may still lose to a repeated one, for which no table is searched.
        if (this.bestLength >= niceLength && this.bestDistance === this.repeat1) break;
        const toBeat = gain + (delay === 1 ? ONE_BYTE_DELAY_COST : TWO_BYTE_DELAY_COST);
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
    const { matchLength } = matching;
    const { hashWords, taggedEntry } = tagged;
    const { table, tags, tableLength, depthBits, niceLength } = this;
    const word = view.getInt32(position, true);
    const bucket = hashWords(word, view.getInt32((position + 4) | 0, true) & this.highMask) >>> this.hashShift;
    const head = tags.getUint8(tableLength | bucket);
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
    let beaten = Math.max(3, ((bestGain + NEW_DISTANCE_COST) / GAIN_PER_BYTE) | 0);
    if (beaten < niceLength && position + beaten < end) {
      let probe = (position + beaten - 3) | 0;
      let probeWord = view.getInt32(probe, true);
      for (let ages = agesWithTag(tags, first, ringMask + 1, head, entry & 255); ages !== 0; ages &= (ages - 1) | 0) {
        const age = 31 - Math.clz32(ages & -ages);
        const distance = (entry - table[first | ((head + age) & ringMask)]) >>> 8;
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
    tags.setUint8(tableLength | bucket, newHead);
    tags.setUint8(first | newHead, entry);
    table[first | newHead] = entry;
    this.entered = (position + 1) | 0;
    return bestGain;
  }
}

/** Bit `n` is set if the bucket's entry of age `n` has `tag`. Age 0 is the one at `head`. */
function agesWithTag(tags: DataView, first: number, depth: number, head: number, tag: number): number {
  const fourTags = Math.imul(tag, 0x01010101);
  let slots = 0;
  for (let at = (first + depth - 4) | 0; at >= first; at = (at - 4) | 0) {
    const unlike = tags.getInt32(at, true) ^ fourTags;
    // The top bit of each zero byte is set, and the product gathers those four bits.
    const alike = ~(((unlike & 0x7f7f7f7f) + 0x7f7f7f7f) | unlike) & 0x80808080;
    slots = (slots << 4) | (Math.imul(alike, 0x00204081) >>> 28);
  }
  return ((slots >>> head) | (slots << (depth - head))) & (-1 >>> (32 - depth));
}

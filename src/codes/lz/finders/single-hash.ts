import * as matching from "../matching.js";
import type { Sequences } from "../sequences.js";
import { RepeatAwareMatchFinder, type RepeatAwareOptions } from "./repeat-aware.js";
import * as tagged from "./tagged-table.js";

/** The stride grows by one after every 2^this bytes without a match, to hurry through incompressible data. */
const STRIDE_SHIFT = 6;

/**
 * The fastest finder that knows of repeated distances: it tries the latest distance, then one earlier position.
 *
 * @example
 * const sequences = new SingleHashMatchFinder({ windowSize: 1 << 20, hashLength: 6 }).find(data);
 */
export class SingleHashMatchFinder extends RepeatAwareMatchFinder {
  /** Makes no tables until the first input. */
  constructor(options?: RepeatAwareOptions) {
    super(options);
  }

  /** @internal */
  clearTables(inputLength: number): void {
    const bits = matching.bitsToHold(2 * inputLength, 8, this.hashBits);
    this.hashShift = 32 - bits;
    this.tableLength = 1 << bits;
    this.table = tagged.emptyTaggedTable(this.table, this.tableLength);
  }

  /** @internal */
  index(view: DataView, start: number, end: number): void {
    const { table, hashShift, highMask } = this;
    for (let at = start; at < end; at++) {
      const word = view.getInt32(at, true);
      table[tagged.hashWords(word, view.getInt32(at + 4, true) & highMask) >>> hashShift] = tagged.taggedEntry(
        at,
        word,
      );
    }
  }

  /** @internal */
  search(view: DataView, start: number, end: number, sequences: Sequences): number {
    const { matchLength } = matching;
    const { hashWords, taggedEntry } = tagged;
    const { table, hashShift, highMask, windowSize } = this;
    const { literalLengths, matchLengths, distances } = sequences;
    let { repeat1, repeat2 } = this;
    let { count } = sequences;
    let anchor = start;
    const last = end - 9;
    // Two positions a turn share one look at the repeated distance. It looks past both, and a match grows backwards.
    for (let position = Math.max(start, 1); position <= last; ) {
      const word = view.getInt32(position, true);
      const high = view.getInt32((position + 4) | 0, true);
      const slot = hashWords(word, high & highMask) >>> hashShift;
      const entry = taggedEntry(position, word);
      let difference = (entry - table[slot]) | 0;
      table[slot] = entry;
      let from = (position + 2) | 0;
      let distance = repeat1;
      if (((word >>> 16) | (high << 16)) !== view.getInt32((from - repeat1) | 0, true)) {
        from = position;
        if ((difference & 255) !== 0) {
          from = (position + 1) | 0;
          const nextWord = (word >>> 8) | (high << 24);
          const nextSlot = hashWords(nextWord, view.getInt32((from + 4) | 0, true) & highMask) >>> hashShift;
          const nextEntry = taggedEntry(from, nextWord);
          difference = (nextEntry - table[nextSlot]) | 0;
          table[nextSlot] = nextEntry;
        }
        distance = difference >>> 8;
        if (
          (difference & 255) !== 0 ||
          distance === 0 ||
          distance > windowSize ||
          distance > from ||
          view.getInt32((from - distance) | 0, true) !== view.getInt32(from, true)
        ) {
          position = (from + 1 + ((position - anchor) >> STRIDE_SHIFT)) | 0;
          continue;
        }
        repeat2 = repeat1;
        repeat1 = distance;
      }
      let to = (from + 4) | 0;
      to = (to + matchLength(view, (to - distance) | 0, to, end)) | 0;
      while (from > anchor && from > distance && view.getUint8(from - 1) === view.getUint8(from - 1 - distance)) from--;
      literalLengths[count] = from - anchor;
      matchLengths[count] = to - from;
      distances[count++] = distance;
      if (to <= last) {
        const early = (position + 2) | 0;
        const earlyWord = view.getInt32(early, true);
        const earlyHash = hashWords(earlyWord, view.getInt32((early + 4) | 0, true) & highMask);
        table[earlyHash >>> hashShift] = taggedEntry(early, earlyWord);
        const late = (to - 2) | 0;
        const lateWord = view.getInt32(late, true);
        const lateHash = hashWords(lateWord, view.getInt32((late + 4) | 0, true) & highMask);
        table[lateHash >>> hashShift] = taggedEntry(late, lateWord);
      }
      // The distance before the latest often resumes at once. As a shared method, this slows binary tables by a tenth or so.
      while (to <= last && view.getInt32(to, true) === view.getInt32((to - repeat2) | 0, true)) {
        distance = repeat2;
        repeat2 = repeat1;
        repeat1 = distance;
        const length = matchLength(view, to - distance, to, end);
        literalLengths[count] = 0;
        matchLengths[count] = length;
        distances[count++] = distance;
        to = (to + length) | 0;
      }
      anchor = position = to;
    }
    this.repeat1 = repeat1;
    this.repeat2 = repeat2;
    sequences.count = count;
    return anchor;
  }
}

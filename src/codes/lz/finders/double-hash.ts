import * as matching from "../matching.js";
import type { Sequences } from "../sequences.js";
import { RepeatAwareMatchFinder, type RepeatAwareOptions } from "./repeat-aware.js";
import * as tagged from "./tagged-table.js";

/** The stride grows by one after every 2^this bytes without a match, to hurry through incompressible data. */
const STRIDE_SHIFT = 8;

// The two tables share one array, in groups of three entries: two long ones, then a short one.

function longSlotOf(hash: number, shift: number): number {
  const index = hash >>> shift;
  return (index + (index >> 1)) | 0;
}

function shortSlotOf(hash: number, shift: number): number {
  return (Math.imul((hash >>> shift) >> 1, 3) + 2) | 0;
}

/**
 * A fast finder with two tables: one of eight-byte hashes, whose match it prefers, and one half as large of
 * `hashLength`-byte hashes. It tries the latest distance before either.
 *
 * @example
 * const sequences = new DoubleHashMatchFinder({ windowSize: 1 << 21, hashBits: 17 }).find(data);
 */
export class DoubleHashMatchFinder extends RepeatAwareMatchFinder {
  /** Makes no tables until the first input. */
  constructor(options?: RepeatAwareOptions) {
    super(options);
  }

  /** @internal */
  clearTables(inputLength: number): void {
    const bits = matching.bitsToHold(2 * inputLength, 8, this.hashBits);
    this.hashShift = 32 - bits;
    this.tableLength = 3 << (bits - 1);
    this.table = tagged.emptyTaggedTable(this.table, this.tableLength);
  }

  /** @internal */
  index(view: DataView, start: number, end: number): void {
    const { hashWords, taggedEntry } = tagged;
    const { table, hashShift, highMask } = this;
    for (let at = start; at < end; at++) {
      const low = view.getInt32(at, true);
      const high = view.getInt32(at + 4, true);
      const entry = taggedEntry(at, low);
      table[longSlotOf(hashWords(low, high), hashShift)] = entry;
      table[shortSlotOf(hashWords(low, high & highMask), hashShift)] = entry;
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
    for (let position = Math.max(start, 1); position <= last; ) {
      const low = view.getInt32(position, true);
      const high = view.getInt32((position + 4) | 0, true);
      const longSlot = longSlotOf(hashWords(low, high), hashShift);
      const shortSlot = shortSlotOf(hashWords(low, high & highMask), hashShift);
      const entry = taggedEntry(position, low);
      const longDifference = (entry - table[longSlot]) | 0;
      const shortDifference = (entry - table[shortSlot]) | 0;
      table[longSlot] = table[shortSlot] = entry;
      const next = (position + 1) | 0;
      // Trying the repeated distance two bytes on lets it win over a new one sooner. Its match grows backwards.
      let distance = repeat1;
      let from = (position + 2) | 0;
      let to = (position + 6) | 0;
      if (((low >>> 16) | (high << 16)) === view.getInt32((from - repeat1) | 0, true)) {
        to = (to + matchLength(view, (to - distance) | 0, to, end)) | 0;
      } else {
        const isLong = (longDifference & 255) === 0;
        distance = (isLong ? longDifference : shortDifference) >>> 8;
        if (
          !(isLong || (shortDifference & 255) === 0) ||
          distance === 0 ||
          distance > windowSize ||
          distance > position ||
          view.getInt32((position - distance) | 0, true) !== low
        ) {
          position = (next + ((position - anchor) >> STRIDE_SHIFT)) | 0;
          continue;
        }
        from = position;
        to = (position + 4 + matchLength(view, (position + 4 - distance) | 0, (position + 4) | 0, end)) | 0;
        // A long match one byte on may beat this one.
        const nextLow = (low >>> 8) | (high << 24);
        const nextSlot = longSlotOf(hashWords(nextLow, view.getInt32((next + 4) | 0, true)), hashShift);
        const nextEntry = taggedEntry(next, nextLow);
        const nextDifference = (nextEntry - table[nextSlot]) | 0;
        table[nextSlot] = nextEntry;
        if (!isLong && (nextDifference & 255) === 0) {
          const nextDistance = nextDifference >>> 8;
          if (nextDistance > 0 && nextDistance <= windowSize && nextDistance <= next) {
            const nextTo = (next + matchLength(view, (next - nextDistance) | 0, next, end)) | 0;
            if (nextTo > to + 1) {
              from = next;
              to = nextTo;
              distance = nextDistance;
            }
          }
        }
        repeat2 = repeat1;
        repeat1 = distance;
      }
      while (from > anchor && from > distance && view.getUint8(from - 1) === view.getUint8(from - 1 - distance)) from--;
      literalLengths[count] = from - anchor;
      matchLengths[count] = to - from;
      distances[count++] = distance;
      if (to <= last) {
        const early = (position + 2) | 0;
        const earlyLow = view.getInt32(early, true);
        const earlyHigh = view.getInt32((early + 4) | 0, true);
        const earlyEntry = taggedEntry(early, earlyLow);
        table[longSlotOf(hashWords(earlyLow, earlyHigh), hashShift)] = earlyEntry;
        table[shortSlotOf(hashWords(earlyLow, earlyHigh & highMask), hashShift)] = earlyEntry;
        const late = (to - 2) | 0;
        const lateLow = view.getInt32(late, true);
        const lateHigh = view.getInt32((late + 4) | 0, true);
        table[longSlotOf(hashWords(lateLow, lateHigh), hashShift)] = taggedEntry(late, lateLow);
        const finalLow = (lateLow >>> 8) | (lateHigh << 24);
        table[shortSlotOf(hashWords(finalLow, (lateHigh >>> 8) & highMask), hashShift)] = taggedEntry(
          (late + 1) | 0,
          finalLow,
        );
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

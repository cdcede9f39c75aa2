import { checkInteger } from "../../../bitio/arguments.js";
import { MatchFinder, type MatchLimits } from "../match-finder.js";
import { bitsToHold, clearedTable, hashWord, matchLength, rebasePositions } from "../matching.js";
import type { Sequences } from "../sequences.js";

/** The options of a `GreedyMatchFinder`. */
export interface GreedyOptions extends MatchLimits {
  /** The hash table has up to 2^`hashBits` entries, from 8 to 26. The default is 16. */
  hashBits?: number;
}

/** The stride grows by one after every 2^this bytes without a match, to hurry through incompressible data. */
const STRIDE_SHIFT = 7;

/**
 * The fastest finder: it takes any match of four bytes or more that it sees, after one try at a longer one.
 *
 * @example
 * const sequences = new GreedyMatchFinder({ windowSize: 65535, minMatch: 4 }).find(data);
 */
export class GreedyMatchFinder extends MatchFinder {
  private readonly hashBits: number;
  private hashShift = 0;
  private latest: Int32Array = new Int32Array(0);

  constructor(options?: GreedyOptions) {
    super(options);
    this.hashBits = checkInteger("hashBits", options?.hashBits ?? 16, 8, 26);
  }

  /** @internal */
  clear(inputLength: number): void {
    const bits = bitsToHold(4 * inputLength, 8, this.hashBits);
    this.hashShift = 32 - bits;
    this.latest = clearedTable(this.latest, 1 << bits);
  }

  /** @internal */
  rebase(amount: number): void {
    rebasePositions(this.latest, 1 << (32 - this.hashShift), amount);
  }

  /** @internal */
  parse(bytes: Uint8Array, view: DataView, start: number, end: number, sequences: Sequences): void {
    const { latest, hashShift, windowSize, minMatch, maxMatch } = this;
    const { literalLengths, matchLengths, distances } = sequences;
    // An import is looked up at every use, and a local is not.
    const hash = hashWord;
    const lastWord = end - 4;
    for (let at = this.indexed; at < start && at <= lastWord; at++)
      latest[hash(view.getInt32(at, true), hashShift)] = at;
    let { count } = sequences;
    let anchor = start - sequences.trailingLiterals;
    let lastMatchEnd = start;
    for (let position = start; position <= lastWord; ) {
      const word = view.getInt32(position, true);
      const slot = hash(word, hashShift);
      const candidate = latest[slot];
      latest[slot] = position;
      let distance = (position - candidate) | 0;
      if ((candidate | (windowSize - distance)) < 0 || view.getInt32(candidate, true) !== word) {
        position = (position + 1 + ((position - lastMatchEnd) >> STRIDE_SHIFT)) | 0;
        continue;
      }
      const limit = Math.min(end, (position + maxMatch) | 0);
      let to = (position + 4) | 0;
      to = (to + matchLength(view, (candidate + 4) | 0, to, limit)) | 0;
      if (to < limit) {
        // A longer match must have the four bytes that end in the first one missed, so their latest position is tried.
        const tail = (to - 3) | 0;
        const other = (tail - latest[hash(view.getInt32(tail, true), hashShift)]) | 0;
        const otherStart = (position - other) | 0;
        if ((otherStart | (windowSize - other)) >= 0 && view.getInt32(otherStart, true) === word) {
          const otherTo = (position + 4 + matchLength(view, (otherStart + 4) | 0, (position + 4) | 0, limit)) | 0;
          if (otherTo > to) {
            to = otherTo;
            distance = other;
          }
        }
      }
      let from = position;
      const earliest = Math.max(lastMatchEnd, distance, to - maxMatch);
      while (from > earliest && bytes[from - 1] === bytes[from - 1 - distance]) from--;
      const length = Math.min(to - from, maxMatch);
      if (length < minMatch) {
        position++;
        continue;
      }
      literalLengths[count] = from - anchor;
      matchLengths[count] = length;
      distances[count++] = distance;
      anchor = lastMatchEnd = from + length;
      // The positions at the two ends of the match are worth nearly as much as all of them.
      if (anchor <= lastWord) {
        latest[hash(view.getInt32(position + 1, true), hashShift)] = position + 1;
        latest[hash(view.getInt32(anchor - 3, true), hashShift)] = anchor - 3;
        latest[hash(view.getInt32(anchor - 2, true), hashShift)] = anchor - 2;
        latest[hash(view.getInt32(anchor - 1, true), hashShift)] = anchor - 1;
      }
      position = anchor;
    }
    this.indexed = Math.max(this.indexed, lastWord + 1);
    sequences.count = count;
    sequences.trailingLiterals = end - anchor;
  }
}

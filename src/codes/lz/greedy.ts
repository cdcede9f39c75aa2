import { checkInteger } from "../../bitio/arguments.js";
import { MatchFinder, type MatchLimits } from "./match-finder.js";
import { bitsToHold, clearedTable, hashWord, matchLength, rebasePositions } from "./matching.js";
import type { Sequences } from "./sequences.js";

/** The options of a `GreedyMatchFinder`. */
export interface GreedyOptions extends MatchLimits {
  /** The hash table has up to 2^`hashBits` entries, from 8 to 26. The default is 15. */
  hashBits?: number;
}

/** The stride grows by one after every 2^this bytes without a match, to hurry through incompressible data. */
const STRIDE_SHIFT = 6;

/**
 * The fastest finder: it looks at one earlier position, and takes any match of four bytes or more that it sees.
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
    this.hashBits = checkInteger("hashBits", options?.hashBits ?? 15, 8, 26);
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
    const lastWord = end - 4;
    for (let at = this.indexed; at < start && at <= lastWord; at++) {
      latest[hashWord(view.getInt32(at, true), hashShift)] = at;
    }
    let { count } = sequences;
    let anchor = start - sequences.trailingLiterals;
    let floor = start;
    for (let position = start; position <= lastWord; ) {
      const word = view.getInt32(position, true);
      const slot = hashWord(word, hashShift);
      const candidate = latest[slot];
      latest[slot] = position;
      const distance = position - candidate;
      if (candidate < 0 || distance > windowSize || view.getInt32(candidate, true) !== word) {
        position += 1 + ((position - floor) >> STRIDE_SHIFT);
        continue;
      }
      let from = position;
      while (from > floor && from > distance && bytes[from - 1] === bytes[from - 1 - distance]) from--;
      const length = matchLength(view, from - distance, from, Math.min(end, from + maxMatch));
      if (length < minMatch) {
        position++;
        continue;
      }
      literalLengths[count] = from - anchor;
      matchLengths[count] = length;
      distances[count++] = distance;
      anchor = floor = from + length;
      if (anchor <= lastWord && anchor > position + 1) {
        latest[hashWord(view.getInt32(position + 1, true), hashShift)] = position + 1;
        latest[hashWord(view.getInt32(anchor - 2, true), hashShift)] = anchor - 2;
        latest[hashWord(view.getInt32(anchor - 1, true), hashShift)] = anchor - 1;
      }
      position = Math.max(anchor, position + 1);
    }
    this.indexed = Math.max(this.indexed, lastWord + 1);
    sequences.count = count;
    sequences.trailingLiterals = end - anchor;
  }
}

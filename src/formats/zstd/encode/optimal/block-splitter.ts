import type { BlockContent } from "../sections/block-content.js";
import { codedBits, SYMBOLS } from "./counts.js";

/** A part of a chunk, and how often the chunk's parse uses each symbol in it. */
export interface Block {
  readonly start: number;
  readonly end: number;
  readonly counts: Int32Array;
}

/** A block may end about once in so many bytes. */
const SEGMENT_LENGTH = 1024;

/** The places where a block may end, by number, and the counts of all that lies before each. */
class Places {
  readonly positions = [0];
  private readonly totals = [new Int32Array(SYMBOLS)];
  private readonly counts = new Int32Array(SYMBOLS);
  private readonly knownBits = new Map<number, number>();

  constructor(content: BlockContent, length: number) {
    const { start, latest } = content;
    while (content.end < start + length) {
      content.gather(Math.min(start + length, content.end + SEGMENT_LENGTH), true, latest);
      const total = this.totals[this.totals.length - 1].slice();
      for (let symbol = 0; symbol < SYMBOLS; symbol++) total[symbol] += latest.all[symbol];
      this.totals.push(total);
      this.positions.push(content.end - start);
    }
  }

  /** The result is good until the next call. */
  countsBetween(first: number, last: number): Int32Array {
    const { counts, totals } = this;
    const before = totals[first];
    const after = totals[last];
    for (let symbol = 0; symbol < SYMBOLS; symbol++) counts[symbol] = after[symbol] - before[symbol];
    return counts;
  }

  /** What a cut at `middle` saves over one block from `first` to `last`. */
  savingAt(first: number, middle: number, last: number): number {
    return this.bitsBetween(first, last) - this.bitsBetween(first, middle) - this.bitsBetween(middle, last);
  }

  private bitsBetween(first: number, last: number): number {
    const key = first * this.positions.length + last;
    const bits = this.knownBits.get(key) ?? codedBits(this.countsBetween(first, last));
    this.knownBits.set(key, bits);
    return bits;
  }
}

/** Takes out the cuts that do not pay, the worst first. */
function merge(places: Places, cuts: number[]): void {
  const savingOf = (at: number): number =>
    at > 0 && at < cuts.length - 1 ? places.savingAt(cuts[at - 1], cuts[at], cuts[at + 1]) : Infinity;
  const savings = cuts.map((_, at) => savingOf(at));
  for (let least = Math.min(...savings); least <= 0; least = Math.min(...savings)) {
    const worst = savings.indexOf(least);
    cuts.splice(worst, 1);
    savings.splice(worst - 1, 3, savingOf(worst - 1), savingOf(worst));
  }
}

/** Moves each cut to the best place between its neighbours. */
function refine(places: Places, cuts: number[]): void {
  for (let at = 1; at < cuts.length - 1; at++) {
    const saving = (cut: number): number => places.savingAt(cuts[at - 1], cut, cuts[at + 1]);
    for (let cut = cuts[at - 1] + 1; cut < cuts[at + 1]; cut++) if (saving(cut) > saving(cuts[at])) cuts[at] = cut;
  }
}

/** Cuts the parse of `length` bytes where other tables would pay. `content` has just begun a block at its start. */
export function splitBlocks(content: BlockContent, length: number): Block[] {
  const places = new Places(content, length);
  const cuts = [...places.positions.keys()];
  merge(places, cuts);
  refine(places, cuts);
  merge(places, cuts);
  return cuts.slice(1).map((last, at) => ({
    start: places.positions[cuts[at]],
    end: places.positions[last],
    counts: places.countsBetween(cuts[at], last).slice(),
  }));
}

import { checkInteger } from "../../bitio/arguments.js";

/** The most bytes that a finder takes at once, so that positions and their sums stay 32-bit integers. */
export const MAX_SPAN = 0x40000000;

/**
 * A parse of some bytes. Sequence `i` is `literalLengths[i]` bytes taken as they are, then `matchLengths[i]` bytes
 * copied from `distances[i]` bytes back. The literals themselves stay in the input.
 *
 * @example
 * const sequences = new Sequences(); // "abcabcabc!"
 * sequences.addLiterals(3);
 * sequences.addMatch(6, 3);
 * sequences.addLiterals(1);
 */
export class Sequences {
  /** How many sequences there are. The arrays may be longer, and are replaced when they grow. */
  count = 0;
  /** The number of literals before each match. */
  literalLengths: Int32Array = new Int32Array(0);
  /** The length of each match. It may exceed the distance, which repeats the bytes. */
  matchLengths: Int32Array = new Int32Array(0);
  /** How far back each match starts: 1 is the byte before. */
  distances: Int32Array = new Int32Array(0);
  /** The number of literals after the last match. */
  trailingLiterals = 0;

  /** How many bytes the parse stands for. */
  get byteLength(): number {
    let total = this.trailingLiterals;
    for (let index = 0; index < this.count; index++) total += this.literalLengths[index] + this.matchLengths[index];
    return total;
  }

  /** Adds `length` literals. */
  addLiterals(length: number): void {
    this.trailingLiterals += checkInteger("length", length, 0, MAX_SPAN - this.trailingLiterals);
  }

  /** Adds a match, which closes a sequence. */
  addMatch(length: number, distance: number): void {
    checkInteger("length", length, 1, MAX_SPAN);
    checkInteger("distance", distance, 1, MAX_SPAN);
    this.reserve(1);
    this.literalLengths[this.count] = this.trailingLiterals;
    this.matchLengths[this.count] = length;
    this.distances[this.count++] = distance;
    this.trailingLiterals = 0;
  }

  /** Empties the parse and keeps its memory. */
  clear(): void {
    this.count = this.trailingLiterals = 0;
  }

  /** @internal Makes room for `more` sequences. */
  reserve(more: number): void {
    if (this.count + more <= this.distances.length) return;
    const capacity = Math.max(this.count + more, 2 * this.count, 16);
    const grown = (array: Int32Array): Int32Array => {
      const larger = new Int32Array(capacity);
      larger.set(array.subarray(0, this.count));
      return larger;
    };
    this.literalLengths = grown(this.literalLengths);
    this.matchLengths = grown(this.matchLengths);
    this.distances = grown(this.distances);
  }
}

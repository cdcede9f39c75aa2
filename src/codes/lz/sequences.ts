import { type ByteSource, checkInteger, toBytes } from "../../bitio/arguments.js";

/** The most bytes that a finder takes at once, so that positions and their sums stay 32-bit integers. */
export const MAX_SPAN = 0x40000000;

/** From this length up, the engine copies bytes faster than a loop does. */
const LONG_COPY = 32;

/** Copies `length` bytes from one array to another. */
export function copyBytes(target: Uint8Array, to: number, source: Uint8Array, from: number, length: number): void {
  if (length >= LONG_COPY) target.set(source.subarray(from, from + length), to);
  else for (let done = 0; done < length; done++) target[to + done] = source[from + done];
}

/** Some literals, and the match after them. */
export interface Sequence {
  /** Where the literals begin, counted from the first byte of the parse. */
  start: number;
  literalLength: number;
  /** 0 after the trailing literals, and so is the distance. */
  matchLength: number;
  distance: number;
}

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

  /**
   * Gives each sequence, and then the trailing literals, if there are any, as one with no match.
   *
   * @example
   * for (const { start, literalLength, matchLength, distance } of findMatches(data)) {
   *   writeLiterals(data.subarray(start, start + literalLength));
   *   if (matchLength > 0) writeMatch(matchLength, distance);
   * }
   */
  *[Symbol.iterator](): IterableIterator<Sequence> {
    let start = 0;
    for (let index = 0; index < this.count; index++) {
      const literalLength = this.literalLengths[index];
      const matchLength = this.matchLengths[index];
      yield { start, literalLength, matchLength, distance: this.distances[index] };
      start += literalLength + matchLength;
    }
    if (this.trailingLiterals > 0) yield { start, literalLength: this.trailingLiterals, matchLength: 0, distance: 0 };
  }

  /** All the literals in one new array. The parse is of `data` from `start` on. */
  gatherLiterals(data: ByteSource, start: number = 0): Uint8Array<ArrayBuffer> {
    const { count, literalLengths, matchLengths, trailingLiterals, byteLength } = this;
    const bytes = toBytes("data", data);
    let from = checkInteger("start", start, 0, bytes.length);
    checkInteger("data's length", bytes.length, start + byteLength);
    let total = trailingLiterals;
    for (let index = 0; index < count; index++) total += literalLengths[index];
    const literals = new Uint8Array(total);
    for (let index = 0, to = 0; index < count; index++) {
      copyBytes(literals, to, bytes, from, literalLengths[index]);
      to += literalLengths[index];
      from += literalLengths[index] + matchLengths[index];
    }
    copyBytes(literals, total - trailingLiterals, bytes, from, trailingLiterals);
    return literals;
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

  /** @internal Adds another parse. */
  append(other: Sequences): void {
    const { count } = this;
    this.reserve(other.count);
    this.literalLengths.set(other.literalLengths.subarray(0, other.count), count);
    this.matchLengths.set(other.matchLengths.subarray(0, other.count), count);
    this.distances.set(other.distances.subarray(0, other.count), count);
    this.count += other.count;
    if (other.count > 0) this.literalLengths[count] += this.trailingLiterals;
    this.trailingLiterals = other.trailingLiterals + (other.count > 0 ? 0 : this.trailingLiterals);
  }

  /** @internal The parses of the bytes up to each of `ends`, which rise to the last byte and lie in no match. */
  split(ends: number[]): Sequences[] {
    let index = 0;
    let position = 0;
    /** Where the literals of the sequence at `index` begin. */
    let runStart = 0;
    return ends.map((end) => {
      const part = new Sequences();
      for (; index < this.count && runStart + this.literalLengths[index] < end; index++) {
        const matchStart = runStart + this.literalLengths[index];
        part.addLiterals(matchStart - position);
        part.addMatch(this.matchLengths[index], this.distances[index]);
        position = runStart = matchStart + this.matchLengths[index];
      }
      part.addLiterals(end - position);
      position = end;
      return part;
    });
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

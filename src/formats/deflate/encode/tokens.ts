import type { Sequences } from "../../../codes/lz/sequences.js";
import {
  END_OF_BLOCK,
  FIRST_LENGTH_SYMBOL,
  LITERAL_LENGTH_SYMBOLS,
  lengthBase,
  lengthCode,
  MAX_MATCH,
  MIN_MATCH,
} from "../syntax/constants.js";
import * as fields from "./token-layout.js";

/** A range of tokens that shares one pair of codes. */
export interface TokenRange {
  start: number;
  end: number;
  /** How often each symbol occurs, by slot. The end-of-block symbol is left out. */
  readonly counts: Int32Array;
}

/** A parse as tokens. */
export class Tokens {
  values: Int32Array = new Int32Array(0);
  length = 0;
  private knownIndex = 0;
  private knownOffset = 0;
  /** The low 14 bits of a match's token, by its length. */
  private readonly lengthFields = new Int32Array(MAX_MATCH + 1);
  /** The fewest bytes that each literal/length symbol stands for. */
  private readonly baseLengths = new Int32Array(LITERAL_LENGTH_SYMBOLS).fill(1, 0, END_OF_BLOCK);

  constructor() {
    for (let length = MIN_MATCH; length <= MAX_MATCH; length++) {
      const code = lengthCode(length);
      this.lengthFields[length] = fields.lengthFields(FIRST_LENGTH_SYMBOL + code, length - lengthBase(code));
      this.baseLengths[FIRST_LENGTH_SYMBOL + code] = lengthBase(code);
    }
  }

  /** Adds the parse of `bytes` from `start` to `end`. */
  append(bytes: Uint8Array, start: number, end: number, sequences: Sequences): void {
    this.reserve(end - start + 4);
    const { values, lengthFields } = this;
    const { literalToken, distanceFields } = fields;
    const { literalLengths, matchLengths, distances, count } = sequences;
    let next = this.length | 0;
    let position = start | 0;
    for (let index = 0; index < count; index++) {
      // Most runs are short. Copying two literals whether or not they are there is quicker than asking.
      const run = literalLengths[index];
      values[next] = literalToken(bytes[position]);
      values[(next + 1) | 0] = literalToken(bytes[(position + 1) | 0]);
      for (let at = 2; at < run; at++) values[(next + at) | 0] = literalToken(bytes[(position + at) | 0]);
      next = (next + run) | 0;
      const length = matchLengths[index];
      values[next] = lengthFields[length] | distanceFields(distances[index]);
      next = (next + 1) | 0;
      position = (position + run + length) | 0;
    }
    for (; position < end; position++) values[next++] = literalToken(bytes[position]);
    this.length = next;
  }

  /** Adds the tokens of `source` from `start` to `end`. */
  copy(source: Tokens, start: number, end: number): void {
    this.reserve(end - start);
    this.values.set(source.values.subarray(start, end), this.length);
    this.length += end - start;
  }

  /** Adds `weight` to the counts of the symbols of the tokens from `start` to `end`. */
  tally(start: number, end: number, counts: Int32Array, weight: number): void {
    const { values } = this;
    const { literalSlot, distanceSlot } = fields;
    for (let index = start | 0; index < end; index++) {
      const token = values[index];
      counts[literalSlot(token)] += weight;
      counts[distanceSlot(token)] += weight;
    }
  }

  /** How many bytes the tokens before `index` stand for. It goes on from the last answer, so ask in order. */
  offsetOf(index: number): number {
    const { values, baseLengths } = this;
    const { literalSlot, lengthExtra } = fields;
    if (index < this.knownIndex) this.knownIndex = this.knownOffset = 0;
    let offset = this.knownOffset;
    for (let at = this.knownIndex; at < index; at++) {
      offset += baseLengths[literalSlot(values[at])] + lengthExtra(values[at]);
    }
    this.knownIndex = index;
    this.knownOffset = offset;
    return offset;
  }

  /** A lower bound on the bytes that tokens with these counts stand for. */
  leastBytes(counts: Int32Array): number {
    let total = counts[fields.NO_DISTANCE_SLOT];
    for (let slot = FIRST_LENGTH_SYMBOL; slot < LITERAL_LENGTH_SYMBOLS; slot++) {
      total += counts[slot] * this.baseLengths[slot];
    }
    return total;
  }

  /** Drops the tokens from `length` on. */
  truncate(length: number): void {
    this.length = length;
    this.knownIndex = this.knownOffset = 0;
  }

  private reserve(more: number): void {
    if (this.length + more <= this.values.length) return;
    const larger = new Int32Array(Math.max(this.length + more, 2 * this.length));
    larger.set(this.values.subarray(0, this.length));
    this.values = larger;
  }
}

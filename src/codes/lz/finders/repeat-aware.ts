import { checkInteger } from "../../../bitio/arguments.js";
import { MatchFinder, type MatchLimits } from "../match-finder.js";
import { Sequences } from "../sequences.js";
import { highWordMask, MAX_TAGGED_DISTANCE, rebaseTaggedTable } from "./tagged-table.js";

/** The options of the finders that try recent distances first. Their `windowSize` must be under 2^24. */
export interface RepeatAwareOptions extends MatchLimits {
  /** The main table has up to 2^`hashBits` entries of four bytes, from 8 to 24. The default is 16. */
  hashBits?: number;
  /** How many bytes are hashed, from 4 to 8. More gives fewer and longer matches, sooner. The default is 5. */
  hashLength?: number;
}

/** The shortest match that a search reports. */
const SHORTEST_MATCH = 4;

/** A position is hashed from two words. */
const HASHED_BYTES = 8;

/**
 * A finder for formats such as zstd and LZMA, in which a recently used distance is cheap to use again. It tries those
 * distances before its tables, and reports them as ordinary distances.
 */
export abstract class RepeatAwareMatchFinder extends MatchFinder {
  /** @internal */ readonly hashBits: number;
  /** @internal */ readonly highMask: number;
  /** @internal Tagged entries, of which the first `tableLength` are in use. */ table: Int32Array = new Int32Array(0);
  /** @internal */ tableLength = 0;
  /** @internal How many low bits of a hash are dropped. */ hashShift = 0;
  /** @internal The latest distance. */ repeat1 = 1;
  /** @internal The one before it. */ repeat2 = 1;

  /** @internal */
  constructor(options: RepeatAwareOptions | undefined) {
    super(options);
    checkInteger("windowSize", this.windowSize, 1, MAX_TAGGED_DISTANCE);
    this.hashBits = checkInteger("hashBits", options?.hashBits ?? 16, 8, 24) | 0;
    this.highMask = highWordMask(checkInteger("hashLength", options?.hashLength ?? 5, 4, 8));
  }

  /** @internal */
  override parse(_bytes: Uint8Array, view: DataView, start: number, end: number, sequences: Sequences): void {
    const hashable = end - HASHED_BYTES + 1;
    this.index(view, this.indexed, Math.min(start, hashable));
    this.indexed = Math.max(this.indexed, hashable);
    // A repeated distance is used unchecked, and the caller may have dropped history.
    if (this.repeat1 > start) this.repeat1 = 1;
    if (this.repeat2 > start) this.repeat2 = 1;
    // Limits on length are applied afterwards, which keeps them out of the searches' loops.
    const withinLimits = this.minMatch <= SHORTEST_MATCH && this.maxMatch >= end - start;
    const found = withinLimits ? sequences : new Sequences();
    found.reserve(Math.floor((end - start) / SHORTEST_MATCH));
    const first = found.count;
    const waitingLiterals = found.trailingLiterals;
    found.trailingLiterals = end - this.search(view, start, end, found);
    if (found.count > first) found.literalLengths[first] += waitingLiterals;
    else found.trailingLiterals += waitingLiterals;
    if (!withinLimits) this.addWithinLimits(found, sequences);
  }

  /** @internal */
  override clear(inputLength: number): void {
    this.repeat1 = this.repeat2 = 1;
    this.clearTables(inputLength);
  }

  /** @internal */
  override rebase(amount: number): void {
    rebaseTaggedTable(this.table, this.tableLength, amount);
  }

  /** @internal Takes on the tables of a finder with the same options, which has indexed history and parsed nothing. */
  copyFrom(other: RepeatAwareMatchFinder): void {
    this.reset(0);
    if (this.table.length < other.tableLength) this.table = new Int32Array(other.tableLength);
    this.table.set(other.table.subarray(0, other.tableLength));
    this.tableLength = other.tableLength;
    this.hashShift = other.hashShift;
    this.indexed = other.indexed;
  }

  /** @internal Sizes and empties the tables. */
  abstract clearTables(inputLength: number): void;

  /** @internal Enters the positions from `start` to `end`, each of which has eight bytes to hash. */
  abstract index(view: DataView, start: number, end: number): void;

  /** @internal Appends sequences, leaves `trailingLiterals` alone, and returns where the last match ends. */
  abstract search(view: DataView, start: number, end: number, sequences: Sequences): number;

  /** Cuts long matches into several, and turns short ones into literals. */
  private addWithinLimits(found: Sequences, sequences: Sequences): void {
    for (let index = 0; index < found.count; index++) {
      sequences.addLiterals(found.literalLengths[index]);
      let left = found.matchLengths[index];
      while (left >= this.minMatch) {
        const length = Math.min(left, this.maxMatch);
        sequences.addMatch(length, found.distances[index]);
        left -= length;
      }
      sequences.addLiterals(left);
    }
    sequences.addLiterals(found.trailingLiterals);
  }
}

import { type ByteSource, checkInteger, checkOptions, mustBe, toBytes, viewOf } from "../../bitio/arguments.js";
import { GROWING } from "./base/finder-window.js";
import { mendParse } from "./base/mend.js";
import type { Mirror } from "./base/mirror.js";
import { MAX_SPAN, Sequences } from "./sequences.js";

/** What a format allows of a match. */
export interface MatchLimits {
  /** The greatest distance, from 1 to 2^27. The default is 32,768. */
  windowSize?: number;
  /** The shortest match, from 2 to 256. The default is 3. A finder may pass over short matches that gain little. */
  minMatch?: number;
  /** The longest match. The default is no limit. */
  maxMatch?: number;
  /** The least distance, up to `windowSize`. The default is 1. */
  minDistance?: number;
  /** So many bytes at the end of each parse are literals. The default is 0. */
  endLiterals?: number;
}

/**
 * Turns bytes into literal runs and matches. Each call is given the buffer, with the history still in it. Every match
 * is true of that buffer, so a finder's stale memory costs size, never truth.
 */
export abstract class MatchFinder {
  /** The greatest distance. */
  readonly windowSize: number;
  /** The shortest match. */
  readonly minMatch: number;
  /** The longest match. */
  readonly maxMatch: number;
  /** The least distance. */
  readonly minDistance: number;
  /** How many bytes at the end of each parse are literals. */
  readonly endLiterals: number;
  /** @internal What runs the finder's kernel. Each kind of finder sets its own. */
  mirror!: Pick<Mirror<unknown>, "parse" | "reset" | "slide" | "leave">;
  /** Where the last parse ended, or −1 while the tables have yet to be cleared. */
  private parsed = -1;

  /** @internal */
  constructor(limits: MatchLimits | undefined) {
    const {
      windowSize = 32768,
      minMatch = 3,
      maxMatch = MAX_SPAN,
      minDistance = 1,
      endLiterals = 0,
    } = checkOptions(limits);
    this.windowSize = checkInteger("windowSize", windowSize, 1, 2 ** 27) | 0;
    this.minMatch = checkInteger("minMatch", minMatch, 2, 256) | 0;
    this.maxMatch = checkInteger("maxMatch", maxMatch, minMatch, MAX_SPAN) | 0;
    this.minDistance = checkInteger("minDistance", minDistance, 1, windowSize) | 0;
    this.endLiterals = checkInteger("endLiterals", endLiterals, 0, MAX_SPAN) | 0;
  }

  /**
   * Parses `data` from `start` to `end`, and adds the result to `sequences`. The bytes before `start` are history: a
   * dictionary, or what earlier calls parsed. A `start` before the last call's `end` begins a new input.
   */
  find(data: ByteSource, start: number = 0, end?: number, sequences: Sequences = new Sequences()): Sequences {
    const bytes = toBytes("data", data);
    const stop = checkInteger("end", end ?? bytes.length, 0, Math.min(bytes.length, MAX_SPAN)) | 0;
    checkInteger("start", start, 0, stop);
    if (!(sequences instanceof Sequences)) throw new TypeError(mustBe("sequences", "a Sequences", sequences));
    if (this.parsed < 0 || start < this.parsed) this.reset();
    this.parsed = stop;
    const matchesEnd = Math.max(start, stop - this.endLiterals) | 0;
    const { count, trailingLiterals } = sequences;
    this.parse(bytes, viewOf(bytes), start | 0, matchesEnd, sequences);
    mendParse(bytes, start - trailingLiterals, sequences, count, this);
    sequences.trailingLiterals += stop - matchesEnd;
    return sequences;
  }

  /** Tells the finder that the buffer has lost its first `amount` bytes, and that the rest has moved down. */
  slide(amount: number): void {
    checkInteger("amount", amount, 0, MAX_SPAN);
    if (this.parsed < 0) return;
    this.rebase(amount | 0);
    this.parsed = Math.max(0, this.parsed - amount) | 0;
  }

  /**
   * Forgets all history. Given the length of the next input, its dictionary included, the finder sizes its tables for
   * that. Otherwise they grow with the input.
   */
  reset(inputLength: number = MAX_SPAN): void {
    this.clear(Math.min(checkInteger("inputLength", inputLength, 0), MAX_SPAN));
    this.parsed = 0;
  }

  /** @internal The `trailingLiterals` of `sequences` belong to the first new sequence. */
  parse(bytes: Uint8Array, view: DataView, start: number, end: number, sequences: Sequences): void {
    this.mirror.parse(bytes, view, start, end, sequences);
  }

  /** @internal Forgets all history. */
  clear(inputLength: number): void {
    this.mirror.reset(inputLength === MAX_SPAN ? GROWING : inputLength);
  }

  /** @internal The buffer has lost its first `amount` bytes. */
  rebase(amount: number): void {
    this.mirror.slide(amount);
  }
}

import type { Kernel } from "../../../machine/kernel.js";
import type { Sequences } from "../sequences.js";
import { FinderWindow, GROWING } from "./finder-window.js";
import { matchLength } from "./match-length.js";
import { loadSequences } from "./records.js";
import { parseSize } from "./records.kernel.js";
import type { Search } from "./search.js";

/** A public finder's kernel has the addresses below this for constant tables and scratch. */
const FINDER = 0x4000;
const CHUNK_SIZE = 0x20000;

/** Runs a search over a caller's buffer, of which it keeps the latest part in a kernel's workspace. */
export class Mirror<Functions> {
  private readonly window: FinderWindow<Functions>;
  private inputLength = 0;
  /** Where the window ends, in the caller's buffer. */
  private copied = 0;

  constructor(kernel: Kernel<Functions>, search: Search<Functions>) {
    this.window = new FinderWindow(kernel, { finder: FINDER, chunkSize: CHUNK_SIZE }, search, GROWING);
  }

  reset(inputLength: number): void {
    this.window.reset(inputLength);
    this.inputLength = inputLength;
    this.copied = 0;
  }

  /** The caller's buffer has lost its first `amount` bytes. */
  slide(amount: number): void {
    this.copied = Math.max(0, this.copied - amount);
    this.window.forgetAllBut(this.copied);
  }

  leave(): void {
    this.window.leave();
  }

  /** Adds the parse from `start` to `end` to `sequences`. */
  parse(bytes: Uint8Array, view: DataView, start: number, end: number, sequences: Sequences): void {
    const { count, trailingLiterals } = sequences;
    const trustedFrom = this.copied;
    this.parseChunks(bytes, view, start, end, sequences);
    if (trustedFrom === 0 || matchesHold(view, start - trailingLiterals, sequences, count, trustedFrom)) return;
    // The caller has changed the history since it was copied.
    this.reset(this.inputLength);
    sequences.count = count;
    sequences.trailingLiterals = trailingLiterals;
    this.parseChunks(bytes, view, start, end, sequences);
  }

  private parseChunks(bytes: Uint8Array, view: DataView, start: number, end: number, sequences: Sequences): void {
    const { window } = this;
    const { shortestMatch, limits } = window.search;
    for (let at = start; at < end; ) {
      const stop = Math.min(end, at + CHUNK_SIZE);
      window.appendHistory(bytes, this.copied, at);
      const workspace = window.append(bytes, at, stop, parseSize(stop - at, shortestMatch));
      loadSequences(workspace.int32s, window.scratch, window.parse(workspace, window.scratch), sequences);
      at = this.copied = stop;
      if (sequences.trailingLiterals > 0) continue;
      // The chunk's end has cut a match short.
      const last = sequences.count - 1;
      const limit = Math.min(end, at + limits.maxMatch - sequences.matchLengths[last]);
      const more = matchLength(view, at - sequences.distances[last], at, limit);
      sequences.matchLengths[last] += more;
      at += more;
    }
  }
}

/** Whether the matches from `first` on, which begins at `start`, are true where they copy bytes before `trustedFrom`. */
export function matchesHold(
  view: DataView,
  start: number,
  sequences: Sequences,
  first: number,
  trustedFrom: number,
): boolean {
  const { count, literalLengths, matchLengths, distances } = sequences;
  for (let index = first, position = start; index < count; position += matchLengths[index++]) {
    position += literalLengths[index];
    const source = position - distances[index];
    const length = Math.min(matchLengths[index], trustedFrom - source);
    if (length > 0 && matchLength(view, source, position, position + length) < length) return false;
  }
  return true;
}

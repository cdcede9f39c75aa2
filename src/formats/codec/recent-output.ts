import { copyIn, type Workspace } from "../../machine/workspace.js";
import type { DecoderCore } from "./decoder-core.js";

let lastId = 0;

/** What the matches of one deflate stream or zstd frame can reach: a dictionary, and then its own output. */
export interface History {
  /** Stands for it in a workspace, which must not keep it alive. */
  readonly id: number;
  /** The length of the decoder's output when the stream began. */
  readonly start: number;
  readonly windowSize: number;
  readonly dictionary: Uint8Array | undefined;
}

export function startHistory(start: number, windowSize: number, dictionary: Uint8Array | undefined): History {
  return { id: ++lastId, start, windowSize, dictionary };
}

/** The least output between two slides. */
const LEAST_ROOM = 262144;

/**
 * The part of a workspace where a kernel writes its output, after a copy of the bytes that came before. The decoder's
 * own buffer has the whole window. So decoders can take turns, and one that goes on alone copies nothing back in.
 */
export class RecentOutput {
  /** Where the next byte goes. */
  at = 0;
  readonly #start: number;
  readonly #end: number;
  readonly #maxKept: number;
  #workspace: Workspace<unknown> | undefined;
  #historyId = 0;
  /** The length of the decoder's output that `at` stands for. */
  #length = 0;

  /** It lies from `start` to `end`, and keeps no more than `maxKept` bytes when it slides. */
  constructor(start: number, end: number, maxKept: number) {
    this.#start = start;
    this.#end = end;
    this.#maxKept = maxKept;
  }

  /** Catches up with `core`, and makes room for `count` bytes. If it must start afresh, it takes `wanted` bytes. */
  open(workspace: Workspace<unknown>, core: DecoderCore, history: History, wanted: number, count: number): void {
    const start = this.#start;
    const kept = Math.min(history.windowSize, this.#maxKept);
    let missing = core.outputLength - this.#length;
    if (workspace !== this.#workspace || history.id !== this.#historyId || missing > kept) {
      const { dictionary } = history;
      const produced = core.outputLength - history.start;
      missing = Math.min(produced, wanted, kept);
      this.#workspace = workspace;
      this.#historyId = history.id;
      this.at = start;
      if (dictionary && missing === produced) {
        this.at += copyIn(
          workspace,
          start,
          dictionary,
          Math.max(0, dictionary.length + missing - wanted),
          dictionary.length,
        );
      }
    } else if (this.at + missing + count > Math.min(this.#end, start + 2 * kept + LEAST_ROOM)) {
      const from = Math.max(start, this.at + missing - kept);
      workspace.bytes.copyWithin(start, from, this.at);
      this.at -= from - start;
    }
    if (missing > 0) this.at += copyIn(workspace, this.at, core.output, core.outputAt - missing, core.outputAt);
    this.#length = core.outputLength;
  }

  /** Copies what the kernel wrote up to `end` to `core.outputAt`, and returns its length, by which that must move on. */
  collect(workspace: Workspace<unknown>, core: DecoderCore, end: number): number {
    const count = end - this.at;
    if (count > 0) core.output.set(workspace.bytes.subarray(this.at, end), core.outputAt);
    this.#length += count;
    this.at = end;
    return count;
  }
}

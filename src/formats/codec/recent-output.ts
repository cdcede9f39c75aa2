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
 *
 * One call may move in, and have this part as its very buffer. Each copy is then onto itself, which costs nothing.
 */
export class RecentOutput {
  /** The first byte that a match may copy. */
  earliest = 0;
  /** Where the next byte goes. */
  at = 0;
  readonly #start: number;
  readonly #end: number;
  readonly #maxKept: number;
  #workspace: Workspace<unknown> | undefined;
  #historyId = 0;
  /** The length of the decoder's output that `at` stands for. */
  #length = 0;
  /** The decoder that moved in, and the buffer that it got. It may have outgrown that since. */
  #resident: DecoderCore | undefined;
  #lent: Uint8Array<ArrayBuffer> | undefined;

  /** It lies from `start` to `end`, and keeps no more than `maxKept` bytes when it slides. */
  constructor(start: number, end: number, maxKept: number) {
    this.#start = start;
    this.#end = end;
    this.#maxKept = maxKept;
  }

  /** Makes this the buffer of a new decoder, but for room for its dictionary. It must end with `moveOut`. */
  moveIn(workspace: Workspace<unknown>, core: DecoderCore): this {
    this.moveOut();
    const start = this.#start + Math.min(core.dictionary?.length ?? 0, this.#maxKept);
    core.output = this.#lent = workspace.bytes.subarray(start, this.#end);
    this.#historyId = 0;
    this.#resident = core;
    return this;
  }

  /** Leaves the resident a copy of its output. This comes early if one of its callbacks runs another decoder. */
  moveOut(): void {
    const core = this.#resident;
    // Unlike `slice`, the constructor does not clear the memory before it copies.
    if (core && core.output === this.#lent) core.output = new Uint8Array(core.output.subarray(0, core.outputAt));
    this.#resident = undefined;
  }

  /** Catches up with `core`, and makes room for `count` bytes. If it must start afresh, it takes `wanted` bytes. */
  open(workspace: Workspace<unknown>, core: DecoderCore, history: History, wanted: number, count: number): void {
    if (core !== this.#resident) this.moveOut();
    const isInPlace = core.output.buffer === workspace.bytes.buffer;
    const start = this.#start;
    const kept = Math.min(history.windowSize, this.#maxKept);
    let missing = core.outputLength - this.#length;
    if (workspace !== this.#workspace || history.id !== this.#historyId || missing > kept) {
      const { dictionary } = history;
      const produced = core.outputLength - history.start;
      missing = isInPlace ? produced : Math.min(produced, wanted, kept);
      // In place, only the first stream has room for the dictionary before it.
      const takesDictionary = dictionary && missing === produced && !(isInPlace && history.start);
      const preset = takesDictionary ? Math.max(0, Math.min(dictionary.length, wanted - missing)) : 0;
      this.#workspace = workspace;
      this.#historyId = history.id;
      this.at = this.earliest = isInPlace ? core.output.byteOffset + history.start - preset : start;
      if (takesDictionary)
        this.at += copyIn(workspace, this.at, dictionary, dictionary.length - preset, dictionary.length);
    } else if (!isInPlace && this.at + missing + count > Math.min(this.#end, start + 2 * kept + LEAST_ROOM)) {
      const from = Math.max(this.earliest, this.at + missing - kept);
      workspace.bytes.copyWithin(start, from, this.at);
      this.at -= from - start;
      this.earliest = start;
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

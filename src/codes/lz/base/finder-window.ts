import type { Kernel } from "../../../machine/kernel.js";
import { Tenant } from "../../../machine/tenant.js";
import { copyIn, type Workspace } from "../../../machine/workspace.js";
import { MAX_SPAN } from "../sequences.js";
import { PADDING } from "./matching.kernel.js";
import {
  FINDER_SIZE,
  INDEXED_CELL,
  MAX_MATCH_CELL,
  MIN_DISTANCE_CELL,
  MIN_MATCH_CELL,
  OLDEST_CELL,
  WINDOW_SIZE_CELL,
} from "./records.kernel.js";
import type { Search, SearchTables } from "./search.js";

/** Where a `FinderWindow` lies in its kernel's workspace. */
export interface WindowLayout {
  /** Where the lasting state begins: a multiple of 16. */
  readonly finder: number;
  /** The most bytes that are appended at a time. */
  readonly chunkSize: number;
  /** So much more scratch than is first asked for may be wanted later. */
  readonly spareScratch?: number;
}

/** In place of an input's length: the tables start small, and are made anew as the input outgrows them. */
export const GROWING = 0;

/** Growing tables are sized for so many times the input so far, until that is long enough for their full size. */
const GROWTH = 4;
const SHORT_INPUT = 0x100;
const LONG_INPUT = 0x10000;

function aligned(address: number): number {
  return (address + 15) & -16;
}

/**
 * A finder and the latest input, as a tenant of a kernel. The window comes last, so the state grows only as it fills:
 *
 *     finder's record | tables | history | chunk | padding | scratch, which is not kept
 */
export class FinderWindow<Functions, Kind extends SearchTables<Functions> = Search<Functions>> {
  readonly search: Kind;
  /** The addresses of the latest chunk, and of the scratch after it. */
  start = 0;
  end = 0;
  scratch = 0;
  private readonly kernel: Kernel<Functions>;
  private readonly layout: WindowLayout;
  private readonly tenant: Tenant<Functions>;
  /** Sliding costs a pass over the window and the tables, so at least a window's worth of input comes between two. */
  private readonly capacity: number;
  private inputLength = 0;
  private bottom = 0;
  private oldest = 0;
  /** The size of its own workspace, once it has outgrown the shared one. */
  private ownSize = 0;
  private isGrowing = false;
  private isStarted = false;

  /** `inputLength` sizes the tables. It counts the dictionary, and is `GROWING` or `MAX_SPAN` if it is not known. */
  constructor(kernel: Kernel<Functions>, layout: WindowLayout, search: Kind, inputLength: number) {
    const { windowSize } = search.limits;
    this.kernel = kernel;
    this.layout = layout;
    this.search = search;
    this.tenant = new Tenant(kernel, layout.finder);
    this.capacity = windowSize + Math.max(windowSize, search.slideUnit) + 2 * layout.chunkSize;
    this.reset(inputLength);
  }

  /** Begins a new input. */
  reset(inputLength: number): void {
    this.isGrowing = inputLength === GROWING;
    this.sizeTables(inputLength);
    this.start = this.end = this.oldest = this.bottom;
    this.ownSize = 0;
    this.isStarted = false;
    this.tenant.keep(this.layout.finder);
  }

  /**
   * Copies in a chunk, after which the one before it is history. Returns the workspace, with `scratchSize` bytes at
   * `scratch`. As one from `Tenant.enter`, it is the caller's until foreign code runs.
   */
  append(bytes: Uint8Array, start: number, end: number, scratchSize: number): Workspace<Functions> {
    const length = end - start;
    if (this.isGrowing && this.end - this.bottom + length > this.inputLength) this.grow(length, scratchSize);
    const workspace = this.enter(length, scratchSize);
    if (!this.isStarted) this.startFinder(workspace);
    if (this.end + length > this.bottom + this.capacity) this.slide(workspace);
    this.start = this.end;
    this.end += copyIn(workspace, this.start, bytes, start, end);
    workspace.bytes.fill(0, this.end, this.end + PADDING);
    this.scratch = aligned(this.end + PADDING);
    this.tenant.keep(this.end);

    const { int32s } = workspace;
    const cells = this.layout.finder >> 2;
    this.forgetAllBut(this.search.limits.windowSize + length);
    int32s[cells + OLDEST_CELL] = this.oldest;
    int32s[cells + INDEXED_CELL] = Math.max(int32s[cells + INDEXED_CELL], this.oldest);
    return workspace;
  }

  /** Appends bytes that are not to be parsed, such as a dictionary. There may be any number. */
  appendHistory(bytes: Uint8Array, start: number, end: number): void {
    const { chunkSize } = this.layout;
    for (let at = Math.max(start, end - this.search.limits.windowSize); at < end; at += chunkSize) {
      this.append(bytes, at, Math.min(end, at + chunkSize), 0);
    }
  }

  /** Parses the latest chunk into sequences from the address `first` on. Returns the open one that ends them. */
  parse(this: FinderWindow<Functions>, { run, int32s }: Workspace<Functions>, first: number): number {
    int32s[first >> 2] = 0;
    return this.search.parse(run, this.layout.finder, this.start, this.end, first);
  }

  /** Makes the first `size` bytes of scratch part of the state, until the next chunk. */
  keepScratch(size: number): void {
    this.tenant.keep(this.scratch + size);
  }

  /** The workspace once more, after foreign code has run or for more scratch. */
  enterAgain(scratchSize: number): Workspace<Functions> {
    return this.enter(0, scratchSize, this.end - this.start);
  }

  /** From the next chunk on, no match reaches further back than the last `length` bytes so far. */
  forgetAllBut(length: number): void {
    this.oldest = Math.max(this.oldest, this.end - length);
  }

  /** A copy of the finder and the window, for `restore`. */
  snapshot(): Uint8Array {
    return this.tenant.bytes.slice(this.layout.finder, this.end);
  }

  /** Goes on from the snapshot of a window that had the same search and `inputLength`, and had not slid. */
  restore(snapshot: Uint8Array): void {
    const end = this.layout.finder + snapshot.length;
    this.enter(end - this.end, 0).bytes.set(snapshot, this.layout.finder);
    this.start = this.end = end;
    this.isStarted = true;
    this.tenant.keep(end);
  }

  /** Gives up the memory. Only `reset` may follow. */
  leave(): void {
    this.tenant.leave();
  }

  private enter(length: number, scratchSize: number, work: number = length): Workspace<Functions> {
    const { bottom, capacity } = this;
    const sizeWith = (windowLength: number): number => aligned(bottom + windowLength + PADDING) + scratchSize;
    const needed = Math.min(this.end - bottom + length, capacity);
    // A workspace of its own is made whole at once: pages cost nothing until they are used, and growing would copy them.
    if (sizeWith(needed) > Math.max(this.kernel.sharedSize, this.ownSize)) {
      this.ownSize = sizeWith(Math.max(needed, Math.min(this.inputLength, capacity))) + (this.layout.spareScratch ?? 0);
    }
    return this.tenant.enter(Math.max(sizeWith(needed), this.ownSize), work);
  }

  private sizeTables(inputLength: number): void {
    this.inputLength = inputLength;
    this.bottom = aligned(this.layout.finder + FINDER_SIZE + this.search.tableSize(inputLength));
  }

  /** Moves the history up, to make room for tables that suit `length` more bytes. The next parse indexes it again. */
  private grow(length: number, scratchSize: number): void {
    const { bottom, end } = this;
    const total = end - bottom + length;
    this.isGrowing = total < LONG_INPUT;
    this.sizeTables(this.isGrowing ? GROWTH * Math.max(total, SHORT_INPUT) : MAX_SPAN);
    const shift = this.bottom - bottom;
    if (shift === 0) return;
    this.end += shift;
    this.oldest += shift;
    this.isStarted = false;
    if (end === bottom) return;
    // Room for all the input that these tables suit, so that they are not copied again soon.
    const room = Math.min(this.inputLength, GROWTH * total) - (end - bottom);
    this.enter(room, scratchSize, length).bytes.copyWithin(this.bottom, bottom, end);
  }

  private startFinder({ run, int32s }: Workspace<Functions>): void {
    const { limits } = this.search;
    const cells = this.layout.finder >> 2;
    int32s[cells + WINDOW_SIZE_CELL] = limits.windowSize;
    int32s[cells + MIN_MATCH_CELL] = limits.minMatch;
    int32s[cells + MAX_MATCH_CELL] = limits.maxMatch;
    int32s[cells + MIN_DISTANCE_CELL] = limits.minDistance;
    int32s[cells + OLDEST_CELL] = int32s[cells + INDEXED_CELL] = this.bottom;
    this.search.start(run, this.layout.finder, this.inputLength);
    this.isStarted = true;
  }

  private slide({ run, bytes, int32s }: Workspace<Functions>): void {
    const { search, bottom } = this;
    const spare = this.end - bottom - search.limits.windowSize;
    const amount = spare - (spare % search.slideUnit);
    bytes.copyWithin(bottom, bottom + amount, this.end);
    search.slide(run, this.layout.finder, amount);
    int32s[(this.layout.finder >> 2) + INDEXED_CELL] -= amount;
    this.end -= amount;
    this.oldest -= amount;
  }
}

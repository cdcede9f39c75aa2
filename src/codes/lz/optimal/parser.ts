import type { Workspace } from "../../../machine/workspace.js";
import { FinderWindow } from "../base/finder-window.js";
import { bitsToHold } from "../base/matching.kernel.js";
import { loadSequences } from "../base/records.js";
import { INDEXED_CELL, parseSize } from "../base/records.kernel.js";
import type { SearchLimits, SearchTables } from "../base/search.js";
import type { Sequences } from "../sequences.js";
import { BACKWARD_NODE_SIZE } from "./backward-parse.kernel.js";
import { LONGEST_CELL, POSITION_ROOM, treeSize } from "./binary-tree.kernel.js";
import { FORWARD_NODE_SIZE } from "./forward-parse.kernel.js";
import { type Functions, kernel } from "./parser.compiled.js";
import { type Prices, pricesSize, putPrices } from "./prices.js";
import {
  FINDER,
  FIRST_LENGTHS,
  FIRST_MATCHES,
  LEAP_LENGTH,
  MATCH_SIZE,
  MATCHES,
  NODES,
  ORIGINS_KEPT,
  RECENT,
  SPAN_START,
} from "./span.kernel.js";

/** How hard an `OptimalParser` tries. */
export interface ParserEffort {
  /** The most bytes that are weighed at once. */
  readonly spanLength: number;
  readonly hashBits: number;
  /** 3, or 4 for a quicker search that may miss a match of three bytes. */
  readonly hashLength: number;
  /** The tree holds up to 2^this positions, and finds no match that is further back. */
  readonly treeBits: number;
  readonly searchDepth: number;
  readonly niceLength: number;
  /** Of a match's lengths, only this many and the last few are weighed. Those between rarely win. */
  readonly firstLengths: number;
  /** How many origins the forward parse keeps. With 0 the parse is backward, and prices have no `history`. */
  readonly origins: number;
}

/** The matches of a span. Those of its position `i` are numbered from `firsts[i]` up to `firsts[i + 1]`. */
export interface MatchLists {
  readonly firsts: Int32Array;
  /** Each match's length, and then its distance. */
  readonly pairs: Int32Array;
}

/** The kernel is called for so many positions at a time, so that it moves on to the engine's best code. */
const PIECE_LENGTH = 0x4000;

/** Where the search leaps over long matches, it can afford to tell them apart up to this length. */
const LEAPING_SORT_LENGTH = 4096;

/** Room for this many matches a position is mostly enough. */
const USUAL_MATCHES = 3;

/** For each position, in a workspace of its own. Growing that would copy the tree. */
const SPARE_ROOM = 96;

/** One entry more than there are positions, and what aligns the matches. */
const firstsSize = (length: number): number => 4 * ((length + 2) & -2);

function treeTables(limits: SearchLimits, effort: ParserEffort): SearchTables<Functions> {
  const { minMatch, maxMatch } = limits;
  const { hashLength, searchDepth, niceLength } = effort;
  const bitsFor = (inputLength: number): [number, number, number] => {
    const hashBits = bitsToHold(
      hashLength > 3 ? inputLength >> 1 : Math.min(inputLength, 1 << 26) * 4,
      8,
      effort.hashBits,
    );
    // All pairs of bytes have a slot of their own.
    const shortBits = minMatch >= hashLength ? 0 : minMatch === 2 ? 16 : Math.min(hashBits, 17);
    return [bitsToHold(inputLength + 1, 8, effort.treeBits), hashBits, shortBits];
  };
  const sortLength = effort.origins > 0 ? LEAPING_SORT_LENGTH : niceLength;
  return {
    limits,
    slideUnit: 1 << effort.treeBits,
    tableSize: (inputLength) => treeSize(...bitsFor(inputLength)),
    start(run, _finder, inputLength) {
      run.startTree(...bitsFor(inputLength), hashLength);
      run.setEffort(searchDepth, Math.min(niceLength, maxMatch), Math.min(sortLength, maxMatch));
    },
    slide: (run, _finder, amount) => run.slideTree(amount),
  };
}

/**
 * Gathers the matches of a span once, and then finds the cheapest way through any part of it,
 * as often as the prices change. The span's arrays lie in the window's scratch:
 *
 *     each position's first match | matches | while a parse lasts: prices | nodes | sequences
 */
export class OptimalParser {
  /** It has the history, and the span as its latest chunk. */
  readonly window: FinderWindow<Functions, SearchTables<Functions>>;
  /** How many matches the span has, and a length that none exceeds unless it is below the nice one. */
  matchCount = 0;
  longest = 0;
  private readonly effort: ParserEffort;

  /** `inputLength` is as for a `FinderWindow`. */
  constructor(limits: SearchLimits, effort: ParserEffort, inputLength: number) {
    const layout = {
      finder: FINDER,
      chunkSize: effort.spanLength,
      spareScratch: SPARE_ROOM * effort.spanLength,
    };
    this.effort = effort;
    this.window = new FinderWindow(kernel, layout, treeTables(limits, effort), inputLength);
  }

  /** Makes the bytes from `start` to `end` the span. `known` is a parse of them whose matches are to be weighed too. */
  collect(bytes: Uint8Array, start: number, end: number, known?: Sequences): void {
    const { window } = this;
    this.matchCount = 0;
    const length = end - start;
    let room = firstsSize(length) + POSITION_ROOM + length * USUAL_MATCHES * MATCH_SIZE + this.parseRoom(length);
    let { run, int32s } = this.placeSpan(window.append(bytes, start, end, room));
    run.beginSpan();

    let position = Math.max(int32s[(FINDER >> 2) + INDEXED_CELL], window.start - (1 << this.effort.treeBits));
    const collectUpTo = (stop: number): void => {
      while (position < stop) {
        const pieceEnd = Math.min(stop, position + PIECE_LENGTH);
        position = run.collect(position, pieceEnd, window.end, window.scratch + room);
        this.matchCount = int32s[(window.scratch >> 2) + Math.max(0, position - window.start)];
        if (position === pieceEnd) continue;
        room *= 2;
        ({ run, int32s } = this.enter(room));
      }
    };
    for (const { start: offset, literalLength, matchLength, distance } of known ?? []) {
      collectUpTo(window.start + offset + literalLength);
      run.carry(position, position + matchLength, distance);
    }
    collectUpTo(window.end);
    this.longest = Math.min(int32s[(FINDER >> 2) + LONGEST_CELL], window.search.limits.maxMatch);
    window.keepScratch(this.spanSize);
  }

  /** A copy of the span's matches. */
  get matches(): MatchLists {
    const { int32s } = this.enter(this.spanSize);
    const { scratch, start, end } = this.window;
    return {
      firsts: int32s.slice(scratch >> 2, (scratch >> 2) + end - start + 1),
      pairs: int32s.slice((scratch + this.matchesOffset) >> 2, (scratch + this.spanSize) >> 2),
    };
  }

  set matches({ firsts, pairs }: MatchLists) {
    const { int32s } = this.enter(Math.max(this.spanSize, this.matchesOffset + pairs.byteLength));
    const { scratch } = this.window;
    int32s.set(firsts, scratch >> 2);
    int32s.set(pairs, (scratch + this.matchesOffset) >> 2);
    this.matchCount = pairs.length / 2;
    for (let at = 0; at < pairs.length; at += 2) this.longest = Math.max(this.longest, pairs[at]);
    this.window.keepScratch(this.spanSize);
  }

  /** Adds the cheapest parse of the span from `start` to `end`, which count from its first byte, to `sequences`. It brings `prices.history.recent` up to date. */
  choose(start: number, end: number, prices: Prices, sequences: Sequences, literalsBefore: number = 0): void {
    const { window, effort } = this;
    const length = end - start;
    const workspace = this.enter(this.spanSize + pricesSize(prices) + this.parseRoom(length));
    const { run, int32s } = workspace;
    const nodes = putPrices(workspace, window.scratch + this.spanSize, prices);
    const first = nodes + this.nodesSize(length);
    int32s[NODES >> 2] = nodes;
    int32s[FIRST_LENGTHS >> 2] = effort.firstLengths;
    const from = window.start + start;
    const to = from + length;
    if (prices.history === undefined) {
      for (let at = to; at > from; at -= PIECE_LENGTH)
        run.weighBackward(Math.max(from, at - PIECE_LENGTH), at, from, to);
      loadSequences(int32s, first, run.followSteps(length, first), sequences);
      return;
    }
    const { recent } = prices.history;
    int32s[ORIGINS_KEPT >> 2] = effort.origins;
    int32s[LEAP_LENGTH >> 2] = effort.niceLength;
    run.beginForward(from, to, literalsBefore);
    for (let at = from; at < to; at += PIECE_LENGTH) run.weighForward(at, Math.min(to, at + PIECE_LENGTH), from, to);
    loadSequences(int32s, first, run.traceBack(length, first), sequences);
    recent.set(int32s.subarray(RECENT >> 2, (RECENT >> 2) + recent.length));
  }

  private get matchesOffset(): number {
    return firstsSize(this.window.end - this.window.start);
  }

  private get spanSize(): number {
    return this.matchesOffset + MATCH_SIZE * this.matchCount;
  }

  private nodesSize(length: number): number {
    return (length + 1) * (this.effort.origins > 0 ? FORWARD_NODE_SIZE : BACKWARD_NODE_SIZE);
  }

  private parseRoom(length: number): number {
    return this.nodesSize(length) + parseSize(length, this.window.search.limits.minMatch);
  }

  /** The workspace, with the span as it was left and `room` bytes of scratch in all. */
  private enter(room: number): Workspace<Functions> {
    this.window.keepScratch(this.spanSize);
    const workspace = this.window.enterAgain(room);
    this.window.keepScratch(this.spanSize);
    return this.placeSpan(workspace);
  }

  private placeSpan(workspace: Workspace<Functions>): Workspace<Functions> {
    const { int32s } = workspace;
    const { start, scratch } = this.window;
    int32s[SPAN_START >> 2] = start;
    int32s[FIRST_MATCHES >> 2] = scratch;
    int32s[MATCHES >> 2] = scratch + this.matchesOffset;
    return workspace;
  }
}

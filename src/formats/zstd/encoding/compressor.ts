import { viewOf } from "../../../bitio/arguments.js";
import type { LsbWriter } from "../../../bitio/lsb-writer.js";
import { bitsToHold } from "../../../codes/lz/matching.js";
import type { RepeatAwareMatchFinder } from "../../../codes/lz/repeat-aware.js";
import { Sequences } from "../../../codes/lz/sequences.js";
import { Spares } from "../../shared/spares.js";
import type { Dictionary } from "../dictionary.js";
import { BlockEncoder } from "./block-encoder.js";
import { LEVELS, type Level, newFinder, SHORT_INPUT } from "./levels.js";

/** A finder that has indexed `history` and nothing else, in tables for an input of 2^`lengthBits` bytes. */
interface PrimedFinder {
  readonly finder: RepeatAwareMatchFinder;
  readonly history: DataView;
  readonly lengthBits: number;
}

let spares: Spares<Compressor> | undefined;

/** The tables that a frame is compressed with. They serve one frame after another, and none can tell. */
export class Compressor {
  readonly finder: RepeatAwareMatchFinder;
  private readonly kind: number;
  private readonly level: Level;
  private readonly makeFinder: () => RepeatAwareMatchFinder;
  private readonly parse = new Sequences();
  private readonly blocks = new BlockEncoder();
  private primed: PrimedFinder | undefined = undefined;

  private constructor(kind: number, level: Level, windowSize: number, isShort: boolean) {
    this.kind = kind;
    this.level = level;
    this.makeFinder = () => newFinder(level, windowSize, isShort);
    this.finder = this.makeFinder();
  }

  /**
   * A compressor at the start of a frame, which is the caller's alone until it is given back. `history` is the
   * part of the dictionary that lies in the window.
   */
  static borrow(
    level: number,
    windowBits: number,
    contentSize: number | undefined,
    dictionary: Dictionary | undefined,
    history: Uint8Array | undefined,
  ): Compressor {
    const lengthBits = bitsToHold((history?.length ?? 0) + (contentSize ?? Infinity), 0, windowBits);
    const isShort = 1 << lengthBits <= SHORT_INPUT;
    const kind = (level << 6) | (windowBits << 1) | (isShort ? 1 : 0);
    const compressor = spares?.borrow(kind) ?? new Compressor(kind, LEVELS[level - 1], 1 << windowBits, isShort);
    if (history && contentSize !== undefined && contentSize < history.length) compressor.prime(history, lengthBits);
    else compressor.finder.reset(1 << lengthBits);
    compressor.blocks.reset(dictionary);
    return compressor;
  }

  giveBack(): void {
    spares ??= new Spares();
    spares.giveBack(this.kind, this);
  }

  /** Writes the blocks for `bytes` from `start` to `end`, which one block must be able to hold. */
  compress(writer: LsbWriter, bytes: Uint8Array, view: DataView, start: number, end: number, last: boolean): void {
    const { parse } = this;
    parse.clear();
    this.finder.advance(start, end);
    this.finder.parse(bytes, view, start, end, parse);
    this.blocks.write(writer, bytes, view, start, end, parse, last, this.level.stretch);
  }

  /** Short messages tend to share a dictionary, and copying its tables is far quicker than indexing it again. */
  private prime(history: Uint8Array, lengthBits: number): void {
    if (this.primed?.lengthBits !== lengthBits || !sameBytes(this.primed.history, viewOf(history))) {
      const finder = this.primed?.finder ?? this.makeFinder();
      finder.reset(1 << lengthBits);
      finder.find(history, history.length);
      this.primed = { finder, history: viewOf(history.slice()), lengthBits };
    }
    this.finder.copyFrom(this.primed.finder);
  }
}

function sameBytes(first: DataView, second: DataView): boolean {
  const length = first.byteLength;
  if (second.byteLength !== length) return false;
  let at = 0;
  while (at + 4 <= length && first.getInt32(at, true) === second.getInt32(at, true)) at += 4;
  while (at < length && first.getUint8(at) === second.getUint8(at)) at++;
  return at === length;
}

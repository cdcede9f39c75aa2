import type { LsbWriter } from "../../../bitio/writers/lsb-writer.js";
import type { RepeatAwareMatchFinder } from "../../../codes/lz/finders/repeat-aware.js";
import { bitsToHold } from "../../../codes/lz/matching.js";
import { Sequences } from "../../../codes/lz/sequences.js";
import { Spares } from "../../codec/spares.js";
import type { Dictionary } from "../syntax/dictionary.js";
import { BlockEncoder } from "./blocks.js";
import { LEVELS, newFinder, SHORT_INPUT } from "./levels.js";
import { PrimedDictionary } from "./primed-dictionary.js";

/** What a compressor must know of its frame. */
export interface FramePlan {
  readonly level: number;
  readonly windowBits: number;
  readonly dictionary: Dictionary | undefined;
  /**
   * Whether the input is known to be shorter than the dictionary and to fit one block. The compressor then keeps the
   * dictionary's content itself. Otherwise that lies before the input, in the caller's buffer.
   */
  readonly isMessage: boolean;
}

let spares: Spares<Compressor> | undefined;

/** The tables that a frame is compressed with. They serve one frame after another, and no frame can tell. */
export class Compressor {
  readonly finder: RepeatAwareMatchFinder;
  private readonly kind: number;
  private readonly stretch: number;
  private readonly parse = new Sequences();
  private readonly blocks = new BlockEncoder();
  private readonly primed: PrimedDictionary | undefined;

  private constructor(kind: number, { level, windowBits, isMessage }: FramePlan, isShort: boolean) {
    const settings = LEVELS[level - 1];
    this.kind = kind;
    this.stretch = settings.stretch;
    this.finder = newFinder(settings, 1 << windowBits, isShort);
    this.primed = isMessage ? new PrimedDictionary(newFinder(settings, 1 << windowBits, isShort)) : undefined;
  }

  /** A compressor at the start of a frame, which is the caller's alone until it is given back. */
  static borrow(plan: FramePlan, contentSize: number | undefined): Compressor {
    const { level, windowBits, dictionary, isMessage } = plan;
    const inputLength = 1 << bitsToHold((dictionary?.content.length ?? 0) + (contentSize ?? Infinity), 0, windowBits);
    const isShort = inputLength <= SHORT_INPUT;
    const kind = (level << 7) | (windowBits << 2) | (isShort ? 2 : 0) | (isMessage ? 1 : 0);
    const compressor = spares?.borrow(kind) ?? new Compressor(kind, plan, isShort);
    const { finder, primed } = compressor;
    if (primed && dictionary) {
      primed.load(dictionary.content.subarray(-(1 << windowBits)), inputLength);
      finder.copyFrom(primed.finder);
    } else {
      finder.reset(inputLength);
    }
    compressor.blocks.reset(dictionary);
    return compressor;
  }

  giveBack(): void {
    spares ??= new Spares();
    spares.giveBack(this.kind, this);
  }

  /** Writes the blocks for `bytes` from `start` to `end`, which one block must be able to hold. */
  compress(writer: LsbWriter, bytes: Uint8Array, view: DataView, start: number, end: number, last: boolean): void {
    const { primed } = this;
    if (primed === undefined) {
      this.write(writer, bytes, view, start, end, last);
      return;
    }
    const shift = primed.contentLength;
    primed.bytes.set(bytes.subarray(start, end), shift + start);
    this.write(writer, primed.bytes, primed.view, shift + start, shift + end, last);
  }

  private write(writer: LsbWriter, bytes: Uint8Array, view: DataView, start: number, end: number, last: boolean): void {
    const { finder, parse } = this;
    parse.clear();
    finder.advance(start, end);
    finder.parse(bytes, view, start, end, parse);
    this.blocks.write(writer, bytes, view, start, end, parse, last, this.stretch);
  }
}

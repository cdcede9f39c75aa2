import { type ByteSource, checkOptions, mustBe, toBytes } from "../../bitio/arguments.js";
import { LazyMatchFinder } from "./finders/lazy.js";
import { MatchFinder } from "./match-finder.js";
import { Sequences } from "./sequences.js";
import { SlidingWindow } from "./sliding-window.js";

/** The options of a `MatchStream`. */
export interface MatchStreamOptions {
  /** The stream resets this finder and then needs it to itself. The default is a `LazyMatchFinder`. */
  finder?: MatchFinder;
  /** Bytes that matches may refer to, as if they came before the input. */
  dictionary?: ByteSource;
}

const PIECE_SIZE = 0x80000;

/**
 * Parses input that comes in chunks. It keeps the history and slides the window, in constant memory.
 *
 * @example
 * const stream = new MatchStream({ finder: new GreedyMatchFinder() });
 * for (const chunk of chunks) writeBlock(chunk, stream.push(chunk));
 */
export class MatchStream {
  private readonly finder: MatchFinder;
  private readonly window: SlidingWindow;

  constructor(options?: MatchStreamOptions) {
    const { finder = new LazyMatchFinder(), dictionary } = checkOptions(options);
    if (!(finder instanceof MatchFinder)) throw new TypeError(mustBe("finder", "a MatchFinder", finder));
    const history = dictionary === undefined ? undefined : toBytes("dictionary", dictionary);
    this.window = new SlidingWindow(finder.windowSize, PIECE_SIZE, history);
    this.finder = finder;
    finder.reset();
  }

  /** The parse of exactly this chunk. Its matches may reach back into earlier chunks and the dictionary. */
  push(chunk: ByteSource): Sequences {
    const bytes = toBytes("chunk", chunk);
    const { finder, window } = this;
    const sequences = new Sequences();
    for (let at = 0; at < bytes.length; at += PIECE_SIZE) {
      const dropped = window.append(bytes.subarray(at, at + PIECE_SIZE));
      if (dropped > 0) finder.slide(dropped);
      finder.find(window.bytes, window.start, window.end, sequences);
      window.start = window.end;
    }
    return sequences;
  }
}

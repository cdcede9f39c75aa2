import {
  type ByteSource,
  checkBoolean,
  checkInteger,
  checkOptions,
  mustBe,
  toBytes,
  viewOf,
} from "../../../bitio/arguments.js";
import { LsbWriter } from "../../../bitio/writers/lsb-writer.js";
import { matchLength } from "../../../codes/lz/base/match-length.js";
import { MAX_SPAN, Sequences } from "../../../codes/lz/sequences.js";
import { MAX_BLOCK_SIZE, MIN_MATCH_LENGTH } from "../syntax/constants.js";
import { parseDictionary } from "../syntax/dictionary.js";
import { BlockEncoder } from "./blocks.js";

/** What a `ZstdBlockWriter` must know of its frame. */
export interface ZstdBlockWriterOptions {
  /** The `windowSize` in the frame's header, or its `contentSize` if it has none. */
  windowSize: number;
  /** The frame's dictionary. To match its content, put the dictionary before the first block's bytes. */
  dictionary?: ByteSource;
}

/** The options of `ZstdBlockWriter.write`. */
export interface ZstdBlockOptions {
  /** Where the block's bytes begin in `data`. Those before it are what matches may copy. The default is 0. */
  start?: number;
  /** Whether the frame ends with this block. The default is `false`. */
  last?: boolean;
}

/**
 * Writes the blocks of one frame from the caller's own sequences. It finds the repeat offsets, chooses the tables, and
 * falls back to a raw or RLE block where that is smaller. The frame's header and checksum are the caller's to write.
 *
 * @example
 * const writer = new LsbWriter();
 * writeZstdFrameHeader(writer, { contentSize: data.length });
 * const sequences = new LazyMatchFinder().find(data);
 * new ZstdBlockWriter({ windowSize: data.length }).write(writer, data, sequences, { last: true });
 */
export class ZstdBlockWriter {
  private readonly blocks: BlockEncoder;
  private readonly windowSize: number;
  private readonly dictionaryLength: number;
  private bytesWritten = 0;
  private finished = false;

  constructor(options: ZstdBlockWriterOptions) {
    const given = checkOptions(options);
    this.windowSize = checkInteger("windowSize", given.windowSize as number, 0);
    const dictionary =
      given.dictionary === undefined ? undefined : parseDictionary(toBytes("dictionary", given.dictionary));
    this.dictionaryLength = dictionary?.content.length ?? 0;
    this.blocks = BlockEncoder.borrow(dictionary);
  }

  /**
   * Writes one block, whole or not at all, at a byte boundary. It holds the `sequences.byteLength` bytes of `data`
   * from `start`: at most 128 KiB, and no more than the window.
   *
   * @throws RangeError if a match is shorter than 3 bytes, reaches too far, or does not copy what `data` has there.
   */
  write(writer: LsbWriter, data: ByteSource, sequences: Sequences, options?: ZstdBlockOptions): void {
    if (this.finished) throw new TypeError("write is not allowed after the last block");
    if (!(writer instanceof LsbWriter)) throw new TypeError(mustBe("writer", "an LsbWriter", writer));
    if (!writer.isAligned) throw new RangeError(mustBe("writer.bitPosition", "a multiple of 8", writer.bitPosition));
    const all = toBytes("data", data);
    if (!(sequences instanceof Sequences)) throw new TypeError(mustBe("sequences", "a Sequences", sequences));
    const { start = 0, last = false } = checkOptions(options);
    checkInteger("start", start, 0, all.length);
    checkBoolean("last", last);
    checkInteger("sequences.count", sequences.count, 0, sequences.distances.length);
    checkInteger("sequences.trailingLiterals", sequences.trailingLiterals, 0);
    const maxSize = Math.min(MAX_BLOCK_SIZE, this.windowSize, all.length - start);
    const size = checkInteger("sequences.byteLength", sequences.byteLength, 0, maxSize);
    // No distance is longer than this, and positions in the rest are 32-bit integers.
    const history = Math.min(start, MAX_SPAN);
    const bytes = all.subarray(start - history, start + size);
    const view = viewOf(bytes);
    this.checkMatches(view, history, sequences);
    this.blocks.writeSequences(writer, bytes, history, bytes.length, sequences, last);
    if (writer.overflowed) return;
    this.bytesWritten += size;
    this.finished = last;
  }

  private checkMatches(view: DataView, start: number, sequences: Sequences): void {
    const { windowSize } = this;
    for (let index = 0, position = start; index < sequences.count; index++) {
      const literalLength = sequences.literalLengths[index];
      const length = sequences.matchLengths[index];
      const distance = sequences.distances[index];
      position += literalLength;
      const before = this.bytesWritten + position - start;
      // All of the dictionary is in reach until the frame's output outgrows the window.
      const frameReach = before + length <= windowSize ? before + this.dictionaryLength : windowSize;
      const reach = Math.min(frameReach, before + this.dictionaryLength, position, MAX_SPAN);
      const room = view.byteLength - position;
      if (!(literalLength >= 0 && length >= MIN_MATCH_LENGTH && length <= room && distance >= 1 && distance <= reach)) {
        checkInteger(`sequences.literalLengths[${index}]`, literalLength, 0);
        checkInteger(`sequences.matchLengths[${index}]`, length, MIN_MATCH_LENGTH, room);
        checkInteger(`sequences.distances[${index}]`, distance, 1, reach);
      }
      const equal = matchLength(view, position - distance, position, position + length);
      if (equal < length) {
        const allowed = `at most ${equal}, the bytes that data repeats at distance ${distance}`;
        throw new RangeError(mustBe(`sequences.matchLengths[${index}]`, allowed, length));
      }
      position += length;
    }
  }
}

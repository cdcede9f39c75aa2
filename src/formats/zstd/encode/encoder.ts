import {
  type ByteSource,
  checkBoolean,
  checkInteger,
  checkOptions,
  mustBe,
  toBytes,
} from "../../../bitio/arguments.js";
import { Xxh64State } from "../../../codes/checksums/xxh64-state.js";
import { type ChunkEnding, Encoder } from "../../codec/encoder.js";
import { MAX_BLOCK_SIZE } from "../syntax/constants.js";
import { type Dictionary, parseDictionary } from "../syntax/dictionary.js";
import { putFrameHeader } from "../syntax/frame-header.js";
import { type ChunkEncoder, SearchChunks } from "./chunks.js";
import { MAX_WINDOW_BITS, MIN_WINDOW_BITS, planFrame, type Wishes } from "./frame-plan.js";
import { MAX_LEVEL, MIN_LEVEL } from "./levels.js";
import { OptimalChunks } from "./optimal/chunks.js";
import { FIRST_OPTIMAL_LEVEL } from "./optimal/levels.js";

/** What the zstd compressors take. */
export interface ZstdCompressOptions {
  /** The effort, from 1 (fast) to 22 (smallest). The default is 3, and so is 0. Down to −131,072, less is faster. */
  level?: number;
  /** A dictionary from `zstd --train`, or any bytes that the data is likely to repeat, such as its old version. The decoder needs the same. */
  dictionary?: ByteSource;
  /** Whether the frame ends in a checksum of its content. The default is `true`. */
  checksum?: boolean;
  /**
   * No match reaches further back than 2 to this power, from 10 to 27, which bounds the memory of both sides. The
   * default is at most 23 up to level 19, unless the dictionary needs more.
   */
  windowBits?: number;
}

/** What the incremental zstd compressors take. */
export interface ZstdEncoderOptions extends ZstdCompressOptions {
  /** The exact length of the input, to be stated in the frame's header. Any other length is a `RangeError`. */
  contentSize?: number;
}

/** The specification allows no shorter raw dictionary, so a decoder may ignore one. */
const MIN_RAW_DICTIONARY = 8;

const MAX_FRAME_HEADER_SIZE = 18;

function usableDictionary(source: ByteSource | undefined): Dictionary | undefined {
  const bytes = source === undefined ? undefined : toBytes("dictionary", source);
  return bytes && bytes.length >= MIN_RAW_DICTIONARY ? parseDictionary(bytes) : undefined;
}

/**
 * Compresses to one zstd frame (RFC 8878), piece by piece, in memory bounded by the window.
 *
 * @example
 * const encoder = new ZstdEncoder({ level: 6 });
 * for (const chunk of chunks) send(encoder.push(chunk));
 * send(encoder.finish());
 */
export class ZstdEncoder extends Encoder {
  /** Until the frame begins. */
  private wishes: Wishes | undefined;
  private readonly contentSize: number | undefined;
  private readonly hash: Xxh64State | undefined;
  private chunks: ChunkEncoder | undefined = undefined;
  private bytesTaken = 0;

  constructor(options?: ZstdEncoderOptions) {
    const given = checkOptions(options);
    const { level = 0, checksum = true, windowBits, contentSize } = given;
    checkInteger("level", level, MIN_LEVEL, MAX_LEVEL);
    const dictionary = usableDictionary(given.dictionary);
    if (windowBits !== undefined) checkInteger("windowBits", windowBits, MIN_WINDOW_BITS, MAX_WINDOW_BITS);
    if (contentSize !== undefined) checkInteger("contentSize", contentSize, 0);
    super(Math.min(1 << (windowBits ?? MAX_WINDOW_BITS), MAX_BLOCK_SIZE));
    this.contentSize = contentSize;
    this.hash = checkBoolean("checksum", checksum) ? new Xxh64State() : undefined;
    this.wishes = { level, windowBits, dictionary };
    // The dictionary is the caller's memory, and may be read only now.
    if (dictionary && contentSize !== undefined) this.chunks = this.beginFrame(contentSize);
    else if (dictionary) this.wishes.dictionary = { ...dictionary, content: new Uint8Array(dictionary.content) };
  }

  /** Takes more input. The caller may reuse `chunk` at once. */
  override push(chunk: ByteSource): Uint8Array<ArrayBuffer> {
    const total = this.checkedTotal(chunk, false);
    const ready = super.push(chunk);
    this.bytesTaken = total;
    return ready;
  }

  /** Takes the last of the input, if there is any, and ends the frame. */
  override finish(chunk?: ByteSource): Uint8Array<ArrayBuffer> {
    this.bytesTaken = this.checkedTotal(chunk, true);
    return super.finish(chunk);
  }

  /** @internal */
  encodeChunk(bytes: Uint8Array, start: number, end: number, ending: ChunkEnding): void {
    const last = ending === "finish";
    if (start === end && !last) return;
    this.chunks ??= this.beginFrame(last ? end - start : this.contentSize);
    this.chunks.compress(this.writer, bytes, start, end, last);
    this.hash?.update(bytes, start, end);
    if (!last) return;
    if (this.hash) this.writer.writeBits(this.hash.digest()[1], 32);
    this.chunks.leave();
    this.chunks = undefined;
  }

  /** The length of the input with `chunk`, which must agree with `contentSize`. */
  private checkedTotal(chunk: ByteSource | undefined, isLast: boolean): number {
    const total = this.bytesTaken + (chunk === undefined ? 0 : toBytes("chunk", chunk).length);
    const { contentSize } = this;
    if (this.finished || contentSize === undefined) return total;
    if (isLast ? total === contentSize : total <= contentSize) return total;
    throw new RangeError(mustBe("the input's length", `the contentSize of ${contentSize}`, total));
  }

  /** Writes the header. Left until the first block, it can state the size of an input that ends there. */
  private beginFrame(contentSize: number | undefined): ChunkEncoder {
    const { writer } = this;
    const wishes = this.wishes as Wishes;
    const plan = planFrame(wishes, contentSize);
    this.wishes = undefined;
    const windowSize = 1 << plan.windowBits;
    writer.reserve(8 * MAX_FRAME_HEADER_SIZE);
    writer.at = putFrameHeader(writer.bytes, writer.at, {
      windowSize: contentSize !== undefined && contentSize <= windowSize ? undefined : windowSize,
      contentSize,
      dictionaryId: wishes.dictionary?.id,
      hasChecksum: this.hash !== undefined,
    });
    return new (plan.level < FIRST_OPTIMAL_LEVEL ? SearchChunks : OptimalChunks)(plan, wishes.dictionary);
  }
}

import {
  type ByteSource,
  checkBoolean,
  checkInteger,
  checkOptions,
  mustBe,
  toBytes,
  viewOf,
} from "../../../bitio/arguments.js";
import { Xxh64State } from "../../../codes/checksums/xxh64-state.js";
import { bitsToHold } from "../../../codes/lz/matching.js";
import { type ChunkEnding, Encoder } from "../../codec/encoder.js";
import { MAX_BLOCK_SIZE } from "../syntax/constants.js";
import { type Dictionary, parseDictionary } from "../syntax/dictionary.js";
import { putFrameHeader } from "../syntax/frame-header.js";
import { Compressor, type FramePlan } from "./chunks.js";
import { DEFAULT_LEVEL, LEVELS } from "./levels.js";

/** What the zstd compressors take. */
export interface ZstdCompressOptions {
  /** The effort, from 1 (fastest) to 9 (smallest). The default is 3. */
  level?: number;
  /** A dictionary from `zstd --train`, or any bytes that the data is likely to repeat. The decoder needs the same. */
  dictionary?: ByteSource;
  /** Whether the frame ends in a checksum of its content. The default is `true`. */
  checksum?: boolean;
  /**
   * No match reaches further back than 2 to this power, from 10 to 23, which bounds the memory of both sides. The
   * default is 20 to 22 by level, or more if the dictionary needs it.
   */
  windowBits?: number;
}

/** What the incremental zstd compressors take. */
export interface ZstdEncoderOptions extends ZstdCompressOptions {
  /** The exact length of the input, to be stated in the frame's header. Any other length is a `RangeError`. */
  contentSize?: number;
}

/** From the smallest window that a header can state to the largest that every decoder is expected to allow. */
const MIN_WINDOW_BITS = 10;
const MAX_WINDOW_BITS = 23;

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
  /** Its dictionary's content is the caller's memory, and is read only while the constructor runs. */
  private readonly plan: FramePlan;
  private readonly contentSize: number | undefined;
  private readonly hash: Xxh64State | undefined;
  private compressor: Compressor | undefined = undefined;
  private bytesTaken = 0;

  constructor(options?: ZstdEncoderOptions) {
    const given = checkOptions(options);
    const { level = DEFAULT_LEVEL, checksum = true, contentSize } = given;
    const usualBits = LEVELS[checkInteger("level", level, 1, LEVELS.length) - 1].windowBits;
    const dictionary = usableDictionary(given.dictionary);
    const { windowBits = bitsToHold(2 * (dictionary?.content.length ?? 0), usualBits, MAX_WINDOW_BITS) } = given;
    const windowSize = 1 << checkInteger("windowBits", windowBits, MIN_WINDOW_BITS, MAX_WINDOW_BITS);
    const chunkSize = Math.min(windowSize, MAX_BLOCK_SIZE);
    const length = contentSize === undefined ? Infinity : checkInteger("contentSize", contentSize, 0);
    const isMessage = length < Math.min(chunkSize, dictionary?.content.length ?? 0);
    super({ windowSize, chunkSize, dictionary: isMessage ? undefined : dictionary?.content });
    this.plan = { level, windowBits, dictionary, isMessage };
    this.contentSize = contentSize;
    this.hash = checkBoolean("checksum", checksum) ? new Xxh64State() : undefined;
    if (isMessage) this.compressor = this.beginFrame(contentSize);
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
    this.compressor ??= this.beginFrame(last ? end - start : this.contentSize);
    const view = viewOf(bytes);
    this.compressor.compress(this.writer, bytes, view, start, end, last);
    this.hash?.update(bytes, start, end);
    if (!last) return;
    if (this.hash) this.writer.writeBits(this.hash.digest()[1], 32);
    this.compressor.giveBack();
    this.compressor = undefined;
  }

  /** @internal */
  slide(amount: number): void {
    this.compressor?.finder.slide(amount);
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
  private beginFrame(contentSize: number | undefined): Compressor {
    const { writer, plan } = this;
    const windowSize = 1 << plan.windowBits;
    writer.reserve(8 * MAX_FRAME_HEADER_SIZE);
    writer.at = putFrameHeader(writer.bytes, writer.at, {
      windowSize: contentSize !== undefined && contentSize <= windowSize ? undefined : windowSize,
      contentSize,
      dictionaryId: plan.dictionary?.id,
      hasChecksum: this.hash !== undefined,
    });
    return Compressor.borrow(plan, contentSize);
  }
}

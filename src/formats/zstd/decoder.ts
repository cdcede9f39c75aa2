import { checkInteger } from "../../bitio/arguments.js";
import { DecodeError } from "../../bitio/errors.js";
import type { Trace } from "../../bitio/trace.js";
import { Xxh64State } from "../checksums/xxh64-state.js";
import { type DecodeOptions, Decoder } from "../shared/decoder.js";
import type { Steps } from "../shared/steps.js";
import { BlockDecoder } from "./block-decoder.js";
import { BLOCK_HEADER_SIZE, parseBlockHeader, type ZstdBlockHeader } from "./block-header.js";
import { FRAME_MAGIC, SKIPPABLE_MAGIC } from "./constants.js";
import { type Dictionary, parseDictionary } from "./dictionary.js";
import { FieldReader } from "./fields.js";
import { frameHeaderSize, parseFrameHeader, type ZstdFrameHeader, type ZstdSkippableHeader } from "./frame-header.js";
import { BLOCK_AT } from "./workspace.js";

/** What the zstd decompressors take. */
export interface ZstdDecodeOptions extends DecodeOptions {
  /** A frame that asks for a larger window than this is refused. The default is 128 MiB. */
  maxWindowSize?: number;
}

const DEFAULT_MAX_WINDOW_SIZE = 134217728;
const MAGIC_SIZE = 4;
const SKIPPABLE_HEADER_SIZE = 8;
const CHECKSUM_SIZE = 4;

/** A block is whole before it is read, so neither more input nor `allowTrailing` would help with these. */
const CODES_IN_BLOCK = { truncated: "section-overrun", "trailing-data": "unused-bits" };

let noDictionary: Dictionary | undefined;

/** A frame that is being decoded. */
interface Frame {
  readonly blocks: BlockDecoder;
  readonly contentSize: number | undefined;
  readonly hash: Xxh64State | undefined;
}

/**
 * Decompresses zstd frames piece by piece, in memory that their window bounds.
 *
 * @example
 * const decoder = new ZstdDecoder();
 * for (const chunk of chunks) {
 *   decoder.push(chunk);
 *   for (const piece of decoder) save(piece);
 * }
 * decoder.end();
 * for (const piece of decoder) save(piece);
 */
export class ZstdDecoder extends Decoder {
  /** @internal Hears the headers' fields. */ trace: Trace | undefined;
  /** @internal What turns the offsets that the grammar in hand reports into offsets in the whole input. */ origin = 0;
  private readonly maxWindowSize: number;

  constructor(options?: ZstdDecodeOptions) {
    super(options);
    const { maxWindowSize = DEFAULT_MAX_WINDOW_SIZE } = options ?? {};
    this.maxWindowSize = maxWindowSize === Infinity ? Infinity : checkInteger("maxWindowSize", maxWindowSize, 0);
  }

  /** @internal */
  *decode(): Steps {
    noDictionary ??= parseDictionary(new Uint8Array(0));
    const dictionary = this.dictionary ? parseDictionary(this.dictionary) : noDictionary;
    do {
      while (this.lacks(this.headerSize())) yield "Frame_Header";
      const start = this.bitOffset;
      const header = this.readFrameHeader();
      if (header.skippable) yield* this.skipUserData(header.size);
      else yield* this.decodeFrame(header, this.startFrame(header, dictionary, start));
      // Most bytes show at once that they start no frame, which `allowTrailing` should not have to wait for.
      while (this.lacks(MAGIC_SIZE) && this.startsWithMagic()) yield "Magic_Number";
    } while (this.available >= (this.allowTrailing ? MAGIC_SIZE : 1) && this.startsWithMagic());
    yield* this.trailing();
  }

  /** @internal */
  readFrameHeader(): ZstdFrameHeader | ZstdSkippableHeader {
    return this.parse(parseFrameHeader);
  }

  /** @internal */
  *skipUserData(size: number): Steps {
    for (let left = size; ; yield "User_Data") {
      const count = Math.min(left, this.available);
      this.inputAt += count;
      left -= count;
      if (left === 0) return;
    }
  }

  /** @internal */
  createBlockDecoder(windowSize: number, dictionary: Dictionary): BlockDecoder {
    return new BlockDecoder(windowSize, dictionary);
  }

  /** @internal */
  readBlockHeader(maxSize: number): ZstdBlockHeader {
    return this.parse((fields) => parseBlockHeader(fields, maxSize));
  }

  /** @internal Called when a block's last byte has been decoded. */
  endBlock(): void {}

  /** @internal Checks the header that starts at the bit `start` against the caller's options. */
  startFrame(header: ZstdFrameHeader, dictionary: Dictionary, start: number): Frame {
    const { contentSize, windowSize = contentSize ?? 0, dictionaryId, hasChecksum } = header;
    // Window_Descriptor is the sixth byte, and Dictionary_ID follows it.
    const idOffset = start + (header.windowSize ? 48 : 40);
    if (windowSize > this.maxWindowSize) {
      const message = `the window is ${windowSize} bytes, but maxWindowSize is ${this.maxWindowSize}`;
      throw new DecodeError("window-limit", message, start + 40);
    }
    if (dictionaryId && dictionaryId !== dictionary.id) {
      const needs = `the frame needs dictionary ${dictionaryId}, but`;
      if (!this.dictionary) throw new DecodeError("dictionary-missing", `${needs} none was given`, idOffset);
      throw new DecodeError("dictionary-mismatch", `${needs} the one given has the ID ${dictionary.id}`, idOffset);
    }
    const hash = hasChecksum && this.verifyChecksum ? new Xxh64State() : undefined;
    return { blocks: this.createBlockDecoder(windowSize, dictionary), contentSize, hash };
  }

  /** @internal */
  *decodeFrame({ hasChecksum }: ZstdFrameHeader, frame: Frame): Steps {
    const { blocks, contentSize, hash } = frame;
    for (let isLast = false; !isLast; ) {
      while (this.lacks(BLOCK_HEADER_SIZE)) yield "Block_Header";
      const { last, type, size } = this.readBlockHeader(blocks.maxSize);
      isLast = last;
      if (type === "raw") {
        // Stored bytes go out as they come.
        this.checkLength(frame, size);
        for (let left = size; left > 0; ) {
          while (this.available === 0) yield "Block_Content";
          const count = Math.min(left, this.available);
          this.makeRoom(frame, count).output.set(this.take(count), this.outputAt);
          this.commit(frame, count);
          left -= count;
        }
      } else {
        while (this.available < (type === "rle" ? 1 : size)) yield "Block_Content";
        this.commit(frame, type === "rle" ? this.repeatByte(frame, size) : this.decodeCompressed(frame, size));
      }
      this.endBlock();
      if (size > 0) yield;
    }
    if (contentSize !== undefined && blocks.length < contentSize) throw this.wrongLength(blocks.length, contentSize);
    if (!hasChecksum) return;
    while (this.lacks(CHECKSUM_SIZE)) yield "Content_Checksum";
    this.parse((fields) => {
      const stored = fields.read("Content_Checksum", 32);
      const actual = hash?.digest()[1] ?? stored;
      if (stored !== actual)
        throw fields.fault("checksum-mismatch", `0x${stored.toString(16)}`, `0x${actual.toString(16)}`);
    });
  }

  /** Whether to wait for `count` bytes. At the end of the input the grammar goes on, and names the field that is cut. */
  private lacks(count: number): boolean {
    return this.available < count && !this.ended;
  }

  /** Whether the next four bytes, or as many as there are, agree with `magic` in the bits of `mask`. */
  private matches(magic: number, mask: number): boolean {
    let word = magic;
    for (let index = 0; index < Math.min(this.available, MAGIC_SIZE); index++) {
      word = (word & ~(255 << (index * 8))) | (this.input[this.inputAt + index] << (index * 8));
    }
    return ((word ^ magic) & mask) === 0;
  }

  private startsWithMagic(): boolean {
    return this.matches(FRAME_MAGIC, -1) || this.matches(SKIPPABLE_MAGIC, ~15);
  }

  /** The size of the next frame's header, as far as the bytes at hand tell. */
  private headerSize(): number {
    if (!this.matches(FRAME_MAGIC, -1)) return this.startsWithMagic() ? SKIPPABLE_HEADER_SIZE : MAGIC_SIZE;
    return this.available > MAGIC_SIZE ? frameHeaderSize(this.input[this.inputAt + MAGIC_SIZE]) : MAGIC_SIZE + 1;
  }

  private parse<T>(grammar: (fields: FieldReader) => T): T {
    const fields = new FieldReader(this.input, this.inputAt * 8, this.inputEnd * 8, this.trace);
    this.origin = this.inputBase * 8;
    try {
      const result = grammar(fields);
      this.inputAt = fields.position / 8;
      return result;
    } catch (error) {
      throw this.placed(error);
    }
  }

  /** A grammar's error, with its offset in the whole input. */
  private placed(error: unknown, renamed?: Record<string, string>): unknown {
    if (!(error instanceof DecodeError)) return error;
    return new DecodeError(renamed?.[error.code] ?? error.code, error.message, this.origin + error.bitOffset);
  }

  private take(count: number): Uint8Array {
    this.inputAt += count;
    return this.input.subarray(this.inputAt - count, this.inputAt);
  }

  private repeatByte(frame: Frame, count: number): number {
    this.checkLength(frame, count);
    this.makeRoom(frame, count).output.fill(this.input[this.inputAt++], this.outputAt, this.outputAt + count);
    return count;
  }

  private decodeCompressed(frame: Frame, size: number): number {
    const { blocks } = frame;
    const length = this.inBlock(() => blocks.read(this.input.subarray(this.inputAt, this.inputAt + size), this.trace));
    this.checkLength(frame, length);
    this.makeRoom(frame, length);
    this.inBlock(() => blocks.write(this));
    this.inputAt += size;
    return length;
  }

  private inBlock<T>(step: () => T): T {
    this.origin = this.bitOffset - BLOCK_AT * 8;
    try {
      return step();
    } catch (error) {
      throw this.placed(error, CODES_IN_BLOCK);
    }
  }

  private checkLength({ blocks, contentSize = Infinity }: Frame, count: number): void {
    if (blocks.length + count > contentSize) throw this.wrongLength(`${blocks.length + count} or more`, contentSize);
  }

  private wrongLength(length: number | string, contentSize: number): DecodeError {
    const message = `the frame holds ${length} bytes, but its Frame_Content_Size is ${contentSize}`;
    return new DecodeError("length-mismatch", message, this.bitOffset);
  }

  private makeRoom({ blocks, contentSize }: Frame, count: number): this {
    // Only the first frame's size is a guess at the whole: growing to fit each of many frames would be quadratic.
    this.reserve(count, blocks.windowSize, blocks.length === this.outputLength ? contentSize : 0);
    return this;
  }

  /** Takes the `count` bytes that were just written as output. */
  private commit({ blocks, hash }: Frame, count: number): void {
    hash?.update(this.outputView, this.outputAt, this.outputAt + count);
    this.outputAt += count;
    blocks.length += count;
  }
}

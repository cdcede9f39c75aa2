import { checkLimit } from "../../../bitio/arguments.js";
import { DecodeError } from "../../../bitio/errors.js";
import { Xxh64State } from "../../../codes/checksums/xxh64-state.js";
import { type DecodeOptions, DecoderCore } from "../../codec/decoder-core.js";
import { type RecentOutput, startHistory } from "../../codec/recent-output.js";
import { adviceFor, formatOf } from "../../codec/signatures.js";
import type { Steps } from "../../codec/steps.js";
import { parseBlockHeader, type ZstdBlockHeader } from "../syntax/block-header.js";
import { FRAME_MAGIC } from "../syntax/constants.js";
import { type Dictionary, parseDictionary } from "../syntax/dictionary.js";
import { type FieldReader, readHeader } from "../syntax/fields.js";
import { isSkippableMagic, parseFrameHeader, type ZstdFrameHeader } from "../syntax/frame-header.js";
import { readCompressedBlock } from "./blocks.js";
import { executeSequences, recent } from "./execute.js";
import { type FrameState, startFrame } from "./frame-state.js";
import { kernel } from "./sequences.compiled.js";
import { BLOCK } from "./workspace.kernel.js";

/** What the zstd decompressors take. */
export interface ZstdDecodeOptions extends DecodeOptions {
  /** A frame that asks for a larger window than this is refused. The default is 128 MiB. */
  maxWindowSize?: number;
}

const DEFAULT_MAX_WINDOW_SIZE = 134217728;
const MAGIC_SIZE = 4;

/** A block is whole before it is read, so neither more input nor `allowTrailing` would help with these. */
const CODES_IN_BLOCK: Record<string, string> = { truncated: "section-overrun", "trailing-data": "unused-bits" };

let noDictionary: Dictionary | undefined;

export class ZstdDecoderCore extends DecoderCore {
  /** For the verifier: hears of each block when its header is read and, unless it is raw, its content is at hand. */
  declare onBlock?: (header: ZstdBlockHeader, isFirst: boolean) => void;
  readonly #maxWindowSize: number;

  constructor(options?: ZstdDecodeOptions) {
    super(options);
    const { maxWindowSize = DEFAULT_MAX_WINDOW_SIZE } = options ?? {};
    this.#maxWindowSize = checkLimit("maxWindowSize", maxWindowSize);
  }

  *decode(): Steps {
    noDictionary ??= parseDictionary(new Uint8Array(0));
    const dictionary = this.dictionary ? parseDictionary(this.dictionary) : noDictionary;
    let magic: number;
    do {
      const start = this.bitOffset;
      const header = yield* this.#parse(parseFrameHeader);
      if (header.skippable) yield* this.#pass(header.size, "User_Data");
      else yield* this.#decodeFrame(header, dictionary, start);
      while (this.available < MAGIC_SIZE && !this.ended) yield "Magic_Number";
      magic = this.available < MAGIC_SIZE ? 0 : this.reader.peekBits(32);
    } while (magic === FRAME_MAGIC || isSkippableMagic(magic));
    yield* this.trailing();
  }

  moveIn(): RecentOutput {
    return recent.moveIn(kernel.borrow(), this);
  }

  adviceOn(head: Uint8Array): string | undefined {
    const isUnknown = (this.failure as DecodeError).code === "bad-magic";
    return (
      adviceFor("zstd", formatOf(head), head) ??
      (isUnknown ? "for raw deflate, which has no magic number, call inflate from bitloom/deflate" : undefined)
    );
  }

  /** The blocks and checksum of the frame whose header began at the bit `start`. */
  *#decodeFrame(header: ZstdFrameHeader, dictionary: Dictionary, start: number): Steps {
    const { contentSize, windowSize = contentSize ?? 0, dictionaryId, hasChecksum } = header;
    if (windowSize > this.#maxWindowSize) {
      const message = `Window_Size is ${windowSize}, but maxWindowSize is ${this.#maxWindowSize}`;
      throw new DecodeError("window-limit", message, start + 40);
    }
    if (dictionaryId && dictionaryId !== dictionary.id) {
      const code = this.dictionary ? "dictionary-mismatch" : "dictionary-missing";
      const message = `Dictionary_ID is ${dictionaryId}, but the dictionary is ${this.dictionary ? dictionary.id : "missing"}`;
      throw new DecodeError(code, message, start + (header.windowSize ? 48 : 40));
    }
    const frame = startFrame(windowSize, dictionary);
    const history = startHistory(this.outputLength, windowSize, dictionary.content);
    const hash = hasChecksum && this.verifyChecksum ? new Xxh64State() : undefined;
    // Only the first frame's size is a guess at the whole: growing to fit each of many frames would be quadratic.
    const expected = this.outputLength ? 0 : contentSize;

    let blockStart = 0;
    const checkLength = (length: number, isWhole?: boolean): void => {
      if (contentSize === undefined || (isWhole ? length === contentSize : length <= contentSize)) return;
      const message = `Frame_Content_Size is ${contentSize}, but the blocks have ${length} bytes`;
      throw new DecodeError("length-mismatch", message, blockStart);
    };
    const produce = (count: number, write: () => void): void => {
      checkLength(frame.length + count);
      this.reserve(count, windowSize, expected);
      write();
      hash?.update(this.output, this.outputAt, this.outputAt + count);
      this.outputAt += count;
      frame.length += count;
    };

    for (let isFirst = true, isLast = false; !isLast; isFirst = false) {
      blockStart = this.bitOffset;
      const block = yield* this.#parse((fields) => parseBlockHeader(fields, frame.maxSize));
      const { type, size } = block;
      const stored = type === "compressed" ? size : type === "rle" ? 1 : 0;
      while (this.available < stored) yield "Block_Content";
      this.onBlock?.(block, isFirst);
      if (type === "raw") {
        checkLength(frame.length + size);
        yield* this.#pass(size, "Block_Content", (bytes) =>
          produce(bytes.length, () => this.output.set(bytes, this.outputAt)),
        );
      } else if (type === "rle") {
        produce(size, () => this.output.fill(this.reader.peekBits(8), this.outputAt, this.outputAt + size));
      } else {
        const read = this.#inBlock(frame, () => readCompressedBlock(this.peekBytes(size), frame));
        produce(read.size, () => this.#inBlock(frame, () => executeSequences(this, history, frame, read)));
      }
      this.reader.skip(8 * stored);
      isLast = block.last;
      yield;
    }
    checkLength(frame.length, true);
    if (!hasChecksum) return;
    yield* this.#parse((fields) => {
      const stored = fields.read("Content_Checksum", 32);
      const actual = hash?.digest()[1] ?? stored;
      if (stored !== actual)
        throw fields.fault("checksum-mismatch", `0x${stored.toString(16)}`, `0x${actual.toString(16)}`);
    });
  }

  /** Runs a header's grammar, and again whenever it has run out of input and more has come. */
  *#parse<T>(grammar: (fields: FieldReader) => T): Steps<T> {
    for (let seen = 0; ; seen = this.available) {
      while (this.available === seen && !this.ended) yield "the input";
      try {
        return readHeader(this.reader, grammar);
      } catch (error) {
        if (this.ended || (error as DecodeError).code !== "truncated") throw error;
      }
    }
  }

  /** Hands the next `size` bytes to `use` as they come. */
  *#pass(size: number, name: string, use?: (bytes: Uint8Array) => void): Steps {
    for (let left = size; left > 0; ) {
      while (this.available === 0) yield name;
      // Output stops at the first byte past the limit, so that the error's offset does not depend on the chunks.
      const count = Math.min(left, this.available, use ? this.outputRoom + 1 : left);
      use?.(this.peekBytes(count));
      this.reader.skip(8 * count);
      left -= count;
      if (this.outputRoom < 0) yield;
    }
  }

  /** Runs a step on the block at which the reader stands, and gives its error an offset in the whole input. */
  #inBlock<T>(frame: FrameState, step: () => T): T {
    try {
      return step();
    } catch (error) {
      if (!(error instanceof DecodeError)) throw error;
      const { code, message, bitOffset } = error;
      const lacksPast = code === "missing-table" || (code === "bad-offset" && frame.length < frame.windowSize);
      const advice = lacksPast && !this.dictionary ? "; the frame may need a dictionary, and none was given" : "";
      throw new DecodeError(CODES_IN_BLOCK[code] ?? code, message + advice, this.bitOffset - BLOCK * 8 + bitOffset);
    }
  }
}

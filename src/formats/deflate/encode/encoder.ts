import { type ByteSource, checkInteger, checkOptions, mustBe, toBytes } from "../../../bitio/arguments.js";
import { adler32, updateAdler32 } from "../../../codes/checksums/adler32.js";
import { updateCrc32 } from "../../../codes/checksums/crc32.js";
import { GROWING } from "../../../codes/lz/base/finder-window.js";
import { type ChunkEnding, Encoder } from "../../codec/encoder.js";
import { type GzipHeader, writeGzipHeader } from "../syntax/gzip-header.js";
import { swapBytes, writeZlibHeader } from "../syntax/zlib-header.js";
import { writeStored } from "./blocks.js";
import type { ChunkEncoder } from "./chunks.js";
import { chunkSizeOf, DEFAULT_LEVEL, MAX_LEVEL, makeChunkEncoder } from "./levels.js";

/** What the deflate and zlib compressors take. */
export interface DeflateOptions {
  /** The effort: 0 only stores, 1 is fastest, and 10 to 12 are slow and smallest. The default is 6, which −1 also means. */
  level?: number;
  /** Bytes that the data is likely to repeat, of which the last 32 KiB count. The decoder needs the same ones. */
  dictionary?: ByteSource;
  /** No match reaches further back than 2 to this power, from 8 to 15. The default is 15. */
  windowBits?: number;
}

/** What the gzip compressor takes. The format has no way to name a dictionary. */
export interface GzipOptions extends Omit<DeflateOptions, "dictionary"> {
  /** The header's fields. By default there is no name and no time, so equal input gives equal output. */
  header?: Partial<GzipHeader>;
}

/**
 * Compresses to raw deflate (RFC 1951), piece by piece. `flush` is zlib's sync flush: it ends in `00 00 FF FF`.
 *
 * @example
 * const encoder = new DeflateEncoder({ level: 9 });
 * for (const chunk of chunks) send(encoder.push(chunk));
 * send(encoder.finish());
 */
export class DeflateEncoder extends Encoder {
  /** @internal */ readonly level: number;
  /** @internal */ readonly windowBits: number;
  /** A copy, until the first chunk has it. */
  private dictionary: Uint8Array | undefined;
  private chunks: ChunkEncoder | undefined;

  constructor(options?: DeflateOptions) {
    const { level: given = DEFAULT_LEVEL, dictionary, windowBits = 15 } = checkOptions(options);
    const windowSize = 1 << checkInteger("windowBits", windowBits, 8, 15);
    const level = checkInteger("level", given, -1, MAX_LEVEL) < 0 ? DEFAULT_LEVEL : given;
    const history = dictionary === undefined ? undefined : toBytes("dictionary", dictionary).subarray(-windowSize);
    super(chunkSizeOf(level));
    this.level = level;
    this.windowBits = windowBits;
    this.dictionary = history && new Uint8Array(history);
  }

  /** @internal */
  encodeChunk(bytes: Uint8Array, start: number, end: number, ending: ChunkEnding): void {
    const { writer } = this;
    const last = ending === "finish";
    if (end > start || last) {
      if (this.level === 0) writeStored(writer, bytes, start, end, last);
      else this.compress(bytes, start, end, last);
    }
    if (ending === "flush") writeStored(writer, bytes, end, end, false);
    if (last) writer.writeBits(0, -writer.partialBitCount & 7);
  }

  private compress(bytes: Uint8Array, start: number, end: number, last: boolean): void {
    const { level, dictionary } = this;
    this.chunks ??= makeChunkEncoder(level, 1 << this.windowBits, {
      chunkSize: chunkSizeOf(level),
      dictionary,
      inputLength: last ? (dictionary?.length ?? 0) + end - start : GROWING,
    });
    this.dictionary = undefined;
    this.chunks.compress(this.writer, bytes, start, end, last);
    if (!last) return;
    this.chunks.leave();
    this.chunks = undefined;
  }
}

/** Compresses to a zlib stream (RFC 1950), piece by piece. It is used as a `DeflateEncoder` is. */
export class ZlibEncoder extends DeflateEncoder {
  private checksum = 1;

  constructor(options?: DeflateOptions) {
    super(options);
    const { level, windowBits } = this;
    const dictionary = options?.dictionary;
    writeZlibHeader(this.writer, {
      windowBits,
      level: level < 2 ? 0 : level < DEFAULT_LEVEL ? 1 : level === DEFAULT_LEVEL ? 2 : 3,
      // As in zlib, an empty dictionary is none.
      dictionaryId: dictionary?.byteLength ? adler32(dictionary) : undefined,
    });
  }

  /** @internal */
  override encodeChunk(bytes: Uint8Array, start: number, end: number, ending: ChunkEnding): void {
    super.encodeChunk(bytes, start, end, ending);
    this.checksum = updateAdler32(this.checksum, bytes, start, end);
    if (ending === "finish") this.writer.writeBits(swapBytes(this.checksum), 32);
  }
}

/** Compresses to a gzip member (RFC 1952), piece by piece. It is used as a `DeflateEncoder` is. */
export class GzipEncoder extends DeflateEncoder {
  private checksum = 0;

  constructor(options?: GzipOptions) {
    super(options);
    const { header = {}, dictionary } = (options ?? {}) as GzipOptions & DeflateOptions;
    if (dictionary !== undefined) throw new TypeError(mustBe("dictionary", "left out for gzip", dictionary));
    if (typeof header !== "object" || header === null) throw new TypeError(mustBe("header", "an object", header));
    const { extraFlags = this.level >= 9 ? 2 : this.level === 1 ? 4 : 0 } = header;
    writeGzipHeader(this.writer, { ...header, extraFlags });
  }

  /** @internal */
  override encodeChunk(bytes: Uint8Array, start: number, end: number, ending: ChunkEnding): void {
    super.encodeChunk(bytes, start, end, ending);
    this.checksum = updateCrc32(this.checksum, bytes, start, end);
    if (ending !== "finish") return;
    this.writer.writeBits(this.checksum >>> 0, 32);
    // ISIZE is the length modulo 2^32.
    this.writer.writeBits((this.bytesEncoded + end - start) >>> 0, 32);
  }
}

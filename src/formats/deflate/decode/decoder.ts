import { checkBoolean, checkOptions } from "../../../bitio/arguments.js";
import { joinBytes } from "../../../bitio/chunks.js";
import { type DecodeOptions, Decoder } from "../../codec/decoder.js";
import { WINDOW_SIZE } from "../syntax/constants.js";
import type { GzipHeader } from "../syntax/gzip-header.js";
import { type GunzipOptions, GzipInflater, RawInflater, ZlibInflater } from "./frames.js";

/**
 * Decompresses raw deflate data (RFC 1951) piece by piece, in constant memory.
 *
 * @example
 * const decoder = new DeflateDecoder();
 * for (const chunk of chunks) {
 *   decoder.push(chunk);
 *   for (const piece of decoder) use(piece);
 * }
 * decoder.end();
 * for (const piece of decoder) use(piece);
 */
export class DeflateDecoder extends Decoder {
  private readonly presetDictionary: Uint8Array | undefined;

  constructor(options?: DecodeOptions) {
    super(new RawInflater(options));
    this.presetDictionary = this.core.dictionary;
  }

  /** With `keepHistory`, matches of the new stream can reach the output so far, as those of WebSocket messages do. */
  override restart(options?: { keepHistory?: boolean }): void {
    const { keepHistory = false } = checkOptions(options);
    this.core.dictionary = checkBoolean("keepHistory", keepHistory) ? this.window() : this.presetDictionary;
    super.restart();
  }

  /** A copy of what the next match could reach. */
  private window(): Uint8Array {
    const { output, outputAt, dictionary = new Uint8Array(0) } = this.core;
    const own = output.subarray(Math.max(0, outputAt - WINDOW_SIZE), outputAt);
    const earlier = dictionary.subarray(Math.max(0, dictionary.length + own.length - WINDOW_SIZE));
    return joinBytes([earlier, own]);
  }
}

/** Decompresses a zlib stream (RFC 1950) piece by piece, in constant memory. It is used as `DeflateDecoder` is. */
export class ZlibDecoder extends Decoder {
  constructor(options?: DecodeOptions) {
    super(new ZlibInflater(options));
  }
}

/** Decompresses every member of a gzip file (RFC 1952) piece by piece. It is used as `DeflateDecoder` is. */
export class GzipDecoder extends Decoder {
  constructor(options?: GunzipOptions) {
    super(new GzipInflater(options));
  }

  /** The header of the latest member that decoding has reached, to which the last piece belongs. */
  get header(): GzipHeader | undefined {
    return (this.core as GzipInflater).header;
  }

  override restart(): void {
    (this.core as GzipInflater).header = undefined;
    super.restart();
  }
}

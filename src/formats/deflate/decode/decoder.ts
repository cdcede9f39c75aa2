import { type DecodeOptions, Decoder } from "../../codec/decoder.js";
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
  constructor(options?: DecodeOptions) {
    super(new RawInflater(options));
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
}

import { type ByteSource, toBytes } from "../../../bitio/arguments.js";
import { type ByteStreamPair, encoderStream, type StreamOptions } from "../../codec/streams.js";
import { DeflateEncoder, type DeflateOptions, GzipEncoder, type GzipOptions, ZlibEncoder } from "./encoder.js";

/**
 * Compresses to raw deflate (RFC 1951), as in ZIP files. The same input and options always give the same bytes.
 *
 * @example
 * const packed = deflate(new TextEncoder().encode("hello hello hello"), { level: 9 });
 */
export function deflate(data: ByteSource, options?: DeflateOptions): Uint8Array<ArrayBuffer> {
  return new DeflateEncoder(options).finish(toBytes("data", data));
}

/** Compresses to a zlib stream (RFC 1950), as in PNG files: deflate with a short header and an Adler-32. */
export function zlib(data: ByteSource, options?: DeflateOptions): Uint8Array<ArrayBuffer> {
  return new ZlibEncoder(options).finish(toBytes("data", data));
}

/**
 * Compresses to a gzip file (RFC 1952): deflate with a header, a CRC-32 and the length.
 *
 * @example
 * const file = gzip(data, { header: { name: "notes.txt" } });
 */
export function gzip(data: ByteSource, options?: GzipOptions): Uint8Array<ArrayBuffer> {
  return new GzipEncoder(options).finish(toBytes("data", data));
}

/** `deflate` for Web Streams, in constant memory. */
export function deflateStream(options?: DeflateOptions & StreamOptions): ByteStreamPair {
  return encoderStream(new DeflateEncoder(options), options);
}

/** `zlib` for Web Streams, in constant memory. */
export function zlibStream(options?: DeflateOptions & StreamOptions): ByteStreamPair {
  return encoderStream(new ZlibEncoder(options), options);
}

/**
 * `gzip` for Web Streams, in constant memory.
 *
 * @example
 * await blob.stream().pipeThrough(gzipStream()).pipeTo(destination);
 */
export function gzipStream(options?: GzipOptions & StreamOptions): ByteStreamPair {
  return encoderStream(new GzipEncoder(options), options);
}

import { type ByteSource, checkOptions, toBytes } from "../../../bitio/arguments.js";
import { type ByteStreamPair, encoderStream, type StreamOptions } from "../../codec/streams.js";
import { type ZstdCompressOptions, ZstdEncoder, type ZstdEncoderOptions } from "./encoder.js";

/**
 * Compresses to one zstd frame (RFC 8878), which states its content size. The same input and options always give the
 * same bytes.
 *
 * @example
 * const packed = zstdCompress(new TextEncoder().encode("hello hello hello"), { level: 9 });
 */
export function zstdCompress(data: ByteSource, options?: ZstdCompressOptions): Uint8Array<ArrayBuffer> {
  const bytes = toBytes("data", data);
  const { level, dictionary, checksum, windowBits } = checkOptions(options);
  return new ZstdEncoder({ level, dictionary, checksum, windowBits, contentSize: bytes.length }).finish(bytes);
}

/**
 * `zstdCompress` for Web Streams, in memory bounded by the window.
 *
 * @example
 * await blob.stream().pipeThrough(zstdCompressStream({ contentSize: blob.size })).pipeTo(destination);
 */
export function zstdCompressStream(options?: ZstdEncoderOptions & StreamOptions): ByteStreamPair {
  return encoderStream(new ZstdEncoder(options), options);
}

import type { ByteSource } from "../../../bitio/arguments.js";
import { decodeAll } from "../../codec/decode-all.js";
import { type DecodeOptions, Decoder } from "../../codec/decoder.js";
import { type ByteStreamPair, decoderStream } from "../../codec/streams.js";
import { DeflateDecoder, GzipDecoder, ZlibDecoder } from "./decoder.js";
import { DetectingInflater, type GunzipOptions, GzipInflater, RawInflater, ZlibInflater } from "./frames.js";

/**
 * Decompresses raw deflate data (RFC 1951). Bad input throws a `DecodeError`, whose `partialOutput` has the output up
 * to the fault.
 *
 * @example
 * inflate(Uint8Array.of(0x4b, 0x4c, 0x4a, 0x06, 0x00)); // the bytes of "abc"
 */
export function inflate(data: ByteSource, options?: DecodeOptions): Uint8Array<ArrayBuffer> {
  return decodeAll(new RawInflater(options), data);
}

/** As `inflate`, for a zlib stream (RFC 1950). It checks the Adler-32, and that of the dictionary. */
export function unzlib(data: ByteSource, options?: DecodeOptions): Uint8Array<ArrayBuffer> {
  return decodeAll(new ZlibInflater(options), data);
}

/**
 * As `inflate`, for a gzip file (RFC 1952). It joins the output of all members, and checks each one's CRC and length.
 *
 * @example
 * const bytes = gunzip(file, { maxOutputLength: 10_000_000, onHeader: (header) => console.log(header.name) });
 */
export function gunzip(data: ByteSource, options?: GunzipOptions): Uint8Array<ArrayBuffer> {
  return decodeAll(new GzipInflater(options), data);
}

/**
 * As `gunzip`, `unzlib` or `inflate`, whichever the data is for.
 *
 * @example
 * const body = decompress(response); // servers send both zlib and raw data as "deflate"
 */
export function decompress(data: ByteSource, options?: GunzipOptions): Uint8Array<ArrayBuffer> {
  return decodeAll(new DetectingInflater(options), data);
}

/** `decompress` as a pair of Web Streams. It decodes only as fast as the output is read. */
export function decompressStream(options?: GunzipOptions): ByteStreamPair {
  return decoderStream(new Decoder(new DetectingInflater(options)));
}

/** `inflate` as a pair of Web Streams. It decodes only as fast as the output is read. */
export function inflateStream(options?: DecodeOptions): ByteStreamPair {
  return decoderStream(new DeflateDecoder(options));
}

/** `unzlib` as a pair of Web Streams. It decodes only as fast as the output is read. */
export function unzlibStream(options?: DecodeOptions): ByteStreamPair {
  return decoderStream(new ZlibDecoder(options));
}

/**
 * `gunzip` as a pair of Web Streams. It decodes only as fast as the output is read.
 *
 * @example
 * const text = await new Response(file.stream().pipeThrough(gunzipStream())).text();
 */
export function gunzipStream(options?: GunzipOptions): ByteStreamPair {
  return decoderStream(new GzipDecoder(options));
}

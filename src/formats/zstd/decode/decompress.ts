import type { ByteSource } from "../../../bitio/arguments.js";
import { decodeAll } from "../../codec/decode-all.js";
import { type ByteStreamPair, decoderStream } from "../../codec/streams.js";
import { ZstdDecoder } from "./decoder.js";
import { type ZstdDecodeOptions, ZstdDecoderCore } from "./frames.js";

/**
 * Decompresses every zstd frame in `data`.
 *
 * @throws DecodeError if the data is bad, cut short or past a limit. Its `partialOutput` is what came before the fault.
 * @example
 * const text = new TextDecoder().decode(zstdDecompress(bytes, { maxOutputLength: 10_000_000 }));
 */
export function zstdDecompress(data: ByteSource, options?: ZstdDecodeOptions): Uint8Array<ArrayBuffer> {
  return decodeAll(new ZstdDecoderCore(options), data);
}

/**
 * Decompresses zstd as a Web Streams transform. It decodes no faster than its output is read.
 *
 * @example
 * const text = await new Response(response.body.pipeThrough(zstdDecompressStream())).text();
 */
export function zstdDecompressStream(options?: ZstdDecodeOptions): ByteStreamPair {
  return decoderStream(new ZstdDecoder(options));
}

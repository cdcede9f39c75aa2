import { Decoder } from "../../codec/decoder.js";
import { type ZstdDecodeOptions, ZstdDecoderCore } from "./frames.js";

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
  constructor(options?: ZstdDecodeOptions) {
    super(new ZstdDecoderCore(options));
  }
}

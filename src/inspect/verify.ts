import { type ByteSource, toBytes } from "../bitio/arguments.js";
import { AnyDecoder } from "./detect/any-decoder.js";
import { checkVerifyOptions } from "./options.js";
import type { Verdict, VerifyOptions } from "./report.js";

/** A decoder copies what it is pushed, so it gets a large input in parts. */
const CHUNK_LENGTH = 2 ** 18;

/** Gives `decoder` all of `bytes`, and calls `takeOutput` whenever it may have some. */
export function feed(decoder: AnyDecoder, bytes: Uint8Array, takeOutput: () => void): Verdict {
  for (let at = 0; at < bytes.length && !decoder.failed; at += CHUNK_LENGTH) {
    decoder.push(bytes.subarray(at, at + CHUNK_LENGTH));
    takeOutput();
  }
  decoder.end();
  takeOutput();
  return decoder.verdict();
}

/**
 * Decodes a stream, checksums included, and says what is wrong with it. It keeps no output and never throws at bad data.
 *
 * @example
 * const { ok, problems } = verify(bytes, { format: "gzip" });
 * if (!ok) console.log(problems[0].message, problems[0].bitOffset);
 */
export function verify(bytes: ByteSource, options?: VerifyOptions): Verdict {
  const input = toBytes("bytes", bytes);
  const decoder = new AnyDecoder(...checkVerifyOptions(options));
  return feed(decoder, input, () => decoder.drain());
}

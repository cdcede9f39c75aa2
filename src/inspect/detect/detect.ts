import { DecodeError } from "../../bitio/errors.js";
import { hasStoredLengths, hasZlibHeader } from "../../formats/codec/signatures.js";
import { DeflateDecoder, ZlibDecoder } from "../../formats/deflate/decode/decoder.js";
import type { Format } from "../report.js";
import type { DecodingOptions, PullDecoder } from "../walker.js";
import { counted } from "../words.js";
import { formatByCutSignature, formatBySignature, nameForeign } from "./signatures.js";
import { nameSpeltBytes } from "./spelt-bytes.js";

/** Detection looks at no more than this, so a stream and a whole file get the same answer. */
export const HEAD_LENGTH = 4096;

/** Other data seldom passes for deflate this long, so a later fault is that of a damaged deflate stream. */
const CONVINCING_BITS = 128;

const READABLE = "bitloom reads deflate, zlib, gzip, zstd and JPEG 2000";
const DECODE_FIRST = "turn it into bytes first, or give it to bitloom inspect --hex -";

interface Trial {
  error?: DecodeError;
  /** Whether it went well enough to be this format, if damaged. */
  isConvincing: boolean;
}

function tryDecoding(decoder: PullDecoder, head: Uint8Array, isWhole: boolean): Trial {
  let hasOutput = false;
  try {
    decoder.push(head);
    if (isWhole) decoder.end();
    while (decoder.pull()) hasOutput = true;
    return { isConvincing: true };
  } catch (error) {
    if (!(error instanceof DecodeError)) throw error;
    return { error, isConvincing: error.bitOffset >= CONVINCING_BITS || (hasOutput && error.code === "truncated") };
  }
}

const hasZlibMethod = (head: Uint8Array): boolean => (head[0] & 0x0f) === 8;

/** The format, if these first bytes settle it whatever follows. */
export function evidentFormat(head: Uint8Array): Format | undefined {
  if (head.length >= 5 && hasZlibHeader(head) && !hasStoredLengths(head)) return "zlib";
  return formatBySignature(head);
}

/**
 * The format of an input that starts with `head`: `HEAD_LENGTH` bytes, or all of it if there are fewer.
 * @throws DecodeError if it is none of ours.
 */
export function detectFormat(head: Uint8Array, { dictionary, allowTrailing }: DecodingOptions): Format {
  if (head.length === 0) throw new DecodeError("truncated", "the input is empty", 0);
  const evident = evidentFormat(head);
  if (evident) return evident;
  const foreign = nameForeign(head);
  if (foreign) throw new DecodeError("foreign-format", `the input is ${foreign}; ${READABLE}`, 0);

  const isWhole = head.length < HEAD_LENGTH;
  const options = { dictionary, allowTrailing };
  const asDeflate = tryDecoding(new DeflateDecoder(options), head, isWhole);
  // Text can pass for deflate for a while, but no real stream is all text.
  const spelt = asDeflate.error || !isWhole ? nameSpeltBytes(head) : undefined;
  if (spelt) throw new DecodeError("foreign-format", `the input is ${spelt}; ${DECODE_FIRST}`, 0);
  if (hasZlibHeader(head)) {
    return !asDeflate.error && tryDecoding(new ZlibDecoder(options), head, isWhole).error ? "deflate" : "zlib";
  }
  if (!asDeflate.error || asDeflate.isConvincing) return "deflate";
  if (hasZlibMethod(head)) {
    // A sound body says that it is the zlib header which is wrong.
    const body = new DeflateDecoder({ dictionary, allowTrailing: true });
    if (!tryDecoding(body, head.subarray(2), isWhole).error) return "zlib";
  }
  const cut = formatByCutSignature(head);
  if (cut) return cut;

  const start = Array.from(head.subarray(0, 4), (byte) => byte.toString(16).padStart(2, "0")).join(" ");
  const { message, bitOffset } = asDeflate.error;
  throw new DecodeError(
    "unknown-format",
    `the input is in no format that bitloom reads: it starts with ${start}, ` +
      `and as raw deflate it fails after ${counted(bitOffset, "bit")} (${message})`,
    0,
  );
}

/** What an input that failed as `format` looks like instead, if anything. */
export function likelierFormat(head: Uint8Array, format: Format): string | undefined {
  const evident = evidentFormat(head);
  return nameSpeltBytes(head) ?? (evident === format ? undefined : (evident ?? nameForeign(head)));
}

import type { ByteSource } from "../bitio/arguments.js";
import type { BitOrder } from "../bitio/conventions.js";
import type { Jpeg2000Limits } from "../formats/jpeg2000/decode/limits.js";

/** A format that `inspect` and `verify` know. `"deflate"` is the raw stream, with no wrapper. */
export type Format = "deflate" | "zlib" | "gzip" | "zstd" | "jpeg2000";

/** A run of bits in the input, or a group of such runs. */
export interface Field {
  /** As in the format's specification. */
  name: string;
  /** Where the field starts. Bit 0 is the low bit of the first byte, but in JPEG 2000 and MSB streams its high bit. */
  bitOffset: number;
  bitLength: number;
  value?: number | string;
  /** What the value says, in words. */
  meaning?: string;
  /** On a block: how many bytes it decodes to. */
  outputLength?: number;
  /** On a leaf that a user's decoder read in another order than the inspection's. */
  bitOrder?: BitOrder;
  /** In the order in which a decoder reads them, which in zstd's bitstreams is backward. */
  children?: Field[];
}

/** A broken rule, or something that decodes here but troubles other decoders. */
export interface Problem {
  severity: "error" | "warning";
  /** A stable name. An error has the code of the decoder's `DecodeError`. */
  code: string;
  /** What was found and what is allowed. */
  message: string;
  bitOffset: number;
  /** From `inspectWith`: the field that failed, such as `players[3].health`. */
  path?: string;
}

/** What `verify` found. */
export interface Verdict {
  /** As given or detected; `"unknown"` if the input is in none of the formats. */
  format: Format | "unknown";
  /** Whether the decoder accepts the input. Warnings leave it true. */
  ok: boolean;
  /** The error, if there is one, and then the warnings. */
  problems: Problem[];
}

/** What `inspect` or `inspectWith` found. */
export interface Inspection extends Verdict {
  /** The leaves cover every bit of a valid input exactly once. Of a bad one, all that was read is here. */
  fields: Field[];
  /** From `inspectWith`, whose `format` is `"unknown"`: whether bit 0 is the first byte's low or high bit. */
  bitOrder?: BitOrder;
}

/** Options of `verify`. But for `format`, they are those of the decoders and of `parseJpeg2000`. */
export interface VerifyOptions extends Jpeg2000Limits {
  /** Detected if not given. */
  format?: Format;
  /** The preset dictionary of a deflate, zlib or zstd stream. */
  dictionary?: ByteSource;
  /** Let other bytes than zeros follow the stream. The default is false. */
  allowTrailing?: boolean;
  /** Refuse a stream that decodes to more bytes. No output is kept, so by default there is no limit. */
  maxOutputLength?: number;
  /** The largest window that a zstd frame may ask for, in bytes. The default is 128 MiB. */
  maxWindowSize?: number;
}

/** Options of `inspect`. */
export interface InspectOptions extends VerifyOptions {
  /** `"headers"`, the default, stops at blocks and their tables. `"symbols"` adds each literal, match and sequence. */
  depth?: "headers" | "symbols";
  /** About how many fields to list; the default is 1,000,000. The rest is folded into `"not listed"` leaves. */
  maxFields?: number;
}

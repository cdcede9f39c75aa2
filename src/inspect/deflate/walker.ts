// Both passes run the real decoder: the first at full speed for the warnings, the second symbol by symbol.

import { DecodeError } from "../../bitio/errors.js";
import type { Trace } from "../../bitio/trace.js";
import { Decoder } from "../../formats/codec/decoder.js";
import type { InflateObserver, Inflater } from "../../formats/deflate/decode/blocks.js";
import { GzipInflater, RawInflater, ZlibInflater } from "../../formats/deflate/decode/frames.js";
import { reportAfterStream, warnAfterStream } from "../after-stream.js";
import { drainAll } from "../drain.js";
import type { DecodingOptions, PullDecoder, Recorder, Walker } from "../walker.js";
import { grouped } from "../words.js";
import { BlockReporter } from "./block-reporter.js";
import { namingCodeLengths } from "./code-length-names.js";
import { decodingGzipText } from "./gzip-text.js";
import { CATEGORIES, explain } from "./meanings.js";

type InflaterClass = new (options: DecodingOptions) => Inflater;

function warningsTo(trace: Trace): InflateObserver {
  return {
    dynamicCodes({ usedCount, usedLiterals }, bitOffset) {
      const advice = "which some decoders refuse; a complete code of two or more is safe";
      const atHdist = bitOffset + 5;
      const distances = usedCount - usedLiterals;
      if (distances === 0) trace.warn("empty-distance-code", `the distance code has no codeword, ${advice}`, atHdist);
      if (distances === 1)
        trace.warn("one-distance-codeword", `the distance code has one codeword, ${advice}`, atHdist);
      if (usedLiterals === 1) {
        trace.warn("one-literal-codeword", `the literal/length code has one codeword, ${advice}`, bitOffset);
      }
    },
    farMatch(distance, window, bitOffset) {
      const found = `a match reaches ${grouped(distance)} bytes back, but CINFO declares a window of ${grouped(window)}`;
      trace.warn("match-beyond-window", `${found}; a decoder that keeps no more than that will fail`, bitOffset);
    },
  };
}

function verifier(Format: InflaterClass, options: DecodingOptions, trace: Trace): PullDecoder {
  const inflater = new Format(options);
  inflater.observer = warningsTo(trace);
  return warnAfterStream(new Decoder(inflater), trace);
}

function walk(Format: InflaterClass, bytes: Uint8Array, recorder: Recorder, options: DecodingOptions): void {
  const inflater = new Format(options);
  const reporter = new BlockReporter(inflater, recorder);
  inflater.observer = reporter;
  inflater.trace = namingCodeLengths(decodingGzipText(recorder));
  const decoder = new Decoder(inflater);
  try {
    drainAll(decoder, bytes);
  } catch (error) {
    reporter.flush();
    if (error instanceof DecodeError && error.code === "trailing-data") {
      reportAfterStream(bytes, decoder.bytesRead, recorder);
    }
    throw error;
  }
  reportAfterStream(bytes, decoder.bytesRead, recorder);
}

function walkerOf(Format: InflaterClass): Walker {
  return {
    bitOrder: "lsb",
    categories: CATEGORIES,
    explain,
    decoder: (options, trace) => verifier(Format, options, trace),
    walk: (bytes, recorder, options) => walk(Format, bytes, recorder, options),
  };
}

export const deflateWalker: Walker = /* @__PURE__ */ walkerOf(RawInflater);
export const zlibWalker: Walker = /* @__PURE__ */ walkerOf(ZlibInflater);
export const gzipWalker: Walker = /* @__PURE__ */ walkerOf(GzipInflater);

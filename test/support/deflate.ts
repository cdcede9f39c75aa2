import { readFileSync } from "node:fs";
import { DecodeError } from "bitloom";
import { DeflateDecoder, GzipDecoder, gunzip, inflate, unzlib, ZlibDecoder } from "bitloom/deflate";
import { deflateOf } from "../../support/plans.js";
import { concat, fromHex } from "./bytes.js";

export const DECOMPRESS = { deflate: inflate, zlib: unzlib, gzip: gunzip };
export const DECODERS = { deflate: DeflateDecoder, zlib: ZlibDecoder, gzip: GzipDecoder };

export const EDGE_CASES = JSON.parse(readFileSync(new URL("../../fixtures/edge-cases.json", import.meta.url), "utf8"))
  .filter((row) => row.format in DECOMPRESS)
  .map((row) => ({ ...row, bytes: fromHex(row.hex) }));

/** Only an incremental decoder is told of `restart`. */
const summary = ({ code, message, bitOffset }) => ({ code, message: message.split("; restart()")[0], bitOffset });

/** The output, whole or partial, and the error if there is one. */
export function inOneCall(format, stream, options) {
  try {
    return { output: DECOMPRESS[format](stream, options) };
  } catch (error) {
    if (!(error instanceof DecodeError)) throw error;
    return { output: error.partialOutput, error: summary(error) };
  }
}

/** As `inOneCall`, through the incremental decoder. */
export function inChunks(format, stream, chunkLength, options) {
  const decoder = new DECODERS[format](options);
  const pieces = [];
  try {
    for (let at = 0; at < stream.length; at += chunkLength) {
      decoder.push(stream.subarray(at, at + chunkLength));
      for (const piece of decoder) pieces.push(piece);
    }
    decoder.end();
    for (const piece of decoder) pieces.push(piece);
    return { output: concat(pieces) };
  } catch (error) {
    if (!(error instanceof DecodeError)) throw error;
    return { output: concat(pieces), error: summary(error) };
  }
}

/** A dynamic header whose code length code gives 2 bits each to 0, 1, 16 and 18. */
const sending = (runs, fields) => ({
  HLIT: 0,
  codeLengthLengths: { 0: 2, 1: 2, 16: 2, 18: 2 },
  runs,
  endOfBlock: false,
  ...fields,
});
const withLengthOfOne = (length) => sending([], { codeLengthLengths: { 0: 2, 1: length, 16: 2, 18: 2 } });
const ZEROS_254 = { repeat: 2, of: [[18, 127]] };
const REPEAT_3 = [16, 3];
const fixed = (...tokens) => ({ tokens, endOfBlock: false });
const unmatched = (distanceLengths) => ({
  ...fixed("a", { symbol: 257 }, { bits: "1" }),
  literalLengths: { 97: 1, 256: 2, 257: 2 },
  distanceLengths,
});

/** Invalid raw streams: a name, the error's code, its bit offset, the output before it, and the block so far. */
export const HAZARDS = [
  ["block type 3", "bad-block-type", 1, "", { ...fixed(), BTYPE: 3 }],
  ["NLEN that is not LEN's complement", "bad-stored-length", 24, "", { LEN: 1, NLEN: 0 }],
  ["HLIT 30", "too-many-symbols", 3, "", sending([], { HLIT: 30 })],
  ["HDIST 30", "too-many-symbols", 8, "", sending([], { HDIST: 30 })],
  ["an incomplete code length code", "incomplete-code", 17, "", withLengthOfOne(3)],
  ["an over-subscribed code length code", "over-subscribed-code", 17, "", withLengthOfOne(1)],
  ["an empty code length code", "incomplete-code", 17, "", sending([], { codeLengthLengths: [] })],
  ["a repeat of no length", "bad-repeat", 71, "", sending([REPEAT_3])],
  ["a repeat past the last length", "bad-repeat", 93, "", sending([ZEROS_254, 0, 1, REPEAT_3], { HDIST: 0 })],
  ["no end-of-block", "missing-end-of-block", 71, "", sending([ZEROS_254, 1, 1, 0, 0])],
  ["three 1-bit literals", "over-subscribed-code", 71, "", sending([ZEROS_254, 1, 1, 1, 0])],
  ["three 1-bit distances", "over-subscribed-code", 71, "", sending([ZEROS_254, 0, 1, 1, REPEAT_3])],
  [
    "the free codeword of a one-word literal code",
    "bad-codeword",
    97,
    "",
    sending([ZEROS_254, 0, 0, 1, 0], fixed({ bits: "1" })),
  ],
  ["literal/length 286", "bad-symbol", 11, "a", fixed("a", { symbol: 286 })],
  ["literal/length 287", "bad-symbol", 19, "ab", fixed("ab", { symbol: 287 })],
  ["distance symbol 30", "bad-symbol", 18, "a", fixed("a", { symbol: 257 }, { distanceSymbol: 30 })],
  ["distance symbol 31", "bad-symbol", 18, "a", fixed("a", { symbol: 257 }, { distanceSymbol: 31 })],
  ["a match as the first symbol", "distance-too-far", 10, "", fixed([3, 1])],
  ["a match one byte too far", "distance-too-far", 38, "aaaab", { tokens: ["a", [3, 1], "b", [3, 6]] }],
  ["a match without a distance code", "bad-codeword", 108, "a", unmatched([])],
  ["the free codeword of a one-word distance code", "bad-codeword", 106, "a", unmatched([1])],
].map(([name, code, bitOffset, before, block]) => ({ name, code, bitOffset, before, bytes: deflateOf(block) }));

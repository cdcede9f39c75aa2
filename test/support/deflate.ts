import { readFileSync } from "node:fs";
import { DecodeError } from "bitloom";
import { DeflateDecoder, GzipDecoder, gunzip, inflate, unzlib, ZlibDecoder } from "bitloom/deflate";
import { DeflateBuilder, sparse } from "../../support/deflate-builder.js";
import { concat, fromHex } from "./bytes.js";

export const DECOMPRESS = { deflate: inflate, zlib: unzlib, gzip: gunzip };
export const DECODERS = { deflate: DeflateDecoder, zlib: ZlibDecoder, gzip: GzipDecoder };

export const EDGE_CASES = JSON.parse(readFileSync(new URL("../../fixtures/edge-cases.json", import.meta.url), "utf8"))
  .filter((row) => row.format in DECOMPRESS)
  .map((row) => ({ ...row, bytes: fromHex(row.hex) }));

const summary = ({ code, message, bitOffset }) => ({ code, message, bitOffset });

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

/** A dynamic header whose code length code gives 2 bits each to 0, 1, 16 and 18; `sent` is the bits that follow. */
function rawHeader(sent, { hlit = 0, hdist = 0, lengthOfOne = 2 } = {}) {
  const builder = new DeflateBuilder().field(1, 1).field(2, 2).field(hlit, 5).field(hdist, 5).field(14, 4);
  for (const length of [2, 0, 2, 2, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, lengthOfOne]) builder.field(length, 3);
  return builder.bits(sent);
}
const ZERO = "00";
const ONE = "01";
const REPEAT_3 = "1000";
const zeros = (count) => `11${[...(count - 11).toString(2).padStart(7, "0")].reverse().join("")}`;
const ZEROS_254 = zeros(127) + zeros(127);
const fixed = () => new DeflateBuilder().fixed();
const A_AND_LENGTH_3 = sparse({ 97: 1, 256: 2, 257: 2 });

/** Invalid raw streams: a name, the error's code, its bit offset, the output before it, and the stream so far. */
export const HAZARDS = [
  ["block type 3", "bad-block-type", 1, "", new DeflateBuilder().field(1, 1).field(3, 2)],
  ["NLEN that is not LEN's complement", "bad-stored-length", 24, "", new DeflateBuilder().field(1, 8).field(1, 32)],
  ["HLIT 30", "too-many-symbols", 3, "", rawHeader("", { hlit: 30 })],
  ["HDIST 30", "too-many-symbols", 8, "", rawHeader("", { hdist: 30 })],
  ["an incomplete code length code", "incomplete-code", 17, "", rawHeader("", { lengthOfOne: 3 })],
  ["an over-subscribed code length code", "over-subscribed-code", 17, "", rawHeader("", { lengthOfOne: 1 })],
  ["an empty code length code", "incomplete-code", 17, "", new DeflateBuilder().field(5, 3).field(0, 26)],
  ["a repeat of no length", "bad-repeat", 71, "", rawHeader(REPEAT_3)],
  ["a repeat past the last length", "bad-repeat", 93, "", rawHeader(ZEROS_254 + ZERO + ONE + REPEAT_3)],
  ["no end-of-block", "missing-end-of-block", 71, "", rawHeader(ZEROS_254 + ONE + ONE + ZERO + ZERO)],
  ["three 1-bit literals", "over-subscribed-code", 71, "", rawHeader(ZEROS_254 + ONE + ONE + ONE + ZERO)],
  [
    "three 1-bit distances",
    "over-subscribed-code",
    71,
    "",
    rawHeader(ZEROS_254 + ZERO + ONE + ONE + REPEAT_3, { hdist: 2 }),
  ],
  [
    "the free codeword of a one-word literal code",
    "bad-codeword",
    97,
    "",
    rawHeader(`${ZEROS_254 + ZERO + ZERO + ONE + ZERO}1`),
  ],
  ["literal/length 286", "bad-symbol", 11, "a", fixed().text("a").symbol(286)],
  ["literal/length 287", "bad-symbol", 19, "ab", fixed().text("ab").symbol(287)],
  ["distance symbol 30", "bad-symbol", 18, "a", fixed().text("a").symbol(257).distanceSymbol(30)],
  ["distance symbol 31", "bad-symbol", 18, "a", fixed().text("a").symbol(257).distanceSymbol(31)],
  ["a match as the first symbol", "distance-too-far", 10, "", fixed().match(3, 1)],
  [
    "a match one byte too far",
    "distance-too-far",
    38,
    "aaaab",
    fixed().text("a").match(3, 1).text("b").match(3, 6).end(),
  ],
  ...[
    ["a match without a distance code", new DeflateBuilder().dynamic(A_AND_LENGTH_3, []).text("a").symbol(257)],
    [
      "the free codeword of a one-word distance code",
      new DeflateBuilder().dynamic(A_AND_LENGTH_3, [1]).text("a").symbol(257),
    ],
  ].map(([name, builder]) => [name, "bad-codeword", builder.writer.bitPosition, "a", builder.bits("1")]),
].map(([name, code, bitOffset, before, builder]) => ({ name, code, bitOffset, before, bytes: builder.finish() }));

import { readFileSync } from "node:fs";
import { ZstdEncoder, type ZstdEncoderOptions, zstdCompress, zstdDecompress } from "bitloom/zstd";
import { libzstdDecompress } from "../../support/peers/libzstd.js";
import type { Random } from "../../support/random.js";
import { logLines, SHAPES } from "../../support/shapes.js";
import { type FuzzTarget, outcome } from "../target.js";

const trained = new Uint8Array(readFileSync(new URL("../../fixtures/zstd/trained.dict", import.meta.url)));
const message = logLines(1, 600);

/** All of 0 to 22 alike, and a few below. */
function anyLevel(random: Random): number {
  return random(8) === 0 ? -(2 ** random(18)) : random(23);
}

function inPieces(data: Uint8Array, options: ZstdEncoderOptions, random: Random): Uint8Array {
  const encoder = new ZstdEncoder(options);
  const pieces: Uint8Array[] = [];
  for (let at = 0, length = 0; at < data.length; at += length) {
    length = 1 + random(1 + random(data.length));
    pieces.push(encoder.push(data.subarray(at, at + length)));
    if (random(2) === 0) pieces.push(encoder.flush());
  }
  return Buffer.concat([...pieces, encoder.finish()]);
}

function checkDecoders(frame: Uint8Array, data: Uint8Array, dictionary: Uint8Array | undefined): void {
  if (Buffer.compare(libzstdDecompress(frame, { dictionary, capacity: data.length }), data) !== 0) {
    throw new Error("libzstd read other bytes");
  }
  if (Buffer.compare(zstdDecompress(frame, { dictionary }), data) !== 0) throw new Error("bitloom read other bytes");
}

const anyData: FuzzTarget = {
  name: "zstd encoder: data",
  seeds: () =>
    [30, 300, 3000].flatMap((length) => [logLines(2, length), ...Object.values(SHAPES).map((shape) => shape(length))]),
  check(data, random) {
    const dictionary = [undefined, undefined, trained, message][random(4)];
    const options = { level: anyLevel(random), windowBits: 10 + random(3), dictionary };
    checkDecoders(random(2) === 0 ? zstdCompress(data, options) : inPieces(data, options, random), data, dictionary);
    return true;
  },
};

/** Long enough for the long-range finder, and full of repeats that could mislead it. */
const oldVersion = Buffer.concat([logLines(3, 6000), ...Object.values(SHAPES).map((shape) => shape(700))]);

const anyVersion: FuzzTarget = {
  name: "zstd encoder: patch",
  seeds: () => [oldVersion, Buffer.concat([oldVersion.subarray(5000), oldVersion])],
  check(data, random) {
    const options = { level: anyLevel(random), windowBits: 10 + random(6), dictionary: oldVersion };
    checkDecoders(random(2) === 0 ? zstdCompress(data, options) : inPieces(data, options, random), data, oldVersion);
    return true;
  },
};

/** A damaged dictionary that still parses has odd tables, which the encoder must not use for symbols they lack. */
const anyDictionary: FuzzTarget = {
  name: "zstd encoder: dictionary",
  seeds: () => [trained, trained.slice(0, 300)],
  check(dictionary, random) {
    const frame = outcome(() => zstdCompress(message, { level: anyLevel(random), dictionary }));
    if (frame instanceof Error) return false;
    checkDecoders(frame, message, dictionary);
    return true;
  },
};

export default [anyData, anyVersion, anyDictionary];

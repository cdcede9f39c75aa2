import { trainZstdDictionary, zstdCompress, zstdDecompress } from "bitloom/zstd";
import { libzstdCompress, libzstdDecompress } from "../../support/peers/libzstd.js";
import { RECORD_KINDS, records } from "../../support/records.js";
import { SHAPES } from "../../support/shapes.js";
import type { FuzzTarget } from "../target.js";

/** Whatever the samples, libzstd must load the dictionary for both directions. */
const anySamples: FuzzTarget = {
  name: "zstd training",
  seeds: () => [
    ...RECORD_KINDS.map((kind) => Buffer.concat(records(kind, 1, 10))),
    ...[200, 800, 4000].flatMap((length) => Object.values(SHAPES).map((shape) => shape(length))),
  ],
  check(data, random) {
    const samples: Uint8Array[] = [];
    const longest = 20 + random(1 + (data.length >> 4));
    for (let at = 0; at < data.length; at += samples[samples.length - 1].length) {
      samples.push(data.subarray(at, at + random(longest)));
    }
    const size = 256 + random(1 + random(5000));
    const isEnough = samples.filter((sample) => sample.length >= 8).length >= 5;
    let dictionary: Uint8Array;
    try {
      dictionary = trainZstdDictionary(samples, { size });
    } catch (error) {
      if (error instanceof RangeError && !isEnough) return false;
      throw error;
    }
    if (!isEnough) throw new Error("too few samples were accepted");
    if (dictionary.length > size) throw new Error(`the dictionary has ${dictionary.length} bytes, not ${size}`);
    const level = 1 + random(19);
    if (Buffer.compare(libzstdDecompress(zstdCompress(data, { level, dictionary }), { dictionary }), data) !== 0) {
      throw new Error("libzstd read other bytes");
    }
    if (Buffer.compare(zstdDecompress(libzstdCompress(data, level, dictionary), { dictionary }), data) !== 0) {
      throw new Error("bitloom read other bytes");
    }
    return true;
  },
};

export default [anySamples];

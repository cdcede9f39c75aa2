import { inflateRawSync } from "node:zlib";
import { DeflateEncoder, deflate } from "bitloom/deflate";
import { SHAPES } from "../../support/shapes.js";
import type { FuzzTarget } from "../target.js";

/** Any bytes are valid input here. node:zlib must read them back, with or without a dictionary and flushes. */
const target: FuzzTarget = {
  name: "deflate-encoder",
  seeds: () => Object.values(SHAPES).flatMap((shape) => [shape(40), shape(300), shape(1500)]),
  check(input, random) {
    // The optimal levels are a hundred times slower, so they get fewer cases.
    const level = random(40) === 0 ? 10 + random(3) : random(10);
    const cut = random(2) * random(input.length + 1);
    const [dictionary, data] = [input.subarray(0, cut), input.subarray(cut)];
    const options = { level, dictionary, windowBits: random(2) === 0 ? 15 : 8 };
    const pieces: Uint8Array[] = [];
    if (random(8) === 0) {
      const encoder = new DeflateEncoder(options);
      const step = 1 + random(data.length);
      for (let at = 0; at < data.length; at += step)
        pieces.push(encoder.push(data.subarray(at, at + step)), encoder.flush());
      pieces.push(encoder.finish());
    } else {
      pieces.push(deflate(data, options));
    }
    const decoded = inflateRawSync(Buffer.concat(pieces), cut > 0 ? { dictionary } : {});
    if (!decoded.equals(data)) throw new Error(`node:zlib read other bytes from level ${level}`);
    return true;
  },
};

export default [target];

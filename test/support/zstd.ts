import { readFileSync } from "node:fs";
import { ZstdDecoder } from "bitloom/zstd";
import { concat } from "./bytes.js";

/** All that a `ZstdDecoder` gives for `frames`, pushed `chunkLength` bytes at a time. */
export function decodeInChunks(frames, chunkLength, options) {
  const decoder = new ZstdDecoder(options);
  const pieces = [];
  for (let at = 0; at < frames.length; at += chunkLength) {
    decoder.push(frames.subarray(at, at + chunkLength));
    for (const piece of decoder) pieces.push(piece);
  }
  decoder.end();
  for (const piece of decoder) pieces.push(piece);
  if (!decoder.done) throw new Error("the decoder neither failed nor finished");
  return concat(pieces);
}

export const fixture = (name) => new Uint8Array(readFileSync(`fixtures/zstd/${name}`));

export const edgeCases = JSON.parse(readFileSync("fixtures/edge-cases.json", "utf8")).filter(
  ({ format }) => format === "zstd",
);

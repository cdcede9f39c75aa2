import { readFileSync } from "node:fs";
import { ZstdDecoder } from "bitloom/zstd";
import { concat } from "./bytes.js";
import { allFields } from "./inspection.js";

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

/** The output that the inspector's fields at symbol depth describe. */
export function outputOfFields(fields, bytes, dictionary = []) {
  const frames = fields.map((frame) => {
    const output = [...dictionary];
    let literals = [];
    let used = 0;
    const take = (count) => {
      for (const end = used + count; used < end; used++) output.push(literals[used]);
    };
    for (const block of frame.children?.filter(({ name }) => name === "Block") ?? []) {
      [literals, used] = [[], 0];
      let size = 0;
      for (const { name, value, bitOffset, bitLength, meaning } of allFields([block])) {
        if (name === "Block_Size" || name === "Regenerated_Size") size = value;
        if (name === "literal") literals.push(value);
        if (name === "Raw_Block") literals = bytes.subarray(bitOffset / 8, (bitOffset + bitLength) / 8);
        if (name.startsWith("RLE_")) literals = Array(size).fill(value);
        if (name !== "sequence") continue;
        const [literalsLength, matchLength, offset] = meaning.replaceAll(",", "").match(/\d+/g).map(Number);
        take(literalsLength);
        for (let count = 0; count < matchLength; count++) output.push(output.at(-offset));
      }
      take(literals.length - used);
    }
    return Uint8Array.from(output.slice(dictionary.length));
  });
  return concat(frames);
}

import * as native from "node:zlib";
import { assemble, disassemble } from "bitloom/inspect";
import * as fflate from "fflate";
import { expect, test } from "vitest";
import { libzstdCompress } from "../../support/peers/libzstd.js";
import { sameBytes } from "../support/bytes.js";
import { listData, readData } from "../support/reference.js";

const comesBack = (bytes, options) =>
  sameBytes(assemble(JSON.parse(JSON.stringify(disassemble(bytes, options)))), bytes);

test.each([...listData("deflate/valid"), ...listData("zstd/valid"), ...listData("zstd/dictionary", /\.zst$/)])(
  "%s comes back bit for bit",
  (path) => {
    const dictionary = path.includes("dictionary") ? readData("zstd/dictionary/d0.dict") : undefined;
    expect(comesBack(readData(path), { dictionary })).toBe(true);
  },
);

const corpus = listData("corpus");
const levels = (from, to) => Array.from({ length: to - from + 1 }, (_, index) => from + index);

test.each([
  ["fflate", levels(0, 9), (data, level) => fflate.gzipSync(data, { level })],
  ["zlib", levels(0, 9), (data, level) => native.deflateSync(data, { level, strategy: level % 5 })],
  ["libzstd", levels(-5, 22), libzstdCompress],
])("so do the streams of %s at every level", (_name, all, compress) => {
  for (const [index, level] of all.entries()) {
    const path = corpus[index % corpus.length];
    expect(comesBack(compress(readData(path).subarray(0, 200_000), level)), `${path} at level ${level}`).toBe(true);
  }
});

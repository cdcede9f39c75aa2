import { describe, expect, test } from "vitest";
import * as lz4 from "../../examples/lz4.js";
import * as lzma from "../../examples/lzma.js";
import { SHAPES } from "../../support/shapes.js";
import { concat, sameBytes } from "../support/bytes.js";
import { transcodeLzma } from "../support/lzma.js";
import { listData, readData, runTool } from "../support/reference.js";

const corpus = listData("corpus").map(readData);
const html = readData("corpus/html");
const odd = [0, 1, 12, 13, 5000].flatMap((length) => Object.values(SHAPES).map((shape) => shape(length)));

describe.each([
  ["lz4", lz4, [], 1.005 * 1_036_351],
  ["xz", lzma, ["--format=lzma"], 1.01 * 783_098],
])("the example that %s judges", (tool, { compress, decompress }, format, target) => {
  const comesBack = (file, data) => sameBytes(runTool(tool, [...format, "-dc"], file), data);

  test("writes the corpus nearly as small as the tool does", () => {
    const files = corpus.map((data) => compress(data));
    expect(files.map((file, index) => comesBack(file, corpus[index]))).not.toContain(false);
    expect(concat(files).length).toBeLessThan(target);
  });

  test("writes short and odd inputs", () => {
    expect(odd.map((data) => comesBack(compress(data), data))).not.toContain(false);
  });

  test("reads what the tool writes", () => {
    for (const data of [...corpus, ...odd]) {
      expect(sameBytes(decompress(runTool(tool, [...format, "-c"], data)), data)).toBe(true);
    }
  });
});

test.each(["-B4 -BD -12", "-B4 -BX", "-B5 --no-frame-crc"])("lz4.ts reads lz4 %s", (flags) => {
  const data = concat(corpus.slice(0, 3));
  expect(sameBytes(lz4.decompress(runTool("lz4", ["-c", ...flags.split(" ")], data)), data)).toBe(true);
});

test("lz4.ts links its blocks", () => {
  const data = concat(new Array(85).fill(html.subarray(0, 50_000)));
  expect(sameBytes(runTool("lz4", ["-dc"], lz4.compress(data)), data)).toBe(true);
});

test.each(["lc=0,lp=4,pb=4", "lc=4,lp=0,pb=0,dict=4096", "lc=1,lp=2,pb=1"])("lzma.ts reads xz with %s", (options) => {
  const file = runTool("xz", ["--format=lzma", `--lzma1=${options}`, "-c"], html);
  expect(sameBytes(lzma.decompress(file), html)).toBe(true);
});

test("the range coder writes each of xz's streams again, byte for byte", () => {
  for (const data of corpus) {
    const { stream, original } = transcodeLzma(runTool("xz", ["--format=lzma", "-c"], data.subarray(0, 20_000)));
    expect(sameBytes(stream, original)).toBe(true);
  }
});

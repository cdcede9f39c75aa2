import { checkCodecLaws } from "bitloom/testing";
import { describe, expect, test } from "vitest";
import * as bzip2 from "../../examples/bzip2.js";
import * as contextMixing from "../../examples/context-mixing.js";
import { SHAPES } from "../../support/shapes.js";
import { concat, sameBytes } from "../support/bytes.js";
import { listData, readData, runTool } from "../support/reference.js";

const corpus = listData("corpus").map(readData);

describe("bzip2.ts", () => {
  const comesBack = (file, data) => sameBytes(runTool("bzip2", ["-dc"], file), data);
  const odd = [1, 5, 3000].flatMap((length) => Object.values(SHAPES).map((shape) => shape(length)));
  const runs = concat([3, 4, 5, 255, 256, 258, 259, 260, 510].map((length) => new Uint8Array(length).fill(length)));

  test("writes the corpus within 1% of bzip2 -9", () => {
    const files = corpus.map((data) => bzip2.compress(data));
    expect(files.map((file, index) => comesBack(file, corpus[index]))).not.toContain(false);
    expect(concat(files).length).toBeLessThan(1.01 * 770_520);
  });

  test("writes odd inputs, and blocks that its run lengths fill to the brim", () => {
    const fours = new Uint8Array(800_000).map((_, at) => at >> 2);
    expect([...odd, runs, fours].map((data) => comesBack(bzip2.compress(data), data))).not.toContain(false);
  });

  test.each(["-1", "-9"])("reads bzip2 %s", (level) => {
    for (const data of [concat(corpus), ...odd, runs]) {
      expect(sameBytes(bzip2.decompress(runTool("bzip2", [level, "-c"], data)), data)).toBe(true);
    }
  });
});

test("context-mixing.ts writes the corpus smaller than PPMd does", () => {
  expect(concat(corpus.map((data) => contextMixing.compress(data))).length).toBeLessThan(710_534);
});

test.each([
  ["bzip2.ts", bzip2],
  ["context-mixing.ts", contextMixing],
])("%s keeps the codec laws on long inputs", (_, { compress, decompress }) => {
  checkCodecLaws({ compress, decompress }, { checksummed: true, runs: 2 });
});

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ZstdDecoder, zstdDecompress } from "bitloom/zstd";
import { describe, expect, test } from "vitest";
import { zstdWalker } from "../../src/inspect/zstd/walker.js";
import { libzstdCompress } from "../../support/peers/libzstd.js";
import { seededRandom } from "../../support/random.js";
import { concat, refusal, sameBytes, sha256 } from "../support/bytes.js";
import { expectWalkerAgrees, walkWith } from "../support/inspection.js";
import { dataPath, expectedOutput, listData, readData, runTool, temporaryFolder } from "../support/reference.js";
import { decodeInChunks, outputOfFields } from "../support/zstd.js";

const folder = temporaryFolder();
const corpus = listData("corpus");
const valid = [...listData("zstd/valid"), ...listData("zstd/dictionary", /\.zst$/)];

describe("the public zstd files", () => {
  test.each(valid)("%s decodes", (path) => {
    const options = path.includes("dictionary") ? { dictionary: readData("zstd/dictionary/d0.dict") } : {};
    const frames = readData(path);
    for (const output of [zstdDecompress(frames, options), decodeInChunks(frames, 7, options)]) {
      expect({ length: output.length, sha256: sha256(output) }).toEqual(expectedOutput(path));
    }
  });

  // The larger ones take seconds each at symbol depth.
  test.each(valid.filter((path) => expectedOutput(path).length < 150_000))("%s is explained", (path) => {
    const dictionary = path.includes("dictionary") ? readData("zstd/dictionary/d0.dict") : undefined;
    const frames = readData(path);
    expect(expectWalkerAgrees(zstdWalker, frames, { dictionary }).error).toBeUndefined();
    const { fields } = walkWith(zstdWalker, frames, { dictionary, depth: "symbols" });
    expect(sha256(outputOfFields(fields, frames, dictionary))).toBe(expectedOutput(path).sha256);
  });

  test.each(listData("zstd/invalid"))("%s is refused", (path) => {
    const { code, bitOffset } = refusal(() => zstdDecompress(readData(path)));
    expect(refusal(() => decodeInChunks(readData(path), 1))).toMatchObject({ code, bitOffset });
    expect(expectWalkerAgrees(zstdWalker, readData(path)).error).toMatchObject({ code, bitOffset });
  });
});

describe("frames from libzstd", () => {
  const levels = Array.from({ length: 28 }, (_, index) => index - 5);
  test.each(levels)("the corpus at level %d", (level) => {
    for (const path of corpus) {
      const data = readData(path);
      expect(sameBytes(zstdDecompress(libzstdCompress(data, level)), data), path).toBe(true);
    }
  });

  test.each([10, 11, 14, 17, 20])("a stream with a window of 2^%d bytes and a checksum", (windowLog) => {
    const data = concat(corpus.map(readData));
    const frame = runTool("zstd", ["-c", "-7", `--zstd=wlog=${windowLog}`], data);
    expect(sameBytes(decodeInChunks(frame, 5000), data)).toBe(true);
  });

  test("a long window, with matches 100 MB back", () => {
    const random = seededRandom(1);
    const noise = new Uint8Array(1e6).map(() => random(256));
    const data = concat([noise, new Uint8Array(40e6), noise, new Uint8Array(100e6), noise]);
    const frame = runTool("zstd", ["-c", "--long=27"], data);
    expect(frame.length).toBeLessThan(1.1e6);
    expect(sameBytes(zstdDecompress(frame), data)).toBe(true);
    expect(sameBytes(decodeInChunks(frame, 65536), data)).toBe(true);
  });

  test("a window of 2 GiB needs maxWindowSize, and then no such memory", () => {
    const data = readData(corpus[0]);
    const frame = runTool("zstd", ["-c", "--long=31"], data);
    expect(refusal(() => zstdDecompress(frame)).code).toBe("window-limit");
    const decoder = new ZstdDecoder({ maxWindowSize: 2 ** 31 });
    decoder.push(frame);
    expect(sameBytes(concat([...decoder]), data)).toBe(true);
    expect(decoder.core.output.length).toBeLessThan(8 * data.length);
  });

  test.each([1, 9, 19])("trained and raw dictionaries at level %d", (level) => {
    const trained = join(folder, "trained");
    const raw = join(folder, "raw");
    runTool("zstd", ["--train", "-q", "-f", "-B2048", "--maxdict=30000", "-o", trained, ...corpus.map(dataPath)]);
    writeFileSync(raw, concat(corpus.map((path) => readData(path).subarray(0, 20000))));
    for (const file of [trained, raw]) {
      const dictionary = readFileSync(file);
      for (const path of corpus) {
        for (const data of [readData(path).subarray(5000, 5300), readData(path)]) {
          const frame = runTool("zstd", ["-c", `-${level}`, "--zstd=wlog=14", "-D", file], data);
          expect(sameBytes(zstdDecompress(frame, { dictionary }), data), path).toBe(true);
          expect(sameBytes(decodeInChunks(frame, 999, { dictionary }), data), path).toBe(true);
        }
      }
    }
  });
});

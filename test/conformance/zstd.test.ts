import { spawn } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { ZstdEncoder, zstdCompress } from "bitloom/zstd";
import { expect, test } from "vitest";
import { libzstdCompress } from "../../support/peers/libzstd.js";
import { concat, sameBytes } from "../support/bytes.js";
import { dataPath, listData, readData, runTool, temporaryFolder } from "../support/reference.js";
import { checkFrame } from "../support/zstd-frames.js";

const folder = temporaryFolder();
const corpus = listData("corpus").map(readData);
const totalLength = (arrays) => arrays.reduce((sum, array) => sum + array.length, 0);

test.each([1, 2, 3, 4, 5, 6, 7, 8, 9])(
  "the corpus at level %i is read by all, and within two percent of libzstd's size",
  (level) => {
    const frames = corpus.map((data) => zstdCompress(data, { level }));
    for (const [index, frame] of frames.entries()) checkFrame(frame, corpus[index]);
    expect(sameBytes(runTool("zstd", ["-dc"], concat(frames)), concat(corpus))).toBe(true);
    expect(totalLength(frames)).toBeLessThan(1.02 * totalLength(corpus.map((data) => libzstdCompress(data, level))));
  },
);

test.each([1, 3, 9])("the zstd command reads a flushed stream of level %i in a window of 64 KiB", (level) => {
  const encoder = new ZstdEncoder({ level, windowBits: 16 });
  const frame = concat([...corpus.flatMap((data) => [encoder.push(data), encoder.flush()]), encoder.finish()]);
  expect(sameBytes(runTool("zstd", ["-dc", "--memory=64KiB"], frame), concat(corpus))).toBe(true);
});

test.each(["trained", "public", "raw"])("the zstd command reads messages made with a %s dictionary", (kind) => {
  const urls = readData("corpus/urls.10K");
  const path = kind === "public" ? dataPath("zstd/dictionary/d0.dict") : join(folder, kind);
  if (kind === "raw") writeFileSync(path, urls.subarray(0, 100_000));
  if (kind === "trained") {
    writeFileSync(join(folder, "samples"), urls.subarray(0, 500_000));
    runTool("zstd", ["-q", "--train", "-B500", "--maxdict=30000", join(folder, "samples"), "-o", path]);
  }
  const dictionary = new Uint8Array(readFileSync(path));
  const messages = Array.from({ length: 100 }, (_, index) => urls.subarray(500_000 + index * 1000).slice(0, index * 9));
  for (const level of [1, 3, 9]) {
    const frames = messages.map((data) => zstdCompress(data, { level, dictionary, checksum: false }));
    expect(sameBytes(runTool("zstd", ["-dc", "-D", path], concat(frames)), concat(messages))).toBe(true);
    const theirs = messages.map((data) => libzstdCompress(data, level, dictionary));
    expect(totalLength(frames)).toBeLessThan(1.02 * totalLength(theirs));
  }
});

test("the zstd command accepts the size and checksum of a stream beyond 4 GiB, made in bounded memory", async () => {
  const piece = new Uint8Array(1_000_003);
  piece.set(corpus[0].subarray(0, 2000));
  const count = 4300;
  const encoder = new ZstdEncoder({ contentSize: count * piece.length });
  const before = process.memoryUsage().arrayBuffers;
  const tester = spawn("zstd", ["-tq"], { stdio: ["pipe", "ignore", "inherit"] });
  const exitCode = new Promise((resolve, reject) => tester.on("close", resolve).on("error", reject));
  await pipeline(function* () {
    for (let index = 0; index < count; index++) yield encoder.push(piece.fill(index, 1000, 1004));
    expect(process.memoryUsage().arrayBuffers - before).toBeLessThan(32e6);
    yield encoder.finish();
  }, tester.stdin);
  expect(await exitCode).toBe(0);
});

import { spawn } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { ZstdEncoder, zstdCompress } from "bitloom/zstd";
import { expect, test } from "vitest";
import { allowedSize, dataKinds } from "../../support/data-kinds.js";
import { libzstdCompress, libzstdDecompress } from "../../support/peers/libzstd.js";
import { seededRandom } from "../../support/random.js";
import { SHAPES } from "../../support/shapes.js";
import { concat, sameBytes } from "../support/bytes.js";
import { bitloom } from "../support/cli.js";
import { dataPath, listData, readData, runTool, temporaryFolder } from "../support/reference.js";
import { checkFrame } from "../support/zstd-frames.js";

const folder = temporaryFolder();
const corpus = listData("corpus").map(readData);
const totalLength = (arrays) => arrays.reduce((sum, array) => sum + array.length, 0);

test.each([-5, -1, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 19])(
  "the corpus at level %i is read by all, and no larger than by libzstd",
  (level) => {
    const frames = corpus.map((data) => zstdCompress(data, { level }));
    for (const [index, frame] of frames.entries()) checkFrame(frame, corpus[index]);
    expect(sameBytes(runTool("zstd", ["-dc"], concat(frames)), concat(corpus))).toBe(true);
    expect(totalLength(frames)).toBeLessThan(totalLength(corpus.map((data) => libzstdCompress(data, level))));
  },
);

test("at levels 1, 3 and 9 no kind of data is much larger than by libzstd, and all together are smaller", () => {
  const kinds = dataKinds();
  expect(kinds.length).toBeGreaterThanOrEqual(20);
  for (const level of [1, 3, 9]) {
    const frames = kinds.map(({ bytes }) => zstdCompress(bytes, { level }));
    const references = kinds.map(({ bytes }) => libzstdCompress(bytes, level));
    for (const [index, { name, bytes }] of kinds.entries()) {
      const allowed = allowedSize(references[index].length, bytes.length);
      expect(sameBytes(libzstdDecompress(frames[index], { capacity: bytes.length }), bytes)).toBe(true);
      expect(frames[index].length, `${name}, level ${level}`).toBeLessThanOrEqual(allowed);
    }
    expect(totalLength(frames)).toBeLessThan(totalLength(references));
  }
});

/** `old` with about one in `spacing` bytes the start of a deletion, or of a piece from elsewhere. */
function edited(old, spacing) {
  const random = seededRandom(spacing);
  const pieces = [];
  for (let at = 0; at < old.length; at += random(100)) {
    const [length, elsewhere] = [random(2 * spacing), random(old.length)];
    pieces.push(old.subarray(at, at + length), old.subarray(elsewhere, elsewhere + random(60)));
    at += length;
  }
  return concat(pieces);
}

test.each([
  ["one text", () => corpus[0].subarray(0, 60_000), 1000, [1, 2, 3, 5, 9, 12, 13, 19]],
  ["the corpus", () => concat(corpus), 3000, [1, 2, 3, 5, 9, 12]],
  ["20 MB of noise", () => SHAPES["random bytes"](20e6), 500_000, [1]],
])("a patch of %s is as small as the zstd command's, which applies it", (_, makeOld, spacing, levels) => {
  const old = makeOld();
  const data = edited(old, spacing);
  const [oldPath, newPath] = [join(folder, "old"), join(folder, "new")];
  writeFileSync(oldPath, old);
  writeFileSync(newPath, data);
  for (const level of levels) {
    const patch = zstdCompress(data, { level, dictionary: old });
    expect(sameBytes(runTool("zstd", ["-dc", `--patch-from=${oldPath}`], patch), data)).toBe(true);
    const theirs = runTool("zstd", ["-c", `-${level}`, `--patch-from=${oldPath}`, newPath]);
    expect(patch.length, `level ${level}`).toBeLessThanOrEqual(1.1 * theirs.length + 100);
  }
});

test.each(["corpus/html", "zstd/dictionary/d0.dict"])("the two commands apply each other's patches of %s", (name) => {
  const [oldPath, newPath] = [dataPath(name), join(folder, "version")];
  const data = edited(readData(name), 5000);
  writeFileSync(newPath, data);
  const ours = bitloom(["compress", "--patch-from", oldPath, newPath]).bytes;
  expect(ours.length).toBeLessThan(data.length / 50);
  expect(sameBytes(runTool("zstd", ["-dc", `--patch-from=${oldPath}`], ours), data)).toBe(true);
  const input = runTool("zstd", ["-c", `--patch-from=${oldPath}`, newPath]);
  expect(sameBytes(bitloom(["decompress", "--patch-from", oldPath], { input }).bytes, data)).toBe(true);
});

test("the zstd command reads a stream that slides a window of 128 MiB, and copies from all the way back", () => {
  const phrase = SHAPES["random bytes"](2 ** 20);
  const zeros = new Uint8Array(2 ** 20);
  const encoder = new ZstdEncoder({ level: 1, windowBits: 27 });
  const pieces = Array.from({ length: 385 }, (_, index) => encoder.push(index % 128 === 0 ? phrase : zeros));
  const frame = concat([...pieces, encoder.finish(corpus[0])]);
  expect(frame.length).toBeLessThan(phrase.length + corpus[0].length);
  runTool("zstd", ["-tq"], frame);
});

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

import { chmodSync, existsSync, readFileSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { trainZstdDictionary } from "bitloom/zstd";
import { expect, test } from "vitest";
import { writeSamples } from "../../support/peers/zstd-train.js";
import { records } from "../../support/records.js";
import { sameBytes } from "../support/bytes.js";
import { bitloom } from "../support/cli.js";
import { temporaryFolder } from "../support/reference.js";

const cwd = temporaryFolder();
const train = (args, input) => bitloom(["train", ...args], { cwd, input });
const samples = records("log lines", 1, 60);
writeSamples(join(cwd, "logs"), samples.slice(0, 30));
writeSamples(join(cwd, "logs/deeper"), samples.slice(30, 59));
writeSamples(join(cwd, "logs/.hidden"), samples.slice(0, 2));
symlinkSync(cwd, join(cwd, "logs/loop"));
symlinkSync("nowhere", join(cwd, "logs/broken"));
writeFileSync(join(cwd, "last"), samples[59]);
chmodSync(join(cwd, "last"), 0o600);

test("takes folders to any depth and files, and keeps the dictionary as private as any of them", () => {
  expect(train(["logs", "last", "--size", "1K", "-o", "logs.dict"])).toMatchObject({ status: 0, out: "", err: "" });
  expect(sameBytes(readFileSync(join(cwd, "logs.dict")), trainZstdDictionary(samples, { size: 1024 }))).toBe(true);
  expect(statSync(join(cwd, "logs.dict")).mode & 0o777).toBe(0o600);
});

test("--lines takes each line, across chunks and without a last line feed", () => {
  const lines = records("log lines", 2, 1600);
  lines.push(lines.pop().subarray(0, -1));
  const expected = trainZstdDictionary(lines, { size: 256 });
  writeFileSync(join(cwd, "all.log"), Buffer.concat(lines));
  expect(sameBytes(train(["--lines", "--size", "256", "all.log"]).bytes, expected)).toBe(true);
  expect(sameBytes(train(["--lines", "--size", "256"], Buffer.concat(lines)).bytes, expected)).toBe(true);
});

test("warns of samples that are scant for the size", () => {
  expect(train(["logs"])).toMatchObject({
    status: 0,
    err: expect.stringMatching(/warning: only \d+ bytes of samples/),
  });
});

test.each([
  [
    ["last", "-o", "none"],
    1,
    "too few samples: training needs at least 5, got 1; each file is one sample, or with --lines",
  ],
  [["--lines", "-o", "none"], 1, "the samples are too short"],
  [["logs", "missing", "-o", "none"], 2, "cannot read missing: no such file or directory"],
  [["logs", "--size", "9M", "-o", "none"], 2, "--size must be a whole number from 256 to 8388608"],
  [["logs", "-o", "last"], 2, "last already exists"],
  [["logs", "-f", "-o", "logs/000007"], 2, "is also the input"],
])("train %j is refused", (args, status, message) => {
  expect(train(args, "a\n".repeat(9))).toMatchObject({ status, err: expect.stringContaining(message) });
  expect(existsSync(join(cwd, "none"))).toBe(false);
});

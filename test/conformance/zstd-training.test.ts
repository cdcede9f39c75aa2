import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { trainZstdDictionary, zstdCompress, zstdDecompress } from "bitloom/zstd";
import { describe, expect, test } from "vitest";
import { writeSamples, zstdTrain } from "../../support/peers/zstd-train.js";
import { linesOf, RECORD_KINDS, records, splitOffUnseen } from "../../support/records.js";
import { sameBytes } from "../support/bytes.js";
import { bitloom } from "../support/cli.js";
import { readData, runTool, temporaryFolder } from "../support/reference.js";

const folder = temporaryFolder();
const sets = [
  ...RECORD_KINDS.map((kind) => [kind, records(kind, 1, 2500)]),
  ["URLs", linesOf(readData("corpus/urls.10K")).slice(0, 5000)],
];

describe.each(sets)("%s", (name, all) => {
  const { samples, unseen } = splitOffUnseen(all);
  writeSamples(join(folder, name), samples);
  writeSamples(join(folder, "unseen", name), unseen);

  function zstd(dictionary, args, input) {
    writeFileSync(join(folder, "dictionary"), dictionary);
    return runTool("zstd", ["-q", "-c", "-D", join(folder, "dictionary"), ...args], input);
  }

  test.each([2048, 16384])("with %i bytes come within 3%% of zstd --train, and each side reads the other", (size) => {
    const dictionaries = [trainZstdDictionary(samples, { size }), zstdTrain(join(folder, name), size)];
    const byZstd = dictionaries.map((dictionary) =>
      zstd(dictionary, ["--no-check", "-r", join(folder, "unseen", name)]),
    );
    const byUs = dictionaries.map((dictionary) =>
      Buffer.concat(unseen.map((record) => zstdCompress(record, { dictionary, checksum: false }))),
    );
    expect(byZstd[0].length / byZstd[1].length).toBeLessThan(1.03);
    expect(byUs[0].length / byUs[1].length).toBeLessThan(1.03);
    const [dictionary] = dictionaries;
    expect(sameBytes(zstd(dictionary, ["-d"], byUs[0]), Buffer.concat(unseen))).toBe(true);
    expect(sameBytes(zstdDecompress(byZstd[0], { dictionary }), zstd(dictionary, ["-d"], byZstd[0]))).toBe(true);
  });
});

test("the command thins more lines than it keeps evenly, to their end", () => {
  const phrases = ["at first\n", "halfway.\n", "at last!\n"];
  const input = phrases.map((phrase) => phrase.repeat(400_000)).join("");
  const { bytes } = bitloom(["train", "--lines", "--size", "1K"], { input });
  expect(phrases.filter((phrase) => bytes.includes(phrase))).toEqual(phrases);
});

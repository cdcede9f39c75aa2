// `flac -d` judges the example in the conformance run. Here it only has to run, and to lay out a small file rightly.
import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { MsbReader, readAll, rice, zigzag } from "bitloom";
import { expect, test } from "vitest";
import { toHex } from "../support/bytes.js";
import { runExample } from "../support/examples.js";
import { temporaryFolder } from "../support/reference.js";
import { chunk, formatChunk, pcm, riff } from "../support/wav.js";

const folder = temporaryFolder();

test("a parabola with a wobble becomes third differences in a Rice code", async () => {
  const samples = Array.from({ length: 101 }, (_, index) => 3 * index * index - 15000 + (index % 16 === 5));
  const format = { channels: 1, bits: 16 };
  const [input, output] = [join(folder, "in.wav"), join(folder, "out.flac")];
  writeFileSync(input, riff(formatChunk(format), chunk("data", pcm(samples, format))));
  expect(await runExample("flac-encoder", input, output)).toMatchObject({ status: 0, stderr: "" });

  const reader = new MsbReader(readFileSync(output));
  expect(toHex(reader.readBytes(26))).toBe(
    "66 4C 61 43 00 00 00 22 10 00 10 00 00 00 00 00 00 00 0A C4 40 F0 00 00 00 65",
  );
  expect(toHex(reader.readBytes(16))).toBe(toHex(createHash("md5").update(pcm(samples, format)).digest()));
  reader.skip(12 * 8);
  expect(toHex(reader.readBytes(7))).toBe("FF F8 70 08 00 00 64");
  reader.skip(8);
  const order = (reader.readBits(8) >> 1) - 8;
  expect([...reader.readArray(new Int16Array(order), 16)]).toEqual(samples.slice(0, order));
  expect(reader.readBits(6)).toBe(0);
  let differences = samples;
  for (let step = 0; step < order; step++)
    differences = differences.slice(1).map((value, at) => value - differences[at]);
  expect(readAll(reader, zigzag(rice(reader.readBits(4))), new Array(101 - order))).toEqual(differences);
  reader.align("zeros");
  expect([order, reader.bitsLeft]).toEqual([3, 16]);
});

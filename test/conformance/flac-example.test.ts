import { readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { seededRandom } from "../../support/random.js";
import { sameBytes } from "../support/bytes.js";
import { runExample } from "../support/examples.js";
import { dataPath, listData, runTool, temporaryFolder } from "../support/reference.js";
import { chunk, formatChunk, pcm, riff } from "../support/wav.js";

const folder = temporaryFolder();
const [wav, flac, back] = ["in.wav", "out.flac", "back.wav"].map((name) => join(folder, name));

/** `flac` checks the frames' CRCs and the MD5 as it decodes, and -w makes any warning a failure. */
async function encodeAndDecode() {
  expect(await runExample("flac-encoder", wav, flac)).toMatchObject({ status: 0, stderr: "" });
  runTool("flac", ["-d", "-s", "-f", "-w", "-o", back, flac]);
  return readFileSync(back);
}

test.each(listData("media", /\.flac$/))("flac -d gives back the WAV file of %s", async (name) => {
  runTool("flac", ["-d", "-s", "-f", "-o", wav, dataPath(name)]);
  expect(sameBytes(await encodeAndDecode(), readFileSync(wav))).toBe(true);
  const reference = runTool("flac", ["-s", "-c", "-0", "-b", "4096", "--no-padding", "--no-seektable", wav]);
  expect(statSync(flac).size).toBeLessThan(reference.length * 1.02);
});

test.each([
  ["one sample", { channels: 1, bits: 16 }, 1],
  ["a last block of 2 samples", { channels: 2, bits: 16 }, 4098],
  ["an odd number of bytes", { channels: 1, bits: 8 }, 20_001],
  ["frame numbers of two bytes", { channels: 1, bits: 8 }, 130 * 4096],
  ["24 bits", { channels: 2, bits: 24, validBits: 24, mask: 3, rate: 96_000 }, 20_500],
  ["20 bits in 24", { channels: 1, bits: 24, validBits: 20, mask: 4 }, 20_500],
  ["5.1 with back speakers", { channels: 6, bits: 16, validBits: 16, mask: 0x3f }, 9000],
])("flac -d gives back a file with %s", async (_name, format, length) => {
  const random = seededRandom(length);
  const range = 2 ** (format.validBits ?? format.bits);
  // A tone with noise, full-scale noise, silence, and the two extremes in turn.
  const kinds = [
    (at) => Math.round((Math.sin(at / 40) * range) / 4) + random(range / 16),
    () => random(range) - range / 2,
    () => -3,
    (at) => (at % 2 ? range / 2 - 1 : -range / 2),
  ];
  const samples = Array.from({ length: length * format.channels }, (_, index) => {
    const at = Math.floor(index / format.channels);
    return kinds[(at >> 12) % 4](at);
  });
  const data = chunk("data", pcm(samples, format));
  writeFileSync(
    wav,
    riff(chunk("JUNK", Buffer.alloc(3)), formatChunk(format), data, chunk("LIST", Buffer.from("INFO"))),
  );
  expect(sameBytes(await encodeAndDecode(), riff(formatChunk(format), data))).toBe(true);
});

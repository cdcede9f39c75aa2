import { expect, test } from "vitest";
import { readWav } from "../../examples/wav.js";
import { chunk, formatChunk, littleEndian, pcm, riff } from "../support/wav.js";

const samples = [1, -2, 127, -128, 0, 5];
const stereo = { channels: 2, bits: 16 };
const format = formatChunk(stereo);
const body = pcm(samples, stereo);
const data = chunk("data", body);
const withFormat = (options) => riff(formatChunk(options), chunk("data", pcm(samples, options)));
const ds64 = chunk("ds64", Buffer.concat([Buffer.alloc(8), littleEndian(body.length, 4), Buffer.alloc(16)]));
const notes = chunk("LIST", Buffer.from("odd"));

test.each([
  ["8 bits", withFormat({ channels: 2, bits: 8 }), 8],
  ["16 bits", riff(format, data), 16],
  ["24 bits", withFormat({ channels: 2, bits: 24 }), 24],
  ["20 bits in 24", withFormat({ channels: 2, bits: 24, validBits: 20, mask: 3 }), 20],
  ["24 bits in 32", withFormat({ channels: 2, bits: 32, validBits: 24 }), 24],
  ["other chunks all around", riff(notes, format, notes, data, notes), 16],
  ["the size that ffmpeg leaves in a pipe", riff(format, chunk("data", body, 0xffffffff)), 16],
  ["the size that SoX leaves in a pipe", riff(format, chunk("data", body, 0x7ffff000)), 16],
  ["a size that was never filled in", riff(format, chunk("data", body, 0)), 16],
  ["RF64", riff(ds64, format, chunk("data", body, 0xffffffff), notes).fill("RF64", 0, 4), 16],
])("a file with %s is read", (_name, file, bitsPerSample) => {
  const channels = [Int32Array.of(1, 127, 0), Int32Array.of(-2, -128, 5)];
  expect(readWav(file)).toMatchObject({ sampleRate: 44100, bitsPerSample, channels });
});

test("an empty data chunk before another chunk has no samples", () => {
  expect(readWav(riff(format, chunk("data", Buffer.alloc(0)), notes)).channels[0].length).toBe(0);
});

test.each([
  ["no header", body, /not a WAV file/],
  ["floating point", withFormat({ channels: 2, bits: 32, tag: 3 }), /integer PCM.* is 3/],
  ["extensible floating point", withFormat({ channels: 2, bits: 32, validBits: 32, tag: 3 }), /integer PCM.* is 3/],
  ["no channels", riff(formatChunk({ channels: 0, bits: 16 }), data), /not supported/],
  ["no format", riff(data), /needs a "fmt " chunk/],
  ["no data", riff(format), /then a "data" chunk/],
  ["a cut end", riff(format, data).subarray(0, -4), /ends inside its "data" chunk/],
  ["half a sample", riff(format, chunk("data", body.subarray(2))), /inside a sample/],
  ["bits below the valid ones", riff(formatChunk({ ...stereo, validBits: 12 }), data), /more than the 12 valid bits/],
])("a file with %s is refused", (_name, file, message) => {
  expect(() => readWav(file)).toThrow(message);
});

import { expect, test } from "vitest";
import { decode, encode, readSpectrum, writeSpectrum } from "../../examples/jpeg.js";
import { toHex } from "../support/bytes.js";
import { dataPath, readData, runTool } from "../support/reference.js";

const ffmpeg = (args, input) => runTool("ffmpeg", ["-v", "error", ...args.split(" "), "-"], input);

/** Any fault that ffmpeg notices is a failure. */
const lumaOf = (jpeg) =>
  ffmpeg("-xerror -err_detect explode+bitstream -f mjpeg -i - -vf extractplanes=y -f rawvideo", jpeg);

const largestGap = (left, right) => left.reduce((gap, value, at) => Math.max(gap, Math.abs(value - right[at])), 0);

const photo = (width, height) => {
  const args = ["-v", "error", "-i", dataPath("corpus/fireworks.jpeg"), "-s", `${width}x${height}`];
  return { width, height, pixels: runTool("ffmpeg", [...args, "-pix_fmt", "gray", "-f", "rawvideo", "-"]) };
};

function expectAsFfmpeg(jpeg) {
  const [ours, theirs] = [decode(jpeg).pixels, lumaOf(jpeg)];
  expect(theirs.length).toBe(ours.length);
  // The standard leaves the rounding of the inverse DCT open.
  expect(largestGap(ours, theirs)).toBeLessThanOrEqual(1);
  return theirs;
}

test.each([
  [1, 1, 0, 0],
  [333, 201, 0, 1],
  [333, 201, 3, 7],
  [64, 48, 60, 0],
])("ffmpeg reads %i × %i at coarseness %i, with restarts every %i blocks", (width, height, coarseness, interval) => {
  const image = photo(width, height);
  const pixels = expectAsFfmpeg(encode(image, coarseness, interval));
  if (coarseness === 0) expect(largestGap(pixels, image.pixels)).toBeLessThanOrEqual(2);
});

test.each([
  ["-huffman optimal -pix_fmt yuvj420p -slices 1", false],
  ["-huffman default -pix_fmt yuvj422p -threads 4 -thread_type slice -slices 4", true],
  ["-huffman optimal -pix_fmt yuvj444p -q:v 1 -qmin 1 -slices 1", false],
])("what ffmpeg writes with %s is read", (args, hasRestarts) => {
  const jpeg = ffmpeg(`-f mjpeg -i - -s 333x201 ${args} -f mjpeg`, readData("corpus/fireworks.jpeg"));
  expect(toHex(jpeg).includes("FF D0")).toBe(hasRestarts);
  const pixels = expectAsFfmpeg(jpeg);
  // The same coefficients under our tables are the same picture.
  expect(largestGap(lumaOf(writeSpectrum(readSpectrum(jpeg), 5)), pixels)).toBe(0);
});

test("the corpus's photograph is read", () => {
  expectAsFfmpeg(readData("corpus/fireworks.jpeg"));
});

import { readdirSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { paintImage, photoLikeImage } from "../../support/images.js";
import { seededRandom } from "../../support/random.js";

/** `[name, bytes]` of the codestreams that OpenJPEG wrote. */
export const FIXTURES = readdirSync("fixtures/jpeg2000").map((name) => [
  name,
  new Uint8Array(readFileSync(`fixtures/jpeg2000/${name}`)),
]);

/** The signs of the 5/3 low-pass filter's taps around every fourth sample. */
const tapSign = (at) => (at % 4 === 2 ? -1 : 1);

export const PAINTERS = {
  noise: (shape, random) => paintImage(shape, () => random(2 ** 16) / 65535),
  photo: (shape, random) => photoLikeImage(random, shape),
  black: (shape) => paintImage(shape, () => 0),
  white: (shape) => paintImage(shape, () => 1),
  // Mid-grey leaves every coefficient 0, and so every packet empty.
  grey: (shape) => paintImage(shape, () => 0.5),
  specks: (shape, random) => paintImage(shape, () => (random(150) === 0 ? random(2) : 0.5)),
  extremes: (shape, random) => paintImage(shape, () => random(2)),
  checkers: (shape) => paintImage(shape, (x, y, component) => (x + y + component) % 2),
  // The largest colour differences, where the low-pass filter makes the most of them.
  resonance: (shape) =>
    paintImage(shape, (x, y, component) => (tapSign(x) * tapSign(y) > 0 === (component === 1) ? 0 : 1)),
};

export function asSigned(image) {
  const samples = (image.bitDepth <= 8 ? Int8Array : Int16Array).from(
    image.samples,
    (v) => v - 2 ** (image.bitDepth - 1),
  );
  return { ...image, signed: true, samples };
}

const side = fc.oneof(fc.integer({ min: 1, max: 5 }), fc.integer({ min: 1, max: 70 }));
const optional = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });

/** Images of every depth and kind, with any of the given numbers of components. */
export const images = (...counts) =>
  fc
    .record({
      shape: fc.record({
        width: side,
        height: side,
        components: fc.constantFrom(...counts),
        bitDepth: fc.integer({ min: 1, max: 16 }),
      }),
      painter: fc.constantFrom(...Object.keys(PAINTERS)),
      seed: fc.integer(),
      signed: fc.boolean(),
    })
    .map(({ shape, painter, seed, signed }) => {
      const image = PAINTERS[painter](shape, seededRandom(seed));
      return signed ? asSigned(image) : image;
    });

export const encodeOptions = fc.record({
  decompositionLevels: optional(fc.nat(8)),
  codeBlockWidth: optional(fc.constantFrom(4, 8, 16, 64)),
  codeBlockHeight: optional(fc.constantFrom(4, 8, 32)),
  tileWidth: optional(fc.integer({ min: 3, max: 40 })),
  tileHeight: optional(fc.integer({ min: 3, max: 40 })),
  layers: optional(fc.integer({ min: 1, max: 7 })),
  sop: fc.boolean(),
  eph: fc.boolean(),
  jp2: fc.boolean(),
});

/** The index of the first sample that differs, or −1. */
export const firstDifference = (left, right) =>
  left.length === right.length
    ? left.findIndex((sample, index) => sample !== right[index])
    : Math.min(left.length, right.length);

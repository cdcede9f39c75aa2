// The lossy half of jpeg.ts, which has no bits in it: between pixels and quantised coefficients.

export type Image = { width: number; height: number; pixels: Uint8Array };
/** What a file holds exactly: 64 quantised coefficients for each block, and their 64 steps, all in zigzag order. */
export type Spectrum = { width: number; height: number; steps: Uint8Array; coefficients: Int16Array };

const diagonal = (index: number): number => (index >> 3) + (index & 7);
const ZIGZAG = [...Array(64).keys()].sort((a, b) => diagonal(a) - diagonal(b) || (diagonal(a) % 2 ? a - b : b - a));
const COSINES = new Float64Array(64).map((_, at) => Math.cos(((2 * (at & 7) + 1) * (at >> 3) * Math.PI) / 16) / 2);
COSINES.fill(Math.SQRT1_2 / 2, 0, 8);

/** A.3.3: the DCT of each row of a block, or its inverse, with the result transposed. Twice makes the whole. */
function transformRows(block: Float64Array, inverse: boolean): Float64Array {
  const result = new Float64Array(64);
  for (let at = 0; at < 64; at++) {
    const [to, row] = [at >> 3, at & 7];
    for (let from = 0; from < 8; from++)
      result[at] += block[row * 8 + from] * COSINES[inverse ? from * 8 + to : to * 8 + from];
  }
  return result;
}

/** The steps grow with the frequency, the faster the greater `coarseness` is. At 0 all are 1. */
export function toSpectrum({ width, height, pixels }: Image, coarseness: number): Spectrum {
  const steps = Uint8Array.from(ZIGZAG, (at) => Math.min(255, 1 + (1 + diagonal(at)) * coarseness));
  const columns = Math.ceil(width / 8);
  const coefficients = new Int16Array(columns * Math.ceil(height / 8) * 64);
  for (let block = 0; block * 64 < coefficients.length; block++) {
    const [left, top] = [(block % columns) * 8, Math.floor(block / columns) * 8];
    const samples = new Float64Array(64).map((_, at) => {
      return pixels[Math.min(top + (at >> 3), height - 1) * width + Math.min(left + (at & 7), width - 1)] - 128;
    });
    const waves = transformRows(transformRows(samples, false), false);
    coefficients.set(
      ZIGZAG.map((at, index) => Math.round(waves[at] / steps[index])),
      block * 64,
    );
  }
  return { width, height, steps, coefficients };
}

export function toImage({ width, height, steps, coefficients }: Spectrum): Image {
  const columns = Math.ceil(width / 8);
  const pixels = new Uint8ClampedArray(width * height);
  for (let block = 0; block * 64 < coefficients.length; block++) {
    const waves = new Float64Array(64);
    for (let index = 0; index < 64; index++) waves[ZIGZAG[index]] = coefficients[block * 64 + index] * steps[index];
    transformRows(transformRows(waves, true), true).forEach((sample, at) => {
      const [x, y] = [(block % columns) * 8 + (at & 7), Math.floor(block / columns) * 8 + (at >> 3)];
      if (x < width && y < height) pixels[y * width + x] = sample + 128;
    });
  }
  return { width, height, pixels: new Uint8Array(pixels.buffer) };
}

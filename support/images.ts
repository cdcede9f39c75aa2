import type { Jpeg2000Image } from "bitloom/jpeg2000";
import type { Random } from "./random.js";

export type ImageShape = Omit<Jpeg2000Image, "samples" | "signed">;

/** An unsigned image from a function that gives each sample as a share of the range, from 0 to 1. */
export function paintImage(
  shape: ImageShape,
  shade: (x: number, y: number, component: number) => number,
): Jpeg2000Image {
  const { width, height, components, bitDepth } = shape;
  const samples = new (bitDepth <= 8 ? Uint8Array : Uint16Array)(width * height * components);
  const max = 2 ** bitDepth - 1;
  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      for (let component = 0; component < components; component++) {
        samples[at++] = Math.round(Math.min(1, Math.max(0, shade(x, y, component))) * max);
      }
    }
  }
  return { ...shape, samples };
}

/** An image that looks like a photograph to a compressor: waves of all sizes, some edges, and a sensor's noise. */
export function photoLikeImage(random: Random, shape: ImageShape): Jpeg2000Image {
  const fraction = (): number => random(1000) / 1000;
  const waves = Array.from({ length: 7 }, (_, octave) => {
    const [frequency, angle] = [0.012 * 2.1 ** octave, fraction() * Math.PI];
    const [across, down] = [frequency * Math.cos(angle), frequency * Math.sin(angle)];
    return { across, down, amplitude: 0.16 / 1.6 ** octave, phase: fraction() * 6 };
  });
  let light = 0;
  return paintImage(shape, (x, y, component) => {
    if (component === 0) {
      light = Math.sin(x * 0.031) * Math.cos(y * 0.023) > 0.4 ? 0.6 : 0.45;
      for (const { across, down, amplitude, phase } of waves)
        light += amplitude * Math.sin(x * across + y * down + phase);
      light += (fraction() - fraction()) * 0.015;
    }
    return light + 0.08 * Math.sin(x * 0.004 * component + y * 0.007) + (fraction() - 0.5) * 0.01;
  });
}

// From the caller's samples to a tile's planes: the DC level shift and the reversible colour transform (annex G).
import { checkInteger } from "../../../bitio/arguments.js";
import { isSignedArray } from "../../../bitio/array-batch.js";
import type { Area } from "../syntax/structure.js";
import type { EncodingPlan } from "./options.js";

/** Fills the start of each of `planes` with one component of the tile, row by row. Checks every sample's range. */
export function loadTile({ samples, grid, style }: EncodingPlan, tile: Area, planes: readonly Int32Array[]): void {
  const { bitDepth, signed } = grid.components[0];
  const half = 1 << (bitDepth - 1);
  const min = signed ? -half : 0;
  const max = min + 2 * half - 1;
  const hasSignedArray = isSignedArray("samples", samples);
  const mayBeOutOfRange = hasSignedArray !== signed || samples.BYTES_PER_ELEMENT * 8 > bitDepth;
  const width = tile.x1 - tile.x0;
  // Through a copy, the loops see one kind of array.
  const row = new Int32Array(width * planes.length);
  for (let y = tile.y0; y < tile.y1; y++) {
    const start = (y * grid.x1 + tile.x0) * planes.length;
    row.set(samples.subarray(start, start + row.length));
    // In the copy, the top of a Uint32Array has become negative.
    if (mayBeOutOfRange && !isInRange(row, hasSignedArray ? min : 0, max)) {
      const kind = `${signed ? "signed" : "unsigned"}, ${bitDepth} bits`;
      for (let at = start; ; at++) checkInteger(`samples[${at}] (${kind})`, samples[at], min, max);
    }
    const to = ((y - tile.y0) * width) | 0;
    const transformed = style.tile.componentTransform ? 3 : 0;
    if (transformed > 0) transformColours(row, planes, to, min + half);
    for (let component = transformed; component < planes.length; component++) {
      copyComponent(row, component, planes.length, planes[component], to, min + half);
    }
  }
}

function isInRange(row: Int32Array, min: number, max: number): boolean {
  let seen = 0;
  for (let at = 0; at < row.length; at++) seen |= (row[at] - min) | (max - row[at]);
  return seen >= 0;
}

function copyComponent(
  row: Int32Array,
  first: number,
  step: number,
  plane: Int32Array,
  to: number,
  shift: number,
): void {
  for (let from = first, at = to; from < row.length; from += step, at++) plane[at] = row[from] - shift;
}

function transformColours(row: Int32Array, planes: readonly Int32Array[], to: number, shift: number): void {
  const [luma, blueDifference, redDifference] = planes;
  const step = planes.length;
  for (let from = 0, at = to; from < row.length; from += step, at++) {
    const red = row[from];
    const green = row[from + 1];
    const blue = row[from + 2];
    luma[at] = ((red + 2 * green + blue) >> 2) - shift;
    blueDifference[at] = blue - green;
    redDifference[at] = red - green;
  }
}

// The reversible 5/3 wavelet, by lifting (ITU-T T.800 F.4). Odd coordinates become high-pass coefficients and even
// ones low-pass, so everything turns on whether the first coordinate is odd. The ends are mirrored.

import { HL, LH } from "../syntax/geometry.js";
import type { Area } from "../syntax/structure.js";

/** A rectangle in a plane, by the index of its first value and the distance between its rows. */
export interface Region {
  start: number;
  stride: number;
}

/**
 * Splits `area`, stored at `region`, into its four subbands in place. The halves of each row are moved apart, but
 * low and high rows stay interleaved, which saves moving them. `row` is scratch for one row.
 */
export function analyse(plane: Int32Array, { start, stride }: Region, area: Area, row: Int32Array): void {
  const width = (area.x1 - area.x0) | 0;
  const height = (area.y1 - area.y0) | 0;
  const firstIsHigh = area.y0 & 1;
  const rowAt = (y: number): number => (start + (y < 0 ? 1 : y === height ? y - 2 : y) * stride) | 0;
  if (height === 1) {
    if (firstIsHigh) for (let at = start; at < start + width; at++) plane[at] *= 2;
  } else {
    // One sweep does both steps, while the rows are in the cache.
    for (let low = firstIsHigh ? -1 : 0; low < height; low += 2) {
      if (low + 1 < height) predictRow(plane, rowAt(low + 1), rowAt(low), rowAt(low + 2), width);
      if (low >= 0) updateRow(plane, rowAt(low), rowAt(low - 1), rowAt(low + 1), width);
    }
  }
  for (let y = 0; y < height; y++) splitRow(plane, rowAt(y), width, area.x0 & 1, row);
}

/** Where `analyse` has left a subband. */
export function bandRegion({ start, stride }: Region, area: Area, orientation: number): Region {
  const lowColumns = Math.ceil(area.x1 / 2) - Math.ceil(area.x0 / 2);
  const firstRow = (area.y0 & 1) ^ (orientation & LH ? 1 : 0);
  return { start: start + firstRow * stride + (orientation & HL ? lowColumns : 0), stride: stride * 2 };
}

function predictRow(plane: Int32Array, at: number, above: number, below: number, width: number): void {
  for (let x = 0; x < width; x++) plane[(at + x) | 0] -= (plane[(above + x) | 0] + plane[(below + x) | 0]) >> 1;
}

function updateRow(plane: Int32Array, at: number, above: number, below: number, width: number): void {
  for (let x = 0; x < width; x++) plane[(at + x) | 0] += (plane[(above + x) | 0] + plane[(below + x) | 0] + 2) >> 2;
}

function splitRow(plane: Int32Array, start: number, width: number, firstIsHigh: number, highs: Int32Array): void {
  if (width === 1) {
    plane[start] <<= firstIsHigh;
    return;
  }
  const last = start + width - 1;
  let from = start + firstIsHigh;
  let to = start;
  let highCount = 0;
  let even = plane[from];
  // The high-pass value on the left of the first even sample: a real one, or the mirror of the one on its right.
  let high = firstIsHigh
    ? plane[start] - even
    : plane[start + 1] - ((even + plane[width > 2 ? start + 2 : start]) >> 1);
  if (firstIsHigh) highs[highCount++] = high;
  for (; from < last; from += 2) {
    const nextEven = from + 1 < last ? plane[from + 2] : even;
    const nextHigh = (plane[from + 1] - ((even + nextEven) >> 1)) | 0;
    plane[to++] = even + ((high + nextHigh + 2) >> 2);
    highs[highCount++] = nextHigh;
    even = nextEven;
    high = nextHigh;
  }
  if (from === last) plane[to++] = even + ((high + 1) >> 1);
  if (highCount > 64) plane.set(highs.subarray(0, highCount), to);
  else for (let index = 0; index < highCount; index++) plane[to + index] = highs[index];
}

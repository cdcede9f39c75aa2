import { type ByteSource, checkInteger, toBytes } from "../../bitio/arguments.js";

/** How many rows and columns are moved at a time, so that both sides stay in the cache. */
const TILE = 256;

/**
 * The first byte of every element, then the second of every one, and so on: the shuffle of HDF5 and Blosc, and
 * Parquet's byte stream split. Bytes after the last whole element stay where they are.
 *
 * @example
 * byteShuffle(Uint8Array.of(1, 2, 3, 4, 5, 6, 7), 2); // Uint8Array [1, 3, 5, 2, 4, 6, 7]
 */
export function byteShuffle(data: ByteSource, elementSize: number): Uint8Array<ArrayBuffer> {
  const bytes = toBytes("data", data);
  return transpose(bytes, elementCount(bytes, elementSize), elementSize);
}

/** Undoes `byteShuffle`. Any bytes are the shuffle of some. */
export function inverseByteShuffle(data: ByteSource, elementSize: number): Uint8Array<ArrayBuffer> {
  const bytes = toBytes("data", data);
  return transpose(bytes, elementSize, elementCount(bytes, elementSize));
}

function elementCount(bytes: Uint8Array, elementSize: number): number {
  return Math.floor(bytes.length / checkInteger("elementSize", elementSize, 1));
}

function transpose(bytes: Uint8Array, rows: number, columns: number): Uint8Array<ArrayBuffer> {
  const result = bytes.slice();
  if (rows < 2 || columns < 2) return result;
  for (let top = 0; top < rows; top += TILE) {
    for (let left = 0; left < columns; left += TILE) {
      const height = Math.min(TILE, rows - top);
      const width = Math.min(TILE, columns - left);
      const from = top * columns + left;
      const to = left * rows + top;
      // The inner loop runs along the tile's longer side.
      if (height >= width)
        for (let x = 0; x < width; x++) copy(bytes, from + x, columns, result, to + x * rows, 1, height);
      else for (let y = 0; y < height; y++) copy(bytes, from + y * columns, 1, result, to + y, rows, width);
    }
  }
  return result;
}

function copy(
  source: Uint8Array,
  from: number,
  fromStep: number,
  target: Uint8Array,
  to: number,
  toStep: number,
  count: number,
): void {
  for (let left = count; left > 0; left--, from += fromStep, to += toStep) target[to] = source[from];
}

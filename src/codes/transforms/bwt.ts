import { type ByteSource, checkChoice, checkInteger, checkOptions } from "../../bitio/arguments.js";
import { DecodeError } from "../../bitio/errors.js";
import { bucketBounds, suffixArray, toSortable } from "./suffix-array.js";

/** Which Burrows-Wheeler transform is meant. Both sides must say the same. */
export interface BwtOptions {
  /**
   * `"suffix"`, the default, sorts as if a byte below all others ended the data. That byte is left out of the result,
   * and `index` is where it would stand, from 1 to the length. `"rotation"` is bzip2's: it sorts the rotations, and
   * `index` is the row of the data itself, from 0. For no data, `index` is 0.
   */
  form?: "suffix" | "rotation";
}

/**
 * The Burrows-Wheeler transform: the same bytes, sorted by what follows each.
 *
 * @example
 * bwt(new TextEncoder().encode("banana")); // the bytes of "annbaa", and the index 4
 */
export function bwt(data: ByteSource, options?: BwtOptions): { bytes: Uint8Array<ArrayBuffer>; index: number } {
  const text = toSortable(data);
  const sort = isRotation(options) ? sortByRotation : sortBySuffix;
  const bytes = new Uint8Array(text.length);
  return { bytes, index: text.length === 0 ? 0 : sort(text, bytes) };
}

/** Undoes `bwt`. Bytes and an index that are the transform of nothing are a `DecodeError`. */
export function inverseBwt(data: ByteSource, index: number, options?: BwtOptions): Uint8Array<ArrayBuffer> {
  const column = toSortable(data);
  const rotation = isRotation(options);
  const first = rotation || column.length === 0 ? 0 : 1;
  const last = first + Math.max(0, column.length - 1);
  if (checkInteger("index", index, 0) < first || index > last) {
    throw new DecodeError("value-out-of-range", `the BWT's index must be from ${first} to ${last}, got ${index}`, 0);
  }
  const text = new Uint8Array(column.length);
  if (text.length > 0 && !(rotation ? undoRotation : undoSuffix)(column, index, text)) {
    throw new DecodeError("bad-permutation", "the bytes and the index are not the BWT of any data", 0);
  }
  return text;
}

function isRotation(options: BwtOptions | undefined): boolean {
  const { form = "suffix" } = checkOptions(options);
  return checkChoice("form", form, ["suffix", "rotation"]) === "rotation";
}

function sortBySuffix(text: Uint8Array, column: Uint8Array): number {
  const suffixes = suffixArray(text);
  const index = suffixes.indexOf(0) + 1;
  column[0] = text[text.length - 1];
  for (let row = 1; row < index; row++) column[row] = text[suffixes[row - 1] - 1];
  for (let row = index; row < text.length; row++) column[row] = text[suffixes[row] - 1];
  return index;
}

/**
 * A word that is smaller than all its other rotations has its suffixes in the order of its rotations. Any text is a
 * rotation of copies of such a word, and each of the word's rows then stands once for each copy.
 */
function sortByRotation(text: Uint8Array, column: Uint8Array): number {
  const { start, period } = leastRotation(text);
  const word = new Uint8Array(period);
  word.set(text.subarray(start, period));
  word.set(text.subarray(0, start), period - start);
  const suffixes = suffixArray(word);
  const copies = text.length / period;
  for (let row = 0, at = 0; row < period; row++) {
    const byte = word[(suffixes[row] || period) - 1];
    for (let copy = 0; copy < copies; copy++) column[at++] = byte;
  }
  return suffixes.indexOf((period - start) % period) * copies;
}

/** Where the least rotation first starts, and how far on it starts again. */
function leastRotation(text: Uint8Array): { start: number; period: number } {
  const { length } = text;
  const byteAt = (at: number): number => text[at < length ? at : at - length];
  let start = 0;
  let rival = 1;
  // When one of two rotations loses after `equal` bytes, so do the `equal` that start after it.
  for (let equal = 0; rival < length; ) {
    const difference = byteAt(start + equal) - byteAt(rival + equal);
    if (difference === 0) {
      if (++equal === length) return { start, period: rival - start };
      continue;
    }
    if (difference > 0) start = Math.max(start + equal + 1, rival);
    rival = difference > 0 ? start + 1 : rival + equal + 1;
    equal = 0;
  }
  return { start, period: length };
}

/** For each row, the row that starts with its last byte: equal bytes are in the same order in both columns. */
function previousRows(column: Uint8Array): Int32Array {
  const heads = bucketBounds(column, 256);
  const rows = new Int32Array(column.length);
  for (let row = 0; row < column.length; row++) rows[row] = heads[column[row]]++;
  return rows;
}

/** Fills `text` from its end. The walk must meet the row of the whole text last, and no sooner. */
function undoSuffix(column: Uint8Array, index: number, text: Uint8Array): boolean {
  const previous = previousRows(column);
  for (let at = text.length - 1, place = 0; at >= 0; at--) {
    text[at] = column[place];
    // The empty suffix has row 0, and the row `index` has no place in the column.
    const row = previous[place] + 1;
    if (row === index) return at === 0;
    place = row - ((index - row) >>> 31);
  }
  return false;
}

/** Fills `text` from its end. A walk that is back early has found a word, of which the text must be whole copies. */
function undoRotation(column: Uint8Array, index: number, text: Uint8Array): boolean {
  const previous = previousRows(column);
  let at = text.length;
  let row = index;
  do {
    text[--at] = column[row];
    row = previous[row];
  } while (row !== index);
  if (at === 0) return true;
  const period = text.length - at;
  const copies = text.length / period;
  if (!Number.isInteger(copies)) return false;
  for (row = 0; row < text.length; row++) if (column[row] !== column[row - (row % copies)]) return false;
  while (--at >= 0) text[at] = text[at + period];
  return true;
}

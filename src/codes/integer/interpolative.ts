import { checkInteger, checkOptions, mustBe } from "../../bitio/arguments.js";
import type { BitReader } from "../../bitio/readers/reader.js";
import { atomic, type Code } from "../code.js";
import { beginCodeword, checkList, MAX_LOG, MAX_VALUE, outOfRange } from "./codewords/codeword.js";
import { gammaLength, putGamma, readGamma } from "./elias-gamma.js";
import { putTruncated, readTruncated, truncatedLength } from "./truncated-binary.js";

/** How many values an interpolative list has. */
export interface InterpolativeOptions {
  /** Every list has this many, so the count is not stored. */
  count?: number;
  /** The most that a stored count may be, since a dense list takes almost no bits. The default is 2^20. */
  maxCount?: number;
}

/** A code that takes any array or typed array of integers, and gives an array back. */
export interface SortedListCode extends Code<ArrayLike<number>> {
  read(reader: BitReader): number[];
}

/**
 * Binary interpolative coding of a strictly increasing list of integers from 0 to `m` − 1, with `m` up to 2^53.
 * The count comes first, in `expGolomb()`. Then the value at index count div 2 is written in truncated binary over
 * the range that its neighbours leave, and after it the lower and the upper part likewise. Clusters cost little,
 * and runs of consecutive values nothing.
 * From Moffat and Stuiver, "Binary interpolative coding for effective index compression", 2000.
 *
 * @example
 * interpolative(20).write(writer, [3, 8, 9, 11, 12, 13, 17]);
 */
export function interpolative(m: number, options?: InterpolativeOptions): SortedListCode {
  const { count, maxCount = 2 ** 20 } = checkOptions(options);
  checkInteger("m", m, 1, MAX_VALUE + 1);
  const mostValues = Math.min(m, checkInteger("maxCount", maxCount, 0, 2 ** 32 - 1));
  if (count !== undefined) checkInteger("count", count, 0, Math.min(m, 2 ** 32 - 1));

  const bitLength = (values: ArrayLike<number>): number => {
    const { length } = checkList("values", values);
    if (count === undefined ? length > mostValues : length !== count) {
      const allowed = count === undefined ? `at most ${mostValues} (m and maxCount)` : `${count} (count)`;
      throw new RangeError(mustBe("values.length", allowed, length));
    }
    for (let index = 0, least = 0; index < length; least = values[index++] + 1) {
      const value = values[index];
      if (!(Number.isInteger(value) && value >= least && value < m)) {
        checkInteger(`values[${index}] of a strictly increasing list`, value, least, m - 1);
      }
    }
    let bits = count === undefined ? gammaLength(length + 1) : 0;
    visit(values, 0, length, 0, m, (place, places) => {
      bits += truncatedLength(place, places);
    });
    return bits;
  };

  const readCount = (reader: BitReader): number => {
    const start = reader.position;
    const stored = readGamma(reader, MAX_LOG) - 1;
    if (stored <= mostValues || reader.exhausted) return stored;
    reader.position = start;
    throw outOfRange(reader, `the list's count must be at most ${mostValues} (m and maxCount), got ${stored}`);
  };

  return atomic<ArrayLike<number>>({
    write(writer, values) {
      if (!beginCodeword(writer, bitLength(values))) return;
      if (count === undefined) putGamma(writer, values.length + 1);
      visit(values, 0, values.length, 0, m, (place, places) => putTruncated(writer, place, places));
      writer.commit();
    },
    read(reader) {
      const values: number[] = [];
      readPart(reader, values, count ?? readCount(reader), 0, m);
      return reader.exhausted ? [] : values;
    },
    bitLength,
  }) as SortedListCode;
}

/** Gives each field in coding order, for `count` values from index `first` that lie in [`low`, `end`). */
function visit(
  values: ArrayLike<number>,
  first: number,
  count: number,
  low: number,
  end: number,
  field: (place: number, places: number) => void,
): void {
  if (count === 0) return;
  const below = count >>> 1;
  const middle = values[first + below];
  field(middle - low - below, end - low - count + 1);
  visit(values, first, below, low, middle, field);
  visit(values, first + below + 1, count - below - 1, middle + 1, end, field);
}

/** Appends in rising order, so memory grows only with what has been decoded. */
function readPart(reader: BitReader, values: number[], count: number, low: number, end: number): void {
  if (count === 0 || reader.exhausted) return;
  const below = count >>> 1;
  const middle = low + below + readTruncated(reader, end - low - count + 1);
  readPart(reader, values, below, low, middle);
  values.push(middle);
  readPart(reader, values, count - below - 1, middle + 1, end);
}

// `readAll`'s tight loops: Rice and exp-Golomb codewords from an MSB or LSB stream into the batch.
import type { BitReader } from "../../../bitio/readers/reader.js";
import type { TightForm } from "../codewords/traits.js";
import { batch } from "./batches.js";

/** A prefix's count and a field's width lie below this. */
const LIMIT = 24;

/** The 25 or more bits from `position` on, and then zeros. */
const msbWindow = (view: DataView, position: number): number => view.getInt32(position >> 3) << (position & 7);

const lsbWindow = (view: DataView, position: number): number =>
  (view.getInt32(position >> 3, true) >>> (position & 7)) | 0;

const msbCount = (view: DataView, position: number, flip: number): number =>
  Math.clz32((view.getInt32(position >> 3) ^ flip) << (position & 7));

/** `word & -word` keeps the lowest bit alone. With none, the result is 63. */
const lsbCount = (view: DataView, position: number, flip: number): number => {
  const word = (view.getInt32(position >> 3, true) ^ flip) >> (position & 7);
  return Math.clz32(word & (0 - word)) ^ 31;
};

const msbField = (view: DataView, position: number, width: number): number =>
  (view.getInt32(position >> 3) >> (32 - (position & 7) - width)) & ~(-1 << width);

const lsbField = (view: DataView, position: number, width: number): number =>
  (view.getInt32(position >> 3, true) >> (position & 7)) & ~(-1 << width);

const msbExpGolomb = (count: number, k: number, field: number): number => ((~(-1 << count) << k) + field) | 0;

/** On an LSB stream the gamma part lies below the low bits. */
const lsbExpGolomb = (count: number, k: number, field: number): number => {
  const mask = ~(-1 << count);
  return ((mask + (field & mask)) << k) | (field >> count);
};

/** Reads up to `wanted` short codewords into the batch, and returns how many. */
export function readShortBatch(reader: BitReader, form: TightForm, wanted: number): number {
  if (reader.position > reader.fastEnd) return 0;
  return readTwoLoads(reader, form, form.exponential ? 0 : readRiceWindow(reader, form, wanted), wanted);
}

/**
 * Rice codewords that fit a window of `LIMIT` bits. The window is topped up from a load that began one codeword
 * earlier, so no codeword waits for memory. Where the two overlap they hold the same bits.
 */
function readRiceWindow(reader: BitReader, form: TightForm, wanted: number): number {
  const { view } = reader;
  const k = form.k | 0;
  const flip = form.flip | 0;
  const mask = ~(-1 << k);
  const last = reader.fastEnd | 0;
  const end = wanted | 0;
  let ahead = (reader.position + LIMIT) | 0;
  let index = 0;
  if (reader.order === "lsb") {
    for (let window = lsbWindow(view, reader.position); index < end && ahead <= last; index = (index + 1) | 0) {
      const count = Math.clz32((window ^ flip) & (0 - (window ^ flip))) ^ 31;
      const length = (count + 1 + k) | 0;
      if (length > LIMIT) break;
      batch.values[index] = (count << k) | ((window >>> (count + 1)) & mask);
      window = (window >>> length) | (lsbWindow(view, ahead) << (LIMIT - length));
      ahead = (ahead + length) | 0;
    }
  } else {
    for (let window = msbWindow(view, reader.position); index < end && ahead <= last; index = (index + 1) | 0) {
      const count = Math.clz32(window ^ flip);
      const length = (count + 1 + k) | 0;
      if (length > LIMIT) break;
      batch.values[index] = (count << k) | ((window >>> (32 - length)) & mask);
      window = (window << length) | (msbWindow(view, ahead) >>> (LIMIT - length));
      ahead = (ahead + length) | 0;
    }
  }
  reader.position = (ahead - LIMIT) | 0;
  return index;
}

/** The field takes a load of its own, for which the next codeword's position does not wait. */
function readTwoLoads(reader: BitReader, form: TightForm, from: number, wanted: number): number {
  const { view } = reader;
  const lowFirst = reader.order === "lsb" ? 1 : 0;
  const k = form.k | 0;
  const flip = form.flip | 0;
  const growth = form.exponential ? -1 : 0;
  const last = (reader.fastEnd - LIMIT) | 0;
  let position = reader.position | 0;
  let index = from | 0;
  for (const end = wanted | 0; index < end && position <= last; index = (index + 1) | 0) {
    const count = lowFirst ? lsbCount(view, position, flip) : msbCount(view, position, flip);
    const width = ((count & growth) + k) | 0;
    if (count >= LIMIT || width >= LIMIT) break;
    const start = (position + 1 + count) | 0;
    const field = lowFirst ? lsbField(view, start, width) : msbField(view, start, width);
    if (!growth) batch.values[index] = (count << k) | field;
    else batch.values[index] = lowFirst ? lsbExpGolomb(count, k, field) : msbExpGolomb(count, k, field);
    position = (start + width) | 0;
  }
  reader.position = position;
  return index;
}

// The fast paths for one codeword on an MSB or LSB stream. They call no helper: V8 inlines by call counts from the
// whole program, so one stream order or code would lose its speed as soon as others were used more.
import type { BitReader } from "../../../bitio/readers/reader.js";

/** The values of `plainOrder`. */
const MSB = 1;
const LSB = 2;

/** A load gives 25 bits or more. */
const LOADED = 25;

/**
 * Reads a Rice codeword of up to 25 bits; `flip` is −1 for a run of ones, else 0. It gives −1, having done nothing,
 * if the fast path does not apply. Otherwise the stream held at least 32 bits.
 */
export function readShortRice(reader: BitReader, k: number, flip: number): number {
  const { position, view, plainOrder: order } = reader;
  if (position > reader.fastEnd) return -1;
  if (order === MSB) {
    const word = view.getInt32(position >> 3) << (position & 7);
    const count = Math.clz32(word ^ flip);
    const length = (count + 1 + k) | 0;
    if (length > LOADED) return -1;
    reader.position = (position + length) | 0;
    return (count << k) | ((word >> (32 - length)) & ~(-1 << k));
  }
  if (order !== LSB) return -1;
  const word = view.getInt32(position >> 3, true) >> (position & 7);
  // `x & -x` keeps the lowest bit alone. With none, the count comes out as 63.
  const zeros = Math.clz32((word ^ flip) & (0 - (word ^ flip)));
  const count = zeros ^ 31;
  if (((count + k) | 0) >= LOADED) return -1;
  reader.position = (position + 32 + k - zeros) | 0;
  return (count << k) | ((word >> (count + 1)) & ~(-1 << k));
}

/** As `readShortRice`, for an exp-Golomb codeword of up to 49 bits, from a stream that holds at least 57. */
export function readShortExpGolomb(reader: BitReader, k: number): number {
  const { position, view, plainOrder: order } = reader;
  if (position > ((reader.fastEnd - LOADED) | 0)) return -1;
  let count: number;
  if (order === MSB) {
    count = Math.clz32(view.getInt32(position >> 3) << (position & 7));
  } else {
    if (order !== LSB) return -1;
    const word = view.getInt32(position >> 3, true) >> (position & 7);
    count = Math.clz32(word & (0 - word)) ^ 31;
  }
  const width = (count + k) | 0;
  if (width >= LOADED) return -1;
  const start = (position + 1 + count) | 0;
  reader.position = (position + 1 + k + (count << 1)) | 0;
  const least = ~(-1 << count);
  if (order === MSB) {
    return ((least << k) + ((view.getInt32(start >> 3) >> (32 - (start & 7) - width)) & ~(-1 << width))) | 0;
  }
  // The gamma part lies below the low bits.
  const field = view.getInt32(start >> 3, true) >> (start & 7);
  return ((least + (field & least)) << k) | ((field >> count) & ~(-1 << k));
}

// Rice and exp-Golomb codewords between a batch and an MSB or LSB stream, with the stream's state in locals. Each
// loop stops at a long codeword or near the end of the memory, and returns the index that it has reached.
import type { BitReader } from "../../bitio/reader.js";
import { PIECE_WIDTH } from "../../bitio/widths.js";
import type { BitWriter } from "../../bitio/writer.js";
import { expGolombValue } from "./exp-golomb.js";
import { joinFields, prefixField, trailingZeros } from "./prefix.js";
import type { TightForm } from "./traits.js";

export function writeTightly(writer: BitWriter, form: TightForm, batch: Int32Array, from: number, to: number): number {
  const { exponential } = form;
  const k = form.k | 0;
  const runBit = form.runBit | 0;
  const { view, lowBitFirst: lowFirst } = writer;
  const lastAt = (writer.fastEnd - 4) | 0;
  if (writer.at > lastAt) return from;
  let at = writer.at | 0;
  let pendingBits = writer.pendingBits | 0;
  // On an MSB stream the unfinished byte is kept at the top of the word.
  let bits = lowFirst ? writer.pending | 0 : writer.pending << 24;
  let index = from | 0;
  for (; index < to && at <= lastAt; index++) {
    const value = batch[index];
    if (value < 0) break;
    let count = value >> k;
    let field = value & ((1 << k) - 1);
    let width = k;
    if (exponential) {
      const high = (count + 1) | 0;
      count = 31 - Math.clz32(high);
      field = joinFields(lowFirst, high ^ (1 << count), count, field, k);
      width = (count + k) | 0;
    }
    if (count >= PIECE_WIDTH || width > PIECE_WIDTH) break;
    let piece = prefixField(lowFirst, runBit, count);
    let length = (count + 1) | 0;
    if (length + width <= PIECE_WIDTH) {
      piece = joinFields(lowFirst, piece, length, field, width);
      length = (length + width) | 0;
      width = 0;
    }
    // A second turn takes the field, if it did not fit beside the prefix.
    for (; ; piece = field, length = width, width = 0) {
      const total = (pendingBits + length) | 0;
      if (lowFirst) {
        bits |= piece << pendingBits;
        view.setInt32(at, bits, true);
        bits >>= total & 24;
      } else {
        bits |= piece << (32 - total);
        view.setInt32(at, bits);
        bits <<= total & 24;
      }
      at = (at + (total >> 3)) | 0;
      pendingBits = total & 7;
      if (width === 0) break;
    }
  }
  writer.at = at;
  writer.pending = lowFirst ? bits : bits >>> 24;
  writer.pendingBits = pendingBits;
  return index;
}

export function readTightly(reader: BitReader, form: TightForm, batch: Int32Array, to: number): number {
  const { exponential } = form;
  const k = form.k | 0;
  const flip = -form.runBit | 0;
  const { view } = reader;
  const lowFirst = reader.order === "lsb";
  const lastPosition = (reader.fastEnd - 32) | 0;
  if (reader.position > lastPosition) return 0;
  let position = reader.position | 0;
  let index = 0;
  for (; index < to && position <= lastPosition; index++) {
    const count = lowFirst
      ? trailingZeros((view.getInt32(position >> 3, true) ^ flip) >> (position & 7))
      : Math.clz32((view.getInt32(position >> 3) ^ flip) << (position & 7));
    const width = exponential ? (count + k) | 0 : k;
    if (count >= PIECE_WIDTH || width > PIECE_WIDTH) break;
    // The next codeword's position does not wait for this second load.
    const start = (position + count + 1) | 0;
    const word = lowFirst
      ? view.getInt32(start >> 3, true) >> (start & 7)
      : view.getInt32(start >> 3) >> (32 - (start & 7) - width);
    const field = word & ((1 << width) - 1);
    batch[index] = exponential ? expGolombValue(lowFirst, count, k, field) : (count << k) | field;
    position = (start + width) | 0;
  }
  reader.position = position;
  return index;
}

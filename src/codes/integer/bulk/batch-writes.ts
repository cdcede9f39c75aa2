// `writeAll`'s tight loops: the batch as Rice or exp-Golomb codewords on an MSB or LSB stream. A codeword is a run of
// `count` bits and a tail of `width` bits, which starts with the bit that closes the run. They take one store or two.
import type { BitWriter } from "../../../bitio/writers/writer.js";
import type { TightForm } from "../codewords/traits.js";
import { batch } from "./batches.js";

/** The most bits of one store. */
const PIECE = 24;

/** The bytes that a first store may advance by. */
const SPARE = 3;

const msbRiceTail = (value: number, k: number, flip: number): number => ((flip + 1) << k) | (value & ~(-1 << k));

const lsbRiceTail = (value: number, k: number, flip: number): number => ((value & ~(-1 << k)) << 1) | (flip + 1);

/** `shifted` is the value plus 2^k, which on an MSB stream is the tail as it stands. */
const lsbExpGolombTail = (shifted: number, count: number, k: number): number =>
  ((((shifted >> k) ^ (1 << count)) | ((shifted & ~(-1 << k)) << count)) << 1) | 1;

/** Writes the batch's values from `from` up to `to` while their codewords are short. Returns where it stopped. */
export function writeShortBatch(writer: BitWriter, form: TightForm, from: number, to: number): number {
  if (writer.at > writer.fastEnd) return from;
  return writer.lowBitFirst ? writeLsbBatch(writer, form, from, to) : writeMsbBatch(writer, form, from, to);
}

function writeMsbBatch(writer: BitWriter, form: TightForm, from: number, to: number): number {
  const { view } = writer;
  const k = form.k | 0;
  const flip = form.flip | 0;
  const exponential = form.exponential ? 1 : 0;
  const last = (writer.fastEnd - SPARE) | 0;
  let at = writer.at | 0;
  let bits = writer.pending << 24;
  let total = writer.pendingBits | 0;
  let index = from | 0;
  for (const end = to | 0; index < end && at <= last; index = (index + 1) | 0) {
    const value = batch.values[index];
    if (value >> 30) break;
    const tail = exponential ? (value + (1 << k)) | 0 : msbRiceTail(value, k, flip);
    const width = exponential ? 32 - Math.clz32(tail) : (k + 1) | 0;
    const count = exponential ? (width - 1 - k) | 0 : value >> k;
    if (count > PIECE || width > PIECE) break;
    total = (total + count) | 0;
    if (flip) bits |= ~(-1 << count) << (32 - total);
    if (((count + width) | 0) > PIECE) {
      view.setInt32(at, bits);
      at = (at + (total >> 3)) | 0;
      bits <<= total & 24;
      total &= 7;
    }
    total = (total + width) | 0;
    bits |= tail << (32 - total);
    view.setInt32(at, bits);
    at = (at + (total >> 3)) | 0;
    bits <<= total & 24;
    total &= 7;
  }
  writer.at = at;
  writer.pending = bits >>> 24;
  writer.pendingBits = total;
  return index;
}

function writeLsbBatch(writer: BitWriter, form: TightForm, from: number, to: number): number {
  const { view } = writer;
  const k = form.k | 0;
  const flip = form.flip | 0;
  const exponential = form.exponential ? 1 : 0;
  const last = (writer.fastEnd - SPARE) | 0;
  let at = writer.at | 0;
  let bits = writer.pending | 0;
  let total = writer.pendingBits | 0;
  let index = from | 0;
  for (const end = to | 0; index < end && at <= last; index = (index + 1) | 0) {
    const value = batch.values[index];
    if (value >> 30) break;
    const shifted = (value + (1 << k)) | 0;
    const width = exponential ? 32 - Math.clz32(shifted) : (k + 1) | 0;
    const count = exponential ? (width - 1 - k) | 0 : value >> k;
    const tail = exponential ? lsbExpGolombTail(shifted, count, k) : lsbRiceTail(value, k, flip);
    if (count > PIECE || width > PIECE) break;
    if (flip) bits |= ~(-1 << count) << total;
    total = (total + count) | 0;
    if (((count + width) | 0) > PIECE) {
      view.setInt32(at, bits, true);
      at = (at + (total >> 3)) | 0;
      bits >>= total & 24;
      total &= 7;
    }
    bits |= tail << total;
    total = (total + width) | 0;
    view.setInt32(at, bits, true);
    at = (at + (total >> 3)) | 0;
    bits >>= total & 24;
    total &= 7;
  }
  writer.at = at;
  writer.pending = bits;
  writer.pendingBits = total;
  return index;
}

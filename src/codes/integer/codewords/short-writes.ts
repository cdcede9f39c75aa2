// The fast paths for one codeword on an MSB or LSB stream, which store as `writeBits` does. Like those in
// short-reads.ts they call no helper, and each stays under the 460 bytes of bytecode that V8 will inline.
import type { BitWriter } from "../../../bitio/writers/writer.js";

/** The `plainOrder` of an MSB stream. */
const MSB = 1;

/** The most bits of one store. */
const PIECE = 24;

/**
 * Writes `value` as a Rice codeword of up to 24 bits; `flip` is −1 for a run of ones, else 0. It returns false,
 * having done nothing, if the fast path does not apply.
 */
export function writeShortRice(writer: BitWriter, value: number, k: number, flip: number): boolean {
  const order = writer.plainOrder;
  if (order === 0 || typeof value !== "number" || (value & 0x3fffffff) !== value) return false;
  const { at, view, pending, pendingBits } = writer;
  const count = value >> k;
  const length = (count + 1 + k) | 0;
  if (length > PIECE || at > writer.fastEnd) return false;
  const low = value & ~(-1 << k);
  const flipped = flip & ~(-2 << count);
  const total = (pendingBits + length) | 0;
  writer.at = (at + (total >> 3)) | 0;
  writer.pendingBits = total & 7;
  if (order === MSB) {
    const bits = (pending << 24) | ((((flipped ^ 1) << k) | low) << (32 - total));
    writer.pending = (bits << (total & 24)) >>> 24;
    view.setInt32(at, bits);
  } else {
    const bits = pending | (((((low << 1) | 1) << count) ^ flipped) << pendingBits);
    writer.pending = bits >> (total & 24);
    view.setInt32(at, bits, true);
  }
  return true;
}

/** As `writeShortRice`, for `value − least` as an exp-Golomb codeword of up to 47 bits. `k` is below 24. */
export function writeShortExpGolomb(writer: BitWriter, value: number, k: number, least: number): boolean {
  const order = writer.plainOrder;
  if (order === 0 || typeof value !== "number" || (value & 0xffffff) !== value) return false;
  let { at, view, pending } = writer;
  // On an MSB stream this is the codeword after its zeros.
  const shifted = ((value | 0) - least + (1 << k)) | 0;
  const width = 32 - Math.clz32(shifted);
  const count = (width - 1 - k) | 0;
  if (count < 0 || width > PIECE || ((at + 3) | 0) > writer.fastEnd) return false;
  let start = (writer.pendingBits + count) | 0;
  if (start + width > 31) {
    // The zeros take a store of their own, and fill the unfinished byte.
    view.setInt32(at, pending, true);
    at = (at + (start >> 3)) | 0;
    start &= 7;
    pending = 0;
  }
  const total = (start + width) | 0;
  writer.at = (at + (total >> 3)) | 0;
  writer.pendingBits = total & 7;
  if (order === MSB) {
    const bits = (pending << 24) | (shifted << (32 - total));
    writer.pending = (bits << (total & 24)) >>> 24;
    view.setInt32(at, bits);
  } else {
    const field = ((shifted >> k) ^ (1 << count)) | ((shifted & ~(-1 << k)) << count);
    const bits = pending | (((field << 1) | 1) << start);
    writer.pending = bits >> (total & 24);
    view.setInt32(at, bits, true);
  }
  return true;
}

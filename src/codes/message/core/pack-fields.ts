import type { BitWriter } from "../../../bitio/writers/writer.js";
import { fields } from "./members.js";

/** The most bytes that a run of packable fields takes. */
const RUN_BYTES = 24;

export const MAX_PACKED_WIDTH = 32;

/**
 * Writes the loaded run of `fields` to an LSB or MSB stream, with its state in locals. Returns false, having moved nothing, on
 * any other stream, near the end of its room, or at a NaN.
 */
export function packFields(writer: BitWriter, widths: readonly number[]): boolean {
  if (writer.plainOrder === 0 || writer.at > writer.fastEnd - RUN_BYTES) return false;
  const { view } = writer;
  const lowFirst = writer.plainOrder === 2;
  let at = writer.at | 0;
  // The unfinished bits: at the low end if those come first, else at the high end.
  let count = writer.pendingBits | 0;
  let bits = lowFirst ? writer.pending | 0 : writer.pending << 24;
  for (let index = 0; index < widths.length; index++) {
    if (Number.isNaN(fields[index])) return false;
    const width = widths[index] | 0;
    if (width === 0) continue;
    const leftAligned = fields[index] << (32 - width);
    const total = (count + width) | 0;
    if (lowFirst) {
      const field = leftAligned >>> (32 - width);
      bits |= field << count;
      view.setInt32(at, bits, true);
      // From 32 bits on, what is left lies in the field alone. Two shifts, as one of 32 would shift by 0.
      bits = total < 32 ? bits >>> (total & 24) : (field >>> 1) >>> (31 - count);
    } else {
      bits |= leftAligned >>> count;
      view.setInt32(at, bits);
      bits = total < 32 ? bits << (total & 24) : (leftAligned << 1) << (31 - count);
    }
    bits |= 0;
    at = (at + (total >> 3)) | 0;
    count = total & 7;
  }
  writer.at = at;
  writer.pendingBits = count;
  writer.pending = lowFirst ? bits : bits >>> 24;
  return true;
}

import { checkInteger } from "../../../bitio/arguments.js";
import type { BitReader } from "../../../bitio/readers/reader.js";
import type { BitWriter } from "../../../bitio/writers/writer.js";
import { refuseValue } from "../core/faults.js";

/** Moves a point of the unit sphere in `point`, which has three or four components. */
export interface SphereCodec {
  put(writer: BitWriter, point: Float64Array): void;
  take(reader: BitReader, point: Float64Array): void;
}

/**
 * Leaves out the largest component, which the others determine best, and which bounds them to ±√½. The layout is its
 * index in 2 bits, its sign if `keepsSign`, and the others in `bits` each. Without the sign, the point comes back
 * with that component positive.
 */
export function sphereCodec(size: 3 | 4, bits: number, keepsSign: boolean): SphereCodec {
  // An odd number of steps, so that 0 is one of them. The last field value is unused.
  const zero = (1 << (checkInteger("bits", bits, 4, 24) - 1)) - 1;
  const scale = zero * Math.SQRT2;
  return {
    put(writer, point) {
      let largest = 0;
      for (let index = 1; index < size; index++) if (Math.abs(point[index]) > Math.abs(point[largest])) largest = index;
      const negative = point[largest] < 0;
      writer.writeBits(largest, 2);
      if (keepsSign) writer.writeBits(+negative, 1);
      const factor = negative && !keepsSign ? -scale : scale;
      for (let index = 0; index < size; index++) {
        if (index !== largest) writer.writeBits((point[index] * factor + zero + 0.5) | 0, bits);
      }
    },
    take(reader, point) {
      const largest = reader.readBits(2);
      if (largest >= size) refuseValue(reader, 2, `a component index below ${size}`, largest);
      const negative = keepsSign && reader.readBits(1) === 1;
      let rest = 1;
      for (let index = 0; index < size; index++) {
        if (index === largest) continue;
        const field = reader.readBits(bits);
        if (field > 2 * zero) refuseValue(reader, bits, `a step up to ${2 * zero}`, field);
        point[index] = reader.overflowed ? 0 : (field - zero) / scale;
        rest -= point[index] * point[index];
      }
      // Two components at √½ may pass 1 by a rounding error.
      if (rest < -1e-12) refuseValue(reader, (size - 1) * bits, "of length 1", Math.sqrt(1 - rest));
      point[largest] = Math.sqrt(Math.max(rest, 0)) * (negative ? -1 : 1);
    },
  };
}

import type { BitWriter } from "../../bitio/writer.js";
import { held } from "./members.js";
import { Kind, type Scalar } from "./scalar.js";

// The quick way to write a run of small scalars to an LSB or MSB stream, with the stream's state in locals. It gives
// up at anything unusual, having moved nothing. `putScalars` then does the run, and words the error.

// V8 takes only local bindings for constants.
const { INTEGER, FLOAT32, BOOLEAN, CHOICE } = Kind;
const { numbers, others } = held;
const float = /* @__PURE__ */ new Float32Array(/* @__PURE__ */ new ArrayBuffer(4));
const floatBits = /* @__PURE__ */ new Int32Array(float.buffer);

/** A scalar that fits one piece, with its bounds as int32s where it is an integer. */
export class QuickScalar {
  kind = 0;
  width = 0;
  mask = 0;
  /** The least value, the distance to the greatest, and the value stored as 0. */
  least = 0;
  range = 0;
  origin = 0;
  declare scalar: Scalar;

  constructor(scalar: Scalar) {
    const isInteger = scalar.kind === INTEGER;
    this.kind = scalar.kind;
    this.width = scalar.kind === FLOAT32 ? 16 : scalar.width;
    this.mask = ~(-1 << this.width);
    this.least = isInteger ? scalar.min | 0 : 0;
    this.range = isInteger ? (scalar.max - scalar.min) | 0 : 0;
    this.origin = isInteger ? scalar.origin | 0 : 0;
    this.scalar = scalar;
  }
}

export function isQuick({ kind, width, min, max, indexes }: Scalar): boolean {
  if (kind === INTEGER && (min < -(2 ** 30) || max >= 2 ** 30)) return false;
  return kind === FLOAT32 || (kind <= CHOICE && width <= 24 && !indexes);
}

/** The most bytes that a run takes. */
const RUN_BYTES = 24;

/** Writes the members in `held`, and returns whether it could. */
export function putQuickly(writer: BitWriter, run: readonly QuickScalar[]): boolean {
  let at = writer.at | 0;
  if (run.length === 0 || writer.at > writer.fastEnd - RUN_BYTES || writer.plainOrder === 0) return false;
  const { view } = writer;
  const lowFirst = writer.lowBitFirst === true;
  // The unfinished bits, at the low end in either order.
  let count = writer.pendingBits | 0;
  let bits = lowFirst ? writer.pending | 0 : writer.pending >> (8 - count);
  for (let index = 0; index < run.length; index++) {
    const quick = run[index];
    const { kind, width } = quick;
    let field = 0;
    const value = numbers[index];
    if (kind === INTEGER) {
      const integer = value | 0;
      if (integer !== value || (integer - quick.least) >>> 0 > quick.range >>> 0) return false;
      field = (integer - quick.origin) & quick.mask;
    } else if (kind === FLOAT32) {
      if (Number.isNaN(value)) return false;
      float[0] = value;
      // The first half is a whole number of bytes, so `count` stays as it is.
      const word = floatBits[0];
      if (lowFirst) {
        view.setInt16(at, bits | (word << count), true);
        bits = ((word & 0xffff) << count) >> 16;
        field = word >>> 16;
      } else {
        bits = (bits << 16) | (word >>> 16);
        view.setInt16(at, bits >> count);
        field = word & 0xffff;
      }
      at = (at + 2) | 0;
    } else if (kind >= BOOLEAN) {
      const member = Number.isNaN(value) ? others[index] : value;
      if (kind === CHOICE) field = quick.scalar.choices.indexOf(member);
      else field = (((member === true ? 2 : 0) | (member === false ? 1 : 0)) - 1) | 0;
      if (field < 0) return false;
    } else {
      const { min, max, origin, scale } = quick.scalar;
      if (!(value >= min && value <= max)) return false;
      const scaled = (value - origin) * scale;
      const floor = Math.floor(scaled);
      field = (floor + +(scaled - floor >= 0.5)) & quick.mask;
    }
    const total = (count + width) | 0;
    if (lowFirst) {
      bits |= field << count;
      view.setInt32(at, bits, true);
      bits >>= total & 24;
    } else {
      bits = (bits << width) | field;
      view.setInt32(at, bits << (32 - total));
    }
    at = (at + (total >> 3)) | 0;
    count = total & 7;
  }
  writer.at = at;
  writer.pendingBits = count;
  writer.pending = lowFirst ? bits : (bits << (8 - count)) & 0xff;
  return true;
}

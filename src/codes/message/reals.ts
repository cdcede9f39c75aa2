import { badNumber, checkBoolean, checkInteger, checkOptions } from "../../bitio/arguments.js";
import type { BitReader } from "../../bitio/reader.js";
import { MAX_WIDTH, powerOfTwo } from "../../bitio/widths.js";
import type { Code } from "../code.js";
import { scalarCode } from "./message-code.js";
import { Kind } from "./scalar.js";
import { fieldTaker, stash } from "./wide-fields.js";
import { putWord, takeWord, word } from "./words64.js";

const slot = stash;
const bytes = word;

// Every NaN is written as the one quiet NaN, so that equal values give equal bits on any engine.

function stashedAsHalf(): number {
  const value = slot[0];
  if (Number.isNaN(value)) return 0x7e00;
  const sign = value < 0 || 1 / value < 0 ? 0x8000 : 0;
  // In units of the least normal number. Subnormals share its exponent, and just lack the leading 1.
  const scaled = Math.abs(value) * 2 ** 14;
  if (scaled >= 2 ** 30) return sign | 0x7c00;
  const exponent = 31 - Math.clz32(scaled | 1);
  // Adding 2^52 leaves no fraction, and the hardware rounds to even. A carry moves into the exponent, as it should.
  const significand = (scaled * 1024) / (1 << exponent) + 2 ** 52 - 2 ** 52;
  return sign | ((exponent << 10) + significand);
}

function fromHalf(bits: number): number {
  const exponent = (bits >> 10) & 31;
  const fraction = bits & 1023;
  let magnitude = fraction / 2 ** 24;
  if (exponent === 31) magnitude = fraction === 0 ? Infinity : Number.NaN;
  else if (exponent > 0) magnitude = ((1024 + fraction) * (1 << exponent)) / 2 ** 25;
  return bits & 0x8000 ? -magnitude : magnitude;
}

/** IEEE 754 binary16, rounded to nearest even. From 65,520 on that gives infinity. */
export const float16: Code<number> = /* @__PURE__ */ scalarCode({
  width: 16,
  putStashed: (writer) => writer.writeBits(stashedAsHalf(), 16),
  take: (reader) => fromHalf(reader.readBits(16)),
});

/** IEEE 754 binary32, rounded as `Math.fround` does. */
export const float32: Code<number> = /* @__PURE__ */ scalarCode({
  kind: Kind.FLOAT32,
  width: 32,
  take(reader) {
    const firstShift = reader.order === "lsb" ? 0 : 16;
    bytes.setInt32(0, (reader.readBits(16) << firstShift) | (reader.readBits(16) << (16 - firstShift)), true);
    return bytes.getFloat32(0, true);
  },
});

/** IEEE 754 binary64: any number, exactly. */
export const float64: Code<number> = /* @__PURE__ */ scalarCode({
  width: 64,
  putStashed(writer) {
    if (Number.isNaN(slot[0])) bytes.setBigInt64(0, 0x7ff8000000000000n);
    else bytes.setFloat64(0, slot[0]);
    putWord(writer, 8);
  },
  take(reader) {
    takeWord(reader, 8);
    return bytes.getFloat64(0);
  },
});

/** Options of `fixedPoint`. */
export interface FixedPointOptions {
  /** Two's complement, with the sign among the integer bits. The default is `false`. */
  signed?: boolean;
}

/** A number rounded to the nearest multiple of 2^−`fractionBits`, halves upwards. Both widths add up to 1 to 53. */
export function fixedPoint(integerBits: number, fractionBits: number, options?: FixedPointOptions): Code<number> {
  const { signed = false } = checkOptions(options);
  checkInteger("integerBits", integerBits, checkBoolean("signed", signed) ? 1 : 0, MAX_WIDTH);
  const width = integerBits + checkInteger("fractionBits", fractionBits, integerBits ? 0 : 1, MAX_WIDTH - integerBits);
  const scale = powerOfTwo(fractionBits);
  const min = signed ? -powerOfTwo(integerBits - 1) : 0;
  const max = min + (powerOfTwo(width) - 1) / scale;
  const allowed = `a number from ${min} to ${max}`;
  const takeStored = fieldTaker(width, signed);
  const valueOfStep = (step: number): number => step / scale;
  const take = (reader: BitReader): number => valueOfStep(takeStored(reader));
  return scalarCode({ kind: Kind.FIXED_POINT, allowed, width, min, max, scale, valueOfStep, take });
}

/** A number rounded to the nearest of 2^`bits` even steps from `min` to `max`, both hit exactly. 1 to 32 bits. */
export function quantized(min: number, max: number, bits: number): Code<number> {
  const steps = powerOfTwo(checkInteger("bits", bits, 1, 32)) - 1;
  if (!Number.isFinite(min)) throw badNumber("min", "a finite number", min);
  const scale = Number.isFinite(max) ? steps / (max - min) : 0;
  if (!(scale > 0 && scale < Infinity)) throw badNumber("max", `finite and above ${min}`, max);
  const allowed = `a number from ${min} to ${max}`;
  const takeStep = fieldTaker(bits, false);
  const valueOfStep = (step: number): number => {
    const value = min + (max - min) * (step / steps);
    return step === steps || value > max ? max : value;
  };
  const take = (reader: BitReader): number => valueOfStep(takeStep(reader));
  return scalarCode({ kind: Kind.QUANTIZED, allowed, width: bits, min, max, origin: min, scale, valueOfStep, take });
}

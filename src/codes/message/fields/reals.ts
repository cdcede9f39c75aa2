import { badNumber, checkBoolean, checkInteger, checkOptions } from "../../../bitio/arguments.js";
import { MAX_WIDTH, powerOfTwo } from "../../../bitio/widths.js";
import type { BitWriter } from "../../../bitio/writers/writer.js";
import type { Code } from "../../code.js";
import { noField, numberCode, numberPut } from "../core/field-code.js";
import { MessageCode } from "../core/message-code.js";
import { fieldTaker, stash, takeInt32 } from "../core/wide-fields.js";
import { putWord, takeWord, word } from "./words64.js";

// Every NaN is written as the one quiet NaN, so that equal values give equal bits on any engine.

function halfOf(value: unknown): number {
  if (typeof value !== "number") return Number.NaN;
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

function singleOf(value: unknown): number {
  if (typeof value !== "number") return Number.NaN;
  word.setFloat32(0, value, true);
  return Number.isNaN(value) ? 0x7fc00000 : word.getInt32(0, true);
}

function fromSingle(bits: number): number {
  word.setInt32(0, bits, true);
  return word.getFloat32(0, true);
}

function putDouble(writer: BitWriter): void {
  if (Number.isNaN(stash[0])) word.setBigInt64(0, 0x7ff8000000000000n);
  else word.setFloat64(0, stash[0]);
  putWord(writer, 8);
}

/** IEEE 754 binary16, rounded to nearest even. From 65,520 on that gives infinity. */
export const float16: Code<number> = /* @__PURE__ */ numberCode({
  allowed: "a number",
  width: 16,
  fieldOf: halfOf,
  convertStashed() {
    stash[0] = halfOf(stash[0]);
  },
  standsFor: fromHalf,
  take: (reader) => fromHalf(reader.readBits(16)),
});

/** IEEE 754 binary32, rounded as `Math.fround` does. */
export const float32: Code<number> = /* @__PURE__ */ numberCode({
  allowed: "a number",
  width: 32,
  fieldOf: singleOf,
  convertStashed() {
    stash[0] = singleOf(stash[0]);
  },
  standsFor: fromSingle,
  take: (reader) => fromSingle(takeInt32(reader)),
});

/** IEEE 754 binary64: any number, exactly. */
export const float64: Code<number> = /* @__PURE__ */ new MessageCode<number>({
  put: /* @__PURE__ */ numberPut("a number", putDouble),
  putStashed: putDouble,
  take(reader) {
    takeWord(reader, 8);
    return word.getFloat64(0);
  },
  scalar: { width: 64 },
});

/** A number from `min` to `max`, stored as (value − `origin`) × `scale` rounded, halves upwards. */
function scaledCode(
  { min, max, origin, scale, width }: Record<"min" | "max" | "origin" | "scale" | "width", number>,
  standsFor: (field: number) => number,
): Code<number> {
  const fieldOf = (value: unknown): number => {
    if (!(typeof value === "number" && value >= min && value <= max)) return noField();
    const scaled = (value - origin) * scale;
    // `Math.round` branches on the fraction, which cannot be predicted.
    const floor = Math.floor(scaled);
    return floor + +(scaled - floor >= 0.5);
  };
  const takeField = fieldTaker(width, min < origin);
  return numberCode({
    allowed: `a number from ${min} to ${max}`,
    min,
    max,
    width,
    fieldOf,
    convertStashed() {
      stash[0] = fieldOf(stash[0]);
    },
    standsFor,
    take: (reader) => standsFor(takeField(reader)),
  });
}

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
  return scaledCode({ min, max, origin: 0, scale, width }, (field) => field / scale);
}

/** A number rounded to the nearest of 2^`bits` even steps from `min` to `max`, both hit exactly. 1 to 32 bits. */
export function quantized(min: number, max: number, bits: number): Code<number> {
  const steps = powerOfTwo(checkInteger("bits", bits, 1, 32)) - 1;
  if (!Number.isFinite(min)) throw badNumber("min", "a finite number", min);
  const scale = Number.isFinite(max) ? steps / (max - min) : 0;
  if (!(scale > 0 && scale < Infinity)) throw badNumber("max", `finite and above ${min}`, max);
  return scaledCode({ min, max, origin: min, scale, width: bits }, (step) => {
    const value = min + (max - min) * (step / steps);
    return step === steps || value > max ? max : value;
  });
}

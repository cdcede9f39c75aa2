import { badNumber, checkInteger } from "./arguments.js";

/** The widest field that a `number` holds exactly. */
export const MAX_WIDTH = 53;

/** The widest field that fits an int32 beside an unfinished byte. Wider ones are moved in pieces of this size. */
export const PIECE_WIDTH = 24;

/** The widest `bigint` that V8 allows. */
export const MAX_BIG_WIDTH = 0x40000000;

/** 2^exponent for exponents 0 to 60. `**` with a variable exponent is a slow library call. */
export function powerOfTwo(exponent: number): number {
  return exponent <= 30 ? 1 << exponent : (1 << (exponent - 30)) * 2 ** 30;
}

/** Refuses a wrong `width`, and a `value` that is no unsigned field of that width. */
export function checkField(value: number, width: number): void {
  checkUnsigned("value", value, powerOfTwo(checkInteger("width", width, 0, MAX_WIDTH)) - 1);
}

/** `checkInteger` from 0 for the bits of a field, which JavaScript's 32-bit operators so easily make negative. */
export function checkUnsigned(name: string, value: number, max: number): number {
  if (Number.isInteger(value) && value >= 0 && value <= max) return value;
  const error = badNumber(name, `an integer from 0 to ${max}`, value);
  if (typeof value === "number" && value < 0) error.message += " (`>>> 0` makes an int32 unsigned)";
  throw error;
}

/** The low `width` bits of `value` in the opposite order, for widths 1 to 32. */
export function reverseBits(value: number, width: number): number {
  let bits = ((value >>> 1) & 0x55555555) | ((value & 0x55555555) << 1);
  bits = ((bits >>> 2) & 0x33333333) | ((bits & 0x33333333) << 2);
  bits = ((bits >>> 4) & 0x0f0f0f0f) | ((bits & 0x0f0f0f0f) << 4);
  bits = ((bits >>> 8) & 0x00ff00ff) | ((bits & 0x00ff00ff) << 8);
  return ((bits >>> 16) | (bits << 16)) >>> (32 - width);
}

/** `unsignedWidth` without its check, for a safe integer that is not negative. */
export function significantBits(value: number): number {
  return value < 2 ** 32 ? 32 - Math.clz32(value) : 64 - Math.clz32(value / 2 ** 32);
}

/** The least width at which `writeBits` or `writeBigBits` takes `value`: 0 for 0, 3 for 5. */
export function unsignedWidth(value: number | bigint): number {
  if (typeof value !== "bigint") return significantBits(checkInteger("value", value, 0));
  if (value < 0n) throw badNumber("value", "0 or more", Number(value));
  return value === 0n ? 0 : value.toString(2).length;
}

/** The least width that holds `value` in two's complement: 0 for 0, 1 for −1, 4 for 5. */
export function signedWidth(value: number | bigint): number {
  if (value === 0 || value === 0n) return 0;
  if (typeof value === "bigint") return 1 + unsignedWidth(value < 0n ? ~value : value);
  checkInteger("value", value, -(2 ** 53 - 1));
  return 1 + significantBits(value < 0 ? -value - 1 : value);
}

// The alphabets of RFC 1951, sections 3.2.5 and 3.2.6. Its tables follow a rule, so they are functions here.
// A "length code" is a literal/length symbol minus 257.

export const END_OF_BLOCK = 256;
export const FIRST_LENGTH_SYMBOL = 257;
export const LITERAL_LENGTH_SYMBOLS = 286;
export const DISTANCE_SYMBOLS = 30;

/** The fixed codes give codewords to two more symbols each, which never occur in valid data. */
export const FIXED_LITERAL_LENGTH_SYMBOLS = 288;
export const FIXED_DISTANCE_SYMBOLS = 32;

export const MIN_MATCH = 3;
export const MAX_MATCH = 258;
export const WINDOW_SIZE = 32768;
export const MAX_CODE_LENGTH = 15;
export const MAX_STORED_LENGTH = 65535;

/** The code of `MAX_MATCH`, which breaks the rule of the others. */
const LAST_LENGTH_CODE = 28;

export function lengthExtraBits(code: number): number {
  return code < 8 || code === LAST_LENGTH_CODE ? 0 : (code >> 2) - 1;
}

export function lengthBase(code: number): number {
  if (code === LAST_LENGTH_CODE) return MAX_MATCH;
  return MIN_MATCH + (code < 8 ? code : (4 + (code & 3)) << lengthExtraBits(code));
}

export function lengthCode(length: number): number {
  if (length === MAX_MATCH) return LAST_LENGTH_CODE;
  const extraBits = 29 - Math.clz32((length - MIN_MATCH) | 4);
  return 4 * extraBits + ((length - MIN_MATCH) >> extraBits);
}

export function distanceExtraBits(code: number): number {
  return code < 4 ? 0 : (code >> 1) - 1;
}

export function distanceBase(code: number): number {
  return 1 + (code < 4 ? code : (2 + (code & 1)) << distanceExtraBits(code));
}

export function distanceCode(distance: number): number {
  const extraBits = 30 - Math.clz32((distance - 1) | 2);
  return 2 * extraBits + ((distance - 1) >> extraBits);
}

export function fixedLiteralLengths(): Uint8Array<ArrayBuffer> {
  return new Uint8Array(FIXED_LITERAL_LENGTH_SYMBOLS).fill(8).fill(9, 144, 256).fill(7, 256, 280);
}

export function fixedDistanceLengths(): Uint8Array<ArrayBuffer> {
  return new Uint8Array(FIXED_DISTANCE_SYMBOLS).fill(5);
}

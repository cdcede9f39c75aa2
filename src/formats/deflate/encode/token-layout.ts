// A token is a literal or a match in 32 bits, already cut into deflate's symbols and extra bits:
//
//   bits 0-8   literal/length symbol      bits 14-18  distance symbol, or 31 for a literal
//   bits 9-13  the length's extra bits    bits 19-31  the distance's extra bits
//
// Literals and matches then take the same path through every loop, with no branch to mispredict, and a block is any
// range of tokens.

/** Tables by symbol hold both alphabets: 288 literal/length symbols, then from here the distance symbols. */
export const FIRST_DISTANCE_SLOT = 288;
/** The slot of a literal's distance, which takes no bits. */
export const NO_DISTANCE_SLOT = 319;
export const SLOTS = 320;

export function literalToken(byte: number): number {
  return byte | (31 << 14);
}

/** The low 14 bits of a match's token. */
export function lengthFields(symbol: number, extra: number): number {
  return symbol | (extra << 9);
}

/** The high 18 bits of a match's token. */
export function distanceFields(distance: number): number {
  const offset = (distance - 1) | 0;
  const extraBits = 30 - Math.clz32(offset | 2);
  const top = offset >> extraBits;
  return ((2 * extraBits + top) << 14) | ((offset ^ (top << extraBits)) << 19);
}

export function literalSlot(token: number): number {
  return token & 511;
}

export function lengthExtra(token: number): number {
  return (token >> 9) & 31;
}

export function distanceSlot(token: number): number {
  return 288 + ((token >> 14) & 31);
}

export function distanceExtra(token: number): number {
  return token >>> 19;
}

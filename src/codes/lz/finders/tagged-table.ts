// Hash tables whose entries hold 24 bits of a position over an 8-bit tag of the four bytes there. Subtracting an
// old entry from a new one tests the tag and gives the distance, so most misses never touch the distant bytes.
// Positions wrap, and an empty entry reads as position 0: either only makes a candidate that fails its comparison.

/** The longest distance that two entries can express. */
export const MAX_TAGGED_DISTANCE = 0xffffff;

/** The entry for `position`, where the bytes are `word`. */
export function taggedEntry(position: number, word: number): number {
  return (position << 8) | (Math.imul(word, 0x27d4eb2f) >>> 24);
}

/** The hash of two words, strongest in its high bits. Mask `high` to hash fewer than eight bytes. */
export function hashWords(low: number, high: number): number {
  return (Math.imul(low, 0x9e3779b1 | 0) + Math.imul(high, 0x85ebca6b | 0)) | 0;
}

/** The mask of the second word for a hash of 4 to 8 bytes. */
export function highWordMask(hashLength: number): number {
  return hashLength === 8 ? -1 : (1 << (8 * (hashLength - 4))) - 1;
}

/** A table whose first `length` entries are empty: `table` itself if it is long enough. */
export function emptyTaggedTable(table: Int32Array, length: number): Int32Array {
  return table.length < length ? new Int32Array(length) : table.fill(0, 0, length);
}

/** Moves the positions in the first `length` entries down by `amount`. */
export function rebaseTaggedTable(table: Int32Array, length: number, amount: number): void {
  const shifted = amount << 8;
  for (let index = 0; index < length; index++) table[index] -= shifted;
}

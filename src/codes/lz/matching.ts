// What every strategy needs: hashing, comparing, and tables of positions.

/** An empty table entry. It lies before every window. */
export const NO_POSITION = -1;

/** The top `32 - shift` bits of a multiplicative hash. The factor is a prime near 2^32 over the golden ratio. */
export function hashWord(word: number, shift: number): number {
  return Math.imul(word, 0x9e3779b1 | 0) >>> shift;
}

/** How many bytes at `position` equal those at the earlier `candidate`, without reading at or past `limit`. */
export function matchLength(view: DataView, candidate: number, position: number, limit: number): number {
  let at = position;
  let from = candidate;
  for (; ((at + 4) | 0) <= limit; at = (at + 4) | 0, from = (from + 4) | 0) {
    const difference = view.getInt32(at, true) ^ view.getInt32(from, true);
    if (difference !== 0) return (at - position + ((31 - Math.clz32(difference & -difference)) >> 3)) | 0;
  }
  for (; at < limit && view.getUint8(at) === view.getUint8(from); at = (at + 1) | 0) from = (from + 1) | 0;
  return (at - position) | 0;
}

/** The least `n` with 2^n ≥ `size`, kept from `min` to `max`. */
export function bitsToHold(size: number, min: number, max: number): number {
  return size >= 2 ** max ? max : Math.min(max, Math.max(min, 32 - Math.clz32(Math.max(size, 1) - 1)));
}

/** A table whose first `length` entries are empty: `table` itself if it is long enough. */
export function clearedTable(table: Int32Array, length: number): Int32Array {
  return (table.length < length ? new Int32Array(length) : table).fill(NO_POSITION, 0, length);
}

/** Moves the first `length` positions of a table down by `amount`. Those that fall off become empty. */
export function rebasePositions(table: Int32Array, length: number, amount: number): void {
  for (let index = 0; index < length; index++) {
    const position = (table[index] - amount) | 0;
    table[index] = position | (position >> 31);
  }
}

/** As `rebasePositions`, for a ring of `length` entries whose slots also move down, by `slots`. */
export function rebaseRing(ring: Int32Array, length: number, amount: number, slots: number): void {
  rebasePositions(ring, length, amount);
  const turn = slots % length;
  if (turn === 0) return;
  // Three reversals rotate in place.
  ring.subarray(0, turn).reverse();
  ring.subarray(turn, length).reverse();
  ring.subarray(0, length).reverse();
}

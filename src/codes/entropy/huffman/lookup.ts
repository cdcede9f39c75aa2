import { countLengths, longestLength, MAX_CODEWORD_LENGTH, unusedCodeSpace } from "./code-space.js";

/** Enough for deflate's alphabets. Larger ones get memory of their own. */
const SHARED_SYMBOLS = 320;

const scratch = {} as { sorted: Uint16Array; starts: Int32Array };

/**
 * Builds the table that decodes the canonical code of `lengths[first, first + count)` from an LSB stream.
 * The root has `rootBits` index bits and lies at `tableStart`; subtables follow it. An entry is one of:
 *
 * - a leaf: `values[symbol]` plus the whole length of the codeword, where `symbol` counts from `first`;
 * - a link, which is negative: `1 << 31 | index of the subtable << 8 | its index bits`;
 * - 0, where an incomplete code has no codeword.
 *
 * Returns `unusedCodeSpace`. If that is negative, the table is left as it was.
 */
export function buildLookupTable(
  table: Int32Array,
  tableStart: number,
  rootBits: number,
  lengths: Uint8Array,
  first: number,
  count: number,
  values: Int32Array,
): number {
  const remaining = countLengths(lengths, first, count);
  const unused = unusedCodeSpace(remaining);
  if (unused < 0) return unused;
  const longest = longestLength(remaining);
  const sorted = sortByLength(lengths, first, count, remaining, longest);
  let next = 0;
  let codeword = 0;

  // The root grows by one index bit for each length, so that a short codeword is stored once and then copied.
  table[tableStart] = 0;
  for (let length = 1; length <= rootBits; length++) {
    const half = 1 << (length - 1);
    if (half > 32) table.copyWithin(tableStart + half, tableStart, tableStart + half);
    else for (let at = tableStart; at < tableStart + half; at++) table[at + half] = table[at];
    for (let left = remaining[length]; left > 0; left--) {
      table[tableStart + codeword] = values[sorted[next++]] + length;
      codeword = nextCodeword(codeword, length);
    }
  }

  const rootMask = (1 << rootBits) - 1;
  let prefix = -1;
  let subtableStart = 0;
  let tableEnd = tableStart + rootMask + 1;
  for (let length = rootBits + 1; length <= longest; length++) {
    for (; remaining[length] > 0; remaining[length]--) {
      if ((codeword & rootMask) !== prefix) {
        prefix = codeword & rootMask;
        // The subtable is as deep as it takes for the codewords still to come to fill it.
        let depth = length;
        let room = (1 << (length - rootBits)) - remaining[length];
        while (room > 0 && depth < longest) room = room * 2 - remaining[++depth];
        subtableStart = tableEnd;
        tableEnd += 1 << (depth - rootBits);
        table[tableStart + prefix] = (1 << 31) | (subtableStart << 8) | (depth - rootBits);
        if (room > 0) table.fill(0, subtableStart, tableEnd);
      }
      const leaf = values[sorted[next++]] + length;
      const stride = 1 << (length - rootBits);
      for (let at = subtableStart + (codeword >>> rootBits); at < tableEnd; at += stride) table[at] = leaf;
      codeword = nextCodeword(codeword, length);
    }
  }
  return unused;
}

/** The used symbols in the order of their codewords. For a small alphabet the result holds until the next call. */
export function sortByLength(
  lengths: Uint8Array,
  first: number,
  count: number,
  lengthCounts: Int32Array,
  longest: number,
): Uint16Array {
  scratch.sorted ??= new Uint16Array(SHARED_SYMBOLS);
  scratch.starts ??= new Int32Array(MAX_CODEWORD_LENGTH + 1);
  const { starts } = scratch;
  const sorted = count > SHARED_SYMBOLS ? new Uint16Array(count) : scratch.sorted;
  for (let length = 1; length <= longest; length++) starts[length] = starts[length - 1] + lengthCounts[length - 1];
  for (let symbol = 0; symbol < count; symbol++) {
    const length = lengths[first + symbol];
    if (length !== 0) sorted[starts[length]++] = symbol;
  }
  return sorted;
}

/** Adds one to a codeword that is stored with its first bit lowest: the carry runs downwards. */
function nextCodeword(codeword: number, length: number): number {
  const highestZero = 1 << (31 - Math.clz32(codeword ^ ((1 << length) - 1)));
  return (codeword & (highestZero - 1)) | highestZero;
}

import { MAX_CODEWORD_LENGTH } from "./code-space.js";
import { packageMerge } from "./package-merge.js";

/** Enough for deflate's and zstd's alphabets. Larger ones get memory of their own. */
const SHARED_SYMBOLS = 288;

/** The radix of the sort. The counts of a small block take one pass, those of a large one three. */
const RADIX = 64;

interface Workspace {
  /** The used symbols and their counts. The sort moves them between the two halves of each array. */
  symbols: Int32Array;
  weights: Float64Array;
  /** The inner nodes of the tree, in the order they are made. */
  nodeWeights: Float64Array;
  parents: Int32Array;
  buckets: Int32Array;
  /** For each length, the number of codewords that are at least that long. */
  reaching: Int32Array;
}

const scratch = {} as { workspace: Workspace };

function newWorkspace(symbolCount: number): Workspace {
  return {
    symbols: new Int32Array(2 * symbolCount),
    weights: new Float64Array(2 * symbolCount),
    nodeWeights: new Float64Array(symbolCount),
    parents: new Int32Array(symbolCount),
    buckets: new Int32Array(RADIX),
    reaching: new Int32Array(MAX_CODEWORD_LENGTH + 2),
  };
}

/**
 * Fills `lengths[0, symbolCount)` with the lengths of an optimal prefix code of at most `maxLength` bits, and returns
 * the longest. Unused symbols get 0, and a lone symbol gets 1. No more than 2^maxLength symbols may be in use.
 */
export function buildCodeLengths(
  counts: ArrayLike<number>,
  symbolCount: number,
  maxLength: number,
  lengths: Uint8Array,
): number {
  scratch.workspace ??= newWorkspace(SHARED_SYMBOLS);
  const workspace = symbolCount > SHARED_SYMBOLS ? newWorkspace(symbolCount) : scratch.workspace;
  const { symbols, weights, reaching } = workspace;
  let used = 0;
  let total = 0;
  let largest = 0;
  for (let symbol = 0; symbol < symbolCount; symbol++) {
    const count = counts[symbol];
    lengths[symbol] = 0;
    if (count === 0) continue;
    symbols[used] = symbol;
    weights[used++] = count;
    total += count;
    if (count > largest) largest = count;
  }
  if (used < 2) {
    if (used === 1) lengths[symbols[0]] = 1;
    return used;
  }

  sortByWeight(workspace, used, largest);
  // Huffman's method is several times quicker, and is the answer if its sums are exact and its tree is low enough.
  let longest = total < 2 ** 53 ? huffmanDepths(workspace, used, maxLength) : 0;
  if (longest === 0) {
    packageMerge(weights, used, maxLength, reaching);
    for (longest = maxLength; reaching[longest] === 0; ) longest--;
  }
  for (let length = longest, rank = 0; length > 0; length--) {
    for (const end = reaching[length]; rank < end; rank++) lengths[symbols[rank]] = length;
  }
  return longest;
}

/** A radix sort, lowest digit first. It is stable, so equal counts give the same code on every engine. */
function sortByWeight({ symbols, weights, buckets }: Workspace, used: number, largest: number): void {
  let from = 0;
  for (let scale = 1; largest * scale >= 1; scale /= RADIX) {
    const to = used - from;
    const digits = Math.min(RADIX - 1, largest * scale) | 0;
    for (let digit = 0; digit <= digits; digit++) buckets[digit] = 0;
    for (let at = from; at < from + used; at++) buckets[(weights[at] * scale) & (RADIX - 1)]++;
    for (let digit = 0, start = to; digit <= digits; digit++) {
      const size = buckets[digit];
      buckets[digit] = start;
      start += size;
    }
    for (let at = from; at < from + used; at++) {
      const place = buckets[(weights[at] * scale) & (RADIX - 1)]++;
      weights[place] = weights[at];
      symbols[place] = symbols[at];
    }
    from = to;
  }
  for (let at = 0; at < from; at++) {
    weights[at] = weights[from + at];
    symbols[at] = symbols[from + at];
  }
}

/** Huffman's method on two queues. Fills `reaching` and returns the tree's height, or 0 if that passes `maxLength`. */
function huffmanDepths(
  { weights, nodeWeights, parents, reaching }: Workspace,
  used: number,
  maxLength: number,
): number {
  const root = used - 2;
  weights[used] = Infinity;
  for (let made = 0, leaf = 0, node = 0; made <= root; made++) {
    nodeWeights[made] = Infinity;
    let sum = 0;
    for (let child = 0; child < 2; child++) {
      // A tie goes to the leaf, which gives the lowest of the optimal trees.
      if (weights[leaf] <= nodeWeights[node]) {
        sum += weights[leaf++];
      } else {
        sum += nodeWeights[node];
        parents[node++] = made;
      }
    }
    nodeWeights[made] = sum;
  }

  // The inner nodes of one depth lie side by side, from `top` down to `bottom`. Their other children are leaves.
  let deeperLeaves = used;
  for (let depth = 1, top = root, bottom = root; depth <= maxLength; depth++) {
    reaching[depth] = deeperLeaves;
    let next = bottom;
    while (next > 0 && parents[next - 1] >= bottom) next--;
    deeperLeaves -= 2 * (top - bottom + 1) - (bottom - next);
    if (deeperLeaves === 0) return depth;
    top = bottom - 1;
    bottom = next;
  }
  return 0;
}

/**
 * Packages of counts near 2^53 pass what a double holds exactly. So each weight is kept as `high * LIMB + low`, and
 * the halves are summed apart, where neither can reach 2^53. Rounding keeps the sign of a difference.
 */
const LIMB = 2 ** 26;

/** Enough for deflate's and zstd's codes. Larger problems get memory of their own. */
const SHARED_LEAVES = 288;
const SHARED_LEVELS = 15;

interface Lists {
  /** Three lists of (high, low) pairs: the leaves, and the packages of two levels in turn. */
  weights: Float64Array;
  /** For each level's merged list, which items are leaves. */
  isLeaf: Uint8Array;
}

const scratch = {} as { lists: Lists };

function newLists(leaves: number, levels: number): Lists {
  return { weights: new Float64Array(6 * leaves + 6), isLeaf: new Uint8Array(2 * leaves * levels) };
}

/**
 * Optimal lengths under a limit, by the method of Larmore and Hirschberg, "A fast algorithm for optimal
 * length-limited Huffman codes" (1990). `sorted` holds `leaves` counts in rising order, 2 to 2^maxLength of them.
 * Sets `reaching[length]` to the number of codewords that are at least that long, for lengths 1 to `maxLength`.
 */
export function packageMerge(sorted: Float64Array, leaves: number, maxLength: number, reaching: Int32Array): void {
  scratch.lists ??= newLists(SHARED_LEAVES, SHARED_LEVELS);
  const fits = leaves <= SHARED_LEAVES && maxLength <= SHARED_LEVELS;
  const { weights, isLeaf } = fits ? scratch.lists : newLists(leaves, maxLength);
  for (let leaf = 0; leaf < leaves; leaf++) {
    const high = Math.floor(sorted[leaf] / LIMB);
    weights[2 * leaf] = high;
    weights[2 * leaf + 1] = sorted[leaf] - high * LIMB;
  }

  const listSize = 2 * leaves + 2;
  weights[2 * leaves] = Infinity;
  let packages = 0;
  for (let level = maxLength; level > 0; level--) {
    const from = listSize << (level & 1);
    weights[from + 2 * packages] = Infinity;
    packages = (leaves + packages) >> 1;
    mergeAndPair(weights, from, 3 * listSize - from, packages, isLeaf, (level - 1) * 2 * leaves);
  }

  // The code is the cheapest 2n − 2 items of the top level. Each package taken takes two items of the level below.
  let taken = 2 * leaves - 2;
  for (let level = 1; level <= maxLength; level++) {
    const row = (level - 1) * 2 * leaves;
    let leavesTaken = 0;
    for (let item = row; item < row + taken; item++) leavesTaken += isLeaf[item];
    reaching[level] = leavesTaken;
    taken = 2 * (taken - leavesTaken);
  }
}

/** Merges the leaves with the packages at `from`, and pairs the items off into `count` new packages at `to`. */
function mergeAndPair(
  weights: Float64Array,
  from: number,
  to: number,
  count: number,
  isLeaf: Uint8Array,
  row: number,
): void {
  let leaf = 0;
  for (let pair = to; pair < to + 2 * count; pair += 2) {
    let high = 0;
    let low = 0;
    for (let half = 0; half < 2; half++) {
      const takeLeaf = (weights[leaf] - weights[from]) * LIMB + (weights[leaf + 1] - weights[from + 1]) <= 0;
      const item = takeLeaf ? leaf : from;
      high += weights[item];
      low += weights[item + 1];
      isLeaf[row++] = takeLeaf ? 1 : 0;
      if (takeLeaf) leaf += 2;
      else from += 2;
    }
    weights[pair] = high;
    weights[pair + 1] = low;
  }
}

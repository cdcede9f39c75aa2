// Gives every bit of the input to exactly one leaf.
import type { BitOrder } from "../../bitio/conventions.js";
import { UNREAD } from "../field-tree.js";
import { commonGroup, type Group, type Leaf, leafAt } from "./log.js";
import { SKIPPED } from "./stream-watcher.js";

const NO_OWNER = -1;

export interface Tiling {
  /** In the order in which they were read. */
  leaves: Leaf[];
  /** The bits that no read took, by their offsets. */
  unread: Leaf[];
}

/** Every offset at which a leaf starts or ends, in order. The input is cut into pieces there. */
function cutsOf(leaves: readonly Leaf[], inputBits: number): Float64Array {
  const cuts = new Float64Array(2 * leaves.length + 2);
  for (const [index, { start, end }] of leaves.entries()) {
    cuts[2 * index] = start;
    cuts[2 * index + 1] = end;
  }
  cuts[cuts.length - 1] = inputBits;
  return cuts.sort().filter((cut, index) => cut !== cuts[index - 1]);
}

function indexOfCut(cuts: Float64Array, offset: number): number {
  let [low, high] = [0, cuts.length - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (cuts[middle] < offset) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The leaf that gets each piece: a named one before an unnamed one, and of equals the later. */
function ownersOf(leaves: readonly Leaf[], cuts: Float64Array): Int32Array {
  const owners = new Int32Array(cuts.length - 1).fill(NO_OWNER);
  /** Leads from a piece to the first one without an owner from there on, so that no piece is visited twice. */
  const onward = new Int32Array(cuts.length).map((_, piece) => piece);
  const firstFree = (from: number): number => {
    let piece = from;
    for (; onward[piece] !== piece; piece = onward[piece]) onward[piece] = onward[onward[piece]];
    return piece;
  };
  for (const isNamed of [true, false]) {
    for (let index = leaves.length - 1; index >= 0; index--) {
      const leaf = leaves[index];
      if (leaf.isNamed !== isNamed) continue;
      for (let piece = firstFree(indexOfCut(cuts, leaf.start)); cuts[piece] < leaf.end; piece = firstFree(piece)) {
        owners[piece] = index;
        onward[piece] = piece + 1;
      }
    }
  }
  return owners;
}

/** The innermost group that holds both leaves. */
function groupAround(before: Leaf | undefined, after: Leaf | undefined): Group | undefined {
  return before && after && commonGroup(before.parent, after.parent);
}

export function tile(read: readonly Leaf[], inputBits: number, inputOrder: BitOrder): Tiling {
  for (const leaf of read) if (leaf.coder) leaf.end = Math.min(leaf.end, leaf.start + leaf.coder.bytesRead * 8);
  const cuts = cutsOf(read, inputBits);
  const owners = ownersOf(read, cuts);
  const whole = new Uint8Array(read.length);
  const remainders = new Map<Leaf, Leaf[]>();
  const unread: Leaf[] = [];
  let bitOrder = inputOrder;
  for (let piece = 0, next = 1; piece < owners.length; piece = next++) {
    while (owners[next] === owners[piece]) next++;
    const [start, end] = [cuts[piece], cuts[next]];
    const owner: Leaf | undefined = read[owners[piece]];
    if (owner?.start === start && owner.end === end) {
      whole[owners[piece]] = 1;
      bitOrder = owner.bitOrder;
      continue;
    }
    // The rest of a byte is numbered as its other bits are.
    const after: Leaf | undefined = read[owners[next]];
    if (start % 8 === 0) bitOrder = ((end % 8 === 0 ? owner : after) ?? { bitOrder: inputOrder }).bitOrder;
    const place = { start, end, bitOrder, stream: undefined };
    if (!owner || owner.name === SKIPPED) {
      // What a sub-reader leaves is still in the bits that its parent skipped.
      unread.push(leafAt(place, UNREAD, owner ? owner.parent : groupAround(read[owners[piece - 1]], after)));
    } else {
      const remainder = { ...leafAt(place, owner.name, owner.parent), meaning: "the part that was not read again" };
      if (!remainders.get(owner)?.push(remainder)) remainders.set(owner, [remainder]);
    }
  }
  const leaves = read.flatMap((leaf, index) =>
    whole[index] || leaf.start === leaf.end ? leaf : (remainders.get(leaf) ?? []),
  );
  return { leaves, unread };
}

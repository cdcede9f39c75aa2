import {
  bitsToHold,
  clearedTable,
  hashWord,
  matchLength,
  NO_POSITION,
  rebasePositions,
  rebaseRing,
} from "../matching.js";

/** The most matches kept for a position, which bounds the memory. The longest is always among them. */
export const MATCHES_PER_POSITION = 16;

export interface TreeOptions {
  windowSize: number;
  minMatch: number;
  hashBits: number;
  searchDepth: number;
}

/**
 * The positions of each hash in a binary search tree, sorted by the bytes that follow them, with the latest at the
 * root. The walk that inserts a position passes the nearest match of every length.
 */
export class BinaryTree {
  private readonly options: TreeOptions;
  private hashShift = 0;
  private nodeMask = 0;
  private roots: Int32Array = new Int32Array(0);
  /** A ring of pairs: each position's smaller and greater child. */
  private children: Int32Array = new Int32Array(0);

  constructor(options: TreeOptions) {
    this.options = options;
  }

  clear(inputLength: number): void {
    const bits = bitsToHold(4 * inputLength, 8, this.options.hashBits);
    this.hashShift = 32 - bits;
    this.roots = clearedTable(this.roots, 1 << bits);
    const nodes = 1 << bitsToHold(Math.min(inputLength, this.options.windowSize) + 1, 8, 28);
    this.nodeMask = nodes - 1;
    // A node is written before it is read, so the ring needs no clearing.
    if (this.children.length < 2 * nodes) this.children = new Int32Array(2 * nodes);
  }

  rebase(amount: number): void {
    rebasePositions(this.roots, 1 << (32 - this.hashShift), amount);
    rebaseRing(this.children, 2 * (this.nodeMask + 1), amount, 2 * amount);
  }

  /**
   * Inserts `position`, which has three bytes or more before `limit`, and compares no further than that. Writes its
   * matches to `matches` from `first` on, as pairs of length and distance with both rising, and returns their end.
   * The bytes up to `knownEnd` are known to match at `knownDistance`, which spares a long run being compared again.
   */
  insert(
    view: DataView,
    position: number,
    limit: number,
    knownDistance: number,
    knownEnd: number,
    matches: Int32Array,
    first: number,
  ): number {
    const { roots, children, nodeMask } = this;
    const { windowSize, minMatch, searchDepth } = this.options;
    const slot = hashWord(view.getUint16(position, true) | (view.getUint8(position + 2) << 16), this.hashShift);
    let candidate = roots[slot];
    roots[slot] = position;
    const oldest = Math.max(0, position - Math.min(windowSize, nodeMask));
    let smallerLink = 2 * (position & nodeMask);
    let greaterLink = smallerLink + 1;
    let smallerLength = 0;
    let greaterLength = 0;
    let best = minMatch - 1;
    let next = first;
    for (let tries = searchDepth; tries > 0 && candidate >= oldest; tries--) {
      const known = position - candidate === knownDistance ? Math.max(0, Math.min(knownEnd, limit) - position) : 0;
      // All that lies between two strings shares what they share.
      const shared = Math.max(known, Math.min(smallerLength, greaterLength));
      let length = shared + matchLength(view, candidate + shared, position + shared, limit);
      // A position inserted near the end of the input was sorted by fewer bytes, so the order is no proof.
      if (length > best && shared > known) length = matchLength(view, candidate, position, position + length);
      if (length > best) {
        best = length;
        if (next - first === 2 * MATCHES_PER_POSITION) next -= 2;
        matches[next++] = length;
        matches[next++] = position - candidate;
      }
      const node = 2 * (candidate & nodeMask);
      if (position + length === limit) {
        // Equal as far as is compared: the new position takes the old one's place.
        children[smallerLink] = children[node];
        children[greaterLink] = children[node + 1];
        return next;
      }
      if (view.getUint8(candidate + length) < view.getUint8(position + length)) {
        children[smallerLink] = candidate;
        smallerLink = node + 1;
        smallerLength = length;
        candidate = children[smallerLink];
      } else {
        children[greaterLink] = candidate;
        greaterLink = node;
        greaterLength = length;
        candidate = children[greaterLink];
      }
    }
    children[smallerLink] = children[greaterLink] = NO_POSITION;
    return next;
  }
}

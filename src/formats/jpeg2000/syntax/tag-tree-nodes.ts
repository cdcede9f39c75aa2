// The tag trees of ITU-T T.800 B.10.2, as the public trees and the packet headers share them. Nodes are made when
// they are first reached, so a tree takes memory and time for the bits that it codes, not for its declared size.
import type { BitReader } from "../../../bitio/readers/reader.js";
import type { BitWriter } from "../../../bitio/writers/writer.js";

/** The most leaves along a side. */
export const MAX_TREE_SIDE = 0x10000;

/** Above every value and threshold, and still a small integer to the engine. */
export const UNSET = 0x3fffffff;

export class TagNode {
  /** What a writer is to reveal: the least of the values below. */
  value = UNSET;
  /** The stream has said that the value is at least this, or exactly this if `known`. */
  bound = 0;
  known = false;
  children: (TagNode | undefined)[] | undefined = undefined;

  /** Leaves have level 0, and a node of level n stands over 2^n by 2^n of them. */
  constructor(
    readonly parent: TagNode | undefined,
    readonly level: number,
    readonly x: number,
    readonly y: number,
  ) {}

  /** The child at (`x`, `y`) of the level below. */
  child(x: number, y: number): TagNode {
    this.children ??= [undefined, undefined, undefined, undefined];
    const index = (y & 1) * 2 + (x & 1);
    this.children[index] ??= new TagNode(this, this.level - 1, x, y);
    return this.children[index];
  }

  /** Where this node's next bits start counting. */
  get floor(): number {
    return Math.max(this.bound, this.parent?.bound ?? 0);
  }
}

/** Codes a node's bits if any are due, and says whether its value is known. */
export type Reveal = (node: TagNode) => boolean;

export class TagTree {
  private readonly root: TagNode;

  constructor(
    readonly columns: number,
    readonly rows: number,
  ) {
    this.root = new TagNode(undefined, 32 - Math.clz32(Math.max(columns, rows) - 1), 0, 0);
  }

  get rootLevel(): number {
    return this.root.level;
  }

  /** Goes from the root to a node for as long as `reveal` succeeds. Returns the node if it did all the way. */
  descend(level: number, x: number, y: number, reveal: Reveal): TagNode | undefined {
    let node = this.root;
    while (reveal(node)) {
      if (node.level === level) return node;
      const shift = node.level - 1 - level;
      node = node.child(x >> shift, y >> shift);
    }
    return undefined;
  }

  /**
   * As `descend` to every leaf in raster order, with a call of `visit` for each one reached. But it never looks under
   * a node that stays unknown, so one bit dismisses a million leaves in one step.
   */
  scan(reveal: Reveal, visit: (leaf: TagNode) => void): void {
    // By level, the known nodes of the current row, whose lower children are still to come.
    const pending: TagNode[][] = [];
    const enter = (node: TagNode): void => {
      if (!reveal(node)) return;
      if (node.level === 0) {
        visit(node);
      } else {
        pending[node.level] ??= [];
        pending[node.level].push(node);
        enterChildren(node, node.y * 2);
      }
    };
    const enterChildren = (node: TagNode, y: number): void => {
      enter(node.child(node.x * 2, y));
      if ((node.x * 2 + 1) << (node.level - 1) < this.columns) enter(node.child(node.x * 2 + 1, y));
    };
    // The top row of leaves under the pending nodes is done. This does their other rows.
    const finishRow = (level: number): void => {
      const nodes = pending[level];
      if (!nodes?.length) return;
      pending[level] = [];
      finishRow(level - 1);
      const lowerRow = nodes[0].y * 2 + 1;
      if (lowerRow << (level - 1) >= this.rows) return;
      for (const node of nodes) enterChildren(node, lowerRow);
      finishRow(level - 1);
    };
    enter(this.root);
    finishRow(this.root.level);
  }
}

/** The nodes that one read or write has changed, as they were before, so that it can be taken back. */
export class Journal {
  readonly entries: { node: TagNode; value: number; bound: number }[] = [];

  /** Known nodes never change, so they are never saved. */
  save(node: TagNode): void {
    this.entries.push({ node, value: node.value, bound: node.bound });
  }

  rollBack(): void {
    for (const { node, value, bound } of this.entries.reverse()) Object.assign(node, { value, bound, known: false });
  }
}

/** Runs `action` whole or not at all. Returns `undefined` if the stream only flagged its overflow. */
export function transact<T>(stream: BitReader | BitWriter, action: (journal: Journal) => T): T | undefined {
  const start = stream.bitPosition;
  const journal = new Journal();
  let done = false;
  try {
    const result = action(journal);
    done = !stream.overflowed;
    return done ? result : undefined;
  } finally {
    if (!done) {
      journal.rollBack();
      stream.undo(start);
    }
  }
}

/** Lowers a node and those above it to `value`. Returns false if the stream has already ruled that value out. */
export function lowerTo(tree: TagTree, level: number, x: number, y: number, value: number, journal?: Journal): boolean {
  const lower: Reveal = (node) => {
    if (value < node.bound) return false;
    if (value < node.value) {
      journal?.save(node);
      node.value = value;
    }
    return true;
  };
  return tree.descend(level, x, y, lower) !== undefined;
}

/** Writes a 0 for each step that the bound rises, up to `threshold`, and a 1 if it meets the value first. */
export function writeNode(writer: BitWriter, node: TagNode, threshold: number, journal: Journal): boolean {
  const { floor } = node;
  if (node.known || floor >= threshold) return node.known;
  journal.save(node);
  node.known = node.value < threshold;
  node.bound = Math.min(node.value, threshold);
  for (let step = floor; step < node.bound; step++) writer.writeBit(0);
  if (node.known) writer.writeBit(1);
  return node.known;
}

/** The mirror of `writeNode`. */
export function readNode(reader: BitReader, node: TagNode, threshold: number, journal: Journal): boolean {
  let bound = node.floor;
  if (node.known || bound >= threshold) return node.known;
  journal.save(node);
  while (bound < threshold && reader.readBit() === 0) {
    if (reader.overflowed) return false;
    bound++;
  }
  node.bound = bound;
  node.known = bound < threshold;
  return node.known;
}

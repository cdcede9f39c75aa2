import { checkInteger } from "../../../bitio/arguments.js";
import { DecodeError } from "../../../bitio/errors.js";
import type { BitReader } from "../../../bitio/readers/reader.js";
import type { BitWriter } from "../../../bitio/writers/writer.js";
import { lowerTo, MAX_TREE_SIDE, readNode, TagTree, transact, writeNode } from "./tag-tree-nodes.js";

/** The largest that JPEG 2000 needs: the layer count, which stands for "never included". */
const MAX_VALUE = 0xffff;

function checkedTree(columns: number, rows: number): TagTree {
  return new TagTree(checkInteger("columns", columns, 1, MAX_TREE_SIDE), checkInteger("rows", rows, 1, MAX_TREE_SIDE));
}

/** Checks the arguments that name a leaf, and returns the threshold to code it with. */
function checkedThreshold(tree: TagTree, x: number, y: number, threshold: number | undefined): number {
  checkInteger("x", x, 0, tree.columns - 1);
  checkInteger("y", y, 0, tree.rows - 1);
  return threshold === undefined ? MAX_VALUE + 1 : checkInteger("threshold", threshold, 0, MAX_VALUE + 1);
}

/**
 * Writes a grid of small numbers as a tag tree (ITU-T T.800 B.10.2): a quadtree of minimums, in which neighbours share
 * their bits and a value can be revealed a little at a time. No bit is ever written twice.
 *
 * @example
 * const tree = new TagTreeWriter(2, 1, [3, 5]);
 * tree.write(writer, 0, 0); // 0001 1
 * tree.write(writer, 1, 0); // 001
 */
export class TagTreeWriter {
  private readonly tree: TagTree;

  /** `values` holds the grid row by row, each from 0 to 65,535. */
  constructor(columns: number, rows: number, values: ArrayLike<number>) {
    this.tree = checkedTree(columns, rows);
    checkInteger("values.length", values?.length, columns * rows, columns * rows);
    for (let index = 0; index < values.length; index++) {
      const value = checkInteger(`values[${index}]`, values[index], 0, MAX_VALUE);
      lowerTo(this.tree, 0, index % columns, Math.floor(index / columns), value);
    }
  }

  /** Writes the value at (`x`, `y`). If that is `threshold` or more, it writes no more than this fact. */
  write(writer: BitWriter, x: number, y: number, threshold?: number): void {
    const limit = checkedThreshold(this.tree, x, y, threshold);
    transact(writer, (journal) => this.tree.descend(0, x, y, (node) => writeNode(writer, node, limit, journal)));
  }
}

/**
 * Reads what a `TagTreeWriter` wrote, given the same calls in the same order.
 *
 * @example
 * const tree = new TagTreeReader(2, 1);
 * tree.read(reader, 0, 0); // 3
 * tree.read(reader, 1, 0, 4); // undefined: it is 4 or more
 */
export class TagTreeReader {
  private readonly tree: TagTree;

  constructor(columns: number, rows: number) {
    this.tree = checkedTree(columns, rows);
  }

  /** The value at (`x`, `y`), or `undefined` if it is `threshold` or more. */
  read(reader: BitReader, x: number, y: number, threshold?: number): number | undefined {
    const limit = checkedThreshold(this.tree, x, y, threshold);
    const start = reader.bitOffset;
    return transact(reader, (journal) => {
      const leaf = this.tree.descend(0, x, y, (node) => readNode(reader, node, limit, journal));
      if (!leaf && threshold === undefined && !reader.overflowed) {
        throw new DecodeError("value-out-of-range", `a tag tree's value must be at most ${MAX_VALUE}, got more`, start);
      }
      return leaf && leaf.bound < limit ? leaf.bound : undefined;
    });
  }
}

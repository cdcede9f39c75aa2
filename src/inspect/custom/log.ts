// What a decoder has read, in the order in which it did so. It may go back, jump about and read bits twice, so the tree
// is built only at the end. Until then a leaf points to its group, and a group lives only while a leaf does.
import type { BitOrder } from "../../bitio/conventions.js";
import type { Role } from "../../bitio/watcher.js";
import type { Key } from "../../codes/paths.js";
import { NOT_LISTED } from "../field-tree.js";

/** The name of a read that nobody has named. */
export const UNNAMED = "unnamed";

/** Past the field limit, this many of the latest leaves are kept, as a fault may come next. */
const LATEST_LEAVES = 2048;

/** What leaves and groups have. */
export interface Entry {
  name: Key;
  parent: Group | undefined;
  value: number | string | undefined;
  meaning: string | undefined;
}

export interface Group extends Entry {
  role: Role;
  depth: number;
  /** Where its leaves start in the log, while it is open. */
  firstLeaf: number;
  /** Whether anything in it has a name of the user's. */
  holdsNames: boolean;
}

export interface Leaf extends Entry {
  start: number;
  end: number;
  /** Which bit of a byte its offsets count from. */
  bitOrder: BitOrder;
  /** Whether the name is the user's. Such a leaf keeps its bits when an unnamed read takes them again. */
  isNamed: boolean;
  /** What read it. */
  stream: object | undefined;
  /** For an arithmetic or ANS stream, whose end is known only when its last symbol has been decoded. */
  coder: { readonly bytesRead: number } | undefined;
}

/** Where a leaf lies. */
export type Place = Pick<Leaf, "start" | "end" | "bitOrder" | "stream">;

export function leafAt({ start, end, bitOrder, stream }: Place, name: Key, parent: Group | undefined): Leaf {
  return {
    name,
    parent,
    value: undefined,
    meaning: undefined,
    start,
    end,
    bitOrder,
    isNamed: false,
    stream,
    coder: undefined,
  };
}

export function commonGroup(first: Group | undefined, second: Group | undefined): Group | undefined {
  let [left, right] = [first, second];
  while (left && right && left !== right) {
    if (left.depth > right.depth) left = left.parent;
    else right = right.parent;
  }
  return left && right;
}

/** The unbroken runs of bits that `leaves` cover, each as a leaf in the group that holds all of its parts. */
export function runsOf(leaves: readonly Leaf[]): Leaf[] {
  const runs: Leaf[] = [];
  for (const leaf of leaves.filter(({ start, end }) => end > start).sort((a, b) => a.start - b.start)) {
    const last = runs.at(-1);
    if (last && leaf.start <= last.end) {
      last.end = Math.max(last.end, leaf.end);
      last.parent = commonGroup(last.parent, leaf.parent);
    } else {
      runs.push(leafAt(leaf, NOT_LISTED, leaf.parent));
    }
  }
  return runs;
}

export class Log {
  readonly leaves: Leaf[] = [];
  /** The innermost open group. */
  group: Group | undefined;
  /** The length at which the leaves past the limit are next folded. */
  private foldLength: number;

  constructor(private readonly maxLeaves: number) {
    this.foldLength = maxLeaves + 2 * LATEST_LEAVES;
  }

  add(place: Place, name: Key): Leaf {
    if (this.leaves.length >= this.foldLength) this.fold(LATEST_LEAVES);
    const leaf = leafAt(place, name, this.group);
    this.leaves.push(leaf);
    return leaf;
  }

  open(name: Key, role: Role): Group {
    const { group: parent, leaves } = this;
    const depth = (parent?.depth ?? 0) + 1;
    this.group = {
      name,
      parent,
      value: undefined,
      meaning: undefined,
      role,
      depth,
      firstLeaf: leaves.length,
      holdsNames: false,
    };
    return this.group;
  }

  /** Forgets what was last read from `start` to `end`, as `stream` has gone back over it. */
  takeBack({ start, end, stream }: Place): void {
    const { leaves } = this;
    const isInside = (leaf: Leaf): boolean => leaf.start >= start && leaf.end <= end && leaf.end > start;
    let first = leaves.length;
    for (let index = first - 1; index >= 0; index--) {
      const leaf = leaves[index];
      if (isInside(leaf)) {
        first = index;
      } else if (leaf.start < end && leaf.end > start && leaf.stream === stream) {
        // It was read only in part.
        if (leaf.start < start) leaf.end = start;
        else leaf.start = end;
        leaf.value = undefined;
        break;
      } else if (leaf.stream === stream) {
        break;
      }
    }
    this.rewrite(first, leaves.length, (part) => part.filter((leaf) => !isInside(leaf)));
  }

  /** Folds the leaves past the limit into as few as cover their bits, but for the `kept` latest. */
  fold(kept: number): void {
    const end = this.leaves.length - kept;
    if (end > this.maxLeaves) this.rewrite(this.maxLeaves, end, runsOf);
    // Scattered reads do not fold, and must not be tried again at once.
    this.foldLength = this.maxLeaves + 2 * Math.max(LATEST_LEAVES, this.leaves.length - this.maxLeaves);
  }

  /** Replaces the leaves from `from` to `to`. It does so in parts, so that each open group keeps its own. */
  private rewrite(from: number, to: number, change: (leaves: Leaf[]) => Leaf[]): void {
    const moved: Group[] = [];
    for (let group = this.group; group && group.firstLeaf > from; group = group.parent) moved.push(group);
    const old = this.leaves.splice(from);
    let done = from;
    const copyUpTo = (end: number): void => {
      const changed = change(old.slice(done - from, Math.min(end, to) - from));
      for (const leaf of changed.concat(old.slice(Math.max(done, to) - from, end - from))) this.leaves.push(leaf);
      done = end;
    };
    for (const group of moved.reverse()) {
      copyUpTo(group.firstLeaf);
      group.firstLeaf = this.leaves.length;
    }
    copyUpTo(from + old.length);
  }
}

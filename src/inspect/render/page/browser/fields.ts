import type { FieldColumns } from "../data.js";
import { lastAtMost } from "./search.js";

/** Stands for no field. */
export const NONE = -1;

export interface FieldInfo {
  depth: number;
  start: number;
  end: number;
  name: string;
  value: string;
  meaning: string;
  /** The class that colours it. */
  tint: string;
}

/** The tree. A field is its index in the columns, so its descendants are the indexes just after it. */
export class Fields {
  readonly count: number;
  readonly parent: Int32Array;
  /** The first field after a field's descendants. */
  readonly after: Int32Array;
  /** The leaves that have bits, in the order of the file. */
  private readonly leaves: number[] = [];
  private readonly otherOrder: Set<number>;

  constructor(private readonly columns: FieldColumns) {
    const { depth, bitOffset, bitLength } = columns;
    this.count = depth.length;
    this.otherOrder = new Set(columns.otherOrder);
    this.parent = new Int32Array(this.count);
    this.after = new Int32Array(this.count).fill(this.count);
    const path: number[] = [];
    for (let field = 0; field < this.count; field++) {
      for (const closed of path.splice(depth[field])) this.after[closed] = field;
      this.parent[field] = path.at(-1) ?? NONE;
      path.push(field);
    }
    for (let field = 0; field < this.count; field++) {
      if (!this.isGroup(field) && bitLength[field] > 0) this.leaves.push(field);
    }
    this.leaves.sort((left, right) => bitOffset[left] - bitOffset[right]);
  }

  isGroup(field: number): boolean {
    return this.after[field] > field + 1;
  }

  get(field: number): FieldInfo {
    const { strings, depth, bitOffset, bitLength, name, value, meaning, tint } = this.columns;
    return {
      depth: depth[field],
      start: bitOffset[field],
      end: bitOffset[field] + bitLength[field],
      name: strings[name[field]],
      value: strings[value[field]],
      meaning: strings[meaning[field]],
      tint: strings[tint[field]],
    };
  }

  /** The groups around a field, outermost first. */
  ancestors(field: number): number[] {
    const parent = this.parent[field];
    return parent === NONE ? [] : [...this.ancestors(parent), parent];
  }

  /** The leaf that holds a bit, or else the last one before it. */
  leafNear(bit: number): number {
    const { bitOffset } = this.columns;
    return this.leaves[lastAtMost(this.leaves.length, (index) => bitOffset[this.leaves[index]], bit)] ?? NONE;
  }

  /** Whether offsets in the byte that holds `bit` count from its low end, on a page whose own do if `isLowFirst`. */
  isLowFirstAt(bit: number, isLowFirst: boolean): boolean {
    return isLowFirst !== (this.otherOrder.size > 0 && this.otherOrder.has(this.leafAt(bit - (bit % 8))));
  }

  leafAt(bit: number): number {
    const leaf = this.leafNear(bit);
    return leaf !== NONE && bit < this.get(leaf).end ? leaf : NONE;
  }
}

/** What the user has picked, in any of the views. */
export interface Pick {
  field: number;
  /** The bit that was pointed at, or the field's first. */
  bit: number;
  /** The view that it was picked in, if any. */
  source?: object;
}

export type OnPick = (pick: Pick) => void;

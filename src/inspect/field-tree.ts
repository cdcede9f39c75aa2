import type { Field, Problem } from "./report.js";
import type { Category, Recorder, Walker } from "./walker.js";
import { counted, grouped } from "./words.js";

/** The name of a leaf that stands for fields past the cap. */
export const NOT_LISTED = "not listed";
/** The name of a leaf for bits that no field took. */
export const UNREAD = "unread";
/** The meaning of a field that a fault left open. */
export const UNFINISHED = "unfinished";

export function fieldLimitWarning(maxFields: number, bitOffset: number): Problem {
  const message =
    `the listing is limited to ${grouped(maxFields)} fields, so from here on some are folded into "${NOT_LISTED}" ` +
    "leaves or into their block's data; all of the input was still checked, and maxFields raises the limit";
  return { severity: "warning", code: "field-limit", message, bitOffset };
}

/** Symbols may use this share of the cap. The rest is kept for the headers of the blocks after them. */
const SYMBOL_SHARE = 0.8;
/** Past the cap, fields this close to the fault are still listed, up to `FIELDS_NEAR_FAULT` of them. */
const BITS_NEAR_FAULT = 1024;
const FIELDS_NEAR_FAULT = 4096;
/** A block that starts this close before the fault may hold it. It is the size of zstd's largest block. */
const BLOCK_BITS = 2 ** 20;

export interface TreeOptions {
  symbols: boolean;
  maxFields: number;
  /** Symbols are walked, if not listed, until this much output is accounted for. */
  costedLength?: number;
  /** Where the decoder found a fault, if it did. */
  faultOffset?: number;
  /** Hears each `produced`. */
  onOutput?(byteCount: number, bitCount: number, bitOffset: number): void;
}

class Group {
  readonly children: Field[] = [];
  /** Set once the group is closed and listed. */
  field: Field | undefined;
  /** The extent of the fields that were dropped since the last child. */
  droppedStart = Infinity;
  droppedEnd = -Infinity;

  constructor(
    readonly name: string,
    readonly category: Category,
    readonly outputStart: number,
    readonly parent?: Group,
  ) {}

  drop(start: number, end: number): void {
    this.droppedStart = Math.min(this.droppedStart, start);
    this.droppedEnd = Math.max(this.droppedEnd, end);
  }

  /** Turns what was dropped into a leaf, so that the leaves still cover every bit. */
  settle(): void {
    const bitLength = this.droppedEnd - this.droppedStart;
    if (bitLength > 0) {
      this.children.push({
        name: NOT_LISTED,
        bitOffset: this.droppedStart,
        bitLength,
        meaning: "past the field limit",
      });
    }
    this.droppedStart = Infinity;
    this.droppedEnd = -Infinity;
  }
}

/** Makes a group span its children. One with none keeps the offset that it has. */
export function span(field: Field): void {
  if (!field.children?.length) return;
  let start = Infinity;
  let end = 0;
  for (const { bitOffset, bitLength } of field.children) {
    start = Math.min(start, bitOffset);
    end = Math.max(end, bitOffset + bitLength);
  }
  field.bitOffset = start;
  field.bitLength = end - start;
}

/** Builds the tree of fields in bounded memory, and counts all bits by category, listed or not. */
export class FieldTree implements Recorder {
  readonly bitsByCategory: Map<Category, number> = new Map();
  /** The offset from which fields were left out, if any were. */
  cutOffset: number | undefined;
  /** The sum of all that was `produced`. */
  outputLength = 0;
  private readonly categories: Map<string, Category>;
  private readonly root = new Group("", "headers", 0);
  private readonly bookmarked: Group[] = [];
  private group = this.root;
  private count = 0;
  private limit: number;
  private spareNearFault = FIELDS_NEAR_FAULT;
  private lastEnd = 0;
  private furthestEnd = 0;

  constructor(
    private readonly walker: Walker,
    private readonly options: TreeOptions,
  ) {
    this.categories = new Map(Object.entries(walker.categories));
    this.limit = options.maxFields;
  }

  field(name: string, bitOffset: number, bitLength: number, value?: number | string, meaning?: string): void {
    this.tally(this.categories.get(name) ?? this.group.category, bitLength);
    this.addLeaf(name, bitOffset, bitLength, value, meaning);
  }

  mixedSymbols(name: string, bitOffset: number, bitLength: number, literalBits: number, meaning?: string): void {
    this.tally("literals", literalBits);
    this.tally("matches", bitLength - literalBits);
    this.addLeaf(name, bitOffset, bitLength, undefined, meaning);
  }

  open(name: string): void {
    this.group = new Group(name, this.categories.get(name) ?? this.group.category, this.outputLength, this.group);
  }

  close(value?: number | string, meaning?: string): void {
    this.closeGroup(value, meaning);
  }

  closeBlock(value?: number | string, meaning?: string): void {
    const outputLength = this.outputLength - this.group.outputStart;
    const block = this.closeGroup(value, meaning);
    this.limit = this.options.maxFields;
    if (!block) return;
    const sizes = `${counted(block.bitLength, "bit")} in, ${counted(outputLength, "byte")} out`;
    block.meaning = block.meaning ? `${block.meaning}; ${sizes}` : sizes;
    block.outputLength = outputLength;
  }

  warn(): void {}

  wantsSymbols(): boolean {
    const { symbols, maxFields, costedLength = 0, faultOffset = Infinity } = this.options;
    if (!symbols) return false;
    const symbolLimit = maxFields * SYMBOL_SHARE;
    const mayHoldFault = Math.abs(faultOffset - this.lastEnd) <= BLOCK_BITS;
    if (this.count < symbolLimit || mayHoldFault || this.outputLength < costedLength) {
      this.limit = symbolLimit;
      return true;
    }
    this.cutOffset ??= this.lastEnd;
    return false;
  }

  produced(byteCount: number, bitCount: number, bitOffset: number): void {
    this.outputLength += byteCount;
    this.options.onOutput?.(byteCount, bitCount, bitOffset);
  }

  bookmark(bitOffset: number, bitLength: number): (report: () => void) => void {
    let marked = this.group;
    if (this.count < this.limit) {
      this.bookmarked.push(marked);
    } else {
      // The group may be gone by the time of the report, so its bits are dropped now and later only counted.
      this.cutOffset ??= bitOffset;
      marked.drop(bitOffset, bitOffset + bitLength);
      marked = new Group(marked.name, marked.category, marked.outputStart);
    }
    return (report) => {
      const current = this.group;
      this.group = marked;
      try {
        report();
      } finally {
        this.closeDownTo(marked);
        this.group = current;
      }
    };
  }

  /** After a fault: lists what lies between the furthest field and the end of the input. */
  addUnread(inputBits: number): void {
    this.closeDownTo(this.root);
    const rest = inputBits - this.furthestEnd;
    if (rest > 0) this.addLeaf(UNREAD, this.furthestEnd, rest, undefined, "the rest of the input");
  }

  /** Closes the groups that a fault left open, and returns the top fields. */
  finish(): Field[] {
    this.closeDownTo(this.root);
    const grown = new Set<Group>();
    for (const marked of this.bookmarked) {
      marked.settle();
      for (let group: Group | undefined = marked; group; group = group.parent) {
        // Adding it anew keeps every group after its children.
        grown.delete(group);
        grown.add(group);
      }
    }
    for (const { field, children } of grown) {
      if (!field) continue;
      field.children = children;
      span(field);
    }
    this.root.settle();
    return this.root.children;
  }

  private closeDownTo(group: Group): void {
    while (this.group !== group) this.closeGroup(undefined, UNFINISHED);
  }

  private tally(category: Category, bitLength: number): void {
    this.bitsByCategory.set(category, (this.bitsByCategory.get(category) ?? 0) + bitLength);
  }

  private addLeaf(name: string, bitOffset: number, bitLength: number, value?: number | string, meaning?: string): void {
    this.lastEnd = bitOffset + bitLength;
    this.furthestEnd = Math.max(this.furthestEnd, this.lastEnd);
    if (this.count < this.limit || this.takesNearFault(bitOffset, this.lastEnd)) {
      this.add(name, bitOffset, bitLength, value, meaning);
    } else {
      this.cutOffset ??= bitOffset;
      this.group.drop(bitOffset, this.lastEnd);
    }
  }

  private takesNearFault(start: number, end: number): boolean {
    const { faultOffset = Infinity } = this.options;
    return faultOffset >= start - BITS_NEAR_FAULT && faultOffset <= end + BITS_NEAR_FAULT && this.spareNearFault-- > 0;
  }

  private add(name: string, bitOffset: number, bitLength: number, value?: number | string, given?: string): Field {
    const meaning = given ?? this.walker.explain(name, value, this.group.name);
    // Most fields have both, and an object that is made whole is smaller than one that grows.
    const isWhole = value !== undefined && meaning;
    const field: Field = isWhole ? { name, bitOffset, bitLength, value, meaning } : { name, bitOffset, bitLength };
    if (value !== undefined) field.value = value;
    if (meaning) field.meaning = meaning;
    this.group.settle();
    this.group.children.push(field);
    this.count++;
    return field;
  }

  /** Returns the group's field, unless all of it was dropped. */
  private closeGroup(value: number | string | undefined, meaning: string | undefined): Field | undefined {
    const group = this.group;
    if (!group.parent) throw new Error("a walker closed a group that it never opened");
    this.group = group.parent;
    if (group.children.length === 0 && this.count >= this.limit) {
      this.group.drop(group.droppedStart, group.droppedEnd);
      return undefined;
    }
    group.settle();
    const field = this.add(group.name, this.lastEnd, 0, value, meaning);
    // A copy has no spare capacity.
    field.children = group.children.slice();
    span(field);
    group.field = field;
    return field;
  }
}

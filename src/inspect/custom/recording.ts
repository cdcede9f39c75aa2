import type { BitOrder } from "../../bitio/conventions.js";
import type { BitReader } from "../../bitio/readers/reader.js";
import type { Role, StreamListener } from "../../bitio/watcher.js";
import type { Key } from "../../codes/paths.js";
import { UNFINISHED } from "../field-tree.js";
import { type Group, type Leaf, Log, type Place, runsOf, UNNAMED } from "./log.js";
import type { Extent } from "./placement.js";
import { bitOrderOf, StreamWatcher } from "./stream-watcher.js";
import { fieldValue, isComposite } from "./values.js";
import { unwatch, watch, watchOnceAppended } from "./watched-reader.js";

/** Groups that are nested deeper are not listed as such, so that the tree can be walked by recursion. */
const MAX_DEPTH = 500;

/** Some bytes, and where they lie in the input. */
interface Origin {
  byteOffset: number;
  length: number;
  start: number;
  bitOrder: BitOrder;
  /** Bytes from `readBytes` may have been changed since. Their start tells, well enough, if they were used for others. */
  head: Uint8Array;
}

/** One run of a decoder over an input: it follows the streams that are opened, and groups their reads by name. */
export class Recording implements StreamListener {
  readonly log: Log;
  isOver = false;
  /** The stream last used, in which the offset of an error counts. */
  current: Extent;
  /** The groups that the error now on its way has left, outermost first. */
  failedPath: Key[] = [];
  private readonly copies = new WeakMap<ArrayBufferLike, Origin>();
  private lastReader: BitReader | undefined;

  constructor(
    private readonly input: Uint8Array,
    private readonly bitOrder: BitOrder,
    maxFields: number,
  ) {
    this.log = new Log(maxFields);
    this.current = { start: 0, end: input.length * 8 };
  }

  opened(reader: BitReader, bytes: Uint8Array): void {
    const extent = this.locate(bytes, bitOrderOf(reader));
    if (extent) {
      watch(reader, new StreamWatcher(this, extent));
      this.turnTo(extent, undefined);
    } else {
      unwatch(reader);
      if (bytes.length === 0) watchOnceAppended(reader);
    }
  }

  openedCoded(kind: string, bytes: Uint8Array, coder?: { readonly bytesRead: number }): void {
    const extent = this.locate(bytes);
    if (!extent) return;
    this.turnTo(extent, undefined);
    // Bytes that were read have their leaf already.
    if (bytes.buffer !== this.input.buffer) return;
    const leaf = this.log.add({ ...extent, bitOrder: this.bitOrder, stream: undefined }, kind);
    leaf.meaning = "its bits belong to no one symbol";
    leaf.coder = coder;
  }

  movedError(bitOffset: number): void {
    const { start, end } = this.current;
    // Otherwise the error came from bytes that no stream here was opened on, and counts in the stream around them.
    if (start === bitOffset || (start > bitOffset && !this.lastReader))
      this.current = { start: start - bitOffset, end };
  }

  /** The decoder goes on, in `extent`. What it took back from the reader that it now leaves is thereby final. */
  turnTo(extent: Extent, reader: BitReader | undefined): void {
    if (reader !== this.lastReader) this.settle();
    this.lastReader = reader;
    this.current = extent;
    if (this.failedPath.length > 0) this.failedPath = [];
  }

  /** Takes note of what the reader last used has taken back. */
  settle(): void {
    const { lastReader } = this;
    if (lastReader?.watcher instanceof StreamWatcher) lastReader.watcher.settle(lastReader);
  }

  /** `bytes` were read at `place`, so a stream that is opened on them lies there. */
  noteCopy(bytes: Uint8Array, { start, bitOrder }: Place): void {
    const { buffer, byteOffset, length } = bytes;
    this.copies.set(buffer, { byteOffset, length, start, bitOrder, head: bytes.slice(0, 16) });
  }

  /** Gives `read()`, and lists what that reads under `name`. It starts at `place`. */
  inGroup<T>(name: Key, role: Role, place: Place, read: () => T): T {
    const { log } = this;
    if (log.group && log.group.depth >= MAX_DEPTH) return read();
    const group = log.open(name, role);
    let value: T;
    try {
      value = read();
    } catch (error) {
      log.group = group.parent;
      if (role !== "value") this.failedPath.unshift(name);
      this.close(group, place, undefined, UNFINISHED);
      throw error;
    }
    log.group = group.parent;
    this.close(group, place, value, undefined);
    return value;
  }

  /** A group with no names in it becomes one leaf, if it gave one value from one run of bits. */
  private close(group: Group, place: Place, value: unknown, meaning: string | undefined): void {
    const { name, role, parent } = group;
    if (parent && (role === "code" || role === "stretch" || group.holdsNames)) parent.holdsNames = true;
    const count = this.log.leaves.length - group.firstLeaf;
    const isOneValue = !group.holdsNames && (role !== "stretch" || count <= 1 || !isComposite(value));
    const inside = isOneValue ? this.log.leaves.slice(group.firstLeaf) : [];
    const runs = runsOf(inside);
    if (count > 0 && (!isOneValue || runs.length > 1)) {
      group.value = isComposite(value) ? undefined : fieldValue(value);
      group.meaning = meaning;
      return;
    }
    this.log.leaves.length = group.firstLeaf;
    if (role === "value" && runs.length === 0) return;
    const leaf = this.log.add(runs[0] ?? place, role === "value" ? UNNAMED : name);
    leaf.isNamed = role !== "value";
    leaf.value = fieldValue(value);
    leaf.meaning = role !== "value" && meaning ? meaning : describe(group, inside);
    if (count === 1) leaf.coder = inside[0].coder;
  }

  /** Where `bytes` lie in the input, if they do, for a reader in the order `readIn`. */
  locate(bytes: Uint8Array, readIn?: BitOrder): Extent | undefined {
    const { buffer, byteOffset, length } = this.input;
    const origin =
      bytes.buffer === buffer ? { byteOffset, length, start: 0, bitOrder: readIn } : this.unchangedCopy(bytes.buffer);
    const first = bytes.byteOffset - (origin?.byteOffset ?? 0);
    if (!origin || first < 0 || first + bytes.length > origin.length) return undefined;
    // Bytes that straddle those of the input lie in one piece only in the order that they were read in.
    if (origin.start % 8 !== 0 && readIn && readIn !== origin.bitOrder) return undefined;
    return { start: origin.start + first * 8, end: origin.start + (first + bytes.length) * 8 };
  }

  private unchangedCopy(buffer: ArrayBufferLike): Origin | undefined {
    const origin = this.copies.get(buffer);
    const now = origin && new Uint8Array(buffer).subarray(origin.byteOffset);
    return origin?.head.every((byte, index) => byte === now?.[index]) ? origin : undefined;
  }
}

/** The kind of an unnamed codeword; or `length = 3`, for the lengths and flags that share a leaf with their value. */
function describe({ role, name }: Group, leaves: readonly Leaf[]): string | undefined {
  if (role === "value" && name) return `${name} codeword`;
  const parts = leaves.filter(({ isNamed, value }) => isNamed && value !== undefined);
  return parts.map(({ name, value }) => `${name} = ${value}`).join(", ") || undefined;
}

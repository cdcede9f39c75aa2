import type { BitOrder } from "../../bitio/conventions.js";
import { BackwardReader } from "../../bitio/readers/backward-reader.js";
import { LsbReader } from "../../bitio/readers/lsb-reader.js";
import type { BitReader } from "../../bitio/readers/reader.js";
import type { Role } from "../../bitio/watcher.js";
import type { Key } from "../../codes/paths.js";
import { counted } from "../words.js";
import { type Place, UNNAMED } from "./log.js";
import { type Extent, Placement } from "./placement.js";
import type { Recording } from "./recording.js";
import { fieldValue } from "./values.js";
import { type Method, type MethodWatcher, unwatch } from "./watched-reader.js";

/** The name of bits that were passed over. */
export const SKIPPED = "skipped";

/** Which bit of a byte has offset 0. A backward stream gives its fields high bit first, but is stored as LSB. */
export function bitOrderOf(reader: BitReader): BitOrder {
  // A reader that is still in its constructor has no `order`.
  return reader instanceof LsbReader || reader instanceof BackwardReader ? "lsb" : "msb";
}

/** Where a reader stood when it was last looked at. */
interface Cursor {
  bitPosition: number;
  bitOffset: number;
  /** A table-driven code peeks at a codeword and then skips it, which is a read. */
  hasPeeked: boolean;
}

/** Turns the moves of a reader and of its sub-readers into leaves. Their bytes start at `extent` in the input. */
export class StreamWatcher implements MethodWatcher {
  private readonly cursors = new WeakMap<BitReader, Cursor>();
  /** A method calls others, which are not reads of their own. */
  private isInCall = false;
  private readonly placement: Placement;

  constructor(
    private readonly recording: Recording,
    extent: Extent,
  ) {
    this.placement = new Placement(extent);
  }

  appended(reader: BitReader, chunk: Uint8Array): void {
    this.placement.append(chunk.length * 8, this.recording.locate(chunk, bitOrderOf(reader)));
  }

  list<R extends BitReader, A, T>(
    reader: R,
    name: Key,
    role: Role,
    read: (reader: R, argument: A) => T,
    argument?: A,
  ): T {
    if (this.recording.isOver) unwatch(reader);
    if (this.recording.isOver || this.isInCall) return read(reader, argument as A);
    const { bitOffset } = this.catchUp(reader);
    return this.recording.inGroup(name, role, this.placesOf(reader, bitOffset, bitOffset)[0], () => {
      const value = read(reader, argument as A);
      if (reader.watcher === this) this.catchUp(reader);
      return value;
    });
  }

  call<T>(reader: BitReader, method: Method, run: () => T): T {
    if (this.recording.isOver) unwatch(reader);
    if (this.recording.isOver || this.isInCall) return run();
    const cursor = this.catchUp(reader);
    const from = cursor.bitPosition;
    let result: T;
    this.isInCall = true;
    try {
      result = run();
    } finally {
      this.isInCall = false;
    }
    const places = this.move(reader, cursor).filter(({ start, end }) => end > start);
    if (method !== "seek" && method !== "reset" && places.length > 0) {
      this.report(reader, method === "skip" && cursor.hasPeeked ? "advance" : method, places, result, from);
    }
    cursor.hasPeeked = method === "peekBits";
    return result;
  }

  /**
   * A code takes back a read by setting the position, also while its error is on the way out. That counts only once the
   * decoder goes on, as otherwise the bits before a fault would be lost.
   */
  settle(reader: BitReader): Cursor {
    const cursor = this.cursorOf(reader);
    const distance = reader.bitPosition - cursor.bitPosition;
    if (distance < 0) for (const place of this.move(reader, cursor).reverse()) this.recording.log.takeBack(place);
    if (distance > 0) for (const place of this.move(reader, cursor)) this.recording.log.add(place, UNNAMED);
    return cursor;
  }

  private catchUp(reader: BitReader): Cursor {
    this.recording.turnTo(this.placement.extentAround(reader.bitOffset), reader);
    return this.settle(reader);
  }

  private cursorOf(reader: BitReader): Cursor {
    let cursor = this.cursors.get(reader);
    if (cursor) return cursor;
    cursor = { bitPosition: reader.bitPosition, bitOffset: reader.bitOffset, hasPeeked: false };
    this.cursors.set(reader, cursor);
    if (reader instanceof BackwardReader && cursor.bitPosition === 0) {
      const [place] = this.placesOf(reader, cursor.bitOffset, Infinity);
      this.recording.log.add(place, "closing bit").meaning = "a 1, and zeros up to the end of its byte";
    }
    return cursor;
  }

  /** Brings `cursor` to where `reader` stands, and gives the bits in between. */
  private move(reader: BitReader, cursor: Cursor): Place[] {
    const from = cursor.bitOffset;
    cursor.bitPosition = reader.bitPosition;
    cursor.bitOffset = reader.bitOffset;
    return this.placesOf(reader, Math.min(from, cursor.bitOffset), Math.max(from, cursor.bitOffset));
  }

  private placesOf(reader: BitReader, first: number, last: number): Place[] {
    const bitOrder = bitOrderOf(reader);
    return this.placement.extentsOf(first, last).map(({ start, end }) => ({ start, end, bitOrder, stream: reader }));
  }

  private report(reader: BitReader, method: Method, [place, ...rest]: Place[], result: unknown, from: number): void {
    const name = method === "skip" ? SKIPPED : method === "align" ? "padding" : UNNAMED;
    const leaf = this.recording.log.add(place, name);
    for (const part of rest) this.recording.log.add(part, name).meaning = "continued from the chunk before";
    if (method.startsWith("read")) leaf.value = fieldValue(result);
    if (method === "readMarker") leaf.meaning = "a marker";
    if (method === "readArray") leaf.meaning = counted((result as Uint8Array).length, "field");
    if (method !== "readBytes") return;
    const bytes = result as Uint8Array;
    leaf.meaning = counted(bytes.length, "byte");
    const isPlainCopy = place.end - place.start === reader.bitPosition - from && !(reader instanceof BackwardReader);
    if (isPlainCopy) this.recording.noteCopy(bytes, place);
  }
}

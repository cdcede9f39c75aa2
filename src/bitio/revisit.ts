import { type ByteSource, checkChoice, checkInteger, mustBe, toBytes } from "./arguments.js";
import type { BitOrder } from "./conventions.js";
import { checkField, powerOfTwo } from "./widths.js";
import { StuffedWriter } from "./writers/stuffed-writer.js";
import { FieldWriter } from "./writers/writer.js";

/** A remembered position of a writer. */
export interface Mark {
  /** Where the writer stood, for `patchBits` and `truncate`. */
  readonly bitPosition: number;
  /** How many bits have been written since. */
  bitsSince(): number;
  /** Throws a `RangeError` unless from `min` to `max` bits have been written since; exactly `min` without `max`. */
  expectBits(min: number, max?: number): void;
}

/** Remembers where `writer` stands. */
export function mark(writer: FieldWriter): Mark {
  const { bitPosition } = writer;
  const bitsSince = (): number => writer.bitPosition - bitPosition;
  return {
    bitPosition,
    bitsSince,
    expectBits(min, max = min) {
      checkInteger("the number of bits since the mark", bitsSince(), min, max);
    },
  };
}

/**
 * Replaces the field at `bitPosition`, such as a length prefix, and leaves every other bit as it is. In a writer the
 * field must not have been flushed, and nothing happens while `overflowed` is set. Plain bytes need their `order`.
 *
 * @example
 * patchBits(packet, 13, 5, 3, "msb");
 */
export function patchBits(bytes: ByteSource, bitPosition: number, value: number, width: number, order: BitOrder): void;
/** The same in a writer, which knows its order. */
export function patchBits(writer: FieldWriter, bitPosition: number, value: number, width: number): void;
export function patchBits(
  target: FieldWriter | ByteSource,
  bitPosition: number,
  value: number,
  width: number,
  order?: BitOrder,
): void {
  checkField(value, width);
  if (target instanceof FieldWriter) {
    if (target.overflowed) return;
    if (bitPosition >= 0 && bitPosition < target.heldStart) {
      const allowed = `at least ${target.heldStart}, as the bits before that have been handed over`;
      throw new RangeError(mustBe("bitPosition", allowed, bitPosition));
    }
    checkInteger("bitPosition", bitPosition, target.heldStart, target.bitPosition - width);
    if (target instanceof StuffedWriter) patchStuffed(target, bitPosition, value, width);
    else patchPlain(target, bitPosition - target.flushedBytes * 8, value, width);
  } else {
    const bytes = toBytes("bytes", target);
    checkInteger("bitPosition", bitPosition, 0, bytes.length * 8 - width);
    patchBytes(bytes, bitPosition, value, width, checkChoice("order", order, ["lsb", "msb"]) === "lsb");
  }
}

function patchBytes(bytes: Uint8Array, offset: number, value: number, width: number, lowBitFirst: boolean): void {
  for (let done = 0; done < width; ) {
    const at = Math.floor((offset + done) / 8);
    const skipped = (offset + done) & 7;
    const count = Math.min(width - done, 8 - skipped);
    const shift = lowBitFirst ? skipped : 8 - skipped - count;
    const mask = ((1 << count) - 1) << shift;
    const piece = Math.floor(value / powerOfTwo(lowBitFirst ? done : width - done - count));
    bytes[at] = (bytes[at] & ~mask) | ((piece << shift) & mask);
    done += count;
  }
}

/** The unfinished byte joins the others for the while. */
function patchPlain(writer: FieldWriter, offset: number, value: number, width: number): void {
  // A BitCounter holds no bytes.
  if (writer.capacity === 0) return;
  const isUnfinished = writer.pendingBits > 0;
  if (isUnfinished) {
    writer.grow(writer.at + 1);
    writer.bytes[writer.at] = writer.pending;
  }
  patchBytes(writer.bytes, offset, value, width, writer.lowBitFirst);
  if (isUnfinished) writer.pending = writer.bytes[writer.at];
}

/** The new value can make or unmake stuffing, so all that follows is written again. */
function patchStuffed(writer: StuffedWriter, bitPosition: number, value: number, width: number): void {
  const patched = writer.dataFrom(bitPosition);
  patchPlain(patched, 0, value, width);
  writer.replaceFrom(bitPosition, patched);
}

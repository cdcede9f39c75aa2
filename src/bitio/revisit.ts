import { checkInteger } from "./arguments.js";
import { copyBits } from "./copy.js";
import { OverflowError } from "./errors.js";
import { StuffedReader } from "./readers/stuffed-reader.js";
import { checkField, powerOfTwo } from "./widths.js";
import { StuffedWriter } from "./writers/stuffed-writer.js";
import type { FieldWriter } from "./writers/writer.js";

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
 * Replaces the field at `bitPosition`, such as a length prefix. The field must not have been flushed.
 * Like any write, this does nothing while `overflowed` is set.
 */
export function patchBits(writer: FieldWriter, bitPosition: number, value: number, width: number): void {
  checkField(value, width);
  if (writer.overflowed) return;
  checkInteger("bitPosition", bitPosition, writer.firstHeldPosition(), writer.bitPosition - width);
  if (writer instanceof StuffedWriter) {
    patchStuffed(writer, bitPosition, value, width);
    return;
  }
  for (let index = 0; index < width; index++) {
    const position = bitPosition + index;
    const at = Math.floor(position / 8) - writer.flushedBytes;
    const mask = writer.lowBitFirst ? 1 << (position & 7) : 0x80 >> (position & 7);
    const bit = -(Math.floor(value / powerOfTwo(writer.lowBitFirst ? index : width - 1 - index)) & 1);
    // A BitCounter holds no bytes.
    if (at < writer.at) writer.bytes[at] = (writer.bytes[at] & ~mask) | (bit & mask);
    else if (writer.capacity > 0) writer.pending = (writer.pending & ~mask) | (bit & mask);
  }
}

/** A reader of a copy of the bits that `writer` still holds, from `bitPosition` on. */
export function rereadStuffed(writer: StuffedWriter, bitPosition: number): StuffedReader {
  // The byte before decides whether the first one held is stuffed.
  const bytes = new Uint8Array(writer.at + 2);
  bytes[0] = writer.byteBeforeHeld;
  bytes.set(writer.wholeBytes, 1);
  bytes[writer.at + 1] = writer.pending;
  const reader = new StuffedReader(bytes, { bitLength: 8 + writer.bitPosition - writer.heldStart });
  reader.skip(8 + bitPosition - writer.heldStart);
  return reader;
}

/** The new value can make or unmake an `FF`, so all that follows is written again. */
function patchStuffed(writer: StuffedWriter, bitPosition: number, value: number, width: number): void {
  const rest = rereadStuffed(writer, bitPosition);
  const restStart = rest.bitPosition;
  const length = rest.bitsLeft;
  writer.moveTo(bitPosition);
  try {
    writer.writeBits(value, width);
    rest.skip(width);
    copyBits(writer, rest, length - width);
    if (!writer.overflowed) return;
  } catch (error) {
    if (!(error instanceof OverflowError)) throw error;
  }
  // The extra stuffing did not fit the fixed buffer: put the old bits back.
  writer.setFull(false);
  writer.moveTo(bitPosition);
  rest.seek(restStart);
  copyBits(writer, rest, length);
  writer.overflow(writer.bitsLeft + 1);
}

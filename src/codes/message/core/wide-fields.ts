import type { BitReader } from "../../../bitio/readers/reader.js";
import type { BitWriter } from "../../../bitio/writers/writer.js";

/** Carries a number from one function to the next. As an argument or a result it would be boxed. */
export const stash: Float64Array = /* @__PURE__ */ new Float64Array(/* @__PURE__ */ new ArrayBuffer(8));

/**
 * Writes the integer in `stash`, which is known to fit, as one field of up to 53 bits; a negative one in two's
 * complement. It goes in pieces that stay on the writer's fast path and are never boxed.
 */
export function putField(writer: BitWriter, width: number): void {
  if (width <= 24) writer.writeBits(stash[0] & ~(-1 << width), width);
  else putWideField(writer, width);
}

function putWideField(writer: BitWriter, width: number): void {
  const low = stash[0] & 0xffffff;
  stash[0] = (stash[0] - low) / 2 ** 24;
  if (writer.lowBitFirst) writer.writeBits(low, 24);
  putField(writer, width - 24);
  if (!writer.lowBitFirst) writer.writeBits(low, 24);
}

/** Reads up to 25 bits. `readBits` also has a path for 32, and is too large to be inlined for each member of a run. */
function takeNarrow(reader: BitReader, width: number): number {
  const { position, plainOrder } = reader;
  if (plainOrder === 0 || position > reader.fastEnd) return reader.readBits(width);
  reader.position = (position + width) | 0;
  const shift = plainOrder === 2 ? position & 7 : 32 - (position & 7) - width;
  return (reader.view.getInt32(position >> 3, plainOrder === 2) >> shift) & ~(-1 << width);
}

/** A function that reads a field of up to 53 bits. That of a narrow one is small enough to be inlined six times over. */
export function fieldTaker(width: number, signed: boolean): (reader: BitReader) => number {
  if (width > 25) return (reader) => (signed ? reader.readSigned(width) : reader.readBits(width));
  const spare = 32 - width;
  return signed ? (reader) => (takeNarrow(reader, width) << spare) >> spare : (reader) => takeNarrow(reader, width);
}

/** Reads a 32-bit field as an int32, which is never boxed. */
export function takeInt32(reader: BitReader): number {
  const { position, view } = reader;
  if (reader.plainOrder === 0 || position > reader.fastEnd - 8) return reader.readBits(32) | 0;
  reader.position = (position + 32) | 0;
  const at = position >> 3;
  const skipped = position & 7;
  const fifth = view.getUint8(at + 4);
  if (reader.plainOrder === 1) return (view.getInt32(at) << skipped) | (fifth >> (8 - skipped));
  return (view.getInt32(at, true) >>> skipped) | ((fifth << 24) << (8 - skipped));
}

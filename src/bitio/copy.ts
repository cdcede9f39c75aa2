import { type ByteSource, checkChoice, checkInteger, toBytes } from "./arguments.js";
import { LsbReader } from "./readers/lsb-reader.js";
import { MsbReader } from "./readers/msb-reader.js";
import type { BitReader } from "./readers/reader.js";
import { PIECE_WIDTH, reverseBits } from "./widths.js";
import type { BackwardWriter } from "./writers/backward-writer.js";
import type { BitWriter } from "./writers/writer.js";

/** Where a partial byte keeps its bits: `"left"` at the high end, `"right"` at the low end. */
export type PartialByteSide = "left" | "right";

/** A `BackwardWriter` has no `order`. Its fields are read high bit first. */
function readsLowFirst(stream: BitWriter | BackwardWriter | BitReader): boolean {
  return "order" in stream && stream.order === "lsb";
}

/** Runs `put`, which adds `bitLength` bits in reading order. On a stack they go on whole, as a codeword does. */
function putWhole(writer: BitWriter | BackwardWriter, bitLength: number, put: (writer: BitWriter) => void): void {
  if (!writer.reserve(bitLength)) return;
  if ("push" in writer) {
    writer.push({ write: (staging) => putWhole(staging, bitLength, put) }, undefined);
  } else {
    put(writer);
    writer.commit();
  }
}

/**
 * Moves `bitLength` bits from a reader to a writer, in their stream order even if the two pack bytes differently.
 * If either runs out, neither moves.
 */
export function copyBits(writer: BitWriter | BackwardWriter, reader: BitReader, bitLength: number): void {
  checkInteger("bitLength", bitLength, 0);
  if (reader.overflowed || !reader.has(bitLength)) {
    reader.skip(bitLength);
    return;
  }
  putWhole(writer, bitLength, (target) => {
    for (let done = 0; done < bitLength; done += PIECE_WIDTH) {
      const width = Math.min(PIECE_WIDTH, bitLength - done);
      const piece = reader.fetch(reader.position + done, width);
      target.put(reader.order === target.order ? piece : reverseBits(piece, width), width);
    }
  });
  if (!writer.overflowed) reader.advance(bitLength);
}

/** Writes `bitLength` bits of `bytes` from `bitOffset` on. The bytes are taken to be packed in the order that its fields are read in. */
export function writeBitRange(
  writer: BitWriter | BackwardWriter,
  bytes: ByteSource,
  bitOffset: number,
  bitLength: number,
): void {
  const reader = readsLowFirst(writer) ? new LsbReader(bytes) : new MsbReader(bytes);
  reader.skip(checkInteger("bitOffset", bitOffset, 0, reader.bitsLeft));
  copyBits(writer, reader, checkInteger("bitLength", bitLength, 0, reader.bitsLeft));
}

/** How far the bits of a partial byte lie above bit 0. */
function partialShift(
  stream: BitWriter | BackwardWriter | BitReader,
  side: PartialByteSide | undefined,
  width: number,
): number {
  const natural = readsLowFirst(stream) ? "right" : "left";
  return checkChoice("side", side ?? natural, ["left", "right"]) === "left" ? 8 - width : 0;
}

/**
 * Writes the first `bitLength` bits of `bytes`: whole bytes, then one `side` of the next. The default side is the
 * one that the writer's own `finish()` uses.
 */
export function writeLeadingBits(
  writer: BitWriter | BackwardWriter,
  bytes: ByteSource,
  bitLength: number,
  side?: PartialByteSide,
): void {
  const source = toBytes("bytes", bytes);
  const whole = Math.floor(checkInteger("bitLength", bitLength, 0, source.length * 8) / 8);
  const width = bitLength & 7;
  const shift = partialShift(writer, side, width);
  putWhole(writer, bitLength, (target) => {
    for (let index = 0; index < whole; index++) target.put(source[index], 8);
    if (width > 0) target.put((source[whole] >> shift) & ((1 << width) - 1), width);
  });
}

/** Reads what `writeLeadingBits` wrote. The rest of the partial byte is 0. */
export function readLeadingBits(reader: BitReader, bitLength: number, side?: PartialByteSide): Uint8Array<ArrayBuffer> {
  const whole = Math.floor(checkInteger("bitLength", bitLength, 0) / 8);
  const width = bitLength & 7;
  const shift = partialShift(reader, side, width);
  const start = reader.position;
  if (!reader.advance(bitLength)) return new Uint8Array(0);
  const bytes = new Uint8Array(Math.ceil(bitLength / 8));
  reader.fetchBytes(start, bytes.subarray(0, whole));
  if (width > 0) bytes[whole] = reader.fetch(start + whole * 8, width) << shift;
  return bytes;
}

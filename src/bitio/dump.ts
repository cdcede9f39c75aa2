import { type ByteSource, toBytes } from "./arguments.js";
import { LsbReader } from "./readers/lsb-reader.js";
import { MsbReader } from "./readers/msb-reader.js";
import { BitReader } from "./readers/reader.js";
import { StuffedWriter } from "./writers/stuffed-writer.js";
import { FieldWriter } from "./writers/writer.js";

/** The bytes that a writer holds, the unfinished one included. */
function heldBytes(writer: FieldWriter): Uint8Array {
  const bytes = new Uint8Array(Math.min(writer.capacity, writer.at + Math.sign(writer.pendingBits)));
  bytes.set(writer.wholeBytes);
  bytes[writer.at] = writer.pending;
  return bytes;
}

function reread(writer: FieldWriter): BitReader {
  if (writer instanceof StuffedWriter) return reread(writer.dataFrom(writer.heldStart));
  const bytes = heldBytes(writer);
  const bitLength = Math.min(bytes.length * 8, writer.at * 8 + writer.pendingBits);
  return new (writer.lowBitFirst ? LsbReader : MsbReader)(bytes, { bitLength });
}

/** The bits that a writer holds or that a reader has left, in stream order: `"00101"`. Neither moves. */
export function toBitString(stream: FieldWriter | BitReader): string {
  const reader = stream instanceof BitReader ? stream : reread(stream);
  return Array.from({ length: reader.bitsLeft }, (_, index) => reader.fetch(reader.position + index, 1)).join("");
}

/** Bytes, or those that a writer holds, as `"FF BF 3E"`. */
export function toHexString(source: FieldWriter | ByteSource): string {
  const bytes = source instanceof FieldWriter ? heldBytes(source) : toBytes("source", source);
  return Array.from(bytes, (byte) => byte.toString(16).toUpperCase().padStart(2, "0")).join(" ");
}

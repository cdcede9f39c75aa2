// The frame of a marker segment (ITU-T T.800 A.1.2): a marker, a length that counts itself, and parameters.

import { patchBits } from "../../../bitio/revisit.js";
import type { MsbWriter } from "../../../bitio/writers/msb-writer.js";
import { describeMarker, mnemonicOf } from "./constants.js";
import type { Fields } from "./fields.js";

/** Reads a marker that must come next, and opens its group in the trace. */
export function expectMarker(fields: Fields, marker: number): void {
  const name = describeMarker(marker);
  const found = fields.peek(`the ${name} marker`, 16);
  fields.trace?.open(mnemonicOf(found) ?? "unknown marker");
  fields.read("marker", 16);
  if (found !== marker) {
    throw fields.fault("bad-marker", `the marker here must be ${name}, got ${describeMarker(found)}`);
  }
}

/** Reads a segment's length, runs `read` on its parameters, and closes its group in the trace. */
export function readSegment<T>(fields: Fields, lengthName: string, read: () => T): T {
  const start = fields.offset;
  const result = fields.within(lengthName, start * 8, start + fields.read(lengthName, 16, 2, 0xffff), read);
  fields.trace?.close();
  return result;
}

export function writeSegment(writer: MsbWriter, marker: number, writeParameters: () => void): void {
  writer.writeBits(marker, 16);
  const start = writer.bytePosition;
  writer.writeBits(0, 16);
  writeParameters();
  patchBits(writer, start * 8, writer.bytePosition - start, 16);
}

import { BackwardReader } from "../../bitio/readers/backward-reader.js";
import { LsbReader } from "../../bitio/readers/lsb-reader.js";
import { MsbReader } from "../../bitio/readers/msb-reader.js";
import type { BitReader, ReaderOptions } from "../../bitio/readers/reader.js";
import { StuffedReader } from "../../bitio/readers/stuffed-reader.js";
import { BackwardWriter } from "../../bitio/writers/backward-writer.js";
import { LsbWriter } from "../../bitio/writers/lsb-writer.js";
import { MsbWriter } from "../../bitio/writers/msb-writer.js";
import { StuffedWriter } from "../../bitio/writers/stuffed-writer.js";
import type { BitWriter, WriterOptions } from "../../bitio/writers/writer.js";
import type { Code } from "../../codes/code.js";
import { demand } from "./evidence.js";

export type AnyWriter = BitWriter | BackwardWriter;

/** The four kinds of bit stream, as `inspectWith` names them. `"jpeg2000"` is the stuffed one. */
export type StreamName = "msb" | "lsb" | "jpeg2000" | "backward";

/** A writer class and the reader of its output. */
export interface StreamKind {
  name: StreamName;
  Writer: new (options?: WriterOptions) => AnyWriter;
  Reader: new (bytes: Uint8Array, options?: ReaderOptions) => BitReader;
}

export function streamKinds(): StreamKind[] {
  return [
    { name: "msb", Writer: MsbWriter, Reader: MsbReader },
    { name: "lsb", Writer: LsbWriter, Reader: LsbReader },
    { name: "jpeg2000", Writer: StuffedWriter, Reader: StuffedReader },
    { name: "backward", Writer: BackwardWriter, Reader: BackwardReader },
  ];
}

export function writeCodeword<T>(writer: AnyWriter, code: Code<T>, value: T): void {
  if (writer instanceof BackwardWriter) writer.push(code, value);
  else code.write(writer, value);
}

/** A stream that reads as `before` ones, the codeword, and `after` ones. Ones show up a code that ORs or masks badly. */
export function framed<T>(
  kind: StreamKind,
  code: Code<T>,
  value: T,
  before: number,
  after: number,
): { bytes: Uint8Array; length: number } {
  const [first, last] = kind.name === "backward" ? [after, before] : [before, after];
  const writer = new kind.Writer({ initialCapacity: 64 });
  writer.writeBits(2 ** first - 1, first);
  writeCodeword(writer, code, value);
  const length = writer.bitPosition - first;
  writer.writeBits(2 ** last - 1, last);
  return { bytes: writer.finish(), length };
}

/** Makes a code that waits for a 1 bit from an overflowed reader fail, where it would hang the test run. */
export function stopEndlessReads(reader: BitReader): void {
  const { readBits } = reader;
  let idleReads = 0;
  reader.readBits = (width) => {
    demand(!reader.overflowed || ++idleReads < 1e6, () => "read does not stop when the reader has overflowed");
    return readBits.call(reader, width);
  };
}

// A plain model of each layout, on bigints and strings, that shares nothing with the library.
import {
  BackwardReader,
  BackwardWriter,
  LsbReader,
  LsbWriter,
  MsbReader,
  MsbWriter,
  StuffedReader,
  StuffedWriter,
} from "bitloom";

const highFirst = ([value, width]) => (width === 0 ? "" : BigInt(value).toString(2).padStart(width, "0"));

function packLowFirst(fields) {
  let all = 0n;
  let length = 0;
  for (const [value, width] of fields) {
    all |= BigInt(value) << BigInt(length);
    length += width;
  }
  return Uint8Array.from({ length: Math.ceil(length / 8) }, (_, index) => Number((all >> BigInt(8 * index)) & 255n));
}

function packHighFirst(fields, stuffs) {
  const bits = fields.map(highFirst).join("");
  const bytes = [];
  for (let at = 0; at < bits.length || (stuffs && bytes.at(-1) === 255); ) {
    const size = stuffs && bytes.at(-1) === 255 ? 7 : 8;
    bytes.push(Number.parseInt(bits.slice(at, at + size).padEnd(size, "0"), 2));
    at += size;
  }
  return Uint8Array.from(bytes);
}

const asWritten = (items) => items;

/** `pack` takes `[value, width]` pairs, and `readOrder` puts what was written in the order it is read. */
export const streams = [
  { name: "LSB", Writer: LsbWriter, Reader: LsbReader, pack: packLowFirst, readOrder: asWritten },
  { name: "MSB", Writer: MsbWriter, Reader: MsbReader, pack: (all) => packHighFirst(all, false), readOrder: asWritten },
  {
    name: "stuffed",
    Writer: StuffedWriter,
    Reader: StuffedReader,
    pack: (all) => packHighFirst(all, true),
    readOrder: asWritten,
  },
  {
    name: "backward",
    Writer: BackwardWriter,
    Reader: BackwardReader,
    pack: (all) => packLowFirst([...all, [1, 1]]),
    readOrder: (items) => [...items].reverse(),
  },
];

export const forwardStreams = streams.slice(0, 3);

export const bitsOf = (fields) => fields.reduce((sum, [, width]) => sum + width, 0);

export function written(Writer, fields, options) {
  const writer = new Writer(options);
  for (const [value, width] of fields) writer.writeBits(value, width);
  return writer;
}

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

const stuffJpeg = (bytes) => Uint8Array.from([...bytes].flatMap((byte) => (byte === 255 ? [255, 0] : [byte])));

function stuffH264(bytes) {
  const stored = [];
  const afterTwoZeros = () => stored.at(-1) === 0 && stored.at(-2) === 0;
  for (const byte of bytes) stored.push(...(afterTwoZeros() && byte <= 3 ? [3, byte] : [byte]));
  return Uint8Array.from(afterTwoZeros() ? [...stored, 3] : stored);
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

export const byteStuffedStreams = Object.entries({ jpeg: stuffJpeg, h264: stuffH264 }).map(([stuffing, stuff]) => ({
  name: stuffing,
  Writer: class extends StuffedWriter {
    constructor(options) {
      super({ ...options, stuffing });
    }
  },
  Reader: class extends StuffedReader {
    constructor(bytes, options) {
      super(bytes, { ...options, stuffing });
    }
  },
  pack: (all) => stuff(packHighFirst(all, false)),
  readOrder: asWritten,
}));

export const bitsOf = (fields) => fields.reduce((sum, [, width]) => sum + width, 0);

export function written(Writer, fields, options) {
  const writer = new Writer(options);
  for (const [value, width] of fields) writer.writeBits(value, width);
  return writer;
}

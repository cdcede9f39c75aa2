import { deepStrictEqual } from "node:assert";
import { BitInputStream, BitOutputStream } from "@thi.ng/bitstream";
import { BitStream } from "bit-buffer";
import {
  BackwardReader,
  BackwardWriter,
  BitCounter,
  LsbReader,
  LsbWriter,
  MsbReader,
  MsbWriter,
  StuffedReader,
  StuffedWriter,
} from "bitloom";
import { seededRandom } from "../../support/random.js";
import type { Comparison } from "../harness.js";

const COUNT = 200_000;
const random = seededRandom(1);
const widths = Uint8Array.from({ length: COUNT }, () => 1 + random(24));
const values = Uint32Array.from(widths, (width) => random(2 ** width));
const target = new Uint32Array(COUNT);
const memory = new ArrayBuffer(COUNT * 4);

/** Call sites inside the library slow down as they see more classes, so they see all of them first. */
function useEveryStream(): void {
  const arrays = [Uint8Array, Int8Array, Uint16Array, Int16Array, Uint32Array, Int32Array].map((Kind) => new Kind(99));
  const pairs = [
    [LsbWriter, LsbReader],
    [MsbWriter, MsbReader],
    [BackwardWriter, BackwardReader],
    [StuffedWriter, StuffedReader],
    [BitCounter, undefined],
  ] as const;
  for (let round = 0; round < 20; round++) {
    for (const [Writer, Reader] of pairs) {
      const writer = new Writer();
      for (let index = 0; index < 2000; index++) writer.writeBits(values[index], widths[index] + (index & 16));
      for (const array of arrays) writer.writeArray(array, 7);
      const reader = Reader && new Reader(writer.finish());
      for (const array of arrays) reader?.readArray(array, 7);
      for (let index = 0; index < 2000; index++) reader?.readBits(widths[index] + (index & 16));
    }
  }
}

function bitBuffer(bytes: ArrayBuffer, bigEndian: boolean): BitStream {
  const stream = new BitStream(bytes);
  stream.bigEndian = bigEndian;
  return stream;
}

// Each order has loops of its own, as a program that uses one order has.
const ours = {
  lsb: {
    writer: new LsbWriter(),
    Reader: LsbReader,
    write(): void {
      const { writer } = ours.lsb;
      writer.reset();
      for (let index = 0; index < COUNT; index++) writer.writeBits(values[index], widths[index]);
    },
    read(bytes: Uint8Array): void {
      const reader = new LsbReader(bytes);
      for (let index = 0; index < COUNT; index++) target[index] = reader.readBits(widths[index]);
    },
  },
  msb: {
    writer: new MsbWriter(),
    Reader: MsbReader,
    write(): void {
      const { writer } = ours.msb;
      writer.reset();
      for (let index = 0; index < COUNT; index++) writer.writeBits(values[index], widths[index]);
    },
    read(bytes: Uint8Array): void {
      const reader = new MsbReader(bytes);
      for (let index = 0; index < COUNT; index++) target[index] = reader.readBits(widths[index]);
    },
  },
};

function writeWithBitBuffer(fields: Uint32Array, fieldWidths: Uint8Array, bigEndian: boolean): void {
  const stream = bitBuffer(memory, bigEndian);
  for (let index = 0; index < COUNT; index++) stream.writeBits(fields[index], fieldWidths[index]);
}

function readWithBitBuffer(bytes: Uint8Array, fieldWidths: Uint8Array, bigEndian: boolean): void {
  const stream = bitBuffer(bytes.buffer as ArrayBuffer, bigEndian);
  for (let index = 0; index < COUNT; index++) target[index] = stream.readBits(fieldWidths[index], false);
}

function writeWithThing(fields: Uint32Array, fieldWidths: Uint8Array): void {
  const stream = new BitOutputStream(new Uint8Array(memory));
  for (let index = 0; index < COUNT; index++) stream.write(fields[index], fieldWidths[index]);
}

function readWithThing(bytes: Uint8Array, fieldWidths: Uint8Array): void {
  const stream = new BitInputStream(bytes);
  for (let index = 0; index < COUNT; index++) target[index] = stream.read(fieldWidths[index]);
}

/** A write and a read comparison. @thi.ng/bitstream has only the MSB order, and stands in for both. */
function* compare(
  title: string,
  order: "lsb" | "msb",
  fields: Uint32Array,
  fieldWidths: Uint8Array,
  minSpeedRatio: number | undefined,
  own: { write(): void; read(bytes: Uint8Array): void },
): Generator<Comparison> {
  const bigEndian = order === "msb";
  own.write();
  const bytes = ours[order].writer.finish();
  for (const read of [() => readWithBitBuffer(bytes, fieldWidths, bigEndian), () => own.read(bytes)]) {
    target.fill(0);
    read();
    deepStrictEqual(target, fields);
  }
  const common = { amount: COUNT, unit: "fields", minSpeedRatio };
  yield {
    ...common,
    title: `write${title}, ${order.toUpperCase()}`,
    contenders: [
      { name: "bitloom", run: own.write },
      { name: "bit-buffer", run: () => writeWithBitBuffer(fields, fieldWidths, bigEndian) },
      { name: "@thi.ng/bitstream", run: () => writeWithThing(fields, fieldWidths) },
    ],
  };
  yield {
    ...common,
    title: `read${title}, ${order.toUpperCase()}`,
    contenders: [
      { name: "bitloom", run: () => own.read(bytes) },
      { name: "bit-buffer", run: () => readWithBitBuffer(bytes, fieldWidths, bigEndian) },
      { name: "@thi.ng/bitstream", run: () => readWithThing(bytes, fieldWidths) },
    ],
  };
}

export default function* bitStreams(): Generator<Comparison> {
  useEveryStream();
  for (const order of ["lsb", "msb"] as const) {
    yield* compare("Bits, widths 1 to 24", order, values, widths, 3, ours[order]);
  }
  for (const width of [5, 13]) {
    const fields = Uint32Array.from(values, () => random(2 ** width));
    for (const order of ["lsb", "msb"] as const) {
      const { writer, Reader } = ours[order];
      yield* compare(`Array, width ${width}`, order, fields, new Uint8Array(COUNT).fill(width), 6, {
        write() {
          writer.reset();
          writer.writeArray(fields, width);
        },
        read: (bytes) => new Reader(bytes).readArray(target, width),
      });
    }
  }
}

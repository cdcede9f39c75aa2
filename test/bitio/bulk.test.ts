import {
  BitCounter,
  copyBits,
  LsbReader,
  LsbWriter,
  MsbReader,
  MsbWriter,
  OverflowError,
  readLeadingBits,
  readRun,
  toBitString,
  writeBitRange,
  writeLeadingBits,
  writeRun,
} from "bitloom";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { seededRandom } from "../../support/random.js";
import { fromHex, refusal, sameBytes, toHex } from "../support/bytes.js";
import { fields } from "./arbitraries.js";
import { bitsOf, forwardStreams, streams, written } from "./model.js";

const random = seededRandom(3);
const kinds = [Uint8Array, Uint8ClampedArray, Uint16Array, Uint32Array, Int8Array, Int16Array, Int32Array];

describe.each(streams)("$name", ({ Writer, Reader, pack, readOrder }) => {
  /** Writes `bulk` between two short fields, holds it to the fields it stands for, and reads up to it. */
  function between(alignment, write, equivalent) {
    const lead = [2 ** alignment - 1, alignment];
    const expected = written(Writer, [lead, ...readOrder(equivalent), lead]).finish();
    const writer = written(Writer, [lead], { buffer: new Uint8Array(expected.length).fill(0x55) });
    write(writer);
    writer.writeBits(...lead);
    expect(sameBytes(writer.finish(), expected)).toBe(true);
    const reader = new Reader(expected);
    reader.skip(alignment);
    return reader;
  }

  test.each(kinds)("arrays of %o at every width", (Kind) => {
    for (let width = 1; width <= Kind.BYTES_PER_ELEMENT * 8; width++) {
      const least = Kind.name.startsWith("Int") ? -(2 ** (width - 1)) : 0;
      for (const length of [0, 3, 70, width % 8 === 7 ? 9000 : 17]) {
        const values = Kind.from({ length }, () => least + [0, 2 ** width - 1, random(2 ** width)][random(3)]);
        const equivalent = Array.from(values, (value) => [value < 0 ? value + 2 ** width : value, width]);
        const reader = between(random(8), (writer) => writer.writeArray(values, width), equivalent);
        expect(reader.readArray(new Kind(length), width).join()).toBe(values.join());
      }
    }
  });

  test("an array with a value that does not fit writes nothing", () => {
    const writer = written(Writer, [[5, 3]]);
    const late = new Uint16Array(5000).fill(255);
    late[4999] = 256;
    expect(() => writer.writeArray(late, 8)).toThrow("values[4999] must be an integer from 0 to 255, got 256");
    expect(() => writer.writeArray(Int8Array.of(3, 4), 3)).toThrow("from -4 to 3, got 4");
    expect(() => writer.writeArray(Int32Array.of(-(2 ** 31)), 31)).toThrow(RangeError);
    expect(() => writer.writeArray(Uint32Array.of(2 ** 31), 31)).toThrow(RangeError);
    for (const wrong of ["1", new Float32Array(1), new DataView(new ArrayBuffer(1)), null]) {
      expect(() => writer.writeArray(wrong, 8)).toThrow(/^values must be an integer typed array or an Array/);
    }
    expect(writer.finish()).toEqual(pack([[5, 3]]));
    expect(() => new Reader(pack([[0, 16]])).readArray(new Uint8Array(1), 9)).toThrow(RangeError);
  });

  test("bytes at every offset", () => {
    for (let alignment = 0; alignment < 8; alignment++) {
      for (const length of [0, 1, 5, 300]) {
        const bytes = Uint8Array.from({ length }, () => (random(3) ? random(256) : 255));
        const equivalent = Array.from(bytes, (byte) => [byte, 8]);
        const reader = between(alignment, (writer) => writer.writeBytes(bytes), equivalent);
        expect(reader.readBytes(length)).toEqual(bytes);
        reader.seek(alignment);
        expect(reader.readBytes(new Uint8Array(length))).toEqual(bytes);
      }
    }
  });

  test("runs", () => {
    for (const bit of [0, 1]) {
      for (const count of [0, 1, 23, 24, 25, 48, 1000]) {
        const equivalent = [...Array(count).fill([bit, 1]), [1 - bit, 1]];
        const write = (writer) => {
          for (const [value, length] of readOrder([
            [bit, count],
            [1 - bit, 1],
          ]))
            writeRun(writer, value, length);
        };
        const reader = between(random(8), write, equivalent);
        const first = readRun(reader, bit, 5);
        expect([first, readRun(reader, bit), reader.readBit()]).toEqual([Math.min(count, 5), count - first, 1 - bit]);
      }
    }
    expect(readRun(new Reader(pack([[0, 40]]), { bitLength: 30 }), 0)).toBe(30);
  });
});

test("bits copied between any two streams keep their order", () => {
  fc.assert(
    fc.property(fc.constantFrom(...streams), fc.constantFrom(...forwardStreams), fields, (from, to, all) => {
      const reader = new from.Reader(from.pack(all));
      const length = Math.max(0, bitsOf(all) - 3);
      const expected = toBitString(reader).slice(0, length);
      const writer = written(to.Writer, [[1, 1]]);
      copyBits(writer, reader, length);
      expect([toBitString(writer), reader.bitPosition]).toEqual([`1${expected}`, length]);
    }),
  );
});

test("a copy that cannot finish moves neither side", () => {
  const reader = new MsbReader(new Uint8Array(4));
  const writer = new MsbWriter({ buffer: new Uint8Array(3) });
  expect(refusal(() => copyBits(writer, reader, 33)).code).toBe("truncated");
  expect(() => copyBits(writer, reader, 25)).toThrow(OverflowError);
  expect([reader.bitPosition, writer.bitPosition]).toEqual([0, 0]);
});

test.each([
  [MsbWriter, "23 40"],
  [LsbWriter, "41 03"],
])("a bit range of bytes in %o's order", (Writer, expected) => {
  const writer = new Writer();
  writeBitRange(writer, fromHex("12 34 56"), 4, 12);
  expect(toHex(writer.finish())).toBe(expected);
  expect(() => writeBitRange(writer, fromHex("12"), 4, 5)).toThrow(RangeError);
});

test.each([
  [MsbWriter, MsbReader, undefined, "12 C0", "12 C0"],
  [MsbWriter, MsbReader, "right", "12 A0", "12 05"],
  [LsbWriter, LsbReader, undefined, "12 05", "12 05"],
  [LsbWriter, LsbReader, "left", "12 06", "12 C0"],
])("the first 11 bits of 12 D5 through %o and %o, side %s", (Writer, Reader, side, stored, read) => {
  const writer = new Writer();
  writeLeadingBits(writer, fromHex("12 D5"), 11, side);
  expect(toHex(writer.finish())).toBe(stored);
  expect(toHex(readLeadingBits(new Reader(writer.finish()), 11, side))).toBe(read);
});

test("BitCounter counts every kind of write and stores nothing", () => {
  const counter = new BitCounter();
  counter.writeBits(5, 3);
  counter.writeSigned(-5, 40);
  counter.writeBigBits(1n, 70);
  counter.writeBytes(new Uint8Array(9));
  counter.writeArray(new Uint8Array(10), 3);
  writeRun(counter, 1, 2 ** 40);
  expect(counter.align()).toBe(1);
  expect([counter.bitPosition, counter.capacity, counter.finish().length]).toEqual([2 ** 40 + 216, 0, 0]);
  counter.truncate(3);
  expect(counter.bitPosition).toBe(3);
});

test.each(streams.filter(({ name }) => name !== "stuffed"))("$name positions are exact past 2^32 bits", (stream) => {
  const writer = new stream.Writer({ buffer: new Uint8Array(2 ** 29 + 64) });
  writer.writeBits(0x1234567, 27);
  writeRun(writer, 0, 2 ** 32 + 3);
  writer.writeBits(0x5a5, 11);
  writer.writeArray(new Uint8Array(80).fill(5), 3);
  expect(writer.bitPosition).toBe(2 ** 32 + 281);
  const reader = new stream.Reader(writer.finish());
  const steps = [
    () => expect(reader.readBits(27)).toBe(0x1234567),
    () => reader.skip(2 ** 32 + 3),
    () => expect(reader.readBits(11)).toBe(0x5a5),
    () => expect(reader.readArray(new Uint8Array(80), 3)).toEqual(new Uint8Array(80).fill(5)),
  ];
  for (const step of stream.readOrder(steps)) step();
  expect(reader.bitPosition).toBe(2 ** 32 + 281);
});

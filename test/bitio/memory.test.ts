import { BackwardWriter, BitCounter, LsbWriter, MsbWriter, OverflowError, patchBits } from "bitloom";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { fromHex, toHex } from "../support/bytes.js";
import { field, fields } from "./arbitraries.js";
import { bitsOf, streams, written } from "./model.js";

describe.each(streams)("$name", ({ Writer, Reader, pack }) => {
  const many = Array(40).fill([0x5a5, 12]);

  test("a reset follows a buffer that has been resized", () => {
    const memory = new ArrayBuffer(8, { maxByteLength: 100 });
    const bytes = new Uint8Array(memory).fill(1);
    const writer = new Writer({ buffer: memory });
    const readers = [new Reader(bytes), new Reader(bytes)];
    for (const all of [many, many.slice(30)]) {
      memory.resize(pack(all).length);
      writer.reset();
      for (const each of all) writer.writeBits(...each);
      expect(writer.finish()).toEqual(pack(all));
      readers[0].reset();
      readers[1].reset(bytes);
      for (const reader of readers) {
        expect(all.map(() => [reader.readBits(12), 12])).toEqual(all);
        reader.expectEnd();
      }
    }
  });

  test("a writer can be pointed at a new buffer", () => {
    const writer = written(Writer, many);
    const memory = new Uint8Array(4).fill(0xee);
    writer.reset(memory.subarray(1, 3));
    writer.writeBits(0x5a5, 12);
    expect(() => writer.writeBits(0, 5)).toThrow(OverflowError);
    expect(writer.finish().buffer).toBe(memory.buffer);
    expect([...memory]).toEqual([0xee, ...pack([[0x5a5, 12]]), 0xee]);
    expect(() => writer.reset(5)).toThrow(TypeError);
    expect(writer.bitPosition).toBe(12);
  });
});

test("a stack needs a byte of a new buffer, and a counter none", () => {
  expect(() => new BackwardWriter().reset(new Uint8Array(0))).toThrow("a byte for the closing bit");
  const counter = new BitCounter();
  counter.reset(new Uint8Array(1));
  counter.writeBits(0, 40);
  patchBits(counter, 3, 1, 1);
  expect([counter.bitPosition, counter.finish().length]).toEqual([40, 0]);
});

test.each(streams.slice(0, 2))("a patch of plain bytes in $name order changes its field alone", ({ name, pack }) => {
  fc.assert(
    fc.property(fields, field, fields, (before, [value, width], after) => {
      const bytes = pack([...before, [2 ** width - 1 - value, width], ...after]);
      patchBits(bytes, bitsOf(before), value, width, name.toLowerCase());
      expect(bytes).toEqual(pack([...before, [value, width], ...after]));
    }),
  );
});

test("a patch of plain bytes must lie inside them, and name its order", () => {
  const bytes = fromHex("FF FF");
  patchBits(bytes.buffer, 6, 0b0100, 4, "msb");
  expect(() => patchBits(bytes, 13, 0, 4, "msb")).toThrow("bitPosition must be an integer from 0 to 12, got 13");
  expect(() => patchBits(bytes, 0, 0, 4)).toThrow('order must be one of "lsb", "msb", got undefined');
  expect(() => patchBits(bytes, 0, 16, 4, "lsb")).toThrow(RangeError);
  expect(toHex(bytes)).toBe("FD 3F");
});

test("an error names the class that it got, and helps with a negative field", () => {
  expect(() => new LsbWriter().writeBytes(new MsbWriter())).toThrow(/got MsbWriter$/);
  expect(() => new LsbWriter().writeBytes(Object.create(null))).toThrow(/got Object$/);
  expect(() => new LsbWriter().writeBits(1 << 31, 32)).toThrow("got -2147483648 (`>>> 0` makes an int32 unsigned)");
});

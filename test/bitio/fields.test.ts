import { runInNewContext } from "node:vm";
import { BitCounter, LsbReader, LsbWriter, MsbReader, MsbWriter, signedWidth, unsignedWidth } from "bitloom";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { fromHex, refusal, toHex } from "../support/bytes.js";
import { fields } from "./arbitraries.js";
import { bitsOf, streams, written } from "./model.js";

test("known answers", () => {
  const writer = written(LsbWriter, [
    [0x3f, 6],
    [0x1aff, 13],
    [0x7, 3],
  ]);
  expect(writer.align()).toBe(2);
  expect(toHex(writer.finish())).toBe("FF BF 3E");
  expect(toHex(written(MsbWriter, [[5, 3]]).finish())).toBe("A0");
  expect(toHex(written(LsbWriter, [[5, 3]]).finish())).toBe("05");
  const reader = new MsbReader(fromHex("0F ED CB A9 80"));
  reader.skip(4);
  expect(reader.readBits(32)).toBe(4275878552);
});

describe.each(streams)("$name", ({ Writer, Reader, pack, readOrder }) => {
  test("every width at every alignment, at the edges of the input and in its middle", () => {
    for (let width = 0; width <= 53; width++) {
      const max = 2 ** width - 1;
      for (const value of [0, max, Math.floor(max / 3), Math.ceil(max / 2), Math.floor(max * 0.7137)]) {
        for (let alignment = 0; alignment < 8; alignment++) {
          for (const margin of [0, 48]) {
            const around = [2 ** margin - 1, margin];
            const all = [around, [2 ** alignment - 1, alignment], [value, width], around];
            const bytes = pack(all);
            expect(toHex(written(Writer, all).finish())).toBe(toHex(bytes));
            const reader = new Reader(bytes);
            const seen = readOrder(all).map(([, bits]) => [reader.peekBits(bits), reader.readBits(bits)]);
            expect(seen.join()).toBe(
              readOrder(all)
                .map(([expected]) => [expected, expected])
                .join(),
            );
          }
        }
      }
    }
  });

  test("any fields, in growing memory or in a dirty buffer that fits exactly", () => {
    fc.assert(
      fc.property(fields, (all) => {
        const expected = pack(all);
        const grown = written(Writer, all, { initialCapacity: 0, growthFactor: 1.1 });
        expect(grown.bitPosition).toBe(bitsOf(all));
        expect(grown.finish()).toEqual(expected);
        const memory = new Uint8Array(expected.length + 8).fill(0xaa);
        expect(written(Writer, all, { buffer: memory.subarray(4, -4) }).finish()).toEqual(expected);
        expect(memory).toEqual(Uint8Array.of(0xaa, 0xaa, 0xaa, 0xaa, ...expected, 0xaa, 0xaa, 0xaa, 0xaa));
        const reader = new Reader(memory.subarray(4, -4));
        for (const [value, width] of readOrder(all)) expect(reader.readBits(width)).toBe(value);
        expect(reader.bitPosition).toBe(bitsOf(all));
      }),
    );
  });

  test("signed fields at their extremes", () => {
    for (let width = 1; width <= 53; width++) {
      const half = 2 ** (width - 1);
      const writer = new Writer();
      const values = [-half, -1, 0, half - 1];
      for (const value of values) writer.writeSigned(value, width);
      expect(() => writer.writeSigned(half, width)).toThrow(RangeError);
      expect(() => writer.writeSigned(-half - 1, width)).toThrow(RangeError);
      expect(writer.finish()).toEqual(pack(values.map((value) => [BigInt.asUintN(width, BigInt(value)), width])));
      const reader = new Reader(writer.finish());
      expect(values.map(() => reader.readSigned(width))).toEqual(readOrder(values));
    }
    new Writer().writeSigned(0, 0);
    expect(() => new Writer().writeSigned(-1, 0)).toThrow(RangeError);
    expect(new Reader(pack([])).readSigned(0)).toBe(0);
  });

  test("bigints of any width", () => {
    const big = fc.nat(300).chain((width) => fc.tuple(fc.bigInt(0n, 2n ** BigInt(width) - 1n), fc.constant(width)));
    fc.assert(
      fc.property(fc.array(big, { maxLength: 4 }), (all) => {
        const writer = new Writer();
        for (const [value, width] of all) writer.writeBigBits(value, width);
        expect(writer.finish()).toEqual(pack(all));
        const reader = new Reader(pack(all));
        for (const [value, width] of readOrder(all)) expect(reader.readBigBits(width)).toBe(value);
      }),
    );
  });

  test("a read past the end is refused and moves nothing", () => {
    const reader = new Reader(pack([[0x1234, 16]]));
    reader.skip(3);
    const reads = [
      () => reader.readBits(14),
      () => reader.readSigned(14),
      () => reader.readBigBits(2 ** 30),
      () => reader.readBytes(2 ** 40),
      () => reader.readArray(new Uint8Array(2), 7),
      () => reader.skip(14),
      () => reader.seek(17),
    ];
    for (const read of reads) {
      expect(refusal(read)).toMatchObject({ code: "truncated", bitOffset: reader.bitOffset });
      expect([reader.bitPosition, reader.bitsLeft]).toEqual([3, 13]);
    }
  });

  test("peeking past the end, or past bitLength, gives zeros", () => {
    const reader = new Reader(pack([[2 ** 53 - 1, 53]]), { bitLength: 3 });
    expect(reader.peekBits(40)).toBe(reader.order === "lsb" ? 7 : 7 * 2 ** 37);
    expect(reader.readBits(3)).toBe(7);
    expect(refusal(() => reader.readBit()).code).toBe("truncated");
  });

  test("seek goes both ways", () => {
    fc.assert(
      fc.property(fields, fc.array(fc.nat()), (all, picks) => {
        const reader = new Reader(pack(all));
        const inOrder = [...readOrder(all), [0, 0]];
        for (const index of picks.map((pick) => pick % inOrder.length)) {
          reader.seek(bitsOf(inOrder.slice(0, index)));
          expect(reader.readBits(inOrder[index][1])).toBe(inOrder[index][0]);
        }
      }),
    );
  });

  test("reset reuses a writer's memory and leaves earlier results alone", () => {
    const writer = written(Writer, Array(100).fill([255, 8]));
    const { capacity } = writer;
    const first = writer.finish();
    writer.reset();
    writer.writeBits(2, 3);
    expect([writer.capacity, writer.finish()]).toEqual([capacity, pack([[2, 3]])]);
    expect(first).toEqual(pack(Array(100).fill([255, 8])));
  });

  test("reset points a reader at new bytes", () => {
    const reader = new Reader(pack([[0xffff, 16]]));
    reader.skip(12);
    reader.reset(pack([[0x1234, 16]]));
    expect(reader.readBits(16)).toBe(0x1234);
    reader.reset();
    expect(reader.bitsLeft).toBe(16);
    reader.reset(pack([[0, 24]]), 5);
    expect(reader.bitsLeft).toBe(5);
    expect(() => reader.reset(pack([[0, 8]]), 9)).toThrow(RangeError);
  });

  test("a reader refuses a wrong width", () => {
    const reader = new Reader(pack(Array(20).fill([1, 8])));
    reader.skip(40);
    for (const width of [-1, 54, 1.5, Number.NaN, 2 ** 32 + 1]) {
      expect(() => reader.readBits(width)).toThrow(RangeError);
      expect(() => reader.peekBits(width)).toThrow(RangeError);
    }
    for (const width of ["3", undefined, null]) expect(() => reader.readBits(width)).toThrow(TypeError);
    expect(() => reader.skip(-1)).toThrow(RangeError);
    expect(reader.bitPosition).toBe(40);
  });
});

test.each([...streams.map(({ Writer }) => Writer), BitCounter])("%o never masks a value", (Writer) => {
  const writer = written(Writer, [[1, 3]]);
  const outside = [8, -1, 0.5, Number.NaN, Infinity, 2 ** 32, 2 ** 32 + 1];
  for (const value of outside) expect(() => writer.writeBits(value, 3)).toThrow(RangeError);
  for (const width of [-1, 54, 1.5, 2 ** 32 + 1]) expect(() => writer.writeBits(0, width)).toThrow(RangeError);
  for (const value of ["1", 1n, true, null, undefined]) expect(() => writer.writeBits(value, 3)).toThrow(TypeError);
  expect(() => writer.writeBits(1, 0)).toThrow("value must be an integer from 0 to 0, got 1");
  expect(() => writer.writeBits(2 ** 53, 53)).toThrow(RangeError);
  expect(() => writer.writeBit(2)).toThrow("bit must be an integer from 0 to 1, got 2");
  expect(() => writer.writeBigBits(256n, 8)).toThrow("value must be from 0 to 2^8 - 1, got 256n");
  expect(() => writer.writeBigBits(-1n, 8)).toThrow(RangeError);
  expect(() => writer.writeBigBits(1, 8)).toThrow(TypeError);
  expect(writer.bitPosition).toBe(3);
});

test("bytes may be any view or buffer, from any realm", () => {
  const sources = [
    Buffer.from([9, 1, 2]).subarray(1),
    new DataView(Uint8Array.of(9, 1, 2).buffer, 1),
    Uint16Array.of(0x0201),
    Uint8Array.of(1, 2).buffer,
    runInNewContext("Uint8Array.of(1, 2)"),
    runInNewContext("Uint8Array.of(1, 2).buffer"),
  ];
  for (const source of sources) expect(new LsbReader(source).readBits(16)).toBe(0x0201);
  for (const wrong of [[1, 2], "ab", 2, undefined]) expect(() => new LsbReader(wrong)).toThrow(/^bytes must be/);
});

test.each([
  [1024, TypeError],
  [new Uint8Array(8), TypeError],
  [{ growthFactor: 1 }, RangeError],
  [{ initialCapacity: -1 }, RangeError],
  [{ overflow: "ignore" }, RangeError],
  [{ buffer: [] }, TypeError],
])("a writer refuses the options %o", (options, kind) => {
  expect(() => new MsbWriter(options)).toThrow(kind);
});

test("memory grows by the growth factor", () => {
  const writer = new LsbWriter({ initialCapacity: 100, growthFactor: 1.5 });
  writer.writeBytes(new Uint8Array(100));
  expect(writer.capacity).toBe(100);
  writer.writeBit(1);
  expect(writer.capacity).toBe(150);
});

test("least widths", () => {
  expect([0, 1, 5, 2 ** 32 - 1, 2 ** 32, 2 ** 53 - 1, 0n, 2n ** 64n].map(unsignedWidth)).toEqual([
    0, 1, 3, 32, 33, 53, 0, 65,
  ]);
  expect([0, -1, 1, 127, 128, -128, -129, -(2 ** 52), -(2n ** 63n), 2n ** 63n].map(signedWidth)).toEqual([
    0, 1, 2, 8, 9, 8, 9, 53, 64, 65,
  ]);
  for (const wrong of [-1, -1n, 0.5]) expect(() => unsignedWidth(wrong)).toThrow(RangeError);
});

import { LsbReader, LsbWriter, MsbReader, MsbWriter, OverflowError } from "bitloom";
import { TagTreeReader, TagTreeWriter } from "bitloom/jpeg2000";
import fc from "fast-check";
import { expect, test } from "vitest";
import { refusal } from "../../support/bytes.js";

/** The bits that each call writes. */
function bitsOf(tree, calls) {
  return calls.map((call) => {
    const writer = new MsbWriter();
    tree.write(writer, ...call);
    const bits = [...writer.finish()].map((byte) => byte.toString(2).padStart(8, "0"));
    return bits.join("").slice(0, writer.bitPosition);
  });
}

test("writes each node once, for the first leaf under it", () => {
  const tree = new TagTreeWriter(6, 3, [1, 3, 2, 3, 2, 2, 2, 2, 1, 4, 3, 2, 2, 2, 2, 2, 1, 2]);
  const calls = [0, 1, 2, 3, 4].map((x) => [x, 0]);
  expect(bitsOf(tree, calls)).toEqual(["01111", "001", "101", "001", "1011"]);
});

test("reveals a value a threshold at a time, and no bit twice", () => {
  const calls = [0, 1, 1, 2, 5, 9].map((threshold) => [0, 0, threshold]);
  expect(bitsOf(new TagTreeWriter(1, 1, [3]), calls)).toEqual(["", "0", "", "0", "01", ""]);
});

test("reads back any calls, on either bit order", () => {
  const call = fc.tuple(fc.nat(), fc.nat(), fc.option(fc.nat(8), { nil: undefined }));
  const side = fc.integer({ min: 1, max: 9 });
  const grid = fc.array(fc.nat(6), { minLength: 81, maxLength: 81 });
  fc.assert(
    fc.property(side, side, grid, fc.array(call, { size: "medium" }), fc.boolean(), (columns, rows, all, raw, msb) => {
      const values = all.slice(0, columns * rows);
      const calls = raw.map(([x, y, threshold]) => [x % columns, y % rows, threshold]);
      const writer = msb ? new MsbWriter() : new LsbWriter();
      const tree = new TagTreeWriter(columns, rows, values);
      for (const call of calls) tree.write(writer, ...call);
      const reader = new (msb ? MsbReader : LsbReader)(writer.finish());
      const mirror = new TagTreeReader(columns, rows);
      for (const [x, y, threshold] of calls) {
        const value = values[y * columns + x];
        expect(mirror.read(reader, x, y, threshold)).toBe(value < (threshold ?? Infinity) ? value : undefined);
      }
      expect(reader.bitPosition).toBe(writer.bitPosition);
    }),
  );
});

test("a failed write or read leaves the tree and the stream as they were", () => {
  const tree = new TagTreeWriter(2, 1, [2, 9]);
  const small = new MsbWriter({ buffer: new Uint8Array(1) });
  expect(() => tree.write(small, 1, 0)).toThrow(OverflowError);
  expect(small.bitPosition).toBe(0);
  expect(bitsOf(tree, [[1, 0]])).toEqual(["00100000001"]);

  const mirror = new TagTreeReader(2, 1);
  const short = new MsbReader(Uint8Array.of(0x20));
  expect(refusal(() => mirror.read(short, 1, 0)).code).toBe("truncated");
  expect(short.bitPosition).toBe(0);
  expect(mirror.read(new MsbReader(Uint8Array.of(0x20), { overflow: "flag" }), 1, 0)).toBeUndefined();
  expect(mirror.read(new MsbReader(Uint8Array.of(0x20, 0x20)), 1, 0)).toBe(9);
});

test("refuses endless zeros, and takes no memory for a huge grid", () => {
  const tree = new TagTreeReader(65536, 65536);
  expect(refusal(() => tree.read(new MsbReader(new Uint8Array(9000)), 0, 0)).code).toBe("value-out-of-range");
  expect(tree.read(new MsbReader(Uint8Array.of(0x7f, 0xff, 0xc0)), 65535, 65535)).toBe(1);
});

test("names a caller's mistake", () => {
  expect(() => new TagTreeReader(0, 1)).toThrow("columns must be");
  expect(() => new TagTreeWriter(2, 2, [1, 2, 3])).toThrow("values.length must be");
  expect(() => new TagTreeWriter(2, 1, [1, -1])).toThrow("values[1] must be");
  expect(() => new TagTreeWriter(1, 1, [1]).write(new MsbWriter(), 0, 1)).toThrow("y must be");
});

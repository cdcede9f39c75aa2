import {
  BackwardReader,
  BackwardWriter,
  copyBits,
  LsbReader,
  MsbReader,
  OverflowError,
  readLeadingBits,
  writeBitRange,
  writeLeadingBits,
} from "bitloom";
import { describe, expect, test } from "vitest";
import { fromHex, refusal, toHex } from "../support/bytes.js";
import { streams, written } from "./model.js";

const PATTERN = 0xd6e8_feb8_6659_fd93n;

describe.each(streams)("$name", ({ Writer, Reader, pack, readOrder }) => {
  test("every width to 64 at every offset, near the end and far from it", () => {
    for (let width = 0; width <= 64; width++) {
      for (let offset = 0; offset < 8; offset++) {
        const value = PATTERN >> BigInt(64 - width);
        const all = [[2 ** offset - 1, offset], ...Array(4).fill([value, width])];
        const writer = written(Writer, all.slice(0, 1), { buffer: new Uint8Array(pack(all).length) });
        expect(() => writer.writeBigBits(1n << BigInt(width), width)).toThrow(RangeError);
        if (width <= 53) expect(() => writer.writeBits(2 ** width, width)).toThrow(RangeError);
        for (let count = 0; count < 4; count++) {
          if (count % 2 || width > 53) writer.writeBigBits(value, width);
          else writer.writeBits(Number(value), width);
        }
        expect(toHex(writer.finish())).toBe(toHex(pack(all)));
        const reader = new Reader(pack(all));
        const read = ([, bits], index) => (index % 2 || bits > 53 ? reader.readBigBits(bits) : reader.readBits(bits));
        expect(readOrder(all).map(read).join()).toBe(
          readOrder(all)
            .map(([each]) => each)
            .join(),
        );
      }
    }
  });

  test.each([
    [[0, 2 ** 53 - 1, 5], 53],
    [[1, 0, 7], 3],
    [[0, 0], 0],
    [Uint8Array.of(0, 0), 0],
    [Int16Array.of(0, 0), 0],
    [BigUint64Array.of(PATTERN, 0n, 1n), 64],
    [BigUint64Array.of(0n), 0],
    [BigInt64Array.of(-(2n ** 40n), 2n ** 40n - 1n, -1n), 41],
  ])("the array %s in %i bits", (values, width) => {
    const writer = new Writer();
    writer.writeArray(values, width);
    const all = Array.from(values, (value) => [BigInt.asUintN(width, BigInt(value)), width]);
    expect(writer.finish()).toEqual(pack(readOrder(all)));
    const target = values.slice().fill(typeof values[0] === "bigint" ? 9n : 9);
    expect(new Reader(writer.finish()).readArray(target, width)).toEqual(values);
  });

  test("signed bigints fit each width to its very ends", () => {
    for (let width = 1; width < 64; width++) {
      const half = 1n << BigInt(width - 1);
      const values = BigInt64Array.of(-half, half - 1n, -1n, 0n);
      const writer = new Writer();
      for (const wrong of [half, -half - 1n])
        expect(() => writer.writeArray(BigInt64Array.of(wrong), width)).toThrow(RangeError);
      writer.writeArray(values, width);
      expect(new Reader(writer.finish()).readArray(new BigInt64Array(4), width)).toEqual(values);
    }
  });

  test("such arrays are written and read whole or not at all", () => {
    const writer = written(Writer, [[5, 3]], { buffer: new Uint8Array(20) });
    for (const [values, width, message] of [
      [[1, 8], 3, "values[1] must be an integer from 0 to 7, got 8"],
      [[1, -1], 32, ">>> 0"],
      [[1, "1"], 3, 'values[1] must be an integer from 0 to 7, got "1"'],
      [Int8Array.of(0, -1), 0, "values[1] must be an integer from 0 to 0, got -1"],
      [BigInt64Array.of(3n, 4n), 3, "values[1] must be a value that fits 3 bits, got 4n"],
      [[1], 54, "width must be an integer from 0 to 53"],
      [new BigUint64Array(3), 64, OverflowError],
    ]) {
      expect(() => writer.writeArray(values, width)).toThrow(message);
    }
    expect(writer.finish()).toEqual(pack([[5, 3]]));
    const reader = new Reader(writer.finish());
    expect(refusal(() => reader.readArray([1, 1, 1], 3)).code).toBe("truncated");
    expect(reader.bitPosition).toBe(0);
    const flagging = new Reader(writer.finish(), { overflow: "flag" });
    expect(flagging.readArray(BigInt64Array.of(1n), 64)).toEqual(BigInt64Array.of(0n));
  });

  test("a bit may be a boolean", () => {
    const writer = new Writer();
    for (const bit of [true, false, true]) writer.writeBit(bit);
    expect(writer.finish()).toEqual(pack([[5, 3]]));
    expect(() => writer.writeBit("1")).toThrow(TypeError);
  });
});

test("bits that are copied onto a stack come off it in their own order", () => {
  const source = fromHex("12 34 56 78 9A");
  const stack = new BackwardWriter();
  copyBits(stack, new MsbReader(source), 16);
  copyBits(stack, new MsbReader(source), 40);
  writeBitRange(stack, source, 4, 32);
  writeLeadingBits(stack, source, 28);
  copyBits(stack, new LsbReader(source), 8);
  const reader = new BackwardReader(stack.finish());
  expect([reader.readBits(8), toHex(readLeadingBits(reader, 28))]).toEqual([0x48, "12 34 56 70"]);
  expect([32, 40, 16].map((width) => reader.readBits(width))).toEqual([0x23456789, 0x123456789a, 0x1234]);
  reader.expectEnd();
});

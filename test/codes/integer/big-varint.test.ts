import {
  bigLeb128,
  bigSignedLeb128,
  bigVarint,
  LsbReader,
  LsbWriter,
  leb128,
  readAll,
  writeAll,
  zigzag,
} from "bitloom";
import { checkCodeLaws } from "bitloom/testing";
import fc from "fast-check";
import { expect, test } from "vitest";
import { fromHex, refusal, toHex } from "../../support/bytes.js";

const sint64 = zigzag(bigLeb128);
const unsigned = fc.tuple(fc.bigInt(0n, 2n ** 64n - 1n), fc.bigInt(0n, 64n)).map(([value, shift]) => value >> shift);
const signed = fc.tuple(unsigned, fc.boolean()).map(([value, negative]) => (negative ? ~(value >> 1n) : value >> 1n));

test.each([
  [bigLeb128, 0n, "00"],
  [bigLeb128, 624485n, "E5 8E 26"],
  [bigLeb128, 2n ** 53n + 1n, "81 80 80 80 80 80 80 10"],
  [bigLeb128, 2n ** 64n - 1n, "FF FF FF FF FF FF FF FF FF 01"],
  [bigSignedLeb128, -123456n, "C0 BB 78"],
  [bigSignedLeb128, -(2n ** 55n), "80 80 80 80 80 80 80 40"],
  [bigSignedLeb128, 2n ** 63n - 1n, "FF FF FF FF FF FF FF FF FF 00"],
  [bigSignedLeb128, -(2n ** 63n), "80 80 80 80 80 80 80 80 80 7F"],
  [sint64, -2n, "03"],
  [sint64, 2n ** 63n - 1n, "FE FF FF FF FF FF FF FF FF 01"],
  [sint64, -(2n ** 63n), "FF FF FF FF FF FF FF FF FF 01"],
])("codeword %#", (code, value, hex) => {
  const writer = new LsbWriter();
  code.write(writer, value);
  expect([toHex(writer.finish()), code.read(new LsbReader(fromHex(hex)))]).toEqual([hex, value]);
});

test.each([1, 3, 7, 26, 27, 52])("blocks of %i bits are those of the definition", (blockBits) => {
  const code = bigVarint(blockBits);
  const size = BigInt(blockBits);
  fc.assert(
    fc.property(unsigned, (value) => {
      const [ours, model] = [new LsbWriter(), new LsbWriter()];
      code.write(ours, value);
      for (let rest = value, more = true; more; rest >>= size) {
        more = rest >> size > 0n;
        model.writeBigBits(BigInt.asUintN(blockBits, rest), blockBits);
        model.writeBit(more);
      }
      expect([ours.finish(), code.bitLength(value)]).toEqual([model.finish(), model.bitPosition]);
      expect(code.read(new LsbReader(model.finish()))).toBe(value);
    }),
  );
});

test("they keep the laws of a code, and fill arrays of bigints", () => {
  checkCodeLaws(bigLeb128, unsigned, { runs: 15 });
  checkCodeLaws(bigSignedLeb128, signed, { runs: 15 });
  const values = BigInt64Array.from({ length: 64 }, (_, index) => (-3n) ** BigInt(index));
  const writer = new LsbWriter();
  writeAll(writer, sint64, values);
  expect(readAll(new LsbReader(writer.finish()), sint64, new BigInt64Array(64))).toEqual(values);
  expect(sint64.read(new LsbReader(fromHex("80"), { overflow: "flag" }))).toBe(0n);
});

test.each([
  [bigLeb128, "80 80 80 80 80 80 80 80 80 02", "value-out-of-range"],
  [bigLeb128, "80 80 80 80 80 80 80 80 80 80 01", "value-out-of-range"],
  [bigLeb128, "FF FF FF FF FF FF FF 00", "overlong-codeword"],
  [bigSignedLeb128, "80 80 80 80 80 80 80 80 80 01", "value-out-of-range"],
  [bigSignedLeb128, "FF FF FF FF FF FF FF FF FF 7E", "value-out-of-range"],
  [bigSignedLeb128, "FF 7F", "overlong-codeword"],
])("bad input %# is refused where it starts", (code, hex, error) => {
  const reader = new LsbReader(fromHex(`00 ${hex}`));
  reader.skip(8);
  expect(refusal(() => code.read(reader))).toMatchObject({ code: error, bitOffset: 8 });
  expect(reader.bitPosition).toBe(8);
});

test("a value of the wrong size or type is named as it was given", () => {
  expect(() => bigLeb128.bitLength(2n ** 64n)).toThrow(RangeError);
  expect(() => bigLeb128.bitLength(-1n)).toThrow("a bigint from 0 to 2^64 - 1, got -1n");
  expect(() => bigSignedLeb128.bitLength(2n ** 63n)).toThrow(RangeError);
  expect(() => sint64.bitLength(2n ** 63n)).toThrow("got 9223372036854775808n");
  expect(() => sint64.bitLength(5)).toThrow(/got 5 \(there, value must be a bigint/);
  expect(() => zigzag(leb128).bitLength(5n)).toThrow(TypeError);
});

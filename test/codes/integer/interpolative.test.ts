import { expGolomb, interpolative, MsbReader, MsbWriter, toBitString } from "bitloom";
import { checkCodeLaws } from "bitloom/testing";
import fc from "fast-check";
import { expect, test } from "vitest";
import { refusal } from "../../support/bytes.js";

const sortedLists = (m, constraints) =>
  fc.uniqueArray(fc.integer({ min: 0, max: m - 1 }), constraints).map((list) => list.sort((a, b) => a - b));

test.each([1, 12, 1000, 2 ** 53])("lists below %i keep the laws", (m) => {
  checkCodeLaws(interpolative(m, { maxCount: 100 }), sortedLists(m, { maxLength: Math.min(m, 12) }), { runs: 15 });
});

test("lists of a known count keep the laws", () => {
  checkCodeLaws(interpolative(50, { count: 5 }), sortedLists(50, { minLength: 5, maxLength: 5 }), { runs: 15 });
});

test("the middle value comes first, in the range that its neighbours leave", () => {
  const writer = new MsbWriter();
  interpolative(20).write(writer, Uint8Array.of(3, 8, 9, 11, 12, 13, 17));
  // The count; 11 in 3..16; 8 in 1..9; 3 in 0..7; 9 in 9..10; 13 in 13..18; 12 is forced; 17 in 14..19.
  expect(toBitString(writer)).toBe(["0001000", "1010", "1110", "011", "0", "00", "101"].join(""));
});

test("a full list takes no bits", () => {
  const all = Array.from({ length: 500 }, (_, index) => index);
  const code = interpolative(500, { count: 500 });
  expect(code.bitLength(all)).toBe(0);
  expect(code.read(new MsbReader(new Uint8Array(0)))).toEqual(all);
});

test.each([
  [[3, 3], /values\[1\] of a strictly increasing list must be an integer from 4 to 9, got 3/],
  [[-1], /values\[0\]/],
  [[2, 10], /values\[1\]/],
  [[0.5], /values\[0\]/],
  [[1, 2, 3, 4], /values.length must be at most 3/],
])("%j is refused before anything is written", (values, message) => {
  const writer = new MsbWriter();
  expect(() => interpolative(10, { maxCount: 3 }).write(writer, values)).toThrow(message);
  expect(writer.bitPosition).toBe(0);
});

test("a list of another length than count is refused", () => {
  expect(() => interpolative(10, { count: 2 }).bitLength([1])).toThrow(/must be 2 \(count\), got 1/);
});

test.each([
  [2 ** 40, 2 ** 40],
  [2 ** 20 + 1, 2 ** 20 + 1],
  [10, 11],
])("below %i, a stored count of %i is refused", (m, count) => {
  const writer = new MsbWriter();
  expGolomb().write(writer, count);
  const reader = new MsbReader(writer.finish());
  expect(refusal(() => interpolative(m).read(reader))).toMatchObject({ code: "value-out-of-range", bitOffset: 0 });
});

test("a flagged overflow gives an empty list", () => {
  const reader = new MsbReader(Uint8Array.of(0x10), { overflow: "flag" });
  expect([interpolative(1000).read(reader), reader.overflowed, reader.bitPosition]).toEqual([[], true, 0]);
});

import { deflateRawSync } from "node:zlib";
import { bitFields, chunkings, compressibleBytes, corruptions, edgeValues, skewedSymbols } from "bitloom/testing";
import fc from "fast-check";
import { expect, test } from "vitest";
import { concat, sameBytes, utf8 } from "../support/bytes.js";

const largest = (numbers) => Math.max(...numbers);

test("bitFields fit their widths, and reach the extremes", () => {
  const fields = fc.sample(bitFields(), 200).flat();
  expect(fields.filter(({ value, width }) => !Number.isInteger(value) || value < 0 || value >= 2 ** width)).toEqual([]);
  expect(new Set(fields.map(({ width }) => width)).size).toBe(54);
  expect(fields).toContainEqual({ value: 2 ** 53 - 1, width: 53 });
  expect(largest(fc.sample(bitFields(9), 50).flatMap((list) => list.map(({ width }) => width)))).toBe(9);
});

test("edgeValues finds the steps and the ends of a code, wherever they lie", () => {
  const bitLength = (value) => {
    if (value < -77 || value > 987_654) throw new RangeError("outside");
    return value < 12_345 ? 8 : value < 500_001 ? 16 : 300;
  };
  const values = fc.sample(edgeValues({ bitLength }, { min: -1000 }), 3000);
  expect(values).toEqual(expect.arrayContaining([-77, 0, 4096, 12_344, 12_345, 500_000]));
  expect([Math.min(...values), largest(values)]).toEqual([-77, 500_000]);
  expect(values.some((value) => Object.is(value, -0))).toBe(false);
  expect(largest(fc.sample(edgeValues({ bitLength }, { maxBits: 300 }), 300))).toBe(987_654);
  expect(() => edgeValues({ bitLength }, { maxBits: 7 })).toThrow(/takes none/);
});

test("edgeValues ends for a length that changes at nearly every value, and still finds the last value", () => {
  const ones = (value) => value.toString(2).replaceAll("0", "").length;
  expect(largest(fc.sample(edgeValues({ bitLength: ones }), 300))).toBe(2 ** 53 - 1);
  expect(largest(fc.sample(edgeValues({ bitLength: (value) => value }, { maxBits: 7777 }), 300))).toBe(7777);
});

test("skewedSymbols run from one symbol to nearly flat", () => {
  const arrays = fc.sample(skewedSymbols({ alphabetSize: 20, maxLength: 2000 }), 300);
  expect(largest(arrays.map(largest))).toBe(19);
  expect(largest(arrays.map(({ length }) => length))).toBeLessThanOrEqual(2000);
  const topShares = arrays
    .filter(({ length }) => length > 200)
    .map((array) => largest([...new Set(array)].map((s) => array.filter((t) => s === t).length)) / array.length);
  expect(Math.min(...topShares)).toBeLessThan(0.15);
  expect(largest(topShares)).toBe(1);
});

test("compressibleBytes are mostly compressible, from empty to the longest", () => {
  const arrays = fc.sample(compressibleBytes({ maxLength: 3000 }), 200);
  expect(arrays.map(({ length }) => length)).toEqual(expect.arrayContaining([0, 3000]));
  expect(largest(arrays.map(({ length }) => length))).toBe(3000);
  const ratio = concat(arrays.map((bytes) => deflateRawSync(bytes))).length / concat(arrays).length;
  expect(ratio).toBeGreaterThan(0.2);
  expect(ratio).toBeLessThan(0.6);
});

test.each(["", "a", "the quick brown fox"])("chunkings of %j join up, and corruptions differ", (text) => {
  const bytes = utf8(text);
  const cuttings = fc.sample(chunkings(bytes), 200);
  expect(cuttings.every((chunks) => sameBytes(concat(chunks), bytes))).toBe(true);
  expect(cuttings.some((chunks) => chunks.every(({ length }) => length <= 1))).toBe(true);
  expect(fc.sample(corruptions(bytes), 500).some((corrupt) => sameBytes(corrupt, bytes))).toBe(false);
  expect(bytes).toEqual(utf8(text));
});

import * as bitloom from "bitloom";
import fc from "fast-check";
import { expect, test } from "vitest";
import { seededRandom } from "../../../support/random.js";

const { BitCounter, bestGolombParameter, bestRiceParameter, eliasGamma, golomb, rankCodes, rice, unary } = bitloom;
const unlimited = { maxBits: 2 ** 53 - 1 };

const totalBits = (code, values) => values.reduce((sum, value) => sum + code.bitLength(value), 0);

function firstLeast(parameters, cost) {
  const costs = parameters.map(cost);
  return parameters[costs.indexOf(Math.min(...costs))];
}

test("bestRiceParameter equals a search of every k", () => {
  const magnitudes = fc.nat(53).chain((bits) => fc.integer({ min: 0, max: Math.max(0, 2 ** bits - 2) }));
  const everyK = Array.from({ length: 54 }, (_, k) => k);
  fc.assert(
    fc.property(fc.oneof(fc.array(magnitudes), fc.array(fc.nat(40), { maxLength: 60 })), (values) => {
      expect(bestRiceParameter(values)).toBe(firstLeast(everyK, (k) => totalBits(rice(k, unlimited), values)));
    }),
    { numRuns: 300 },
  );
});

test("bestGolombParameter equals a search of every m", () => {
  const codes = Array.from({ length: 700 }, (_, index) => golomb(index + 1));
  fc.assert(
    fc.property(fc.array(fc.oneof(fc.nat(5), fc.nat(60), fc.nat(300)), { maxLength: 30, size: "max" }), (values) => {
      expect(bestGolombParameter(values)).toBe(1 + codes.indexOf(firstLeast(codes, (code) => totalBits(code, values))));
    }),
    { numRuns: 300 },
  );
});

test("for geometric data the best m is near the theory's, small or huge", () => {
  const random = seededRandom(1);
  for (const mean of [50, 3e12]) {
    const values = Float64Array.from({ length: 50_000 }, () => Math.floor(-Math.log((1 + random(1e9)) / 1e9) * mean));
    expect(bestGolombParameter(values) / (mean * Math.LN2)).toBeCloseTo(1, 1);
  }
});

test("the best m for one large value is exact", () => {
  // 2^53 − 1 takes 54 bits at best, and 2^52 is the first m that gets there.
  expect(bestGolombParameter([2 ** 53 - 1])).toBe(2 ** 52);
});

test.each([
  [[9, 14, 3, 40, 22]],
  [[0, 0, 1, 700]],
  [[-3, 4, 0, -100]],
  [[2 ** 53 - 1, 0]],
  [[1 - 2 ** 53, 2 ** 53 - 1]],
  [[]],
])("the ranking of %j is sorted and true, and its names make its codes", (values) => {
  const ranking = rankCodes(values);
  expect(ranking.length).toBeGreaterThanOrEqual(2);
  expect(ranking.map(({ bits }) => bits)).toEqual(ranking.map(({ bits }) => bits).sort((a, b) => a - b));
  for (const { name, code, bits } of ranking) {
    const counter = new BitCounter();
    bitloom.writeAll(counter, code, values);
    expect(counter.bitPosition).toBe(bits);
    const named = new Function(...Object.keys(bitloom), `return ${name}`)(...Object.values(bitloom));
    expect(totalBits(named, values)).toBe(bits);
  }
});

test("the ranking finds the code that suits the data", () => {
  const random = seededRandom(2);
  const winner = (draw) => rankCodes(Array.from({ length: 3000 }, draw))[0].name;
  expect(winner(() => random(100))).toBe("truncatedBinary(100)");
  expect(winner(() => Math.floor(-Math.log((1 + random(1e6)) / 1e6) * 16))).toMatch(/^golomb\(1[012]\)$/);
  expect(winner(() => Math.floor(1e6 / (1 + random(1e6))) - 1)).toBe("offset(eliasGamma, -1)");
});

test("the caller's candidates are ranked, without those that cannot take a value", () => {
  expect(rankCodes([0, 8], { unary, eliasGamma, mine: rice(2) }).map(({ name, bits }) => [name, bits])).toEqual([
    ["mine", 8],
    ["unary", 10],
  ]);
});

test("mistakes are named", () => {
  expect(() => bestRiceParameter([1, -1])).toThrow(/values\[1\] must be an integer from 0/);
  expect(() => bestGolombParameter([0.5])).toThrow(/values\[0\]/);
  expect(() => rankCodes(["1"])).toThrow(TypeError);
  expect(() => rankCodes([1], [unary])).toThrow(/candidates must be/);
  expect(() => rankCodes([1], { rice })).toThrow(/candidates.rice must be/);
});

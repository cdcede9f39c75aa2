import { findMatches } from "bitloom/lz";
import fc from "fast-check";
import { expect, test } from "vitest";
import { SHAPES } from "../../../support/shapes.js";
import { checkParse, rows } from "../../support/sequences.js";

const flat = { literalCost: () => 9, lengthCost: () => 5, distanceCost: () => 12 };

function costOf(data, sequences, costs) {
  let total = 0;
  let at = 0;
  for (const [literals, length, distance] of rows(sequences)) {
    for (const end = at + literals; at < end; at++) total += costs.literalCost(data[at]);
    total += costs.lengthCost(length) + costs.distanceCost(distance);
    at += length;
  }
  for (; at < data.length; at++) total += costs.literalCost(data[at]);
  return total;
}

/** Tries every length at every distance. */
function leastCost(data, costs, { windowSize, minMatch }) {
  const least = new Array(data.length + 1).fill(0);
  for (let at = data.length - 1; at >= 0; at--) {
    least[at] = costs.literalCost(data[at]) + least[at + 1];
    for (let distance = 1; distance <= Math.min(at, windowSize); distance++) {
      for (let end = at + 1; end <= data.length && data[end - 1] === data[end - 1 - distance]; end++) {
        if (end - at < minMatch) continue;
        least[at] = Math.min(least[at], costs.lengthCost(end - at) + costs.distanceCost(distance) + least[end]);
      }
    }
  }
  return least[0];
}

test("no parse is cheaper", () => {
  const prices = (length, max) => fc.array(fc.integer({ min: 0, max }), { minLength: length, maxLength: length });
  const limits = fc.record({ windowSize: fc.integer({ min: 1, max: 150 }), minMatch: fc.integer({ min: 3, max: 5 }) });
  const data = fc.uint8Array({ max: 2, maxLength: 150, size: "max" });
  fc.assert(
    fc.property(data, prices(3, 12), prices(16, 20), limits, (data, literals, lengths, limits) => {
      const costs = {
        literalCost: (byte) => literals[byte % 3],
        lengthCost: (length) => lengths[length % 16],
        distanceCost: (distance) => distance >> 4,
      };
      const sequences = findMatches(data, { costs, ...limits });
      checkParse(data, 0, sequences, limits);
      expect(costOf(data, sequences, costs)).toBe(leastCost(data, costs, limits));
    }),
    { numRuns: 500 },
  );
});

test("it beats the lazy finder under the same costs", () => {
  const data = SHAPES.text(50_000);
  const limits = { windowSize: 4096, maxMatch: 18 };
  const optimal = costOf(data, findMatches(data, { costs: flat, ...limits }), flat);
  expect(optimal).toBeLessThan(costOf(data, findMatches(data, limits), flat));
});

test("an infinite cost forbids a choice", () => {
  const costs = { ...flat, lengthCost: (length) => (length % 2 === 0 ? 5 : Infinity) };
  for (const [data, maxMatch] of [
    [SHAPES.text(5000), 17],
    [new Uint8Array(5000), 17],
    [new Uint8Array(50_000), 301],
  ]) {
    const found = rows(findMatches(data, { costs, maxMatch }));
    expect(found.length).toBeGreaterThan(100);
    expect(found.filter(([, length]) => length % 2 === 1)).toEqual([]);
  }
});

test.each([
  ["literalCost", -1, RangeError],
  ["literalCost", Infinity, RangeError],
  ["lengthCost", Number.NaN, RangeError],
  ["distanceCost", undefined, TypeError],
])("%s may not give %s", (method, cost, error) => {
  const find = () => findMatches(new Uint8Array(20), { costs: { ...flat, [method]: () => cost } });
  expect(find).toThrow(error);
  expect(find).toThrow(`costs.${method}`);
});

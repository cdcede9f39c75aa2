import { useWebAssembly } from "bitloom";
import { findMatches, MatchStream, OptimalMatchFinder, Sequences } from "bitloom/lz";
import { compressibleBytes } from "bitloom/testing";
import fc from "fast-check";
import { describe, expect, onTestFinished, test } from "vitest";
import { triesWebAssembly } from "../../../src/machine/webassembly.js";
import { seededRandom } from "../../../support/random.js";
import { SHAPES } from "../../../support/shapes.js";
import { utf8 } from "../../support/bytes.js";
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
function leastCost(data, costs, { windowSize, minMatch, minDistance }) {
  const least = new Array(data.length + 1).fill(0);
  for (let at = data.length - 1; at >= 0; at--) {
    least[at] = costs.literalCost(data[at]) + least[at + 1];
    for (let distance = minDistance; distance <= Math.min(at, windowSize); distance++) {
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
  const limits = fc
    .record({ spread: fc.nat(150), minMatch: fc.integer({ min: 2, max: 5 }), minDistance: fc.constantFrom(1, 1, 2, 9) })
    .map(({ spread, ...limits }) => ({ ...limits, windowSize: limits.minDistance + spread }));
  const forbidden = fc.constantFrom(
    () => false,
    () => false,
    (at) => at < 4,
    (at) => at % 3 > 0,
    (at) => at > 20,
  );
  const data = fc.uint8Array({ max: 2, maxLength: 150, size: "max" });
  fc.assert(
    fc.property(
      data,
      prices(3, 12),
      prices(16, 20),
      limits,
      forbidden,
      (data, literals, lengths, limits, isForbidden) => {
        const costs = {
          literalCost: (byte) => literals[byte % 3],
          lengthCost: (length) => lengths[length % 16],
          distanceCost: (distance) => (isForbidden(distance) ? Infinity : distance >> 4),
        };
        const sequences = findMatches(data, { costs, ...limits });
        checkParse(data, 0, sequences, limits);
        expect(costOf(data, sequences, costs)).toBe(leastCost(data, costs, limits));
      },
    ),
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

test.each([
  ["distance 1", (distance) => distance === 1, 2],
  ["near distances", (distance) => distance < 2000, 2000],
  ["all but whole rows", (distance) => distance % 640 > 0, 640],
])("forbidding %s hides no match in a run", (_, isForbidden, first) => {
  const costs = { ...flat, distanceCost: (distance) => (isForbidden(distance) ? Infinity : 12) };
  expect(rows(findMatches(new Uint8Array(5000), { costs }))).toEqual([[first, 5000 - first, first]]);
  const stream = new MatchStream({ finder: new OptimalMatchFinder({ costs }) });
  for (const length of [100, 2000]) stream.push(new Uint8Array(length));
  expect(rows(stream.push(new Uint8Array(900)))).toEqual([[0, 900, first]]);
});

test("a match that is longer than the costs allow is cut, not lost", () => {
  const costs = { ...flat, lengthCost: (length) => (length > 1000 ? Infinity : 5) };
  expect(rows(findMatches(new Uint8Array(5001), { costs })).map(([, length]) => length)).toEqual(Array(5).fill(1000));
});

test("a model is asked about no longer match than there is, and its other methods are left alone", () => {
  const costs = { ...flat, lengthCost: (length) => Array(259).fill(5)[length], learn: 1, repeatCost: 1 };
  expect(findMatches(SHAPES.text(5000), { costs }).count).toBeGreaterThan(100);
});

describe("recent distances", () => {
  /** Only repeats are allowed, so the parse shows which distances the parser holds to be recent. */
  const onlyRepeats = { ...flat, distanceCost: () => Infinity, repeatCost: () => 1 };

  /** Noise in which each of `distances` in turn is copied from, for six bytes. */
  function copying(distances) {
    const data = SHAPES["random bytes"](50 + 10 * distances.length);
    for (const [index, distance] of distances.entries()) {
      data.copyWithin(50 + 10 * index, 50 + 10 * index - distance, 56 + 10 * index - distance);
    }
    return data;
  }

  test.each([
    ["move", [17, 29, 43]],
    ["copy", [17, 29]],
  ])("under %s, the list changes as the format's does", (recentUpdate, expected) => {
    const options = { costs: onlyRepeats, recentDistances: [29, 17, 43], recentUpdate };
    expect(rows(findMatches(copying([17, 29, 43]), options)).map(([, , distance]) => distance)).toEqual(expected);
  });

  test("a repeat wins over a nearer match, and is remembered from one call to the next", () => {
    const data = utf8("0123wxyz-wxyz+0123wxyz");
    const last = (options) => {
      const finder = new OptimalMatchFinder({ costs: { ...flat, repeatCost: () => 1 }, ...options });
      finder.find(data, 0, 18);
      return rows(finder.find(data, 18));
    };
    expect([last({}), last({ recentDistances: [1] })]).toEqual([[[0, 4, 9]], [[0, 4, 14]]]);
  });

  test("a table costs less than when the same repeats are only recognised afterwards", () => {
    const random = seededRandom(1);
    const data = Uint8Array.from({ length: 20_000 }, (_, at) => (at % 8 < 2 ? random(16) : at % 8));
    const costs = { ...flat, repeatCost: () => 1 };
    const paid = (sequences) =>
      costOf(data, sequences, costs) -
      11 * rows(sequences).filter((row, at, all) => row[2] === all[at - 1]?.[2]).length;
    expect(paid(findMatches(data, { costs, recentDistances: [1] }))).toBeLessThan(paid(findMatches(data, { costs })));
  });

  test.each([
    [{ recentDistances: [1, 2, 3, 4, 5] }, "recentDistances.length"],
    [{ recentDistances: [0] }, "recentDistances[0]"],
    [{ recentDistances: [1], costs: flat }, "costs.repeatCost"],
    [{ recentUpdate: "swap" }, "recentUpdate"],
    [{ passes: 0 }, "passes"],
    [{ costs: { ...flat, literalRunCost: 1 } }, "costs.literalRunCost"],
  ])("%j is refused", (options, name) => {
    expect(() => new OptimalMatchFinder(options)).toThrow(`${name} must be`);
  });
});

test("runs of literals and literals in context have their prices", () => {
  const data = utf8("abc-abc+");
  const dear = { ...flat, distanceCost: () => 23 };
  expect(findMatches(data, { costs: dear }).count).toBe(0);
  expect(
    findMatches(data, { costs: { ...dear, literalCostAt: (bytes, at) => (bytes[at - 1] === 45 ? 2 : 0) } }).count,
  ).toBe(1);
  const withRuns = (run) =>
    findMatches(data, { costs: { ...flat, literalRunCost: (length) => (length === run ? 11 : 0) } });
  expect([withRuns(3).count, withRuns(4).count]).toEqual([1, 0]);
});

describe("learning", () => {
  test("a model sees each parse, and the next one follows its new costs", () => {
    const seen = [];
    const costs = {
      ...flat,
      repeatCost: () => 20,
      distanceCost: () => (seen.length === 0 ? 12 : 1000),
      learnFromParse: (sequences, data, recent) => seen.push([rows(sequences), data.length, recent]),
    };
    const options = { costs, passes: 2, recentDistances: [7], dictionary: utf8("abcd") };
    expect(findMatches(utf8("-abcd"), options).count).toBe(0);
    expect(seen).toEqual([
      [[[1, 4, 5]], 5, [7]],
      [[], 5, [7]],
    ]);
  });

  test("without a model, matches that cost more than their entropy-coded literals are given up", () => {
    const random = seededRandom(1);
    const digits = Uint8Array.from({ length: 20_000 }, () => random(16));
    digits.copyWithin(15_000, 1000, 1100);
    const count = (passes) => findMatches(digits, { strategy: "optimal", passes }).count;
    expect(count(1)).toBeGreaterThan(2000);
    expect(count(8)).toBeLessThan(count(1) / 4);
    expect(rows(findMatches(digits, { strategy: "optimal" })).map(([, , distance]) => distance)).toContain(14_000);
  });
});

test("any parse is true and within the limits, in chunks too, and is the same without WebAssembly", () => {
  const wasAllowed = triesWebAssembly();
  onTestFinished(() => useWebAssembly(wasAllowed));
  const anyOptions = fc.record({
    windowSize: fc.constantFrom(9, 300, 4096),
    minMatch: fc.integer({ min: 2, max: 6 }),
    maxMatch: fc.constantFrom(6, 20, 100_000),
    minDistance: fc.constantFrom(1, 1, 5),
    niceLength: fc.constantFrom(3, 12, 258),
    recentDistances: fc.array(fc.integer({ min: 1, max: 400 }), { maxLength: 4 }),
  });
  fc.assert(
    fc.property(compressibleBytes({ maxLength: 2000 }), anyOptions, fc.nat(2000), (data, options, cut) => {
      const [first, second] = [true, false].map((isAllowed) => {
        useWebAssembly(isAllowed);
        const stream = new MatchStream({ finder: new OptimalMatchFinder(options) });
        const sequences = new Sequences();
        for (const { literalLength, matchLength, distance } of [
          ...stream.push(data.subarray(0, cut)),
          ...stream.push(data.subarray(cut)),
        ]) {
          sequences.addLiterals(literalLength);
          if (matchLength > 0) sequences.addMatch(matchLength, distance);
        }
        checkParse(data, 0, sequences, options);
        return rows(sequences);
      });
      expect(second).toEqual(first);
    }),
    { numRuns: 60 },
  );
});

test("a model may use another optimal finder while it is asked", () => {
  const data = SHAPES.text(3000);
  const other = SHAPES["two symbols"](5000);
  const lengthCost = (length) => {
    if (length === 3) findMatches(other, { costs: flat });
    return 5;
  };
  expect(rows(findMatches(data, { costs: { ...flat, lengthCost } }))).toEqual(rows(findMatches(data, { costs: flat })));
});

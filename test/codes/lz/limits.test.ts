import * as lz from "bitloom/lz";
import { compressibleBytes } from "bitloom/testing";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { checkParse, rows } from "../../support/sequences.js";

const costs = { literalCost: () => 8, lengthCost: () => 4, distanceCost: () => 6 };

const anyLimits = fc
  .record({
    windowSize: fc.constantFrom(40, 41, 4096),
    minMatch: fc.integer({ min: 2, max: 6 }),
    spread: fc.constantFrom(0, 1, 15, 100_000),
    minDistance: fc.integer({ min: 1, max: 40 }),
    endLiterals: fc.integer({ min: 0, max: 20 }),
  })
  .map(({ spread, ...limits }) => ({ ...limits, maxMatch: limits.minMatch + spread }));

describe.each(Object.entries(lz).filter(([name]) => name.endsWith("MatchFinder")))("%s", (_, Finder) => {
  const make = (limits) => new Finder({ costs, ...limits });

  test("keeps to every limit", () => {
    fc.assert(
      fc.property(compressibleBytes({ maxLength: 1000 }), anyLimits, (data, limits) => {
        const sequences = make(limits).find(data);
        checkParse(data, 0, sequences, limits);
        expect(rows(sequences).filter(([, , distance]) => distance < limits.minDistance)).toEqual([]);
        expect(sequences.trailingLiterals).toBeGreaterThanOrEqual(Math.min(data.length, limits.endLiterals));
      }),
    );
  });

  test("takes a run at the least distance, and stops before the last bytes", () => {
    const sequences = make({ minDistance: 8, endLiterals: 5 }).find(new Uint8Array(5000));
    const [[literals, length, distance], ...others] = rows(sequences);
    expect([literals + length, distance, others]).toEqual([4995, literals, []]);
    expect(distance).toBeGreaterThanOrEqual(8);
    expect(distance).toBeLessThan(16);
  });

  test("names a bad limit", () => {
    expect(() => make({ minDistance: 0 })).toThrow(/minDistance must be an integer from 1 to/);
    expect(() => make({ windowSize: 100, minDistance: 101 })).toThrow(/minDistance/);
    expect(() => make({ endLiterals: -1 })).toThrow(/endLiterals/);
  });
});

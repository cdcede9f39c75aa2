import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { buildCodeLengths } from "../../../src/codes/entropy/huffman/code-lengths.js";
import { assignCodewords } from "../../../src/codes/entropy/huffman/codewords.js";
import { buildLookupTable } from "../../../src/codes/entropy/huffman/lookup.js";

function lengthsOf(counts, maxLength) {
  const lengths = new Uint8Array(counts.length).fill(99);
  const longest = buildCodeLengths(Float64Array.from(counts), counts.length, maxLength, lengths);
  expect(longest).toBe(Math.max(0, ...lengths));
  return lengths;
}

const costOf = (counts, lengths) => counts.reduce((sum, count, at) => sum + BigInt(count) * BigInt(lengths[at]), 0n);

/** Tries every shape of tree: at each depth, the next symbol takes a free node or all free nodes split. */
function leastCost(counts, maxLength) {
  const sorted = counts.filter((count) => count > 0).sort((a, b) => b - a);
  const known = new Map();
  function best(placed, depth, free) {
    if (placed === sorted.length) return 0n;
    if (depth > maxLength || free === 0) return 1n << 100n;
    const key = (placed * 64 + depth) * 1024 + free;
    if (!known.has(key)) {
      const take = BigInt(sorted[placed]) * BigInt(depth) + best(placed + 1, depth, free - 1);
      const split = best(placed, depth + 1, Math.min(2 * free, sorted.length - placed));
      known.set(key, take < split ? take : split);
    }
    return known.get(key);
  }
  return best(0, 1, 2);
}

const spreadCount = fc.tuple(fc.nat(20), fc.nat(2 ** 20)).map(([shift, value]) => value >> shift);
const nearPowerOfTwo = fc.tuple(fc.integer({ min: 50, max: 53 }), fc.nat(3)).map(([log, less]) => 2 ** log - less);

describe("buildCodeLengths", () => {
  it.each([
    ["small counts with many ties", fc.nat(4)],
    ["counts of every size", spreadCount],
    ["counts whose sums pass 2^53", fc.oneof(nearPowerOfTwo, nearPowerOfTwo, fc.nat(3))],
  ])("matches an exhaustive search on %s", (_name, count) => {
    const cases = fc.array(count, { maxLength: 24, size: "max" });
    const property = fc.property(cases, fc.nat(5), (counts, slack) => {
      const used = counts.filter(Boolean).length;
      const maxLength = Math.max(1, Math.ceil(Math.log2(used))) + slack;
      const lengths = lengthsOf(counts, maxLength);
      expect(Math.max(0, ...lengths)).toBeLessThanOrEqual(maxLength);
      expect(Array.from(lengths, Boolean)).toEqual(counts.map(Boolean));
      if (used > 1) expect(lengths.reduce((sum, length) => sum + (length && 2 ** -length), 0)).toBe(1);
      expect(costOf(counts, lengths)).toBe(leastCost(counts, maxLength));
    });
    fc.assert(property, { numRuns: 400 });
  });

  it("gives the lowest of the optimal trees", () => {
    expect([...lengthsOf([1, 1, 2, 2], 15)]).toEqual([2, 2, 2, 2]);
  });
});

describe("assignCodewords", () => {
  it("gives the example of RFC 1951, first bit lowest", () => {
    const codewords = new Int32Array(8);
    assignCodewords(Uint8Array.of(3, 3, 3, 3, 3, 2, 4, 4), 8, codewords);
    expect([...codewords]).toEqual([0b010, 0b110, 0b001, 0b101, 0b011, 0b00, 0b0111, 0b1111]);
  });
});

describe("buildLookupTable", () => {
  const values = Int32Array.from({ length: 64 }, (_, symbol) => symbol << 8);

  it("resolves every bit pattern, in complete and incomplete codes", () => {
    const cases = fc.array(spreadCount, { minLength: 2, maxLength: 64, size: "max" });
    const property = fc.property(cases, fc.integer({ min: 1, max: 11 }), fc.nat(128), (counts, rootBits, dropped) => {
      const lengths = lengthsOf(counts, 10);
      if (dropped < lengths.length) lengths[dropped] = 0;
      const codewords = new Int32Array(lengths.length);
      assignCodewords(lengths, lengths.length, codewords);
      const expected = new Array(2048).fill(0);
      lengths.forEach((length, symbol) => {
        for (let bits = codewords[symbol]; length && bits < 2048; bits += 1 << length) {
          expected[bits] = values[symbol] + length;
        }
      });
      const table = new Int32Array(4096).fill(77);
      const unused = buildLookupTable(table, 5, rootBits, Uint8Array.of(1, 1, ...lengths), 2, lengths.length, values);
      const found = expected.map((_, bits) => {
        const entry = table[5 + (bits & ((1 << rootBits) - 1))];
        return entry >= 0 ? entry : table[((entry << 1) >>> 9) + ((bits >> rootBits) & ((1 << (entry & 31)) - 1))];
      });
      expect(found.join()).toBe(expected.join());
      expect(unused > 0).toBe(expected.includes(0));
    });
    fc.assert(property, { numRuns: 300 });
  });

  it("leaves the table alone when the code is over-subscribed", () => {
    const table = new Int32Array(8).fill(77);
    expect(buildLookupTable(table, 0, 3, Uint8Array.of(1, 1, 3), 0, 3, values)).toBeLessThan(0);
    expect([...new Set(table)]).toEqual([77]);
  });
});

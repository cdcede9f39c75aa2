import { Xxh64, xxh64 } from "bitloom";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { utf8 } from "../../support/bytes.js";

/** The specification's steps on `bigint`, as a yardstick for the arithmetic on halves. */
function plainXxh64(bytes, seed) {
  const [p1, p2, p3] = [0x9e3779b185ebca87n, 0xc2b2ae3d27d4eb4fn, 0x165667b19e3779f9n];
  const [p4, p5] = [0x85ebca77c2b2ae63n, 0x27d4eb2f165667c5n];
  const wrap = (value) => BigInt.asUintN(64, value);
  const rotate = (value, places) => wrap((wrap(value) << places) | (wrap(value) >> (64n - places)));
  const round = (sum, lane) => wrap(rotate(sum + lane * p2, 31n) * p1);
  const data = Buffer.from(bytes);
  let at = 0;
  let hash = seed + p5;
  if (data.length >= 32) {
    let sums = [seed + p1 + p2, seed + p2, seed, seed - p1];
    for (; at + 32 <= data.length; at += 32) sums = sums.map((sum, n) => round(sum, data.readBigUInt64LE(at + n * 8)));
    hash = rotate(sums[0], 1n) + rotate(sums[1], 7n) + rotate(sums[2], 12n) + rotate(sums[3], 18n);
    for (const sum of sums) hash = (hash ^ round(0n, sum)) * p1 + p4;
  }
  hash += BigInt(data.length);
  for (; at + 8 <= data.length; at += 8) hash = rotate(hash ^ round(0n, data.readBigUInt64LE(at)), 27n) * p1 + p4;
  for (; at + 4 <= data.length; at += 4) hash = rotate(hash ^ (BigInt(data.readUInt32LE(at)) * p1), 23n) * p2 + p3;
  for (; at < data.length; at++) hash = rotate(hash ^ (BigInt(data[at]) * p5), 11n) * p1;
  hash = wrap(hash);
  hash = wrap((hash ^ (hash >> 33n)) * p2);
  hash = wrap((hash ^ (hash >> 29n)) * p3);
  return hash ^ (hash >> 32n);
}

const anySeed = fc.bigInt(0n, 2n ** 64n - 1n);

describe("xxh64", () => {
  test.each([
    ["", 0, 0xef46db3751d8e999n],
    ["a", 0, 0xd24ec4f1a98c6e5bn],
    ["abc", 0, 0x44bc2cf5ad770999n],
    ["Nobody inspects the spammish repetition", 0, 0xfbcea83c8a378bf1n],
    ["xxhash", 20141025, 0xb559b98d844e0635n],
  ])("gives the published value of %j with seed %d", (text, seed, expected) => {
    expect(xxh64(utf8(text), seed)).toBe(expected);
  });

  test("agrees with 64-bit arithmetic", () => {
    fc.assert(
      fc.property(fc.uint8Array({ maxLength: 300, size: "max" }), anySeed, (bytes, seed) => {
        expect(xxh64(bytes, seed)).toBe(plainXxh64(bytes, seed));
      }),
      { numRuns: 500 },
    );
  });

  test("rounds its carries exactly at the edges of a word", () => {
    const word = fc.constantFrom(0, 1, 2, 0x7fffffff, 0x80000000, 0x80000001, 0xfffffffe, 0xffffffff);
    fc.assert(
      fc.property(fc.array(word, { minLength: 8, maxLength: 24 }), word, word, (words, high, low) => {
        const bytes = new Uint8Array(Uint32Array.from(words).buffer);
        const seed = (BigInt(high) << 32n) | BigInt(low);
        expect(xxh64(bytes, seed)).toBe(plainXxh64(bytes, seed));
      }),
      { numRuns: 1000 },
    );
  });

  test("gives the same however the data is cut, and may be read midway", () => {
    fc.assert(
      fc.property(fc.array(fc.uint8Array({ maxLength: 90, size: "max" })), anySeed, (pieces, seed) => {
        const hash = new Xxh64(seed);
        for (const piece of pieces) hash.update(piece).digest();
        const expected = plainXxh64(Buffer.concat(pieces), seed);
        expect(hash.digest()).toBe(expected);
        expect(hash.digest32()).toBe(Number(expected & 0xffffffffn));
        hash.reset();
        expect(hash.digest()).toBe(plainXxh64([], seed));
      }),
    );
  });

  test("takes a number as a seed up to 2^53 - 1", () => {
    expect(xxh64(utf8("abc"), 2 ** 53 - 1)).toBe(plainXxh64(utf8("abc"), 2n ** 53n - 1n));
  });

  test("refuses wrong arguments", () => {
    for (const seed of [-1, 0.5, 2 ** 53, -1n, 2n ** 64n]) expect(() => new Xxh64(seed)).toThrow(RangeError);
    expect(() => new Xxh64("1")).toThrow(TypeError);
    expect(() => xxh64("abc")).toThrow(/data must be/);
  });
});

test("a new Xxh64 holds nothing of what was hashed before", () => {
  const stateAfter = (text) => {
    xxh64(utf8(text));
    return JSON.stringify(new Xxh64());
  };
  expect(stateAfter("one caller's secret")).toBe(stateAfter("and that of another"));
});

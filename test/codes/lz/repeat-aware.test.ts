import { BucketMatchFinder, DoubleHashMatchFinder, MatchStream, SingleHashMatchFinder } from "bitloom/lz";
import { chunkings, compressibleBytes } from "bitloom/testing";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { seededRandom, textLikeBytes } from "../../../support/random.js";
import { SHAPES } from "../../../support/shapes.js";
import { concat, utf8 } from "../../support/bytes.js";
import { checkParse, rows } from "../../support/sequences.js";

const anyOptions = fc
  .record({
    windowSize: fc.oneof(fc.integer({ min: 1, max: 300 }), fc.constantFrom(4096, 2 ** 24 - 1)),
    minMatch: fc.integer({ min: 3, max: 9 }),
    extraLength: fc.constantFrom(0, 1, 15, 100_000),
    hashBits: fc.constantFrom(8, 12),
    hashLength: fc.integer({ min: 4, max: 8 }),
    searchDepth: fc.constantFrom(4, 8, 16, 32, 128),
    niceLength: fc.constantFrom(4, 10, 1024),
    lookahead: fc.nat(2),
  })
  .map((options) => ({ ...options, maxMatch: options.minMatch + options.extraLength }));

const anyData = fc.oneof(compressibleBytes({ maxLength: 3000 }), fc.nat(3000).map(SHAPES["two symbols"]));

describe.each([SingleHashMatchFinder, DoubleHashMatchFinder, BucketMatchFinder])("$name", (Finder) => {
  test("gives true matches within the limits, whole and in pieces", () => {
    fc.assert(
      fc.property(anyData.chain(chunkings), anyOptions, (chunks, options) => {
        const data = concat(chunks);
        checkParse(data, 0, new Finder(options).find(data), options);
        const stream = new MatchStream({ finder: new Finder(options) });
        let start = 0;
        for (const chunk of chunks) {
          checkParse(data.subarray(0, start + chunk.length), start, stream.push(chunk), options);
          start += chunk.length;
        }
      }),
      { numRuns: 200 },
    );
  });

  test("finds a match too short for its hash at the latest distance", () => {
    const data = utf8("The first record 0001 abcd;The first record XYZW abc#################");
    expect(rows(new Finder({ hashLength: 8 }).find(data)).slice(0, 2)).toEqual([
      [27, 17, 27],
      [4, 4, 27],
    ]);
  });

  test("takes a run as one match, or as many as maxMatch needs", () => {
    const run = new Uint8Array(1001);
    expect(rows(new Finder().find(run))).toEqual([[1, 1000, 1]]);
    expect(rows(new Finder({ maxMatch: 600 }).find(run))).toEqual([
      [1, 600, 1],
      [0, 400, 1],
    ]);
  });

  test("carries waiting literals into the next call's first sequence", () => {
    const data = utf8("0123456789abcdef-+0123456789abcdef");
    const finder = new Finder();
    const sequences = finder.find(data, 0, 9);
    finder.find(data, 9, 17, sequences);
    expect(rows(finder.find(data, 17, data.length, sequences))).toEqual([[18, 16, 18]]);
  });

  test("forgets a recent distance whose bytes were dropped", () => {
    const page = textLikeBytes(seededRandom(1), 5000);
    const finder = new Finder();
    finder.find(concat([page, page]));
    finder.slide(9990);
    checkParse(page, 10, finder.find(page, 10), {});
  });

  test("names a bad option", () => {
    expect(() => new Finder({ windowSize: 2 ** 24 })).toThrow(/windowSize must be an integer from 1 to 16777215/);
    expect(() => new Finder({ hashBits: 25 })).toThrow(/hashBits/);
    expect(() => new Finder({ hashLength: 3 })).toThrow(/hashLength/);
  });
});

test("BucketMatchFinder reaches the oldest entry of a deep bucket, wherever its ring has turned to", () => {
  for (const [searchDepth, earlier] of [
    [64, 0],
    [64, 21],
    [128, 77],
  ]) {
    const decoys = (count) => Array.from({ length: count }, (_, index) => `${index}prefix${index}efix,`).join("");
    const firstOfLast = (count) => {
      const data = utf8(`${decoys(earlier)}-prefix, and the rest${decoys(count)}=prefix, and the rest`);
      const finder = new BucketMatchFinder({ searchDepth, lookahead: 0, hashBits: 20 });
      finder.reset(2 ** 19);
      return rows(finder.find(data, data.length - 20))[0][1];
    };
    expect([firstOfLast(searchDepth - 1), firstOfLast(searchDepth + 1)]).toEqual([20, 6]);
  }
});

test("BucketMatchFinder tries as many positions as searchDepth, at a match's start and at its end", () => {
  const firstOfLast = (decoy, searchDepth) => {
    const decoys = Array.from({ length: 7 }, (_, index) => `${index}${decoy}${index}`).join("");
    const data = utf8(`-prefix, and the rest${decoys}=prefix, and the rest`);
    const sequences = new BucketMatchFinder({ searchDepth, lookahead: 0, hashBits: 12 }).find(data, data.length - 20);
    return rows(sequences)[0][1];
  };
  expect(firstOfLast("prefix", 4)).toBe(20);
  expect([firstOfLast("prefix+efix,", 4), firstOfLast("prefix+efix,", 16)]).toEqual([6, 20]);
  expect(() => new BucketMatchFinder({ searchDepth: 5 })).toThrow(/searchDepth must be one of 4, 8, 16, 32/);
});

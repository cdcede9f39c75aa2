import { GreedyMatchFinder, LongRangeMatchFinder, MatchStream } from "bitloom/lz";
import fc from "fast-check";
import { expect, test } from "vitest";
import { SHAPES } from "../../../support/shapes.js";
import { concat, utf8 } from "../../support/bytes.js";
import { checkParse, rows } from "../../support/sequences.js";

const noise = SHAPES["random bytes"](300_000);
const settings = { windowSize: 2 ** 20, hashBits: 16 };

test("finds moved pieces, to the byte", () => {
  const data = concat([noise, utf8("<"), noise.subarray(200_000, 201_000), utf8(">"), noise.subarray(5, 200_000)]);
  const sequences = new LongRangeMatchFinder(settings).find(data, noise.length);
  expect(rows(sequences)).toEqual([
    [1, 1000, 100_001],
    [1, 199_995, 300_997],
  ]);
});

test("reaches 128 MiB by default, and no further than it is told", () => {
  expect(new LongRangeMatchFinder().windowSize).toBe(2 ** 27);
  const data = concat([noise.subarray(0, 5000), noise.subarray(0, 1000)]);
  const found = (windowSize) => rows(new LongRangeMatchFinder({ windowSize }).find(data));
  expect([found(5000), found(4999)]).toEqual([[[5000, 1000, 5000]], []]);
});

test("a later match takes the place of one that it covers", () => {
  const phrase = noise.subarray(0, 3000);
  const decoys = Array.from({ length: 9 }, (_, index) => concat([phrase.subarray(0, 300), utf8(`${index}`)]));
  const data = concat([phrase, ...decoys, phrase]);
  expect(rows(new LongRangeMatchFinder(settings).find(data, data.length - 3000))).toEqual([[0, 3000, 5709]]);
});

test("gives the gaps to another finder", () => {
  const data = concat([noise, utf8("<abcdefgh-abcdefgh>"), noise.subarray(0, 500), utf8("=abcdefgh.")]);
  const finder = new LongRangeMatchFinder({ ...settings, finder: new GreedyMatchFinder() });
  const sequences = finder.find(data, noise.length);
  expect(rows(sequences)).toEqual([
    [10, 8, 9],
    [1, 500, 300_019],
    [1, 8, 510],
  ]);
  expect(sequences.trailingLiterals).toBe(1);
});

test("gives true matches in a stream that slides, alone or with another finder", () => {
  const anyPiece = fc.tuple(fc.constantFrom(noise, SHAPES["broken runs"](300_000)), fc.nat(3000), fc.nat(200_000));
  fc.assert(
    fc.property(
      fc.array(anyPiece),
      fc.constantFrom(100, 5000, 150_000),
      fc.boolean(),
      (pieces, windowSize, isAlone) => {
        const chunks = pieces.map(([source, start, length]) => source.subarray(start, start + length));
        const data = concat(chunks);
        const finder = isAlone ? undefined : new GreedyMatchFinder({ windowSize: 100 });
        const stream = new MatchStream({ finder: new LongRangeMatchFinder({ windowSize, finder }) });
        let start = 0;
        for (const chunk of chunks) {
          checkParse(data.subarray(0, start + chunk.length), start, stream.push(chunk), { windowSize });
          start += chunk.length;
        }
      },
    ),
    { numRuns: 15 },
  );
});

test("names a bad option", () => {
  expect(() => new LongRangeMatchFinder({ hashBits: 25 })).toThrow(/hashBits must be an integer from 8 to 24/);
  expect(() => new LongRangeMatchFinder({ finder: "lazy" })).toThrow(/finder must be a MatchFinder/);
  const finder = new GreedyMatchFinder();
  expect(() => new LongRangeMatchFinder({ windowSize: 1000, finder })).toThrow(/finder.windowSize must be/);
});

import {
  findMatches,
  GreedyMatchFinder,
  LazyMatchFinder,
  MatchStream,
  OptimalMatchFinder,
  Sequences,
} from "bitloom/lz";
import { chunkings, compressibleBytes } from "bitloom/testing";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { kernel as greedyKernel } from "../../../src/codes/lz/finders/greedy.compiled.js";
import { kernel as lazyKernel } from "../../../src/codes/lz/finders/lazy.compiled.js";
import { seededRandom, textLikeBytes } from "../../../support/random.js";
import { SHAPES } from "../../../support/shapes.js";
import { concat, utf8 } from "../../support/bytes.js";
import { checkParse, rows } from "../../support/sequences.js";

const costs = { literalCost: () => 8, lengthCost: () => 6, distanceCost: (distance) => 4 + Math.log2(distance) };

const finders = [
  ["greedy", (options) => new GreedyMatchFinder(options)],
  ["lazy", (options) => new LazyMatchFinder(options)],
  ["optimal", (options) => new OptimalMatchFinder({ costs, ...options })],
];

const anyOptions = fc
  .record({
    windowSize: fc.oneof(fc.integer({ min: 1, max: 300 }), fc.constantFrom(256, 4096, 1 << 20)),
    minMatch: fc.integer({ min: 3, max: 9 }),
    spread: fc.constantFrom(0, 1, 2, 15, 255, 100_000),
    hashBits: fc.constantFrom(8, 12),
    searchDepth: fc.constantFrom(1, 3, 100),
    niceLength: fc.constantFrom(3, 10, 258),
    lookahead: fc.integer({ min: 0, max: 2 }),
  })
  .map(({ spread, ...options }) => ({ ...options, maxMatch: options.minMatch + spread }));

const anyData = fc.oneof(
  compressibleBytes({ maxLength: 3000 }),
  fc.uint8Array({ max: 1, maxLength: 2000, size: "max" }),
  fc.integer({ min: 0, max: 6000 }).map(SHAPES["Fibonacci word"]),
);

describe.each(finders)("%s", (_, make) => {
  test("finds the plain repeat", () => {
    const sequences = make().find(utf8("abcdefgh-abcdefghabcdefgh!"));
    expect(rows(sequences)).toEqual([
      [9, 8, 9],
      [0, 8, 8],
    ]);
    expect(sequences.trailingLiterals).toBe(1);
  });

  test("takes a run as one match when there is no limit", () => {
    expect(rows(make().find(new Uint8Array(100_000)))).toEqual([[1, 99_999, 1]]);
  });

  test("gives true matches within the limits", () => {
    fc.assert(
      fc.property(anyData, anyOptions, (data, options) => checkParse(data, 0, make(options).find(data), options)),
      { numRuns: 400 },
    );
  });

  test("gives true matches when the input comes in pieces", () => {
    const cut = anyData.chain((data) => chunkings(data));
    fc.assert(
      fc.property(cut, anyOptions, (chunks, options) => {
        const data = concat(chunks);
        const stream = new MatchStream({ finder: make(options) });
        let end = 0;
        for (const chunk of chunks) {
          end += chunk.length;
          checkParse(data.subarray(0, end), end - chunk.length, stream.push(chunk), options);
        }
      }),
      { numRuns: 200 },
    );
  });

  test("reaches exactly as far as the window", () => {
    const phrase = SHAPES["random bytes"](40);
    const data = concat([phrase, new Uint8Array(4096 - 40), phrase]);
    expect(rows(make({ windowSize: 4096 }).find(data)).at(-1)).toEqual([0, 40, 4096]);
    expect(make({ windowSize: 4095 }).find(data).trailingLiterals).toBe(40);
  });

  test("sliding by any amount changes nothing", () => {
    const data = textLikeBytes(seededRandom(4), 30_000);
    const [still, sliding] = [make({ windowSize: 1000 }), make({ windowSize: 1000 })];
    let dropped = 0;
    for (let start = 0; start < data.length; start += 1500) {
      const expected = rows(still.find(data, start, start + 1500));
      expect(rows(sliding.find(data.subarray(dropped), start - dropped, start + 1500 - dropped))).toEqual(expected);
      const amount = start + 1500 - 1000 - (start % 7) - dropped;
      sliding.slide(amount);
      dropped += amount;
    }
  });

  test("a stream keeps its history over megabytes", () => {
    const page = SHAPES["random bytes"](50_000);
    const stream = new MatchStream({ finder: make({ windowSize: 60_000 }), dictionary: page });
    for (let index = 0; index < 30; index++) {
      const sequences = stream.push(page);
      checkParse(concat([page, page]), page.length, sequences, { windowSize: 60_000 });
      expect(sequences.count).toBeGreaterThan(0);
    }
  });

  test("a used finder parses as a new one does", () => {
    const finder = make();
    const data = textLikeBytes(seededRandom(5), 5000);
    finder.find(textLikeBytes(seededRandom(6), 50_000));
    expect(rows(finder.find(data))).toEqual(rows(make().find(data)));
  });

  test("stays true when its promises are broken", () => {
    const finder = make();
    const data = SHAPES["two symbols"](40_000);
    finder.reset(10);
    finder.find(SHAPES["Fibonacci word"](20_000));
    checkParse(data, 20_000, finder.find(data, 20_000), {});
  });

  test("adds to the sequences it is given, and carries their literals on", () => {
    const data = utf8("0123456789-0123456789");
    const finder = make();
    const sequences = finder.find(data, 0, 11);
    expect(finder.find(data, 11, 21, sequences)).toBe(sequences);
    expect(rows(sequences)).toEqual([[11, 10, 11]]);
  });

  test.each(Object.keys(SHAPES))("parses %s", (shape) => {
    const data = SHAPES[shape](60_000);
    checkParse(data, 0, make({ windowSize: 1 << 20 }).find(data), { windowSize: 1 << 20 });
  });

  test("names a bad argument", () => {
    expect(() => make({ windowSize: 0 })).toThrow(/windowSize must be an integer from 1/);
    expect(() => make({ minMatch: 1 })).toThrow(RangeError);
    expect(() => make({ minMatch: 5, maxMatch: 4 })).toThrow(/maxMatch/);
    expect(() => make({ hashBits: "15" })).toThrow(TypeError);
    expect(() => make().find("text")).toThrow(/data must be/);
    expect(() => make().find(new Uint8Array(4), 5)).toThrow(/start/);
    expect(() => make().find(new Uint8Array(4), 0, 5)).toThrow(/end/);
    expect(() => make().find(new Uint8Array(4), 0, 4, [])).toThrow(/sequences/);
    expect(() => make().slide(-1)).toThrow(/amount/);
  });
});

test("the greedy finder tries one longer match, within the window", () => {
  const data = utf8("ABCDEFGHIJ,ABCDx;ABCDEFGHIJ");
  expect(rows(new GreedyMatchFinder().find(data)).at(-1)).toEqual([2, 10, 17]);
  expect(rows(new GreedyMatchFinder({ windowSize: 16 }).find(data)).at(-1)).toEqual([2, 4, 6]);
});

test("the lazy finder gives up a match for a better one a byte later", () => {
  const data = utf8("ABCDE.BCDEFGHIJKLM,ABCDEFGHIJKLM");
  expect(rows(findMatches(data)).at(-1).slice(1)).toEqual([12, 14]);
  expect(
    rows(findMatches(data, { lookahead: 0 }))
      .slice(-2)
      .map(([, length]) => length),
  ).toEqual([5, 8]);
});

test("the lazy finder sees past a long chain of indentation", () => {
  const line = (text) => `\n${" ".repeat(24)}${text}`;
  const others = Array.from({ length: 4 }, (_, index) => line(`${index}`)).join("");
  const data = utf8(`<open>${line("first child")}${others}<open>\n    !${others}.<open>${line("first child")}`);
  expect(rows(findMatches(data)).at(-1)[1]).toBe(42);
});

test("the lazy finder does not take a plain background for cheap literals", () => {
  const mark = SHAPES["random bytes"](12);
  const data = new Uint8Array(16_000);
  for (let at = 0; at < data.length; at += 2000) data.set([...mark.subarray(0, 6), 1 + at / 2000, ...mark], at);
  data.set([99, ...mark.subarray(2, 10), 98], 15_000);
  expect(rows(findMatches(data)).some(([literals, length]) => literals === 1 && length === 8)).toBe(true);
});

test("the lazy finder takes two bytes where the format allows it and literals are dear", () => {
  const data = concat([SHAPES["random bytes"](100), utf8("<1ab2ab3"), SHAPES["random bytes"](900).subarray(100)]);
  expect(rows(findMatches(data, { minMatch: 2 }))).toContainEqual([105, 2, 3]);
});

describe.each(finders.slice(0, 2))("%s, in its workspace", (name, make) => {
  test("takes a run as one match across its own chunks", () => {
    expect(rows(make().find(new Uint8Array(600_000)))).toEqual([[1, 599_999, 1]]);
  });

  test("stays true when the caller rewrites the history", () => {
    const page = SHAPES["random bytes"](500);
    const data = concat([page, page]);
    const finder = make();
    finder.find(data, 0, 500);
    data[250] ^= 1;
    const sequences = finder.find(data, 500);
    checkParse(data, 500, sequences, {});
    expect(sequences.count).toBe(2);
  });

  test("reaches across a window that the shared workspace cannot hold", () => {
    const phrase = SHAPES["random bytes"](40);
    const data = concat([phrase, new Uint8Array(3_000_000), phrase]);
    expect(rows(make({ windowSize: 1 << 22 }).find(data)).at(-1)).toEqual([0, 40, 3_000_040]);
  });

  test("reads nothing that was left there", () => {
    const data = SHAPES.text(9000);
    const parse = (between) => {
      const stream = new MatchStream({ finder: make() });
      return [0, 3000, 6000].map((at) => {
        between();
        return rows(stream.push(data.subarray(at, at + 3000)));
      });
    };
    const kernel = name === "lazy" ? lazyKernel : greedyKernel;
    expect(parse(() => kernel.borrow().bytes.fill(1))).toEqual(parse(() => kernel.borrow().bytes.fill(0)));
  });
});

test("findMatches refers to a dictionary", () => {
  const sequences = findMatches(utf8("> hello, world"), { dictionary: utf8("hello, world!") });
  expect(rows(sequences)).toEqual([[2, 12, 15]]);
});

test("findMatches refuses options that do not go together", () => {
  const data = new Uint8Array(9);
  expect(() => findMatches(data, { strategy: "best" })).toThrow(/strategy must be one of/);
  expect(() => findMatches(data, { costs: {} })).toThrow(/costs.literalCost must be a function/);
  expect(() => findMatches(data, { strategy: "lazy", costs })).toThrow(/costs needs/);
});

test("sequences can be built by hand", () => {
  const sequences = new Sequences();
  for (let index = 1; index <= 100; index++) {
    sequences.addLiterals(1);
    sequences.addLiterals(1);
    sequences.addMatch(3, index);
  }
  sequences.addLiterals(7);
  expect(rows(sequences)).toEqual(Array.from({ length: 100 }, (_, index) => [2, 3, index + 1]));
  expect(sequences.byteLength).toBe(507);
  expect(() => sequences.addMatch(3, 0)).toThrow(/distance/);
  sequences.clear();
  expect(sequences.byteLength).toBe(0);
});

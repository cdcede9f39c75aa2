import { readFileSync } from "node:fs";
import { LsbWriter, MsbWriter, OverflowError } from "bitloom";
import { findMatches, Sequences } from "bitloom/lz";
import { writeZstdFrameHeader, ZstdBlockWriter, zstdDecompress } from "bitloom/zstd";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { libzstdDecompress } from "../../../../support/peers/libzstd.js";
import { seededRandom } from "../../../../support/random.js";
import { logLines, SHAPES } from "../../../../support/shapes.js";
import { concat, sameBytes, toHex, utf8 } from "../../../support/bytes.js";
import { blocksOf, checkFrame } from "../../../support/zstd-frames.js";

const BLOCK = 131072;
const noise = SHAPES["random bytes"];
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index)).flat();

/** Steps are literal bytes, or `{ length, distance }`. */
function sequencesOf(steps) {
  const sequences = new Sequences();
  for (const step of steps) {
    if (step.distance === undefined) sequences.addLiterals(step.length);
    else sequences.addMatch(step.length, step.distance);
  }
  return sequences;
}

const match = (length, distance) => ({ length, distance });

/** Carries out each block's steps to get the data, and writes a frame from them. */
function build(blocks, { windowSize = 1 << 20, dictionary } = {}) {
  const before = dictionary?.length ?? 0;
  const bytes = new Uint8Array(blocks.flat().reduce((sum, step) => sum + step.length, before));
  bytes.set(dictionary ?? []);
  const writer = new LsbWriter();
  writeZstdFrameHeader(writer, { windowSize });
  const blockWriter = new ZstdBlockWriter({ windowSize, dictionary });
  let at = before;
  for (const [index, steps] of blocks.entries()) {
    const start = at;
    for (const step of steps) {
      if (step.distance === undefined) bytes.set(step, at);
      else if (step.distance === 1) bytes.fill(bytes[at - 1], at, at + step.length);
      else for (let to = at; to < at + step.length; to++) bytes[to] = bytes[to - step.distance];
      at += step.length;
    }
    blockWriter.write(writer, bytes, sequencesOf(steps), { start, last: index === blocks.length - 1 });
  }
  return { frame: writer.finish(), data: bytes.subarray(before) };
}

function checked(blocks, options) {
  const { frame, data } = build(blocks, options);
  return checkFrame(frame, data, options?.dictionary);
}

const all = (mode) => [mode, mode, mode];

/** Blocks of a run, after which a distance can have 26 extra bits. */
const FAR = 513 * BLOCK;
const FAR_RUN = times(513, () => [[match(BLOCK, 1)]]);

/** As `checked`, with only the decoders that allow a window of 128 MiB and offsets this wide. */
function checkedFar(blocks) {
  const { frame, data } = build(blocks, { windowSize: 2 ** 27 });
  expect(sameBytes(libzstdDecompress(frame, { capacity: data.length }), data)).toBe(true);
  expect(sameBytes(zstdDecompress(frame), data)).toBe(true);
  return blocksOf(frame);
}

/** Skewed literals, and matches whose codes fit no predefined table. */
function typicalSteps(seed, count = 300) {
  const random = seededRandom(seed);
  const literals = (length) => Uint8Array.from({ length }, () => 97 + random(1 + random(8)));
  return [
    literals(600),
    ...times(count, (index) => [literals(9 + random(2)), match(20 + random(2), 130 + ((index * 7) % 300))]),
  ];
}

test("writes these bytes", () => {
  // Three raw literals; then extra bits 10, and states 34, 14 and 3 of the predefined tables in RFC 8878's appendix.
  const { frame } = build([[utf8("abc"), match(30, 3)]], { windowSize: 1024 });
  expect(toHex(frame.subarray(6))).toBe("4D 00 00 18 61 62 63 01 00 8A 6E 08");
});

test("any valid sequences make a frame that other decoders read", () => {
  const anyLength = fc.oneof(fc.nat(3), fc.nat(40), fc.nat(600));
  const anySequence = fc.tuple(anyLength, fc.constantFrom(1, 4, 256), anyLength, fc.oneof(fc.nat(8), fc.nat(20_000)));
  const anyBlocks = fc.array(fc.array(anySequence, { maxLength: 60, size: "max" }), { minLength: 1, maxLength: 6 });
  const trained = new Uint8Array(readFileSync("fixtures/zstd/trained.dict"));
  fc.assert(
    fc.property(anyBlocks, fc.constantFrom(undefined, trained), (plans, dictionary) => {
      const random = seededRandom(1);
      let reach = dictionary ? 1000 : 0;
      const steps = ([literalCount, symbols, extra, distance]) => {
        const literals = Uint8Array.from({ length: Math.max(literalCount, reach ? 0 : 1) }, () => random(symbols));
        const copy = match(3 + extra, 1 + (distance % (reach + literals.length)));
        reach += literals.length + copy.length;
        return extra === 1 ? [literals, new Uint8Array(copy.length)] : [literals, copy];
      };
      checked(
        plans.map((plan) => plan.flatMap(steps)),
        { dictionary },
      );
    }),
    { numRuns: 150 },
  );
});

test("takes a match finder's parse", () => {
  const data = logLines(1, 5000);
  const writer = new LsbWriter();
  writeZstdFrameHeader(writer, { contentSize: data.length });
  new ZstdBlockWriter({ windowSize: data.length }).write(writer, data, findMatches(data), { last: true });
  checkFrame(writer.finish(), data);
});

describe("literals", () => {
  test.each([
    ["raw", undefined, noise(500)],
    ["rle", undefined, new Uint8Array(500)],
    ["compressed", 1, SHAPES["two symbols"](1023)],
    ["compressed", 4, SHAPES["two symbols"](1024)],
    ["compressed", 4, SHAPES["two symbols"](16384)],
  ])("are %s where that is smallest, case %#", (literals, streams, bytes) => {
    expect(checked([[bytes, match(100, 7)]])).toMatchObject([{ literals, streams }]);
  });

  test("reuse the tree, unless a symbol is missing from it", () => {
    const blocks = checked([typicalSteps(1), typicalSteps(2, 20), [...typicalSteps(3, 20), utf8("!")]]);
    expect(blocks.map(({ literals }) => literals)).toEqual(["compressed", "treeless", "compressed"]);
  });

  test("reuse it past raw and RLE literals", () => {
    const between = [noise(99), new Uint8Array(99)].map((bytes) => [bytes, match(50, 120)]);
    const blocks = checked([typicalSteps(1), ...between, typicalSteps(2, 20)]);
    expect(blocks.map(({ literals }) => literals)).toEqual(["compressed", "raw", "rle", "treeless"]);
  });
});

describe("tables", () => {
  test("are predefined, new, repeated or RLE, by cost", () => {
    const alike = times(30, (index) => [noise(2 + index).subarray(index), match(9, 70 + index)]);
    const blocks = checked([[noise(50), match(40, 9)], typicalSteps(1), typicalSteps(2), alike]);
    expect(blocks.map(({ modes }) => modes)).toEqual(["predefined", "compressed", "repeat", "rle"].map(all));
  });

  test("are repeated past a block without sequences", () => {
    const blocks = checked([typicalSteps(1), [SHAPES["two symbols"](500)], typicalSteps(2)]);
    expect(blocks.map(({ modes }) => modes)).toEqual([all("compressed"), [], all("repeat")]);
  });

  test("are not described within four bytes of the block's end", () => {
    // Two codes in a two-byte description, the rare one in the initial state, would leave a one-byte bitstream.
    const steps = [...times(15, () => [utf8("a"), match(3, 1)]), utf8("b"), match(4, 1)];
    expect(checked([steps])).toMatchObject([{ modes: ["rle", "rle", "predefined"] }]);
  });
});

describe("after a fallback", () => {
  const first = [noise(300), match(50, 111)];

  test.each([
    ["raw", [noise(500), match(3, 222), noise(9)]],
    ["rle", [match(500, 1), match(500, 222)]],
  ])("to %s, the block's offsets are not repeated", (type, fallback) => {
    const blocks = checked([first, fallback, [utf8("x"), match(40, 222), utf8("y"), match(40, 111)]]);
    expect(blocks.map((block) => block.type)).toEqual(["compressed", type, "compressed"]);
  });

  test("its tree and tables are not reused", () => {
    // These matches cost more than they save, though the literals are worth a tree and the codes new tables.
    const random = seededRandom(5);
    const tooDear = times(3000, (index) => [
      new Uint8Array(index % 16 ? 0 : 1).fill(random(2)),
      match(3, FAR - index * 9),
    ]);
    const blocks = checkedFar([[utf8("a")], ...FAR_RUN, tooDear, [...tooDear, match(9000, 1)]]);
    expect(blocks.slice(-2)).toMatchObject([{ type: "raw" }, { literals: "compressed", modes: all("compressed") }]);
  });
});

describe("extremes", () => {
  test("each form of repeat offset costs no extra bits beyond its code", () => {
    const start = [noise(20_000), match(9, 10_000), utf8("a"), match(9, 12_000), utf8("b"), match(9, 14_000)];
    const size = (steps) => checked([start, steps])[1].size;
    for (const [literals, distances] of [
      [[utf8("c")], [14_000, 12_000, 10_000]],
      [[], [12_000, 10_000, 13_999]],
    ]) {
      const fresh = size([...literals, match(30, 11_000)]);
      for (const distance of distances) expect(size([...literals, match(30, distance)])).toBeLessThan(fresh);
    }
    // With no literals, the latest offset has no short form.
    expect(size([match(30, 14_000)])).toBe(size([match(30, 11_000)]));
  });

  test("the first and last length of every code", () => {
    const edges = times(15, (bits) => [-1, 0, 2, 3].map((step) => (4 << bits) + step));
    const lengths = [...times(140, (index) => 3 + index), ...edges];
    const filler = SHAPES["two symbols"](BLOCK);
    const blocks = lengths.flatMap((length) => [
      [filler.subarray(0, length), match(20, 3)],
      [utf8("ab"), match(length, 2), utf8("c"), match(20, 3)],
    ]);
    checked([...blocks, [filler.subarray(3), match(3, 5)], [match(BLOCK, 5)]]);
  });

  test.each([127, 128, 0x7eff, 0x7f00, 43_690])("%i sequences", (count) => {
    const blocks = checked([[noise(64)], times(count, (index) => match(3, 20 + (index % 9)))]);
    expect(blocks[1].sequenceCount).toBe(count);
  });

  test("long lengths beside an offset of 26 bits", () => {
    const steps = [SHAPES["two symbols"](70_000), match(60_000, FAR + 70_000 + 59_999)];
    expect(checkedFar([[noise(60_000)], ...FAR_RUN, steps]).at(-1).sequenceCount).toBe(1);
  });

  test("an empty block is raw", () => {
    expect(checked([[], [utf8("a")], []]).map(({ type, size }) => `${type} ${size}`)).toEqual([
      "raw 0",
      "raw 1",
      "raw 0",
    ]);
  });
});

describe("refusals", () => {
  const write = (data, steps, options, writer = new LsbWriter()) =>
    new ZstdBlockWriter({ windowSize: 1024 }).write(writer, data, sequencesOf(steps), options);

  test("sequences that are not true of the data, or that the format cannot hold", () => {
    const data = utf8("abcabcabx");
    expect(() => write(data, [noise(3), match(6, 3)])).toThrow(/matchLengths\[0\] must be at most 5, .* got 6/);
    expect(() => write(data, [noise(3), match(2, 3)])).toThrow(/matchLengths\[0\] must be an integer from 3/);
    expect(() => write(data, [noise(3), match(3, 4)])).toThrow(/distances\[0\] must be an integer from 1 to 3/);
    expect(() => write(data, [noise(10)])).toThrow(/byteLength must be an integer from 0 to 9/);
    expect(() => write(new Uint8Array(2000), [noise(1025)])).toThrow(/byteLength must be an integer from 0 to 1024/);
    expect(() => build([[noise(BLOCK + 1)]])).toThrow(/byteLength must be an integer from 0 to 131072/);
  });

  test("history that the decoder does not have", () => {
    expect(() => write(utf8("abcabc"), [match(3, 3)], { start: 3 })).toThrow(/distances\[0\]/);
    const pages = [[noise(1000)], [noise(1000)]];
    checked([...pages, [match(50, 1024)]], { windowSize: 1024 });
    expect(() => build([...pages, [match(50, 1025)]], { windowSize: 1024 })).toThrow(/from 1 to 1024, got 1025/);
  });

  test("a dictionary beyond the window, once the output has outgrown it", () => {
    const options = { windowSize: 1024, dictionary: noise(3000) };
    checked([[noise(900), match(50, 3900)]], options);
    expect(() => build([[noise(900)], [noise(200), match(50, 3900)]], options)).toThrow(/distances\[0\]/);
  });

  test("bad arguments", () => {
    const data = utf8("abc");
    const unaligned = new LsbWriter();
    unaligned.writeBit(1);
    expect(() => new ZstdBlockWriter()).toThrow(/windowSize must be/);
    expect(() => write(data, [], {}, unaligned)).toThrow(/bitPosition must be a multiple of 8/);
    expect(() => write(data, [], {}, new MsbWriter())).toThrow(/writer must be an LsbWriter/);
    expect(() => write(data, [], { start: 4 })).toThrow(/start/);
    expect(() => write(data, [], { last: 1 })).toThrow(TypeError);
    const blockWriter = new ZstdBlockWriter({ windowSize: 1024 });
    expect(() => blockWriter.write(new LsbWriter(), data, [])).toThrow(/sequences must be a Sequences/);
    blockWriter.write(new LsbWriter(), data, new Sequences(), { last: true });
    expect(() => blockWriter.write(new LsbWriter(), data, new Sequences())).toThrow(/after the last block/);
  });

  test.each(["throw", "flag"])("a block that does not fit leaves no trace, under overflow: %s", (overflow) => {
    const steps = typicalSteps(1);
    const { frame, data } = build([steps]);
    const blockWriter = new ZstdBlockWriter({ windowSize: 1 << 20 });
    const small = new LsbWriter({ buffer: new Uint8Array(frame.length - 7), overflow });
    const attempt = () => blockWriter.write(small, data, sequencesOf(steps), { last: true });
    if (overflow === "throw") expect(attempt).toThrow(OverflowError);
    else attempt();
    expect(small.bitPosition).toBe(0);
    const exact = new LsbWriter({ buffer: new Uint8Array(frame.length - 6) });
    blockWriter.write(exact, data, sequencesOf(steps), { last: true });
    expect(concat([frame.subarray(0, 6), exact.finish()])).toEqual(frame);
  });
});

import { inflateRawSync } from "node:zlib";
import { LsbReader, LsbWriter, MsbWriter, OverflowError } from "bitloom";
import { readDeflateBlockHeader, readDynamicHeader, Sequences, writeDeflateBlock } from "bitloom/deflate";
import { findMatches } from "bitloom/lz";
import { expect, test } from "vitest";
import { seededRandom } from "../../../../support/random.js";
import { SHAPES } from "../../../../support/shapes.js";
import { sameBytes, toHex, utf8 } from "../../../support/bytes.js";

function parse(rows, trailingLiterals = 0) {
  const sequences = new Sequences();
  for (const [literals, length, distance] of rows) {
    sequences.addLiterals(literals);
    sequences.addMatch(length, distance);
  }
  sequences.addLiterals(trailingLiterals);
  return sequences;
}

function written(data, sequences, options) {
  const writer = new LsbWriter();
  writeDeflateBlock(writer, data, sequences, { last: true, ...options });
  return writer.finish();
}

/** The bytes that a parse stands for, with random literals. */
function dataOf(rows, random) {
  const bytes = [];
  for (const [literals, length, distance] of rows) {
    for (let index = 0; index < literals; index++) bytes.push(random(256));
    for (let index = 0; index < length; index++) bytes.push(bytes.at(-distance));
  }
  return Uint8Array.from(bytes);
}

test("writes the caller's parse, bit for bit", () => {
  expect(toHex(written(utf8("aaaaaaaaaa"), parse([[2, 8, 1]])))).toBe("4B 4C 84 01 00");
});

test("takes the smallest type", () => {
  const typeFor = (data) =>
    readDeflateBlockHeader(new LsbReader(written(data, findMatches(data, { maxMatch: 258 })))).type;
  expect([SHAPES["random bytes"](500), utf8("hello"), SHAPES.text(5000)].map(typeFor)).toEqual([
    "stored",
    "fixed",
    "dynamic",
  ]);
});

test("blocks of any types follow one another, and refer back", () => {
  const data = SHAPES.text(4000);
  const types = ["stored", "fixed", "dynamic"];
  for (const first of types) {
    for (const second of types) {
      const writer = new LsbWriter();
      const [head, tail] = [data.subarray(0, 1999), data.subarray(1999)];
      writeDeflateBlock(writer, data, findMatches(head, { maxMatch: 258 }), { type: first });
      const sequences = findMatches(tail, { maxMatch: 258, dictionary: head });
      writeDeflateBlock(writer, data, sequences, { type: second, start: 1999, last: true });
      expect(readDeflateBlockHeader(new LsbReader(writer.finish())).type).toBe(first);
      expect(sameBytes(inflateRawSync(writer.finish()), data)).toBe(true);
    }
  }
});

test.each(["fixed", "dynamic"])("a %s block holds every length and every distance", (type) => {
  const rows = Array.from({ length: 32768 }, (_, index) => [1, index < 256 ? 3 + index : 3, index + 1]);
  const data = dataOf(rows, seededRandom(1));
  expect(sameBytes(inflateRawSync(written(data, parse(rows), { type })), data)).toBe(true);
});

test("a 15-bit distance codeword with 13 extra bits is written whole at any alignment", () => {
  // Counts that double make the deepest tree, and the farthest distances are the rarest.
  const common = [1, 2, 3, 4, 5, 7, 9, 13, 17, 25, 33, 49, 65, 97].flatMap((distance, rank) =>
    Array.from({ length: 2 << rank }, () => [0, 3, distance]),
  );
  for (let literals = 0; literals < 12; literals++) {
    const rows = [[100, 3, 1], ...common, [literals, 3, 32768], [0, 3, 24576]];
    const data = dataOf(rows, seededRandom(literals));
    const block = written(data, parse(rows));
    const reader = new LsbReader(block);
    readDeflateBlockHeader(reader);
    expect(readDynamicHeader(reader).distanceLengths[29]).toBe(15);
    expect(sameBytes(inflateRawSync(block), data)).toBe(true);
  }
});

test.each(["stored", "fixed", "dynamic"])("an empty %s block is valid", (type) => {
  expect(inflateRawSync(written(new Uint8Array(0), new Sequences(), { type })).length).toBe(0);
});

test("fits a fixed buffer exactly, or leaves it as it was", () => {
  const data = SHAPES.text(2000);
  const sequences = findMatches(data, { maxMatch: 258 });
  const expected = written(data, sequences);
  const exact = new LsbWriter({ buffer: new Uint8Array(expected.length) });
  writeDeflateBlock(exact, data, sequences, { last: true });
  expect(sameBytes(exact.finish(), expected)).toBe(true);
  const short = new LsbWriter({ buffer: new Uint8Array(expected.length - 1) });
  expect(() => writeDeflateBlock(short, data, sequences)).toThrow(OverflowError);
  expect(short.bitPosition).toBe(0);
});

test.each([
  ["a short match", parse([[1, 2, 1]]), /matchLengths\[0\] must be an integer from 3/],
  ["a long match", parse([[1, 259, 1]]), /matchLengths\[0\] must be an integer from 3 to 258/],
  ["a distance before the data", parse([[1, 3, 2]]), /distances\[0\] must be an integer from 1 to 1,/],
  ["a distance past the window", parse([[33_000, 3, 32_769]]), /distances\[0\] must be an integer from 1 to 32768/],
  ["a false match", parse([[39_997, 3, 1]]), /match 0 must repeat data/],
  ["more bytes than there are", parse([], 40_001), /byteLength must be an integer from 0 to 40000/],
])("refuses %s", (_, sequences, message) => {
  const writer = new LsbWriter();
  expect(() => writeDeflateBlock(writer, new Uint8Array(40_000).fill(1, -1), sequences)).toThrow(message);
  expect(writer.bitPosition).toBe(0);
});

test("names a bad argument", () => {
  const data = new Uint8Array(1);
  expect(() => writeDeflateBlock(new MsbWriter(), data, new Sequences())).toThrow(/^writer must be an LsbWriter/);
  expect(() => written(data, [])).toThrow(/^sequences must be/);
  expect(() => written(data, new Sequences(), { type: "raw" })).toThrow(/^type must be one of/);
  expect(() => written(data, new Sequences(), { start: 2 })).toThrow(/^start must be/);
  expect(() => written(data, new Sequences(), { last: 1 })).toThrow(/^last must be/);
});

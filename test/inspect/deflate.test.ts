import * as native from "node:zlib";
import { assemble } from "bitloom/inspect";
import { describe, expect, test } from "vitest";
import { mutate } from "../../fuzz/mutate.js";
import { WALKERS } from "../../src/inspect/walkers.js";
import { deflateOf, sampleValid } from "../../support/plans.js";
import { seededRandom, textLikeBytes } from "../../support/random.js";
import { concat, fromHex, utf8 } from "../support/bytes.js";
import { EDGE_CASES, HAZARDS, inOneCall } from "../support/deflate.js";
import { allFields, decodeWith, expectWalkerAgrees, leavesOf, walkWith } from "../support/inspection.js";

const random = seededRandom(6);
const TEXT = textLikeBytes(random, 400_000);
const COMPRESS = { deflate: native.deflateRawSync, zlib: native.deflateSync, gzip: native.gzipSync };
const EVERY_FIELD = fromHex("1F8B 08 1D 80510100 02 03 0200 4142 6100 686900 4B4C4A0600 C2412435 03000000");

const lines = (fields) =>
  leavesOf(fields).map((field) => `${field.bitOffset}+${field.bitLength} ${field.name} ${field.value}`);
const edgeCase = (name) => EDGE_CASES.find((row) => row.name === name).bytes;

function expectAgreement(format, bytes, options) {
  const { error } = expectWalkerAgrees(WALKERS[format], bytes, options);
  expect(error?.message).toBe(inOneCall(format, bytes, options).error?.message.split("; the input looks like")[0]);
}

test("a fixed block, symbol by symbol", () => {
  const stream = deflateOf({ tokens: ["abcde", [12, 5]] });
  const { fields, bitsByCategory } = walkWith(WALKERS.deflate, stream, { depth: "symbols" });
  expect(lines(fields)).toEqual([
    "0+1 BFINAL 1",
    "1+2 BTYPE 1",
    ...[97, 98, 99, 100, 101].map((byte, index) => `${3 + 8 * index}+8 literal ${byte}`),
    "43+8 length 12",
    "51+6 distance 5",
    "57+7 end of block 256",
  ]);
  expect(fields[0]).toMatchObject({ name: "block", meaning: "fixed; 64 bits in, 17 bytes out" });
  expect(allFields(fields).find((field) => field.name === "length").meaning).toBe("symbol 265: 11 + 1 in 1 extra bit");
  expect(Object.fromEntries(bitsByCategory)).toEqual({ headers: 10, literals: 40, matches: 14 });

  const summary = walkWith(WALKERS.deflate, stream);
  expect(summary.fields[0].children[2]).toMatchObject({ bitOffset: 3, bitLength: 54, meaning: "5 literals, 1 match" });
  expect(summary.bitsByCategory).toEqual(bitsByCategory);
});

test("a dynamic header's code lengths name their symbols", () => {
  const stream = deflateOf({ literalLengths: { 97: 1, 256: 1 }, distanceLengths: [1, 1] });
  const group = allFields(walkWith(WALKERS.deflate, stream).fields).find((field) => field.name === "code lengths");
  expect(group.children.map(({ name, meaning }) => `${name}: ${meaning}`)).toEqual([
    "literal/length 0 to 96: no codeword",
    "literal/length 97: 1 bit",
    "literal/length 98 to 235: no codeword",
    "literal/length 236 to 255: no codeword",
    "literal/length 256: 1 bit",
    "distance 0: 1 bit",
    "distance 1: 1 bit",
  ]);
});

test("gzip's fields", () => {
  const byName = Object.fromEntries(
    allFields(walkWith(WALKERS.gzip, EVERY_FIELD).fields).map((field) => [field.name, field]),
  );
  expect(byName.MTIME).toMatchObject({ bitOffset: 32, value: 86400, meaning: "1970-01-02T00:00:00Z" });
  expect([byName.OS.meaning, byName["file name"].value, byName["file comment"].value]).toEqual(["Unix", "a", "hi"]);
  expect([byName.CRC32.meaning, byName.ISIZE.value]).toEqual(["0x352441c2", 3]);
});

test("what was read before a fault is kept, and so is the field at fault", () => {
  const bad = deflateOf({ tokens: ["ab", { symbol: 286 }] });
  expect(lines(walkWith(WALKERS.deflate, bad).fields).slice(2)).toEqual([
    "3+16 compressed data undefined",
    "19+8 unused symbol 286",
  ]);
  const cut = walkWith(WALKERS.deflate, fromHex("01 0500 FAFF 6162"));
  expect([lines(cut.fields).at(-1), cut.outputLength]).toEqual(["40+16 stored data undefined", 2]);
  const far = walkWith(WALKERS.deflate, edgeCase("dist-before-start"), { depth: "symbols" });
  expect([lines(far.fields).at(-1), far.outputLength]).toEqual(["18+5 distance 2", 1]);
});

describe("every bit is covered once, and the verdict is the decoder's", () => {
  test.each(Object.keys(COMPRESS))("%s from zlib", (format) => {
    for (const options of [{ level: 0 }, { memLevel: 2 }, { strategy: native.constants.Z_FIXED }]) {
      for (const length of [0, 1, 5000]) expectAgreement(format, COMPRESS[format](TEXT.subarray(0, length), options));
    }
    const stream = COMPRESS[format]("abc");
    expectAgreement(format, concat([stream, new Uint8Array(3)]));
    expectAgreement(format, concat([stream, utf8("more")]));
    expectAgreement(format, concat([stream, utf8("more")]), { allowTrailing: true });
  });

  test("output longer than the decoder's buffer", () => {
    expectAgreement("gzip", concat([native.gzipSync(TEXT, { level: 0 }), native.gzipSync(new Uint8Array(900_000))]));
  });

  test("a dictionary", () => {
    const dictionary = TEXT.subarray(0, 900);
    expectAgreement("zlib", native.deflateSync(TEXT.subarray(0, 2000), { dictionary }), { dictionary });
  });

  test("edge cases, hazards and random codes", () => {
    for (const { format, bytes } of EDGE_CASES) expectAgreement(format, bytes);
    for (const { bytes } of HAZARDS) expectAgreement("deflate", bytes);
    for (const { bytes } of sampleValid("deflate", 30, 6)) expectAgreement("deflate", bytes);
  });

  test.each(Object.keys(COMPRESS))("corrupted %s", (format) => {
    const seeds = [0, 6].flatMap((level) =>
      [20, 300].map((length) => COMPRESS[format](TEXT.subarray(0, length), { level })),
    );
    if (format === "gzip") seeds.push(EVERY_FIELD);
    for (let round = 0; round < 400; round++)
      expectAgreement(
        format,
        mutate(
          seeds.map((seed) => new Uint8Array(seed)),
          random,
        ),
      );
  });
});

test.each([
  ["zlib", edgeCase("cinfo-too-small"), ["match-beyond-window"]],
  ["deflate", edgeCase("no-dist-code"), ["empty-distance-code"]],
  ["deflate", edgeCase("one-dist-code"), ["one-distance-codeword"]],
  ["deflate", deflateOf({ literalLengths: { 256: 1 }, distanceLengths: [1, 1] }), ["one-literal-codeword"]],
  ["gzip", edgeCase("gz-zero-pad"), ["trailing-padding"]],
  ["zlib", edgeCase("zlib-trailing"), ["trailing-data"], { allowTrailing: true }],
  ["zlib", native.deflateSync(TEXT.subarray(0, 9000), { windowBits: 9 }), []],
  ["gzip", edgeCase("gz-two-members"), []],
])("warnings %#", (format, bytes, codes, options = {}) => {
  const whole = decodeWith(WALKERS[format], bytes, options);
  expect([whole.error, whole.warnings.map((warning) => warning.code)]).toEqual([undefined, codes]);
  expect(decodeWith(WALKERS[format], bytes, { ...options, chunkLength: 1 })).toEqual(whole);
});

test.each([
  [256, 0],
  [257, 1],
])("in a window of 256 bytes, a distance of %i in the middle of a block gives %i warnings", (distance, count) => {
  const stream = assemble({
    format: "zlib",
    CINFO: 0,
    blocks: [{ tokens: ["a".repeat(300), [3, distance], "a".repeat(97)] }],
  });
  const { error, warnings } = decodeWith(WALKERS.zlib, stream);
  expect([error, warnings.map((warning) => warning.bitOffset)]).toEqual([undefined, new Array(count).fill(16 + 2410)]);
});

import { readFileSync } from "node:fs";
import { deflateRawSync, deflateSync, gzipSync } from "node:zlib";
import { DecodeError } from "bitloom";
import { inspect, verify } from "bitloom/inspect";
import { corruptions } from "bitloom/testing";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { AnyDecoder } from "../../src/inspect/detect/any-decoder.js";
import { concat, fromHex, utf8 } from "../support/bytes.js";
import { allFields, expectExactCover, leavesOf } from "../support/inspection.js";
import { CODECS, picture, text } from "./samples.js";

const DEPTHS = ["headers", "symbols"];
const codes = ({ problems }) => problems.map(({ code }) => code);
// Only a one-call decoder suggests another function to call.
const withoutAdvice = (message) => message.split(/; (?:for raw deflate|the input looks like)/)[0];

function expectAgreement(format, bytes) {
  let error: DecodeError | undefined;
  try {
    CODECS[format].decompress(bytes);
  } catch (thrown) {
    if (!(thrown instanceof DecodeError)) throw thrown;
    error = thrown;
  }
  const verdict = verify(bytes, { format });
  expect(verdict.ok).toBe(!error);
  expect(verdict.problems.filter(({ severity }) => severity === "error")).toEqual(
    error
      ? [
          {
            severity: "error",
            code: error.code,
            bitOffset: error.bitOffset,
            message: expect.stringContaining(withoutAdvice(error.message)),
          },
        ]
      : [],
  );
  for (const depth of DEPTHS) {
    const { fields, ...rest } = inspect(bytes, { format, depth });
    expect(rest).toEqual(verdict);
    if (!error) expectExactCover(fields, bytes.length);
  }
  return verdict;
}

describe.each(Object.keys(CODECS))("%s", (format) => {
  const { compress } = CODECS[format];

  test.each([0, 1, 100, 3000, 200_000])("%i bytes: detected, covered, and the blocks add up", (length) => {
    const bytes = compress(text(length));
    const inspection = inspect(bytes);
    expect(inspection).toMatchObject({ format, ok: true });
    expectExactCover(inspection.fields, bytes.length);
    const blocks = allFields(inspection.fields).filter((field) => "outputLength" in field);
    expect(blocks.reduce((sum, block) => sum + block.outputLength, 0)).toBe(length);
    for (const { meaning } of blocks) expect(meaning).toMatch(/ bits? in, [\d,]+ bytes? out$/);
  });

  test("inspect, verify and the decoder agree on corrupted streams", () => {
    const arbitrary = fc.oneof(corruptions(compress(text(40))), corruptions(compress(text(900))));
    const verdicts = fc.sample(arbitrary, 200).map((bytes) => expectAgreement(format, bytes).ok);
    expect(verdicts).toContain(false);
  });

  test("a stream gets the same verdict however it is cut", () => {
    const whole = compress(text(12_000));
    for (const bytes of [whole, whole.subarray(0, -3), concat([whole, new Uint8Array(5)]), text(5000)]) {
      for (const chunkLength of [1, 3, 4095, 4096]) {
        const decoder = new AnyDecoder(undefined, {});
        for (let at = 0; at < bytes.length; at += chunkLength) {
          decoder.push(bytes.subarray(at, at + chunkLength));
          decoder.drain();
        }
        decoder.end();
        decoder.drain();
        expect(decoder.verdict()).toEqual(verify(bytes));
      }
    }
  });

  test("a stream that is cut short keeps what was read", () => {
    const whole = compress(text(140_000));
    const cut = inspect(whole.subarray(0, -12));
    expect(cut).toMatchObject({ format, ok: false, problems: [{ code: "truncated" }] });
    expect(leavesOf(cut.fields).slice(0, 50)).toEqual(leavesOf(inspect(whole).fields).slice(0, 50));
  });

  test("what follows the stream", () => {
    const padded = concat([compress(text(30)), new Uint8Array(4)]);
    expect(verify(padded)).toMatchObject({ format, ok: true, problems: [{ severity: "warning" }] });
    const followed = concat([compress(text(300)), utf8("more")]);
    expect(codes(verify(followed))[0]).toBe("trailing-data");
    const allowed = inspect(followed, { allowTrailing: true });
    expect(allowed.ok).toBe(true);
    expectExactCover(allowed.fields, followed.length);
  });

  test("maxOutputLength", () => {
    expect(verify(compress(text(500)), { maxOutputLength: 500 }).ok).toBe(true);
    expect(codes(inspect(compress(text(500)), { maxOutputLength: 499 }))).toEqual(["output-limit"]);
  });

  test.each([1, 7, 300, 5000])("past a cap of %i fields the leaves still cover every bit", (maxFields) => {
    const bytes = compress(text(300_000));
    const inspection = inspect(bytes, { depth: "symbols", maxFields });
    expect(inspection.ok).toBe(true);
    expect(inspection.problems).toMatchObject([{ severity: "warning", code: "field-limit" }]);
    expect(allFields(inspection.fields).length).toBeLessThan(maxFields + 30);
    expectExactCover(inspection.fields, bytes.length);
  });
});

test.each(JSON.parse(readFileSync("fixtures/edge-cases.json", "utf8")))("edge case $name", ({ format, hex, error }) => {
  expect(expectAgreement(format, fromHex(hex)).ok).toBe(!error);
});

test("JPEG 2000 is detected, covered, and never throws when corrupted", () => {
  const bytes = picture();
  expect(verify(bytes)).toEqual({ format: "jpeg2000", ok: true, problems: [] });
  for (const maxFields of [3, 60, 10_000]) expectExactCover(inspect(bytes, { maxFields }).fields, bytes.length);
  for (const corrupted of fc.sample(corruptions(bytes), 200)) {
    const { fields, ...verdict } = inspect(corrupted, { format: "jpeg2000" });
    expect(verdict).toEqual(verify(corrupted, { format: "jpeg2000" }));
    if (verdict.ok) expectExactCover(fields, corrupted.length);
  }
});

test("a zlib stream, field by field", () => {
  const { fields } = inspect(fromHex("78 9c 4b 4c 4a 06 00 02 4d 01 27"));
  expect(
    leavesOf(fields)
      .slice(0, 7)
      .map(({ name, bitOffset, bitLength, value }) => [name, bitOffset, bitLength, value]),
  ).toEqual([
    ["CM", 0, 4, 8],
    ["CINFO", 4, 4, 7],
    ["FCHECK", 8, 5, 28],
    ["FDICT", 13, 1, 0],
    ["FLEVEL", 14, 2, 2],
    ["BFINAL", 16, 1, 1],
    ["BTYPE", 17, 2, 1],
  ]);
});

test("a dictionary is passed on", () => {
  const dictionary = text(400);
  for (const [format, compress] of [
    ["zlib", deflateSync],
    ["deflate", deflateRawSync],
  ]) {
    const bytes = compress(dictionary, { dictionary });
    expect(verify(bytes, { format }).ok).toBe(false);
    expect(inspect(bytes, { dictionary, depth: "symbols" })).toMatchObject({ format, ok: true });
  }
});

test("the fields at a fault are listed even past the cap", () => {
  const emptyBlocks = Buffer.alloc(5 * 20_000, fromHex("00 00 00 ff ff"));
  const { fields, problems } = inspect(concat([emptyBlocks, fromHex("07")]), { maxFields: 100 });
  expect(problems).toMatchObject([{ severity: "error" }, { code: "field-limit" }]);
  expect(leavesOf(fields).at(-1)).toMatchObject({ name: "BTYPE", value: 3, bitOffset: 800_001 });
  expect(allFields(fields).length).toBeLessThan(400);
});

test("warnings are bounded in number", () => {
  const frame = fromHex("28 b5 2f fd 00 00 15 00 00 00 00");
  const { ok, problems } = verify(Buffer.alloc(frame.length * 500, frame));
  expect(ok).toBe(true);
  expect(problems).toHaveLength(10);
  expect(problems[9].message).toMatch(/and 490 more places/);
});

test("any kind of bytes is taken, and a caller's mistake is thrown whatever the data", () => {
  const bytes = new Uint8Array(gzipSync("abc"));
  expect(verify(bytes.buffer).ok).toBe(true);
  expect(inspect(new DataView(concat([utf8("x"), bytes]).buffer, 1)).ok).toBe(true);
  expect(() => verify("abc")).toThrow(/^bytes must be/);
  expect(() => verify(bytes, "gzip")).toThrow(/^options must be/);
  expect(() => verify(bytes, { format: "zip" })).toThrow(RangeError);
  expect(() => verify(utf8(""), { dictionary: "abc" })).toThrow(/^dictionary must be/);
  expect(() => inspect(bytes, { depth: "all" })).toThrow(/^depth must be one of/);
  expect(() => inspect(bytes, { maxFields: 0 })).toThrow(/^maxFields must be/);
});

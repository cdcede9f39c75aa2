import { checkCodecLaws } from "bitloom/testing";
import { expect, test } from "vitest";
import { compress, decompress } from "../../examples/lzma.js";
import { concat, fromHex, refusal, utf8 } from "../support/bytes.js";

const rose = utf8("a rose is a rose is a rose, is it not?");

/** From `xz --format=lzma`, which declares no length and writes an end marker. */
const file = fromHex("5d 00008000 ffffffffffffffff 0030880a47343402628f783339e1530df13cc830df9bc62ca3e10d08ffe3d00000");

const declaring = (length) =>
  concat([file.subarray(0, 5), Uint8Array.of(length, 0, 0, 0, 0, 0, 0, 0), file.subarray(13)]);

test("it keeps the laws of a codec", () => {
  checkCodecLaws({ compress, decompress }, { runs: 10 });
});

test("it reads an end marker, with a declared length or without", () => {
  expect(decompress(file)).toEqual(rose);
  expect(decompress(declaring(rose.length))).toEqual(rose);
});

test.each([
  ["too short a length", declaring(rose.length - 1), "length-mismatch"],
  ["too long a length", declaring(rose.length + 1), "length-mismatch"],
  ["impossible properties", file.with(0, 225), "bad-magic"],
  ["a match at the start", file.with(14, 0x80), "distance-too-far"],
  ["a byte after the end", concat([file, Uint8Array.of(0)]), "trailing-data"],
])("it refuses %s", (_, bytes, code) => {
  expect(refusal(() => decompress(bytes)).code).toBe(code);
});

test("it keeps to maxOutputLength, and counts an error's place from the start of the file", () => {
  const { code, bitOffset } = refusal(() => decompress(file, 0));
  expect([code, bitOffset]).toEqual(["output-limit", 8 * 19]);
});

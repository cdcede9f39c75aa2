import { checkCodecLaws } from "bitloom/testing";
import { expect, test } from "vitest";
import { compress, decompress } from "../../examples/lz4.js";
import { concat, fromHex, refusal, toHex, utf8 } from "../support/bytes.js";

const rose = utf8("a rose is a rose is a rose, is it not?");

/** From `lz4 -BX --content-size`. The block's size is at byte 15, and its one distance at byte 30. */
const frame = fromHex(`04224d18 7c40 2600000000000000 1e 1a000000
  ac6120726f736520697320 0a00 c02c206973206974206e6f743f 82f0e9b2 00000000 65225a2a`);

test("it keeps the laws of a checksummed codec", () => {
  checkCodecLaws({ compress, decompress }, { checksummed: true, runs: 20 });
});

test("it writes the block that lz4 does", () => {
  expect(toHex(compress(rose).subarray(7, 37))).toBe(toHex(frame.subarray(15, 45)));
});

test("it reads frames one after another, and passes over skippable ones", () => {
  const file = concat([frame, fromHex("5a2a4d18 02000000 ffff"), frame]);
  expect(decompress(file)).toEqual(concat([rose, rose]));
  expect(refusal(() => decompress(file, 2 * rose.length - 1)).code).toBe("output-limit");
});

test.each([
  [0, 0x05, "bad-magic"],
  [4, 0xbc, "unsupported"],
  [4, 0x7d, "dictionary-missing"],
  [5, 0x30, "reserved-bits"],
  [6, 0x27, "checksum-mismatch"],
  [15, 0x0d, "length-mismatch"],
  [17, 0x01, "block-too-large"],
  [30, 0x0b, "distance-too-far"],
  [45, 0x00, "checksum-mismatch"],
  [56, 0x00, "checksum-mismatch"],
])("byte %i as %i is refused: %s", (at, byte, code) => {
  expect(refusal(() => decompress(frame.with(at, byte))).code).toBe(code);
});

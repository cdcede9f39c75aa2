import { xxh32 } from "bitloom";
import { expect, test } from "vitest";
import { utf8 } from "../../support/bytes.js";

// The answers are libxxhash's.
test.each([
  [0, 0, 0x02cc5d05],
  [0, 1, 0x0b2cb792],
  [1, 0, 0xaa3f48a5],
  [3, 0, 0x0a21b64f],
  [4, 7, 0xd9ac1baf],
  [15, 0xffffffff, 0x9a4d986b],
  [16, 0, 0x2d1e03da],
  [17, 0x9e3779b1, 0x3476b423],
  [31, 0, 0x5a78b691],
  [32, 0x80000000, 0x301d638f],
  [39, 0, 0x2e34bef7],
  [100003, 0xffffffff, 0x0e131e33],
])("%i bytes with the seed %i, at an odd offset", (length, seed, expected) => {
  const bytes = new Uint8Array(length + 2).subarray(1, -1);
  for (let at = 0; at < length; at++) bytes[at] = at * at + 200;
  expect(xxh32(bytes, seed)).toBe(expected);
});

test("it takes any bytes and a 32-bit seed, and nothing else", () => {
  expect(xxh32(utf8("abc").buffer)).toBe(0x32d153ff);
  expect(() => xxh32("abc")).toThrow(TypeError);
  expect(() => xxh32(utf8("abc"), 2 ** 32)).toThrow("seed must be");
});

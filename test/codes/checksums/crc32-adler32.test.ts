import { deflateSync, gzipSync } from "node:zlib";
import { adler32, crc32 } from "bitloom";
import { describe, expect, test } from "vitest";
import { seededRandom } from "../../../support/random.js";
import { utf8 } from "../../support/bytes.js";

const random = seededRandom(32);
const NOISE = Uint8Array.from({ length: 300_000 }, () => random(256));

const zlibsCrc32 = (bytes) => gzipSync(bytes, { level: 0 }).subarray(-8).readUInt32LE();
const zlibsAdler32 = (bytes) => deflateSync(bytes, { level: 0 }).subarray(-4).readUInt32BE();

test("known answers", () => {
  expect([crc32(utf8("")), crc32(utf8("123456789"))]).toEqual([0, 0xcbf43926]);
  expect([adler32(utf8("")), adler32(utf8("Wikipedia"))]).toEqual([1, 0x11e60398]);
});

describe.each([
  [crc32, zlibsCrc32],
  [adler32, zlibsAdler32],
])("%o", (checksum, reference) => {
  test("agrees with zlib at every short length and alignment, and at long ones", () => {
    const lengths = [...new Array(200).keys(), ...Array.from({ length: 100 }, () => random(2 ** (8 + random(11))))];
    // Around where CRC-32 starts to fold, and where it needs a second batch.
    for (const edge of [4096, 17_584]) for (let step = -9; step <= 9; step++) lengths.push(edge + step);
    for (const length of lengths) {
      const bytes = NOISE.subarray(length % 7, (length % 7) + length);
      expect(checksum(bytes)).toBe(reference(bytes));
    }
  });

  test("does not overflow on bytes of 255", () => {
    const bytes = new Uint8Array(2_000_003).fill(255);
    expect(checksum(bytes)).toBe(reference(bytes));
  });

  test("gives the same in pieces", () => {
    let value = checksum(new Uint8Array(0));
    for (let at = 0, length = 0; at < NOISE.length; at += length) {
      length = random(2 ** random(17));
      value = checksum(NOISE.subarray(at, at + length), value);
    }
    expect(value).toBe(reference(NOISE));
  });

  test("takes any bytes, and nothing else", () => {
    expect(checksum(new Uint16Array(NOISE.buffer, 2, 4))).toBe(reference(NOISE.subarray(2, 10)));
    expect(checksum(NOISE.buffer)).toBe(reference(NOISE));
    expect(() => checksum("abc")).toThrow(TypeError);
    expect(() => checksum(NOISE, 2 ** 32)).toThrow(/previous must be/);
  });
});

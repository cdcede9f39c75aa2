import { DecodeError } from "bitloom";
import { checkCodecLaws } from "bitloom/testing";
import { describe, expect, test } from "vitest";
import { compress4x8, compressNx16, decompress4x8, decompressNx16 } from "../../examples/cram-rans.js";
import { htscodecs } from "../../support/peers/htscodecs.js";
import { seededRandom, textLikeBytes } from "../../support/random.js";
import { refusal, sameBytes } from "../support/bytes.js";

const random = seededRandom(4);
const INPUTS = [
  ...[1001, 1002, 1003, 20_000].map((length) => textLikeBytes(random, length)),
  Uint8Array.from({ length: 5000 }, () => random(256)),
  new Uint8Array(300).fill(7),
];

describe.each([
  ["4x8", compress4x8, decompress4x8],
  ["Nx16", compressNx16, decompressNx16],
])("%s", (name, compress, decompress) => {
  test.each([0, 1])("of order %i agrees with htscodecs both ways", (order) => {
    for (const data of INPUTS) {
      expect(sameBytes(htscodecs[name].decode(Buffer.from(compress(data, { order }))), data)).toBe(true);
      expect(sameBytes(decompress(htscodecs[name].encode(Buffer.from(data), order)), data)).toBe(true);
    }
  });
});

test.each([
  [compress4x8, { order: 0 }, decompress4x8],
  [compress4x8, { order: 1 }, decompress4x8],
  [compressNx16, { order: 0, states: 32 }, decompressNx16],
  [compressNx16, { order: 1, states: 4 }, decompressNx16],
  [compressNx16, { order: 1, states: 32 }, decompressNx16],
])("%o with %j keeps the codec laws", (compress, options, decompress) => {
  checkCodecLaws(
    { compress: (data) => compress(data, options), decompress: (coded) => decompress(coded, 2 ** 18) },
    { runs: 15 },
  );
});

test("Nx16's other flags are refused by name", () => {
  const error = refusal(() => decompressNx16(Uint8Array.of(64 + 128 + 1, 0)));
  expect([error instanceof DecodeError, error.message]).toEqual([true, "the stream uses RLE and Pack"]);
});

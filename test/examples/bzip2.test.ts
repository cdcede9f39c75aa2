import { checkCodecLaws, compressibleBytes } from "bitloom/testing";
import { expect, test } from "vitest";
import { compress, decompress } from "../../examples/bzip2.js";
import { concat, fromHex, refusal, toHex, utf8 } from "../support/bytes.js";

const TEXT = utf8("abracadabraaaaaaa, abracadabra");

/** `bzip2 -1` of `TEXT`. */
const THEIRS = fromHex(
  "425a6831314159265359186d819d0000055180080040043c0010002000310c08128c868da55082d6418103c5dc914e1424061b606740",
);

// test/conformance has the laws on long inputs.
test("it keeps the laws of a checksummed codec", () => {
  checkCodecLaws(
    { compress, decompress },
    { checksummed: true, runs: 10, data: compressibleBytes({ maxLength: 300 }) },
  );
});

test("it reads bzip2's streams, one after another, and writes its empty one", () => {
  expect(toHex(compress(new Uint8Array(0)))).toBe("42 5A 68 39 17 72 45 38 50 90 00 00 00 00");
  expect(decompress(concat([THEIRS, compress(new Uint8Array(0)), THEIRS]))).toEqual(concat([TEXT, TEXT]));
});

test.each([
  [0, 0x01, "bad-magic"],
  [3, 0x01, "value-out-of-range"],
  [4, 0x01, "bad-magic"],
  [10, 0x01, "checksum-mismatch"],
  [14, 0x80, "unsupported"],
  [14, 0x40, "value-out-of-range"],
  [THEIRS.length - 2, 0x01, "checksum-mismatch"],
])("byte %i with the bits %i flipped is %s", (at, bits, code) => {
  expect(refusal(() => decompress(THEIRS.map((byte, index) => (index === at ? byte ^ bits : byte)))).code).toBe(code);
});

test("it holds the output and each block to their limits", () => {
  expect(decompress(THEIRS, TEXT.length)).toEqual(TEXT);
  expect(refusal(() => decompress(THEIRS, TEXT.length - 1)).code).toBe("output-limit");
  const asLevel1 = (length) => compress(new Uint8Array(length).map((_, at) => at & 1)).fill(0x31, 3, 4);
  expect(decompress(asLevel1(100_000)).length).toBe(100_000);
  expect(refusal(() => decompress(asLevel1(100_001))).code).toBe("block-too-large");
});

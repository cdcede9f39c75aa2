import { readFileSync } from "node:fs";
import { deflateRawSync } from "node:zlib";
import { checkCodecLaws } from "bitloom/testing";
import { expect, test } from "vitest";
import { compress, decompress } from "../../examples/custom-compressor.js";
import { refusal, sameBytes } from "../support/bytes.js";

test("it keeps the laws of a checksummed codec", () => {
  checkCodecLaws({ compress, decompress }, { checksummed: true, runs: 30 });
});

test("it does about as well as zlib on a real file", () => {
  const data = new Uint8Array(readFileSync("package-lock.json"));
  const compressed = compress(data);
  expect(compressed.length).toBeLessThan(deflateRawSync(data).length * 1.05);
  expect(sameBytes(decompress(compressed, data.length), data)).toBe(true);
  expect(refusal(() => decompress(compressed, data.length - 1)).code).toBe("output-limit");
});

import { readFileSync } from "node:fs";
import { deflateRawSync } from "node:zlib";
import { checkCodecLaws, compressibleBytes } from "bitloom/testing";
import { expect, test } from "vitest";
import { compress, decompress } from "../../examples/context-mixing.js";
import { refusal, sameBytes } from "../support/bytes.js";

// test/conformance has the laws on long inputs.
test("it keeps the laws of a checksummed codec", () => {
  checkCodecLaws({ compress, decompress }, { checksummed: true, runs: 3, data: compressibleBytes({ maxLength: 60 }) });
});

test("it beats zlib's best on a real file", () => {
  const data = new Uint8Array(readFileSync("package-lock.json")).subarray(0, 30_000);
  const compressed = compress(data);
  expect(compressed.length).toBeLessThan(deflateRawSync(data, { level: 9 }).length);
  expect(sameBytes(decompress(compressed, data.length), data)).toBe(true);
  expect(refusal(() => decompress(compressed, data.length - 1)).code).toBe("output-limit");
});

test("its errors count from the start of the file", () => {
  const compressed = compress(new Uint8Array(200)).fill(1, 2, 3);
  expect(refusal(() => decompress(compressed))).toMatchObject({ code: "bad-coder-state", bitOffset: 16 });
});

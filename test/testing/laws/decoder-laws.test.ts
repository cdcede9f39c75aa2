import { promisify } from "node:util";
import { gunzip as gunzipLater, gunzipSync, inflateRawSync, inflateSync } from "node:zlib";
import { DecodeError } from "bitloom";
import { gunzip, inflate } from "bitloom/deflate";
import { checkDecoder, LawError } from "bitloom/testing";
import { zstdDecompress } from "bitloom/zstd";
import * as fflate from "fflate";
import * as fzstd from "fzstd";
import { expect, test } from "vitest";

function failure(...call) {
  try {
    checkDecoder(...call);
  } catch (error) {
    if (error instanceof LawError) return error;
    throw error;
  }
  throw new Error("the decoder passed");
}

const FEW = { runs: 20 };

test("node:zlib and our own decoders pass", () => {
  const ours = { ...FEW, strict: true, isRefusal: (error) => error instanceof DecodeError };
  expect(checkDecoder("deflate", inflateRawSync, FEW)).toBeUndefined();
  expect(checkDecoder("zlib", inflateSync, FEW)).toBeUndefined();
  expect(checkDecoder("gzip", gunzip, ours)).toBeUndefined();
  expect(checkDecoder("zstd", zstdDecompress, ours)).toBeUndefined();
});

test("it finds that fflate accepts an invalid stream, and shows the rule, the hex and the plan", () => {
  const error = failure("deflate", fflate.inflateSync, { seed: 1, runs: 50 });
  expect(error.message.split("\n")).toEqual([
    'the law "invalid-refused" is broken: the decoder accepted an invalid stream, and gave (0 bytes)',
    "  expected: a refusal of an invalid stream",
    "  rule: NLEN must be the complement of LEN [bad-stored-length]",
    "  hex: 010000feff (5 bytes)",
    '  plan: {"format": "deflate", "blocks": [{"NLEN": 65534, "data": ""}]}',
    '  advice: If the decoder is not meant to check this, pass except: ["bad-stored-length"], or validOnly: true.',
    "  seed: 1",
  ]);
  expect(error.counterexample.code).toBe("bad-stored-length");
  expect(checkDecoder("deflate", fflate.inflateSync, { ...FEW, validOnly: true })).toBeUndefined();
});

test("it finds that fzstd refuses a valid stream", () => {
  const { law, message } = failure("zstd", fzstd.decompress);
  expect(law).toBe("valid-decoded");
  expect(message).toMatch(/threw Error: invalid zstd data.*hex: 28b52ffd00001d0000008000 .*"countBytes": 2/s);
});

test("wrong output, no output and a crash on bad input are each found", () => {
  expect(failure("deflate", (bytes) => inflate(bytes).reverse()).message).toMatch(/"valid-decoded".* at byte 0, not/);
  expect(failure("deflate", () => "text").message).toMatch(/result must be bytes, got "text"/);
  const isRefusal = (error) => error instanceof DecodeError;
  expect(failure("gzip", gunzipSync, { ...FEW, isRefusal }).message).toMatch(/"invalid-refused".*threw.*isRefusal/s);
});

test("a decoder may be asynchronous", async () => {
  await expect(checkDecoder("gzip", promisify(gunzipLater), FEW)).resolves.toBeUndefined();
  const careless = async (bytes) => gunzip(bytes, { verifyChecksum: false });
  await expect(checkDecoder("gzip", careless, { skip: ["valid-decoded"] })).rejects.toThrow(/\[checksum-mismatch\]/);
  await expect(checkDecoder("gzip", careless, { runs: 50, except: ["checksum-mismatch"] })).resolves.toBeUndefined();
});

import { gunzipSync, gzipSync } from "node:zlib";
import { DecodeError, MsbReader, MsbWriter } from "bitloom";
import { checkCodecLaws } from "bitloom/testing";
import { expect, test } from "vitest";

const stored = {
  compress(data) {
    const writer = new MsbWriter();
    writer.writeBits(data.length, 16);
    writer.writeBytes(data);
    return writer.finish();
  },
  decompress(compressed) {
    const reader = new MsbReader(compressed);
    return reader.readBytes(reader.readBits(16));
  },
};

test("a sound codec passes", () => {
  expect(() => checkCodecLaws(stored)).not.toThrow();
});

test("someone else's codec passes, given its way to refuse", () => {
  const codec = { compress: gzipSync, decompress: gunzipSync };
  const isRefusal = (error) => error.code.startsWith("Z_");
  expect(() => checkCodecLaws(codec, { runs: 30, checksummed: true, isRefusal })).not.toThrow();
  expect(() => checkCodecLaws(codec, { runs: 30 })).toThrow(/"cut-refused"/);
});

const scratch = new Uint8Array(2 ** 16);
let calls = 0;

test.each([
  ["round-trip", "loses the end of long data", { compress: (data) => stored.compress(data.subarray(0, 1000)) }],
  ["round-trip", "fails on empty data", { compress: (data) => stored.compress(data.length ? data : Uint8Array.of(0)) }],
  ["round-trip", "is asynchronous", { compress: async (data) => stored.compress(data) }],
  ["any-view", "compresses the whole buffer", { compress: (data) => stored.compress(new Uint8Array(data.buffer)) }],
  ["any-view", "decompresses the whole buffer", { decompress: (bytes) => stored.decompress(bytes.buffer) }],
  [
    "input-untouched",
    "works in place",
    {
      compress: (data) => stored.compress(data.reverse()),
      decompress: (bytes) => stored.decompress(bytes).reverse(),
    },
  ],
  [
    "independent-calls",
    "returns its scratch memory",
    {
      decompress(bytes) {
        const data = stored.decompress(bytes);
        scratch.set(data);
        return scratch.subarray(0, data.length);
      },
    },
  ],
  [
    "independent-calls",
    "returns a view of its input",
    { decompress: (bytes) => bytes.subarray(2, 2 + stored.decompress(bytes).length) },
  ],
  ["independent-calls", "keeps state", { compress: (data) => Uint8Array.of(...stored.compress(data), calls++) }],
  ["cut-refused", "ignores its length", { decompress: (bytes) => bytes.slice(2) }],
  [
    "bad-input",
    "crashes on spare bytes",
    {
      decompress(bytes) {
        const data = stored.decompress(bytes);
        new Uint8Array(data.length + 2).set(bytes);
        return data;
      },
    },
  ],
])("%s catches a codec that %s", (law, _fault, functions) => {
  expect(() => checkCodecLaws({ ...stored, ...functions })).toThrow(expect.objectContaining({ name: "LawError", law }));
});

test("bad-input catches wrong output from a format that claims a checksum", () => {
  expect(() => checkCodecLaws(stored, { checksummed: true })).toThrow(/"bad-input".*output of a corrupt stream/);
});

test("bad-input catches a decoder that stays broken after a refusal", () => {
  let poisoned = false;
  const decompress = (bytes) => {
    if (poisoned) throw new DecodeError("truncated", "an old fault", 0);
    poisoned = true;
    const data = stored.decompress(bytes);
    poisoned = false;
    return data;
  };
  expect(() => checkCodecLaws({ ...stored, decompress }, { skip: ["cut-refused"] })).toThrow(/"bad-input"/);
});

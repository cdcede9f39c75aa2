import { promisify } from "node:util";
import { gunzip, gunzipSync, gzip, gzipSync } from "node:zlib";
import { DecodeError, MsbReader, MsbWriter } from "bitloom";
import { checkCodecLaws, compressibleBytes } from "bitloom/testing";
import { expect, test } from "vitest";
import { concat } from "../../support/bytes.js";

const stored = {
  compress(data) {
    const writer = new MsbWriter();
    writer.writeBits(data.length, 24);
    writer.writeBytes(data);
    return writer.finish();
  },
  decompress(compressed) {
    const reader = new MsbReader(compressed);
    return reader.readBytes(reader.readBits(24));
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

const scratch = new Uint8Array(2 ** 18);
let calls = 0;

test.each([
  ["round-trip", "loses the end of long data", { compress: (data) => stored.compress(data.subarray(0, 1000)) }],
  ["round-trip", "fails on empty data", { compress: (data) => stored.compress(data.length ? data : Uint8Array.of(0)) }],
  ["round-trip", "gives no bytes", { compress: (data) => [...stored.compress(data)] }],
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
    { decompress: (bytes) => bytes.subarray(3, 3 + stored.decompress(bytes).length) },
  ],
  ["independent-calls", "keeps state", { compress: (data) => concat([stored.compress(data), Uint8Array.of(calls++)]) }],
  ["cut-refused", "ignores its length", { decompress: (bytes) => bytes.slice(3) }],
  [
    "bad-input",
    "crashes on spare bytes",
    {
      decompress(bytes) {
        const data = stored.decompress(bytes);
        new Uint8Array(data.length + 3).set(bytes);
        return data;
      },
    },
  ],
])("%s catches a codec that %s", async (law, _fault, functions) => {
  const codec = { ...stored, ...functions };
  expect(() => checkCodecLaws(codec)).toThrow(expect.objectContaining({ name: "LawError", law }));
  const waiting = {
    compress: async (data) => codec.compress(data),
    decompress: async (data) => codec.decompress(data),
  };
  await expect(checkCodecLaws(waiting)).rejects.toMatchObject({ name: "LawError", law });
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

test("an asynchronous codec passes, whichever half waits", async () => {
  const options = { runs: 5, data: compressibleBytes(), isRefusal: (error) => error.code.startsWith("Z_") };
  for (const half of [{ compress: promisify(gzip) }, { decompress: promisify(gunzip) }]) {
    await expect(checkCodecLaws({ compress: gzipSync, decompress: gunzipSync, ...half }, options)).resolves.toBe(
      undefined,
    );
  }
});

/** LZ with a table of 4,096 places, whose distances are stored in `distanceBits` bits unchecked. */
const lz = (distanceBits) => ({
  compress(data) {
    const writer = new MsbWriter();
    const seen = new Int32Array(4096);
    writer.writeBits(data.length, 24);
    for (let at = 0; at < data.length; ) {
      const hash = (data[at] * 961 + data[at + 1] * 31 + data[at + 2]) & 4095;
      let length = 0;
      const from = seen[hash];
      seen[hash] = at;
      while (from < at && length < 255 && at + length < data.length && data[from + length] === data[at + length])
        length++;
      writer.writeBits(length, 8);
      if (length > 0) writer.writeBits((at - from) % 2 ** distanceBits, distanceBits);
      else writer.writeBits(data[at], 8);
      at += length || 1;
    }
    return writer.finish();
  },
  decompress(bytes) {
    const reader = new MsbReader(bytes);
    const data = new Uint8Array(reader.readBits(24));
    for (let at = 0; at < data.length; ) {
      const length = reader.readBits(8);
      const value = reader.readBits(length > 0 ? distanceBits : 8);
      for (const end = at + (length || 1); at < end; at++) data[at] = length > 0 ? data[at - value] : value;
    }
    return data;
  },
});

test("distances that wrap at 64 or 128 KiB are found by default, and not with the caller's own data", () => {
  for (const bits of [16, 17]) {
    expect(() => checkCodecLaws(lz(bits), { runs: 3 })).toThrow(/"round-trip".*\(13\d,\d+ bytes\).*pass data/s);
  }
  checkCodecLaws(lz(18), { runs: 3 });
  checkCodecLaws(lz(16), { runs: 3, data: compressibleBytes() });
});

test("a bad-input failure shows the corrupt stream first, and names isRefusal", () => {
  const decompress = (bytes) => {
    if (bytes[0] > 1) throw new RangeError("too long");
    return stored.decompress(bytes);
  };
  const check = () =>
    checkCodecLaws(
      { ...stored, decompress },
      {
        data: compressibleBytes(),
        seed: 1,
        runs: 1000,
        skip: ["any-view", "cut-refused", "independent-calls", "input-untouched"],
      },
    );
  expect(check).toThrow(
    /^the law "bad-input" is broken: decompress threw RangeError: too long\n {2}expected: bytes or a refusal.*\n {2}stream: [0-9a-f]+ \(\d bytes\); byte 0 was .*\n {2}original: .*\n {2}advice: .*isRefusal/,
  );
  expect(check).toThrow(
    expect.objectContaining({ counterexample: { original: expect.any(Uint8Array), corrupt: expect.any(Uint8Array) } }),
  );
});

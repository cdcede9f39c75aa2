import { runInNewContext } from "node:vm";
import * as native from "node:zlib";
import { gunzip, inflate, unzlib } from "bitloom/deflate";
import * as fflate from "fflate";
import { describe, expect, test } from "vitest";
import { deflateOf, sampleValid } from "../../../support/plans.js";
import { seededRandom, textLikeBytes } from "../../../support/random.js";
import { concat, fromHex, refusal, sameBytes, sha256, utf8 } from "../../support/bytes.js";
import { EDGE_CASES, HAZARDS, inChunks, inOneCall } from "../../support/deflate.js";

const random = seededRandom(1951);
const noise = (length) => Uint8Array.from({ length }, () => random(256));
const TEXT = textLikeBytes(random, 70_000);
const SAMPLES = [
  new Uint8Array(0),
  utf8("a"),
  TEXT.subarray(0, 200),
  concat([TEXT, noise(9000), new Uint8Array(9000)]),
];
const LEVELS = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9];

/** Bytes after a fault bring it within reach of the quick loop, which keeps away from the end of the input. */
const padded = (stream) => concat([stream, new Uint8Array(32)]);

function expectSameAsZlib(stream) {
  const expected = native.inflateRawSync(stream);
  expect(sameBytes(inflate(stream), expected)).toBe(true);
  expect(sameBytes(inflate(padded(stream)), expected)).toBe(true);
  expect(sameBytes(inChunks("deflate", stream, stream.length > 3000 ? 61 : 1).output, expected)).toBe(true);
  return expected;
}

describe("other encoders' streams", () => {
  test.each(LEVELS)("fflate at level %i", (level) => {
    for (const data of SAMPLES) {
      expect(sameBytes(inflate(fflate.deflateSync(data, { level })), data)).toBe(true);
      expect(sameBytes(unzlib(fflate.zlibSync(data, { level })), data)).toBe(true);
      expect(sameBytes(gunzip(fflate.gzipSync(data, { level })), data)).toBe(true);
    }
  });

  test.each(["Z_DEFAULT_STRATEGY", "Z_FILTERED", "Z_HUFFMAN_ONLY", "Z_RLE", "Z_FIXED"])("zlib's %s", (name) => {
    for (const level of LEVELS) {
      const options = {
        level,
        strategy: native.constants[name],
        memLevel: 1 + (level % 9),
        windowBits: 15 - (level % 7),
      };
      for (const data of SAMPLES) {
        expect(sameBytes(inflate(native.deflateRawSync(data, options)), data)).toBe(true);
        expect(sameBytes(unzlib(native.deflateSync(data, options)), data)).toBe(true);
        expect(sameBytes(gunzip(native.gzipSync(data, options)), data)).toBe(true);
      }
    }
  });

  test("output that outgrows the first buffer several times", () => {
    const data = concat([noise(200_000), ...new Array(30).fill(TEXT), new Uint8Array(6_000_000), TEXT]);
    const stream = native.gzipSync(data, { level: 1 });
    expect(sameBytes(gunzip(stream), data)).toBe(true);
    expect(sameBytes(inChunks("gzip", stream, 50_000).output, data)).toBe(true);
  });
});

test.each(EDGE_CASES)("edge case $name", (row) => {
  const result = inOneCall(row.format, row.bytes);
  if (row.error) expect(result.error).toBeDefined();
  else expect([result.error, result.output.length, sha256(result.output)]).toEqual([undefined, row.length, row.sha256]);
  expect(inChunks(row.format, row.bytes, 1)).toEqual(result);
});

describe("valid streams that encoders seldom write", () => {
  test("every length at every short distance", () => {
    for (let distance = 1; distance <= 20; distance++) {
      const tokens = [];
      for (let length = 3; length <= 258; length++) tokens.push(noise(2), [length, distance]);
      expectSameAsZlib(deflateOf({ data: noise(20) }, { tokens }));
    }
  });

  test("every distance", () => {
    const tokens = Array.from({ length: 32768 }, (_, index) => [3, 32768 - index]);
    expectSameAsZlib(deflateOf({ data: noise(32768) }, { tokens }));
  });

  test("bytes that would be a NaN are copied unchanged", () => {
    expectSameAsZlib(deflateOf({ data: { hex: "010000000000f07f7ff0000000000001" } }, { tokens: [[100, 16]] }));
  });

  test("the longest symbols, 20 and 28 bits, at every alignment", () => {
    const ladder = Array.from({ length: 14 }, (_, symbol) => symbol + 1);
    const codes = { literalLengths: { ...ladder, 256: 15, 284: 15 }, distanceLengths: { ...ladder, 28: 15, 29: 15 } };
    const tokens = [];
    for (let step = 0; step < 200; step++) tokens.push(step % 14, [227 + random(31), 16385 + random(16384)]);
    expectSameAsZlib(deflateOf({ data: noise(32768) }, { ...codes, tokens }));
  });

  test("length 258 as symbol 284 with all its extra bits set", () => {
    const stream = deflateOf({ tokens: ["a", { symbol: 284, extra: 31 }, { distanceSymbol: 0 }] });
    expect(expectSameAsZlib(stream).length).toBe(259);
  });

  test("a literal/length code of end-of-block alone", () => {
    expect(expectSameAsZlib(deflateOf({ literalLengths: { 256: 1 } })).length).toBe(0);
  });

  test("padding bits that are not 0", () => {
    expect(String(expectSameAsZlib(fromHex("f8 0100 feff 61 03 fc")))).toBe("a");
  });

  test("the longest stored block, between empty ones", () => {
    expectSameAsZlib(deflateOf({ data: "" }, { data: noise(65535) }, { data: "" }));
  });

  test("random codes and symbols", () => {
    for (const { bytes } of sampleValid("deflate", 100, 1951)) expectSameAsZlib(bytes);
  });
});

describe("invalid streams", () => {
  test.each(HAZARDS)("$name", ({ bytes, code, bitOffset, before }) => {
    expect(() => native.inflateRawSync(padded(bytes))).toThrow(/invalid|too many/);
    const result = inOneCall("deflate", bytes);
    expect(result).toMatchObject({ output: utf8(before), error: { code, bitOffset } });
    expect(inOneCall("deflate", padded(bytes))).toEqual(result);
    expect(inChunks("deflate", bytes, 1)).toEqual(result);
  });

  test.each([
    ["deflate", native.deflateRawSync],
    ["zlib", native.deflateSync],
    ["gzip", native.gzipSync],
  ])("%s that is cut anywhere is truncated, and gives all that zlib can recover", (format, compress) => {
    const recover = format === "deflate" ? native.inflateRawSync : native.unzipSync;
    for (const options of [{ level: 0 }, { level: 6 }, { strategy: native.constants.Z_FIXED }]) {
      const stream = compress(TEXT.subarray(0, 400), options);
      for (let length = 0; length < stream.length; length++) {
        const cut = stream.subarray(0, length);
        const { output, error } = inOneCall(format, cut);
        expect(error.code).toBe("truncated");
        expect(sameBytes(output, recover(cut, { finishFlush: native.constants.Z_SYNC_FLUSH }))).toBe(true);
      }
    }
  });

  test("a match cannot reach what an earlier call decoded", () => {
    inflate(native.deflateRawSync(TEXT));
    expect(refusal(() => inflate(padded(deflateOf({ tokens: [[9, 9]] })))).code).toBe("distance-too-far");
  });
});

describe("maxOutputLength", () => {
  test.each([0, 6])("an exact fit passes, and one byte less does not (level %i)", (level) => {
    const stream = native.deflateRawSync(TEXT, { level });
    expect(inflate(stream, { maxOutputLength: TEXT.length }).length).toBe(TEXT.length);
    for (const maxOutputLength of [0, 1, 281, 40_000, TEXT.length - 1]) {
      const result = inOneCall("deflate", stream, { maxOutputLength });
      expect(result.error.code).toBe("output-limit");
      expect(sameBytes(result.output, TEXT.subarray(0, maxOutputLength))).toBe(true);
      const streamed = inChunks("deflate", stream, 999, { maxOutputLength });
      expect([streamed.error, streamed.output.length]).toEqual([result.error, maxOutputLength]);
    }
  });

  test("a bomb is refused where it passes the limit", () => {
    const bomb = native.deflateRawSync(new Uint8Array(20_000_000));
    expect(refusal(() => inflate(bomb, { maxOutputLength: 100_000 })).bitOffset).toBeLessThan(8 * 200);
  });
});

describe("dictionaries", () => {
  const dictionary = TEXT.subarray(0, 40_000);
  const data = TEXT.subarray(10_000, 60_000);

  test("of zlib and of fflate", () => {
    const raw = native.deflateRawSync(data, { dictionary });
    expect(sameBytes(inflate(raw, { dictionary }), data)).toBe(true);
    expect(sameBytes(inChunks("deflate", raw, 7, { dictionary }).output, data)).toBe(true);
    expect(refusal(() => inflate(raw)).code).toBe("distance-too-far");
    expect(sameBytes(unzlib(native.deflateSync(data, { dictionary }), { dictionary }), data)).toBe(true);
    expect(sameBytes(gunzip(fflate.gzipSync(data, { dictionary }), { dictionary }), data)).toBe(true);
  });

  test("a match may run from the dictionary on into the output, but not start before it", () => {
    const stream = (distance) => padded(deflateOf({ tokens: ["c", [7, distance]] }));
    expect(inflate(stream(3), { dictionary: utf8("ab") })).toEqual(utf8("cabcabca"));
    expect(refusal(() => inflate(stream(4), { dictionary: utf8("ab") })).code).toBe("distance-too-far");
  });

  test("zlib names the one that it needs", () => {
    const stream = native.deflateSync(data, { dictionary });
    expect(refusal(() => unzlib(stream)).code).toBe("dictionary-missing");
    expect(refusal(() => unzlib(stream, { dictionary: data })).code).toBe("dictionary-mismatch");
  });

  test("a zlib stream that names none cannot reach into one", () => {
    const stream = concat([fromHex("789c"), native.deflateRawSync(data, { dictionary })]);
    expect(refusal(() => unzlib(stream, { dictionary })).code).toBe("distance-too-far");
  });
});

describe("arguments and results", () => {
  const ABC = fromHex("4b4c4a0600");

  test("any view or buffer, at any offset, from any realm", () => {
    const inside = concat([fromHex("ffffff"), ABC, fromHex("ff")]);
    const foreign = runInNewContext("new Uint8Array([0x4b, 0x4c, 0x4a, 6, 0])");
    for (const data of [
      ABC.buffer,
      Buffer.from(ABC),
      inside.subarray(3, 8),
      new DataView(inside.buffer, 3, 5),
      foreign,
    ]) {
      expect(inflate(data)).toEqual(utf8("abc"));
    }
  });

  test("a result is its own buffer, and later calls leave it alone", () => {
    const first = inflate(ABC);
    inflate(native.deflateRawSync(TEXT));
    expect([first, first.byteOffset, first.buffer.byteLength]).toEqual([utf8("abc"), 0, 3]);
  });

  test.each([
    ["abc", undefined, TypeError, /data must be/],
    [ABC, 9, TypeError, /options must be an object/],
    [ABC, { maxOutputLength: -1 }, RangeError, /maxOutputLength/],
    [ABC, { maxOutputLength: Number.NaN }, RangeError, /maxOutputLength/],
    [ABC, { dictionary: "abc" }, TypeError, /dictionary/],
    [ABC, { allowTrailing: 1 }, TypeError, /allowTrailing/],
    [ABC, { verifyChecksum: "no" }, TypeError, /verifyChecksum/],
  ])("mistake %#", (data, options, type, message) => {
    expect(() => inflate(data, options)).toThrow(type);
    expect(() => inflate(data, options)).toThrow(message);
  });
});

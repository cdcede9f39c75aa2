import { runInNewContext } from "node:vm";
import * as node from "node:zlib";
import { LsbReader } from "bitloom";
import {
  DeflateEncoder,
  deflate,
  deflateStream,
  GzipEncoder,
  gunzip,
  gzip,
  gzipStream,
  inflate,
  readDeflateBlockHeader,
  readDynamicHeader,
  readGzipHeader,
  unzlib,
  ZlibEncoder,
  zlib,
  zlibStream,
} from "bitloom/deflate";
import { checkCodecLaws, chunkings, compressibleBytes, skewedSymbols } from "bitloom/testing";
import fc from "fast-check";
import * as fflate from "fflate";
import { describe, expect, test } from "vitest";
import { seededRandom } from "../../../../support/random.js";
import { SHAPES } from "../../../../support/shapes.js";
import { concat, sameBytes, toHex, utf8 } from "../../../support/bytes.js";

const LEVELS = Array.from({ length: 13 }, (_, level) => level);
const anyLevel = fc.constantFrom(...LEVELS);
const anyData = fc.oneof(compressibleBytes({ maxLength: 3000 }), skewedSymbols({ maxLength: 3000 }), fc.uint8Array());
const empty = new Uint8Array(0);

const formats = [
  ["deflate", deflate, DeflateEncoder, deflateStream, node.inflateRawSync, fflate.inflateSync, inflate],
  ["zlib", zlib, ZlibEncoder, zlibStream, node.inflateSync, fflate.unzlibSync, unzlib],
  ["gzip", gzip, GzipEncoder, gzipStream, node.gunzipSync, fflate.gunzipSync, gunzip],
];

function pushInSteps(encoder, data, step) {
  const pieces = [];
  for (let at = 0; at < data.length; at += step) pieces.push(encoder.push(data.subarray(at, at + step)));
  return concat([...pieces, encoder.finish()]);
}

describe.each(formats)("%s", (name, compress, Encoder, stream, nodeDecode, fflateDecode, decode) => {
  test("node:zlib and fflate read every level", () => {
    fc.assert(
      fc.property(anyData, anyLevel, (data, level) => {
        const packed = compress(data, { level });
        return sameBytes(nodeDecode(packed), data) && sameBytes(fflateDecode(packed), data);
      }),
      { numRuns: 120 },
    );
  });

  test("obeys the codec laws", () => {
    checkCodecLaws({ compress, decompress: decode }, { checksummed: name !== "deflate", numRuns: 15 });
  });

  test("gives the same bytes however the input is cut", () => {
    fc.assert(
      fc.property(anyData.chain(chunkings), anyLevel, (chunks, level) => {
        const encoder = new Encoder({ level });
        const pieces = chunks.map((chunk) => encoder.push(chunk));
        return sameBytes(concat([...pieces, encoder.finish()]), compress(concat(chunks), { level }));
      }),
      { numRuns: 40 },
    );
  });

  test("a flush makes all the input so far readable", () => {
    fc.assert(
      fc.property(anyData.chain(chunkings), anyLevel, (chunks, level) => {
        const encoder = new Encoder({ level });
        const pieces = [];
        for (const [index, chunk] of chunks.slice(0, 8).entries()) {
          pieces.push(encoder.push(chunk), encoder.flush());
          expect(toHex(pieces.at(-1).subarray(-4))).toBe("00 00 FF FF");
          const readable = nodeDecode(concat(pieces), { finishFlush: node.constants.Z_SYNC_FLUSH });
          expect(sameBytes(readable, concat(chunks.slice(0, index + 1)))).toBe(true);
        }
        pieces.push(encoder.finish(concat(chunks.slice(8))));
        return sameBytes(nodeDecode(concat(pieces)), concat(chunks));
      }),
      { numRuns: 30 },
    );
  });

  test("the Web Stream gives the bytes of one call", async () => {
    const data = SHAPES.text(300_000);
    const packed = await new Response(new Blob([data]).stream().pipeThrough(stream({ level: 2 }))).arrayBuffer();
    expect(sameBytes(new Uint8Array(packed), compress(data, { level: 2 }))).toBe(true);
  });

  test("takes any kind of bytes, and gives exactly its own buffer", () => {
    const expected = toHex(compress(Uint8Array.of(1, 2, 3, 4)));
    const padded = Uint8Array.of(9, 9, 1, 2, 3, 4, 9).buffer;
    const foreign = runInNewContext("Uint8Array.of(1, 2, 3, 4)");
    for (const data of [new DataView(padded, 2, 4), new Uint16Array(padded, 2, 2), padded.slice(2, 6), foreign]) {
      const packed = compress(data);
      expect(toHex(packed)).toBe(expected);
      expect(packed.buffer.byteLength).toBe(packed.length);
    }
  });

  test("names a bad argument", () => {
    expect(() => compress("text")).toThrow(/^data must be a Uint8Array/);
    expect(() => compress()).toThrow(TypeError);
    expect(() => compress(empty, 9)).toThrow(/^options must be an object/);
    expect(() => compress(empty, { level: 13 })).toThrow(/^level must be an integer from -1 to 12, got 13/);
    expect(() => compress(empty, { level: "9" })).toThrow(TypeError);
    expect(() => compress(empty, { windowBits: 16 })).toThrow(RangeError);
    expect(() => compress(empty, { dictionary: "text" })).toThrow(/^dictionary must be/);
    const encoder = new Encoder();
    encoder.finish();
    for (const method of ["push", "flush", "finish"]) expect(() => encoder[method](empty)).toThrow(/after finish/);
  });
});

test.each([
  ["nothing", () => deflate(empty), "03 00"],
  ["nothing, stored", () => deflate(empty, { level: 0 }), "01 00 00 FF FF"],
  ["one literal", () => deflate(utf8("a")), "4B 04 00"],
  ["a literal and a match", () => deflate(utf8("a".repeat(259))), "4B 1C 05 00"],
  ["stored bytes", () => deflate(utf8("ab"), { level: 0 }), "01 02 00 FD FF 61 62"],
  ["zlib", () => zlib(utf8("a")), "78 9C 4B 04 00 00 62 00 62"],
  ["zlib, fastest", () => zlib(empty, { level: 1 }), "78 01 03 00 00 00 00 01"],
  ["zlib, smallest", () => zlib(empty, { level: 12 }), "78 DA 03 00 00 00 00 01"],
  ["zlib, with a dictionary", () => zlib(empty, { dictionary: utf8("a") }), "78 BB 00 62 00 62 03 00 00 00 00 01"],
  ["gzip", () => gzip(utf8("a")), "1F 8B 08 00 00 00 00 00 00 FF 4B 04 00 43 BE B7 E8 01 00 00 00"],
  ["a flush of nothing", () => new DeflateEncoder().flush(), "00 00 00 FF FF"],
])("known answer: %s", (_, make, hex) => {
  expect(toHex(make())).toBe(hex);
});

describe.each([1, 2, 6, 9, 10, 12])("level %i", (level) => {
  test.each(Object.keys(SHAPES))("%s", (shape) => {
    const data = SHAPES[shape](level < 9 ? 70_000 : 12_000);
    expect(sameBytes(node.inflateRawSync(deflate(data, { level })), data)).toBe(true);
  });

  test("uses a dictionary, of which only the last 32 KiB count", () => {
    const dictionary = SHAPES["random bytes"](40_000);
    const data = concat([dictionary.subarray(7232, 7432), dictionary.subarray(-200), dictionary.subarray(0, 50)]);
    const packed = deflate(data, { level, dictionary });
    expect(packed.length).toBeLessThan(70);
    expect(sameBytes(node.inflateRawSync(packed, { dictionary }), data)).toBe(true);
    expect(sameBytes(fflate.inflateSync(packed, { dictionary }), data)).toBe(true);
    const wrapped = zlib(data, { level, dictionary });
    expect(sameBytes(node.inflateSync(wrapped, { dictionary }), data)).toBe(true);
    expect(sameBytes(fflate.unzlibSync(wrapped, { dictionary }), data)).toBe(true);
    expect(sameBytes(pushInSteps(new ZlibEncoder({ level, dictionary }), data, 7), wrapped)).toBe(true);
  });

  test("keeps its history across a flush", () => {
    const message = SHAPES["random bytes"](250);
    const encoder = new DeflateEncoder({ level });
    const first = concat([encoder.push(message), encoder.flush()]);
    const second = encoder.finish(message);
    expect(second.length).toBeLessThan(10);
    expect(sameBytes(node.inflateRawSync(concat([first, second])), concat([message, message]))).toBe(true);
  });

  test("does not depend on what ran before, or beside it", () => {
    const data = SHAPES.text(6000);
    const other = SHAPES["two symbols"](9000);
    const expected = pushInSteps(new DeflateEncoder({ level }), data, 1000);
    const beside = new DeflateEncoder({ level });
    const started = concat([beside.push(other), beside.flush()]);
    deflate(other, { level });
    expect(sameBytes(deflate(data, { level }), expected)).toBe(true);
    expect(sameBytes(node.inflateRawSync(concat([started, beside.finish(data)])), concat([other, data]))).toBe(true);
    expect(sameBytes(deflate(data, { level }), expected)).toBe(true);
  });

  test("stays within a small window", () => {
    const noise = SHAPES["random bytes"](513);
    const data = concat([noise, noise, noise.subarray(1)]);
    const packed = zlib(data, { level, windowBits: 9 });
    expect(packed[0]).toBe(0x18);
    // With pieces this small, zlib takes its matches from a window of the declared size.
    expect(sameBytes(node.inflateSync(packed, { windowBits: 9, chunkSize: 64 }), data)).toBe(true);
    expect(packed.length).toBeGreaterThan(2 * 513);
    expect(packed.length).toBeLessThan(data.length - 100);
  });

  test("ends a block where the data changes", () => {
    const random = seededRandom(7);
    const part = (first) => Uint8Array.from({ length: 20_000 }, () => first + random(64));
    const parts = [part(0), part(64), SHAPES["random bytes"](20_000), part(128)];
    const apart = parts.reduce((sum, bytes) => sum + deflate(bytes, { level }).length, 0);
    expect(deflate(concat(parts), { level }).length).toBeLessThan(apart * 1.005);
  });

  test("writes only complete codes of two codewords or more", () => {
    const random = seededRandom(8);
    const noMatches = Uint8Array.from({ length: 400 }, () => 128 + random(40));
    for (const data of [new Uint8Array(60_000), noMatches, SHAPES.text(3000)]) {
      const reader = new LsbReader(deflate(data, { level }));
      expect(readDeflateBlockHeader(reader).type).toBe("dynamic");
      const { literalLengths, distanceLengths, codeLengthLengths } = readDynamicHeader(reader);
      for (const lengths of [literalLengths, distanceLengths, codeLengthLengths]) {
        expect([...lengths].reduce((space, length) => space + (length > 0 ? 2 ** -length : 0), 0)).toBe(1);
      }
    }
  });
});

test.each([0, 1, 6, 10])("level %i slides its window without changing a byte", (level) => {
  const text = SHAPES.text(25_000);
  const length = level < 10 ? 1_048_560 : 1_200_000;
  const data = concat(Array.from({ length: 60 }, (_, index) => text.subarray(index * 37))).subarray(0, length);
  const expected = gzip(data, { level });
  expect(sameBytes(node.gunzipSync(expected), data)).toBe(true);
  expect(sameBytes(pushInSteps(new GzipEncoder({ level }), data, 99_991), expected)).toBe(true);
});

test.each([0, 1, 6, 10])("level %i adds five bytes for every 65,535 that do not compress", (level) => {
  for (const length of [300, 65_535, 65_536, 300_000]) {
    const size = deflate(SHAPES["random bytes"](length), { level }).length;
    expect(size).toBe(length + 5 * Math.ceil(length / 65_535));
  }
});

test("level −1 is the default", () => {
  const data = SHAPES.text(3000);
  for (const compress of [deflate, zlib, gzip])
    expect(toHex(compress(data, { level: -1 }))).toBe(toHex(compress(data)));
  expect(() => deflate(data, { level: -2 })).toThrow(RangeError);
});

test.each([1, 2, 6])("level %i is no larger than zlib's on data that repeats at ever more distances", (level) => {
  const data = SHAPES["Fibonacci word"](200_000);
  expect(deflate(data, { level }).length).toBeLessThan(1.03 * node.deflateRawSync(data, { level }).length);
});

test("more effort gives less output", () => {
  const data = utf8(
    JSON.stringify(Array.from({ length: 1500 }, (_, id) => ({ id, square: id * id, odd: id % 2 > 0 }))),
  );
  const sizes = [0, 1, 3, 6, 10, 12].map((level) => deflate(data, { level }).length);
  expect(sizes).toEqual(sizes.toSorted((a, b) => b - a));
  expect(sizes.at(-1)).toBeLessThan(node.deflateRawSync(data, { level: 9 }).length);
});

test("level 1 is no larger than fflate's on records that share their beginnings", () => {
  const random = seededRandom(9);
  const names = ["Buffer", "BufferSource", "BufferEncoding", "ByteLength", "ByteOffset", "Stream", "StreamOptions"];
  const name = () => names[random(names.length)];
  const data = utf8(Array.from({ length: 2000 }, () => `    read${name()}(options: ${name()}): ${name()};\n`).join(""));
  expect(deflate(data, { level: 1 }).length).toBeLessThanOrEqual(fflate.deflateSync(data, { level: 1 }).length);
});

test("the caller may reuse a chunk and the dictionary at once", () => {
  const dictionary = SHAPES.text(500);
  const chunk = dictionary.slice(100);
  const expected = zlib(chunk, { dictionary });
  const encoder = new ZlibEncoder({ dictionary });
  const head = encoder.push(chunk);
  dictionary.fill(0);
  chunk.fill(0);
  expect(sameBytes(concat([head, encoder.finish()]), expected)).toBe(true);
});

test("gzip writes its header's fields", () => {
  const header = {
    name: "é.txt",
    comment: "a note",
    extra: Uint8Array.of(65, 66, 0, 0),
    modificationTime: 1_700_000_000,
    os: 3,
    text: true,
    headerCrc: true,
  };
  const file = gzip(utf8("hello"), { level: 9, header });
  expect(readGzipHeader(new LsbReader(file))).toEqual({ ...header, extraFlags: 2 });
  expect(node.gunzipSync(file).toString()).toBe("hello");
  expect(() => gzip(empty, { header: "name" })).toThrow(/^header must be an object/);
  expect(() => gzip(empty, { dictionary: utf8("a") })).toThrow(/^dictionary must be left out for gzip/);
});

test("gzip's length field wraps at 2^32", () => {
  const encoder = new GzipEncoder();
  encoder.bytesEncoded = 2 ** 33 - 1;
  expect(toHex(encoder.finish(utf8("abc")).subarray(-4))).toBe("02 00 00 00");
});

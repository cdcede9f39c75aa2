import { readFileSync } from "node:fs";
import { checkCodecLaws, chunkings, compressibleBytes } from "bitloom/testing";
import { ZstdDecoder, ZstdEncoder, zstdCompress, zstdCompressStream, zstdDecompress } from "bitloom/zstd";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { libzstdCompress, libzstdDecompress } from "../../../../support/peers/libzstd.js";
import { seededRandom, textLikeBytes } from "../../../../support/random.js";
import { logLines, SHAPES } from "../../../../support/shapes.js";
import { concat, refusal, sameBytes, toHex, utf8 } from "../../../support/bytes.js";
import { checkFrame, frameHeader } from "../../../support/zstd-frames.js";

const LEVELS = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12];
/** One for each match finder. */
const FINDER_LEVELS = [1, 3, 7];
const BLOCK = 131072;

const trained = new Uint8Array(readFileSync("fixtures/zstd/trained.dict"));
const noise = SHAPES["random bytes"];
const text = (seed, length) => textLikeBytes(seededRandom(seed), length);

const anyPiece = fc.oneof(
  compressibleBytes({ maxLength: 3000 }),
  fc.uint8Array({ maxLength: 1500, size: "max" }),
  fc.tuple(fc.nat(99), fc.nat(3000)).map(([seed, length]) => logLines(seed, length)),
  fc.tuple(fc.constantFrom(...Object.values(SHAPES)), fc.nat(3000)).map(([shape, length]) => shape(length)),
);
const anyData = fc.array(anyPiece, { maxLength: 5 }).map(concat);
const anyOptions = fc.record({
  level: fc.constantFrom(-9, -1, ...LEVELS),
  checksum: fc.boolean(),
  windowBits: fc.constantFrom(undefined, 10, 11, 17, 24),
  dictionary: fc.oneof(fc.constant(undefined), fc.constant(trained), anyPiece),
});

function encodeChunks(chunks, options) {
  const encoder = new ZstdEncoder(options);
  return concat([...chunks.map((chunk) => encoder.push(chunk)), encoder.finish()]);
}

const cut = (data, length) =>
  Array.from({ length: Math.ceil(data.length / length) }, (_, index) =>
    data.subarray(index * length).subarray(0, length),
  );

describe("zstdCompress", () => {
  test("writes these bytes", () => {
    expect(toHex(zstdCompress(new Uint8Array(0)))).toBe("28 B5 2F FD 24 00 01 00 00 99 E9 D8 51");
    expect(toHex(zstdCompress(utf8("abc")))).toBe("28 B5 2F FD 24 03 19 00 00 61 62 63 99 09 77 AD");
    expect(toHex(zstdCompress(utf8("abc"), { checksum: false }))).toBe("28 B5 2F FD 20 03 19 00 00 61 62 63");
  });

  test("makes frames that other decoders read", () => {
    fc.assert(
      fc.property(anyData, anyOptions, (data, options) => {
        checkFrame(zstdCompress(data, options), data, options.dictionary);
      }),
      { numRuns: 250 },
    );
  });

  test("keeps the laws of a codec", () => {
    checkCodecLaws({ compress: zstdCompress, decompress: zstdDecompress }, { checksummed: true, runs: 30 });
  });

  test.each(LEVELS)("level %i is near libzstd's size, or under it", (level) => {
    for (const data of [logLines(1, 300_000), text(1, 300_000)]) {
      const frame = zstdCompress(data, { level });
      checkFrame(frame, data);
      expect(frame.length).toBeLessThan(libzstdCompress(data, level).length * (level < 3 ? 1.05 : 1.02));
    }
  });

  test.each(Object.keys(SHAPES))("compresses %s", (shape) => {
    const data = SHAPES[shape](BLOCK + 20_000);
    for (const level of FINDER_LEVELS) checkFrame(zstdCompress(data, { level }), data);
  });

  test("prefers a literal and a repeat offset to a long match from far away", () => {
    const data = SHAPES["broken runs"](500_000);
    expect(zstdCompress(data, { level: 9 }).length).toBeLessThan(libzstdCompress(data, 9).length * 1.02);
  });

  test("takes every short length, and those around the header's and the block's limits", () => {
    const data = logLines(2, 2 * BLOCK + 1);
    const lengths = [...Array(40).keys(), 255, 256, 1023, 1024, 65791, 65792, BLOCK - 1, BLOCK, BLOCK + 1, 2 * BLOCK];
    for (const level of FINDER_LEVELS) {
      for (const length of lengths) {
        for (const input of [data.subarray(0, length), new Uint8Array(length)]) {
          const frame = zstdCompress(input, { level });
          checkFrame(frame, input);
          expect(frameHeader(frame).contentSize).toBe(length);
        }
      }
    }
  });

  test("stores noise raw, at three bytes a block", () => {
    const data = noise(2 * BLOCK + 5);
    for (const level of FINDER_LEVELS) expect(zstdCompress(data, { level }).length).toBe(9 + data.length + 3 * 3 + 4);
  });

  test("writes a run as RLE blocks, but for the first", () => {
    const data = new Uint8Array(3 * BLOCK).fill(7);
    expect(checkFrame(zstdCompress(data), data).map(({ type }) => type)).toEqual(["compressed", "rle", "rle"]);
  });

  test("begins a block where the data changes its nature", () => {
    const data = concat([text(3, 65536), SHAPES["two symbols"](65536)]);
    const frame = zstdCompress(data);
    expect(checkFrame(frame, data).length).toBeGreaterThan(1);
    const apart = zstdCompress(data.subarray(0, 65536)).length + zstdCompress(data.subarray(65536)).length;
    expect(frame.length).toBeLessThan(apart * 1.01);
  });

  test("survives a raw block between two compressed ones in the same 128 KiB", () => {
    const middle = noise(32_768);
    middle.copyWithin(200, 100, 105);
    const data = concat([logLines(4, 32_768), middle, logLines(5, 32_768)]);
    const types = checkFrame(zstdCompress(data, { level: 9 }), data).map(({ type }) => type);
    expect(types.join()).toMatch(/^compressed.*raw.*compressed$/);
  });

  test("reaches exactly as far as the window", () => {
    const phrase = noise(100);
    for (const level of FINDER_LEVELS) {
      const [within, beyond] = [4096, 4097].map((distance) => {
        const data = concat([phrase, new Uint8Array(distance - 100), phrase]);
        const frame = zstdCompress(data, { level, windowBits: 12 });
        checkFrame(frame, data);
        expect(frameHeader(frame).windowSize).toBe(4096);
        return frame.length;
      });
      expect(within).toBeLessThan(beyond - 80);
    }
  });

  test("gives the same bytes whatever ran before", () => {
    const data = logLines(6, 5000);
    fc.assert(
      fc.property(anyOptions, anyData, anyPiece, (options, otherData, otherDictionary) => {
        const expected = zstdCompress(data, options);
        zstdCompress(otherData, options);
        zstdCompress(otherData, { ...options, dictionary: otherDictionary });
        expect(sameBytes(zstdCompress(data, options), expected)).toBe(true);
        // This one keeps the spare tables and the workspace, so that the next call makes new ones and displaces it.
        const holder = new ZstdEncoder({ ...options, contentSize: data.length });
        holder.push(data);
        holder.flush();
        expect(sameBytes(zstdCompress(data, options), expected)).toBe(true);
        holder.finish();
      }),
      { numRuns: 60 },
    );
  });

  test("takes any view, and returns a buffer of its own", () => {
    const data = logLines(7, 1000);
    const frame = zstdCompress(new DataView(concat([noise(3), data, noise(9)]).buffer, 3, 1000));
    expect(frame).toEqual(zstdCompress(data.slice().buffer));
    expect([frame.byteOffset, frame.buffer.byteLength]).toEqual([0, frame.length]);
  });

  test("names a bad argument", () => {
    const data = new Uint8Array(1);
    expect(() => zstdCompress("text")).toThrow(/data must be a Uint8Array/);
    expect(() => zstdCompress(data, 9)).toThrow(/options must be an object, got 9/);
    for (const level of [-131073, 23, 1.5])
      expect(() => zstdCompress(data, { level })).toThrow(/level must be .* -131072 to 22/);
    expect(() => zstdCompress(data, { windowBits: 28 })).toThrow(/windowBits must be .* 10 to 27/);
    expect(() => zstdCompress(data, { checksum: 0 })).toThrow(TypeError);
    expect(() => zstdCompress(data, { dictionary: "words" })).toThrow(/dictionary must be/);
    expect(() => new ZstdEncoder({ contentSize: -1 })).toThrow(/contentSize/);
  });
});

describe("dictionaries", () => {
  const message = logLines(8, 300);

  test.each(FINDER_LEVELS)("level %i uses a trained one's content and tables, and names it", (level) => {
    const frame = zstdCompress(message, { level, dictionary: trained });
    const [block] = checkFrame(frame, message, trained);
    expect(frameHeader(frame).dictionaryId).toBe(70000);
    expect([block.literals, ...block.modes]).toEqual(["treeless", "repeat", "repeat", "repeat"]);
    expect(frame.length).toBeLessThan(zstdCompress(message, { level }).length * 0.75);
  });

  test("a raw one is history without a name", () => {
    const dictionary = noise(5000);
    const data = dictionary.slice(100, 1100);
    const frame = zstdCompress(data, { dictionary });
    checkFrame(frame, data, dictionary);
    expect(frameHeader(frame).dictionaryId).toBeUndefined();
    expect(frame.length).toBeLessThan(30);
  });

  test("the window grows to hold a large one", () => {
    const dictionary = concat([noise(1000), new Uint8Array(1_200_000)]);
    const frame = zstdCompress(noise(1000), { level: 1, dictionary });
    checkFrame(frame, noise(1000), dictionary);
    expect(frame.length).toBeLessThan(40);
  });

  test("one that is changed in place is read afresh", () => {
    const dictionary = noise(5000);
    zstdCompress(message, { dictionary });
    dictionary.set(message, 2000);
    expect(zstdCompress(message, { dictionary }).length).toBeLessThan(30);
  });

  test.each([undefined, message.length])("an encoder keeps its own copy, with contentSize %s", (contentSize) => {
    const dictionary = trained.slice();
    const encoder = new ZstdEncoder({ dictionary, contentSize });
    dictionary.fill(0);
    expect(encoder.finish(message)).toEqual(zstdCompress(message, { dictionary: trained }));
  });

  test("a message of stated size may be flushed", () => {
    const encoder = new ZstdEncoder({ dictionary: trained, contentSize: message.length });
    const pieces = cut(message, 70).flatMap((chunk) => [encoder.push(chunk), encoder.flush()]);
    checkFrame(concat([...pieces, encoder.finish()]), message, trained);
  });

  test("its kept index gives the bytes that a fresh one does", () => {
    fc.assert(
      fc.property(anyOptions, fc.nat(1000), (options, length) => {
        const data = logLines(length, length);
        expect(sameBytes(zstdCompress(data, options), new ZstdEncoder(options).finish(data))).toBe(true);
      }),
    );
  });

  test("one under eight bytes is not used", () => {
    const data = utf8("abcdefg".repeat(9));
    expect(zstdCompress(data, { dictionary: utf8("abcdefg") })).toEqual(zstdCompress(data));
  });

  test("a damaged one is refused", () => {
    expect(refusal(() => zstdCompress(message, { dictionary: trained.subarray(0, 40) })).code).toBe("bad-dictionary");
  });
});

describe("ZstdEncoder", () => {
  const anyChunks = anyData.chain((data) => chunkings(data));

  test("gives the same bytes however the input is cut, and with contentSize those of zstdCompress", () => {
    fc.assert(
      fc.property(anyChunks, anyOptions, (chunks, options) => {
        const data = concat(chunks);
        const frame = encodeChunks(chunks, options);
        checkFrame(frame, data, options.dictionary);
        expect(sameBytes(frame, new ZstdEncoder(options).finish(data))).toBe(true);
        const sized = encodeChunks(chunks, { ...options, contentSize: data.length });
        expect(sameBytes(sized, zstdCompress(data, options))).toBe(true);
      }),
      { numRuns: 150 },
    );
  });

  test("a flush gives a decoder all the input so far", () => {
    const fewChunks = anyChunks.filter((chunks) => chunks.length < 300);
    fc.assert(
      fc.property(fewChunks, anyOptions, (chunks, options) => {
        const encoder = new ZstdEncoder(options);
        const decoder = new ZstdDecoder({ dictionary: options.dictionary });
        const pieces = chunks.map((chunk) => {
          const piece = concat([encoder.push(chunk), encoder.flush(), encoder.flush()]);
          decoder.push(piece);
          expect(sameBytes(concat([...decoder]), chunk)).toBe(true);
          return piece;
        });
        checkFrame(concat([...pieces, encoder.finish()]), concat(chunks), options.dictionary);
      }),
      { numRuns: 150 },
    );
  });

  test("keeps its history and tables over a flush", () => {
    const encoder = new ZstdEncoder();
    const sizes = [0, 1].map(() => encoder.push(noise(1000)).length + encoder.flush().length);
    expect(sizes[0]).toBe(6 + 3 + 1000);
    expect(sizes[1]).toBeLessThan(20);
  });

  test.each(FINDER_LEVELS)("level %i slides its window past the 16 MiB at which positions wrap", (level) => {
    const page = concat([text(9, 3000), new Uint8Array(97_001)]);
    const data = concat(Array.from({ length: 180 }, (_, index) => page.fill(index, 1500, 1503).slice()));
    const options = { level, windowBits: 17 };
    const frame = encodeChunks(cut(data, 99_999), { ...options, contentSize: data.length });
    expect(sameBytes(libzstdDecompress(frame, { capacity: data.length }), data)).toBe(true);
    expect(sameBytes(frame, zstdCompress(data, options))).toBe(true);
    expect(frame.length).toBeLessThan(20_000);
  });

  test("two used in turn do not disturb each other", () => {
    const inputs = [logLines(10, 20_000), text(11, 20_000)];
    const options = { windowBits: 11 };
    const encoders = inputs.map(() => new ZstdEncoder(options));
    const outputs = [[], []];
    for (let at = 0; at < 20_000; at += 1000) {
      for (const side of [0, 1]) outputs[side].push(encoders[side].push(inputs[side].subarray(at, at + 1000)));
    }
    for (const side of [0, 1]) {
      expect(concat([...outputs[side], encoders[side].finish()])).toEqual(encodeChunks([inputs[side]], options));
    }
  });

  test("holds the caller to contentSize, and goes on after refusing", () => {
    const encoder = new ZstdEncoder({ contentSize: 3 });
    encoder.push(utf8("ab"));
    expect(() => encoder.push(utf8("cd"))).toThrow("the input's length must be the contentSize of 3, got 4");
    expect(() => encoder.finish()).toThrow(RangeError);
    expect(encoder.finish(utf8("c"))).toEqual(zstdCompress(utf8("abc")));
  });

  test("states a content size beyond 4 GiB", () => {
    const encoder = new ZstdEncoder({ contentSize: 2 ** 32 + 1 });
    encoder.push(utf8("a"));
    expect(toHex(encoder.flush())).toBe("28 B5 2F FD C4 58 01 00 00 00 01 00 00 00 08 00 00 61");
  });

  test.each([undefined, 0])("is closed after finish, with contentSize %s", (contentSize) => {
    const encoder = new ZstdEncoder({ contentSize });
    encoder.finish();
    for (const method of ["push", "flush", "finish"]) {
      expect(() => encoder[method](utf8("a"))).toThrow(`${method} is not allowed after finish`);
    }
  });
});

test("zstdCompressStream gives the encoder's bytes", async () => {
  const chunks = cut(logLines(12, 300_000), 50_000);
  const response = new Response(new Blob(chunks).stream().pipeThrough(zstdCompressStream({ level: 2 })));
  expect(sameBytes(new Uint8Array(await response.arrayBuffer()), encodeChunks(chunks, { level: 2 }))).toBe(true);
});

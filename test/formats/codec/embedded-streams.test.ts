import { deflateRawSync, deflateSync, gzipSync } from "node:zlib";
import { DeflateDecoder, GzipDecoder, gunzip, inflate, unzlib, ZlibDecoder } from "bitloom/deflate";
import { ZstdDecoder, zstdDecompress } from "bitloom/zstd";
import { describe, expect, test } from "vitest";
import { libzstdCompress } from "../../../support/peers/libzstd.js";
import { seededRandom, textLikeBytes } from "../../../support/random.js";
import { concat, fromHex, refusal, sameBytes, utf8 } from "../../support/bytes.js";

const TEXT = textLikeBytes(seededRandom(5), 300_000);

describe.each([
  ["deflate", deflateRawSync, inflate, DeflateDecoder],
  ["zlib", deflateSync, unzlib, ZlibDecoder],
  ["gzip", gzipSync, gunzip, GzipDecoder],
  ["zstd", (data) => libzstdCompress(data), zstdDecompress, ZstdDecoder],
])("%s", (_name, compress, decompress, Decoder) => {
  const stream = compress(TEXT.subarray(0, 5000));

  test("onEnd hears the stream's length once, without what follows it", () => {
    const heard = [];
    const onEnd = (length) => heard.push(length);
    decompress(concat([stream, new Uint8Array(9)]), { onEnd });
    decompress(concat([stream, utf8("more data")]), { onEnd, allowTrailing: true });
    const decoder = new Decoder({ onEnd });
    for (const byte of stream) decoder.push(Uint8Array.of(byte));
    decoder.end();
    expect(concat([...decoder])).toHaveLength(5000);
    refusal(() => decompress(stream.subarray(0, -1), { onEnd }));
    expect(heard).toEqual([stream.length, stream.length, stream.length]);
    expect(() => decompress(stream, { onEnd: 1 })).toThrow(/onEnd must be a function/);
  });

  test("onEnd may decode something else", () => {
    const output = decompress(stream, { onEnd: () => decompress(compress(TEXT.subarray(9000, 20_000))) });
    expect(sameBytes(output, TEXT.subarray(0, 5000))).toBe(true);
  });

  test("a callback that restarts or drives its own decoder is refused, so that no output is lost", () => {
    const decoder = new Decoder({ onEnd: () => decoder.restart() });
    decoder.push(stream);
    decoder.end();
    const pieces = [];
    expect(() => {
      for (const piece of decoder) pieces.push(piece);
    }).toThrow(new TypeError("restart is not allowed in a callback of the same decoder"));
    expect(concat(pieces)).toHaveLength(5000);

    const driven = new Decoder({ onEnd: () => [...driven] });
    driven.push(stream);
    driven.end();
    expect(() => [...driven]).toThrow(new TypeError("pull is not allowed in a callback of the same decoder"));
  });

  test("unusedBytes gives what was pushed, also before a pull has refused it", () => {
    const decoder = new Decoder();
    decoder.push(concat([stream, new Uint8Array(4)]));
    expect(concat([...decoder])).toHaveLength(5000);
    decoder.push(Uint8Array.of(0, 1, 2));
    expect(decoder.unusedBytes()).toEqual(Uint8Array.of(0, 0, 0, 0, 0, 1, 2));
    expect(refusal(() => decoder.pull()).code).toBe("trailing-data");
  });

  test.each([0, 1, 259, 261, 5000, 300_000])("output takes %i bytes exactly, and touches no others", (length) => {
    const data = TEXT.subarray(0, length);
    const packed = compress(data);
    for (const spare of [0, 1, 1000]) {
      const memory = new Uint8Array(length + spare + 8).fill(0xee);
      const result = decompress(packed, { output: memory.subarray(4, -4) });
      expect([result.buffer === memory.buffer, result.byteOffset, sameBytes(result, data)]).toEqual([true, 4, true]);
      expect(new Set([...memory.subarray(0, 4), ...memory.subarray(4 + length)])).toEqual(new Set([0xee]));
    }
    if (length === 0) return;
    const error = refusal(() => decompress(packed, { output: new Uint8Array(length - 1) }));
    expect([error.code, error.message]).toEqual(["output-limit", expect.stringContaining("output.length")]);
    expect(sameBytes(error.partialOutput, data.subarray(0, -1))).toBe(true);
  });

  test("a decoder gives each piece in the caller's buffer", () => {
    const output = new Uint8Array(700);
    const decoder = new Decoder({ output });
    decoder.push(stream);
    const pieces = Array.from(decoder, (piece) => (piece.buffer === output.buffer ? piece.slice() : undefined));
    expect(sameBytes(concat(pieces), TEXT.subarray(0, 5000))).toBe(true);
  });

  test("a decoder hands back what it did not use, whenever that came, and starts again", () => {
    const decoder = new Decoder({ allowTrailing: true });
    for (const text of ["one", "two"]) {
      decoder.push(concat([compress(utf8(text)), utf8("rest")]));
      expect(decoder.unusedBytes()).toHaveLength(0);
      expect([...decoder]).toEqual([utf8(text)]);
      decoder.push(utf8(" of it"));
      expect(decoder.unusedBytes()).toEqual(utf8("rest of it"));
      decoder.restart();
    }
    decoder.push(fromHex("ffffffffffff"));
    refusal(() => decoder.pull());
    decoder.restart();
    decoder.push(stream);
    expect(concat([...decoder])).toHaveLength(5000);
  });
});

test("input long after the end is not held, and its loss is not silent", () => {
  const decoder = new DeflateDecoder({ allowTrailing: true });
  decoder.push(fromHex("0300"));
  decoder.pull();
  for (let count = 0; count < 40; count++) decoder.push(new Uint8Array(2 ** 20));
  expect(decoder.core.reader.bytes.length).toBeLessThanOrEqual(2 ** 24);
  expect(() => decoder.unusedBytes()).toThrow(RangeError);
});

test("a WebSocket message may follow a final block, with its history or without", () => {
  const second = fromHex("2a4e4dcecf4b51c8cb2f490500 0000ffff");
  const decoder = new DeflateDecoder({ allowTrailing: true });
  decoder.push(fromHex("4bcb2c2a2e51c8cb2f49d5514883b30100 0000ffff"));
  expect([[...decoder], decoder.done]).toEqual([[utf8("first note, first note")], true]);
  decoder.restart({ keepHistory: true });
  decoder.push(second);
  expect([[...decoder], decoder.done]).toEqual([[utf8("second note")], false]);

  const dictionary = utf8("first note, first notesecond note");
  const backwards = deflateRawSync(dictionary, { dictionary });
  decoder.restart({ keepHistory: true });
  decoder.push(backwards);
  expect([...decoder]).toEqual([dictionary]);
  decoder.restart();
  decoder.push(backwards);
  expect(refusal(() => [...decoder]).code).toBe("distance-too-far");
});

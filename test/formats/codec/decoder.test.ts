import { constants, deflateRawSync, deflateSync, gzipSync } from "node:zlib";
import { DeflateDecoder, GzipDecoder, ZlibDecoder } from "bitloom/deflate";
import { expect, test } from "vitest";
import { deflateOf } from "../../../support/plans.js";
import { seededRandom, textLikeBytes } from "../../../support/random.js";
import { concat, fromHex, refusal, sameBytes, utf8 } from "../../support/bytes.js";

const random = seededRandom(2);
const TEXT = textLikeBytes(random, 400_000);

test("the caller may reuse each chunk at once, and owns each piece", () => {
  const stream = gzipSync(TEXT);
  const decoder = new GzipDecoder();
  const chunk = new Uint8Array(5000);
  const pieces = [];
  for (let at = 0; at < stream.length; ) {
    const part = stream.subarray(at, at + random(chunk.length));
    chunk.set(part);
    decoder.push(chunk.subarray(0, part.length));
    chunk.fill(0xff);
    at += part.length;
    // Sometimes input piles up, and sometimes output is left waiting.
    const piece = random(3) === 0 ? decoder.pull() : undefined;
    if (piece) pieces.push(piece);
  }
  decoder.end();
  pieces.push(...decoder);
  expect(sameBytes(concat(pieces), TEXT)).toBe(true);
  expect(pieces.every((piece) => piece.length > 0 && piece.buffer.byteLength === piece.length)).toBe(true);
  expect([decoder.done, decoder.bytesRead]).toEqual([true, stream.length]);
});

test("a bomb in one chunk comes in bounded pieces, is decoded only as it is pulled, and stays in bounded memory", () => {
  const bomb = deflateRawSync(new Uint8Array(30_000_000));
  const decoder = new DeflateDecoder();
  decoder.push(bomb);
  let length = decoder.pull().length;
  expect(decoder.bytesRead).toBeLessThan(500);
  for (const piece of decoder) {
    expect(piece.length).toBeLessThanOrEqual(65536);
    length += piece.length;
  }
  expect(length).toBe(30_000_000);
  expect(decoder.core.output.length).toBeLessThan(400_000);
});

test("all the output before a sync flush is there without further input", () => {
  const decoder = new ZlibDecoder();
  decoder.push(deflateSync("hello", { finishFlush: constants.Z_SYNC_FLUSH }));
  expect([decoder.pull(), decoder.pull(), decoder.done]).toEqual([utf8("hello"), undefined, false]);
});

test("good output comes before the error, which then repeats", () => {
  const decoder = new DeflateDecoder();
  decoder.push(deflateOf({ tokens: ["good", { symbol: 286 }] }));
  expect(decoder.pull()).toEqual(utf8("good"));
  const error = refusal(() => decoder.pull());
  decoder.push(fromHex("0300"));
  expect(refusal(() => decoder.pull())).toBe(error);
  expect(decoder.done).toBe(false);
});

test("done and bytesRead find the end of a stream inside other data", () => {
  const stream = deflateSync("hello");
  const decoder = new ZlibDecoder({ allowTrailing: true });
  decoder.push(concat([stream, utf8("the next thing")]));
  expect(decoder.done).toBe(false);
  expect([...decoder]).toEqual([utf8("hello")]);
  decoder.push(utf8("and more"));
  expect([decoder.pull(), decoder.done, decoder.bytesRead]).toEqual([undefined, true, stream.length]);
});

test("gzip is done only after end, as another member could follow", () => {
  const stream = gzipSync("hello");
  const decoder = new GzipDecoder();
  decoder.push(stream);
  expect([[...decoder].length, decoder.done]).toEqual([1, false]);
  decoder.end();
  expect([decoder.pull(), decoder.done, decoder.bytesRead]).toEqual([undefined, true, stream.length]);
  expect(() => decoder.push(stream)).toThrow(/push is not allowed after end/);
});

test("decoders used in turn do not disturb each other, even inside a dynamic header", () => {
  const jobs = [TEXT.subarray(0, 9000), TEXT.slice(0, 9000).map((byte) => byte * 7), TEXT.subarray(50_000, 59_000)].map(
    (data) => ({ data, stream: deflateRawSync(data, { memLevel: 3 }), decoder: new DeflateDecoder(), pieces: [] }),
  );
  for (let at = 0; at < 9000; at += 23) {
    for (const { stream, decoder, pieces } of jobs) {
      decoder.push(stream.subarray(at, at + 23));
      pieces.push(...decoder);
    }
  }
  for (const { data, pieces } of jobs) expect(sameBytes(concat(pieces), data)).toBe(true);
});

test("positions are exact past 2^32 bits", () => {
  const block = deflateOf({ BFINAL: 0, data: new Uint8Array(65535) });
  const decoder = new DeflateDecoder();
  const count = Math.ceil(2 ** 29 / block.length);
  for (let index = 0; index < count; index++) {
    decoder.push(block);
    decoder.drain();
  }
  decoder.push(concat([deflateOf({ tokens: ["a", [3, 1], { symbol: 286 }] }), new Uint8Array(20)]));
  expect(decoder.pull()).toEqual(utf8("aaaa"));
  expect(refusal(() => decoder.pull()).bitOffset).toBe(count * block.length * 8 + 23);
});

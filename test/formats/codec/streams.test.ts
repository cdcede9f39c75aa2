import { deflateRawSync, deflateSync, gzipSync } from "node:zlib";
import { DeflateDecoder, gunzipStream, inflateStream, unzlibStream } from "bitloom/deflate";
import { expect, test } from "vitest";
import { decoderStream, encoderStream } from "../../../src/formats/codec/streams.js";
import { seededRandom, textLikeBytes } from "../../../support/random.js";
import { concat, sameBytes, utf8 } from "../../support/bytes.js";

const TEXT = textLikeBytes(seededRandom(3), 300_000);
const BOMB = deflateRawSync(new Uint8Array(10_000_000));
const settle = () => new Promise((resolve) => setTimeout(resolve, 5));

async function through(pair, chunks, pieces = []) {
  const source = new ReadableStream({
    start(controller) {
      for (const chunk of chunks) controller.enqueue(chunk);
      controller.close();
    },
  });
  for await (const piece of source.pipeThrough(pair)) pieces.push(piece);
  return concat(pieces);
}

test.each([
  [inflateStream, deflateRawSync],
  [unzlibStream, deflateSync],
  [gunzipStream, gzipSync],
])("%o decodes chunks of any kind and size", async (makeStream, compress) => {
  const stream = new Uint8Array(compress(TEXT));
  const chunks = [stream.slice(0, 1).buffer, new Uint8Array(0), new DataView(stream.buffer, 1, 9), stream.subarray(10)];
  expect(sameBytes(await through(makeStream(), chunks), TEXT)).toBe(true);
  expect(await through(makeStream(), [compress("")])).toHaveLength(0);
});

test("the platform's own compressor can be piped in", async () => {
  const stream = new Blob([TEXT]).stream().pipeThrough(new CompressionStream("gzip")).pipeThrough(gunzipStream());
  expect(sameBytes(new Uint8Array(await new Response(stream).arrayBuffer()), TEXT)).toBe(true);
});

test("the reader gets all the good output, and then the error", async () => {
  const pieces = [];
  await expect(through(gunzipStream(), [gzipSync(TEXT).subarray(0, -1)], pieces)).rejects.toMatchObject({
    code: "truncated",
  });
  expect(sameBytes(concat(pieces), TEXT)).toBe(true);
});

test("a chunk that is not bytes fails both ends", async () => {
  const { readable, writable } = inflateStream();
  await expect(writable.getWriter().write("text")).rejects.toThrow(/chunk must be/);
  await expect(readable.getReader().read()).rejects.toThrow(TypeError);
});

test("a bomb is decoded only as it is read, and cancelling releases the writer", async () => {
  const decoder = new DeflateDecoder();
  const { readable, writable } = decoderStream(decoder);
  let state = "pending";
  const write = writable.getWriter().write(BOMB);
  write.catch((reason) => {
    state = reason;
  });
  const reader = readable.getReader();
  await reader.read();
  await settle();
  expect([state, decoder.bytesRead < 500]).toEqual(["pending", true]);
  await reader.cancel("enough");
  await expect(write).rejects.toBe("enough");
});

test("aborting the writer fails the reader, also during a write that nobody reads", async () => {
  const { readable, writable } = inflateStream();
  const writer = writable.getWriter();
  const write = writer.write(BOMB).catch((reason) => reason);
  await settle();
  await writer.abort("stop").catch(() => {});
  expect(await write).toBe("stop");
  await expect(readable.getReader().read()).rejects.toBe("stop");
});

test("several reads may wait at once", async () => {
  const { readable, writable } = inflateStream();
  const reader = readable.getReader();
  const reads = Promise.all([reader.read(), reader.read(), reader.read()]);
  const write = writable.getWriter().write(BOMB);
  expect((await reads).every(({ value }) => value.length > 0)).toBe(true);
  await Promise.allSettled([write, reader.cancel()]);
});

test("an encoder gets a large chunk in parts, and its empty results are not passed on", async () => {
  const lengths = [];
  const pieces = [];
  const encoder = {
    push(chunk) {
      lengths.push(chunk.length);
      return lengths.length === 2 ? utf8("second") : new Uint8Array(0);
    },
    finish: () => utf8("last"),
  };
  await through(encoderStream(encoder), [new Uint8Array(140_000)], pieces);
  expect([lengths, pieces]).toEqual([
    [65536, 65536, 8928],
    [utf8("second"), utf8("last")],
  ]);
});

test("only a decoder that the user holds advises restart()", async () => {
  const twice = concat([deflateRawSync("a"), deflateRawSync("b")]);
  const decoder = new DeflateDecoder();
  decoder.push(twice);
  expect(() => [...decoder]).toThrow(/without allowTrailing; restart\(\) then reads another stream$/);
  await expect(through(inflateStream(), [twice])).rejects.toThrow(/without allowTrailing$/);
});

import { deflateRawSync, deflateSync, gzipSync } from "node:zlib";
import { DeflateDecoder, decompress, decompressStream, gunzip, inflate, unzlib } from "bitloom/deflate";
import { zstdDecompress } from "bitloom/zstd";
import { expect, test } from "vitest";
import { libzstdCompress } from "../../../support/peers/libzstd.js";
import { seededRandom, textLikeBytes } from "../../../support/random.js";
import { concat, fromHex, refusal, sameBytes, utf8 } from "../../support/bytes.js";

const TEXT = textLikeBytes(seededRandom(6), 65_534);
const STREAMS = {
  inflate: deflateRawSync(TEXT),
  unzlib: deflateSync(TEXT),
  gunzip: gzipSync(TEXT),
  zstdDecompress: libzstdCompress(TEXT),
};

test.each([inflate, unzlib, gunzip, zstdDecompress])("%o says what to call for another format", (decode) => {
  for (const [name, stream] of Object.entries(STREAMS)) {
    if (name === decode.name) continue;
    expect(refusal(() => decode(stream)).message).toContain(`call ${name} from`);
  }
  expect(refusal(() => decode(utf8("PK\x03\x04 and so on"))).message).toContain("a ZIP archive");
  expect(refusal(() => decode(STREAMS[decode.name].subarray(0, 100))).message).not.toContain("looks like");
});

test("a decoder says so too, with the code and offset of the fault", () => {
  const decoder = new DeflateDecoder();
  for (const byte of STREAMS.unzlib.subarray(0, 9)) decoder.push(Uint8Array.of(byte));
  const { code, bitOffset, message } = refusal(() => decoder.pull());
  expect([code, bitOffset, message]).toEqual(["bad-stored-length", 24, expect.stringMatching(/NLEN.*call unzlib/)]);
});

test("Deflate64 and a missing zstd dictionary are named as likely causes", () => {
  expect(refusal(() => inflate(fromHex("051f0000"))).message).toMatch(/HDIST is 31.*Deflate64/);
  const frame = libzstdCompress(TEXT.subarray(0, 500), 3, TEXT);
  expect(refusal(() => zstdDecompress(frame)).message).toContain("may need a dictionary");
  expect(refusal(() => zstdDecompress(frame, { dictionary: utf8("another") })).message).not.toContain("may need");
});

/** In both, the bytes after the first pass for LEN and NLEN, and the first two for a zlib header. */
const storedZlib = concat([fromHex("7801 00feff0100"), TEXT, fromHex("0300"), STREAMS.unzlib.subarray(-4)]);
const paddedRaw = concat([fromHex("78 0100feff 21"), STREAMS.inflate]);

test.each([
  ["raw deflate", STREAMS.inflate, TEXT],
  ["zlib", STREAMS.unzlib, TEXT],
  ["gzip", concat([STREAMS.gunzip, gzipSync("!")]), concat([TEXT, utf8("!")])],
  ["the shortest stream", fromHex("0300"), utf8("")],
  ["zlib that starts as a stored block does", storedZlib, TEXT],
  ["a stored block that starts as zlib does", paddedRaw, concat([utf8("!"), TEXT])],
])("decompress reads %s, however it is cut", async (_name, stream, data) => {
  expect(sameBytes(decompress(stream), data)).toBe(true);
  const { readable, writable } = decompressStream();
  const writer = writable.getWriter();
  for (const [start, end] of [
    [0, 1],
    [1, 3],
    [3, undefined],
  ])
    writer.write(stream.subarray(start, end));
  writer.close();
  expect(sameBytes(new Uint8Array(await new Response(readable).arrayBuffer()), data)).toBe(true);
});

test("decompress checks what each format's own decoder checks", () => {
  const damaged = (stream, from) => stream.map((byte, at) => (at === stream.length - from ? ~byte : byte));
  expect(refusal(() => decompress(damaged(STREAMS.unzlib, 1))).code).toBe("checksum-mismatch");
  expect(refusal(() => decompress(damaged(STREAMS.gunzip, 5))).code).toBe("checksum-mismatch");
  expect(refusal(() => decompress(new Uint8Array(0))).code).toBe("truncated");
  expect(refusal(() => decompress(STREAMS.zstdDecompress)).message).toContain("call zstdDecompress");
});

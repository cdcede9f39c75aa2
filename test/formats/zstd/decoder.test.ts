import { chunkings, compressibleBytes } from "bitloom/testing";
import { ZstdDecoder, zstdDecompress, zstdDecompressStream } from "bitloom/zstd";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { libzstdCompress, libzstdDecompress, withChecksum } from "../../../support/peers/libzstd.js";
import { frameOf, rleBlock, runBlocks, zstdBomb } from "../../../support/plans.js";
import { seededRandom, textLikeBytes } from "../../../support/random.js";
import { logLines } from "../../../support/shapes.js";
import { concat, fromHex, refusal, sameBytes, sha256, utf8 } from "../../support/bytes.js";
import { decodeInChunks, edgeCases, fixture } from "../../support/zstd.js";

const ABC = fromHex("28b52ffd 2403 190000 616263 990977ad");
const SKIPPABLE = fromHex("5a2a4d18 02000000 ffff");
const smallBlocks = fixture("small-blocks.zst");

describe("valid frames", () => {
  test.each(edgeCases)("the edge case $name", ({ hex, error, length, sha256: hash }) => {
    for (const decode of [zstdDecompress, (frames) => decodeInChunks(frames, 1)]) {
      if (error) refusal(() => decode(fromHex(hex)));
      else expect([decode(fromHex(hex)).length, sha256(decode(fromHex(hex)))]).toEqual([length, hash]);
    }
  });

  test("whatever libzstd writes decodes, however it is cut", () => {
    const cases = fc
      .tuple(compressibleBytes({ maxLength: 20000 }), fc.integer({ min: -5, max: 19 }))
      .chain(([data, level]) =>
        fc.tuple(fc.constant(data), chunkings(withChecksum(libzstdCompress(data, level), data))),
      );
    fc.assert(
      fc.property(cases, ([data, chunks]) => {
        const decoder = new ZstdDecoder();
        const pieces = chunks.flatMap((chunk) => {
          decoder.push(chunk);
          return [...decoder];
        });
        return sameBytes(concat(pieces), data) && sameBytes(zstdDecompress(concat(chunks)), data);
      }),
    );
  });

  test.each([-3, 3, 12])("many blocks at level %d", (level) => {
    const data = concat([textLikeBytes(seededRandom(1), 900_000), new Uint8Array(300_000), logLines(1, 400_000)]);
    const frame = libzstdCompress(data, level);
    expect(sameBytes(zstdDecompress(frame), data)).toBe(true);
    expect(sameBytes(decodeInChunks(frame, 10_000), data)).toBe(true);
  });

  test("bytes that spell a NaN are copied exactly", () => {
    const random = seededRandom(2);
    const nans = Array.from({ length: 50 }, () =>
      Uint8Array.of(1 + random(255), random(256), 0, 0, 0, 0, 0xf0 + random(16), 0x7f + 128 * random(2)),
    );
    const data = concat(Array.from({ length: 30_000 }, () => nans[random(50)]));
    expect(sameBytes(zstdDecompress(libzstdCompress(data)), data)).toBe(true);
  });

  test("frames follow each other, with skippable ones anywhere", () => {
    const frames = concat([SKIPPABLE, ABC, SKIPPABLE, smallBlocks, ABC, SKIPPABLE]);
    const expected = concat([utf8("abc"), logLines(3, 6000), utf8("abc")]);
    expect(zstdDecompress(frames)).toEqual(expected);
    expect(decodeInChunks(frames, 1)).toEqual(expected);
    expect(zstdDecompress(SKIPPABLE)).toHaveLength(0);
  });

  test("the result is its own buffer, from any kind of input", () => {
    const padded = concat([Uint8Array.of(9), ABC, Uint8Array.of(9)]);
    for (const input of [
      ABC.buffer,
      padded.subarray(1, -1),
      new DataView(padded.buffer, 1, ABC.length),
      Buffer.from(ABC),
    ]) {
      const output = zstdDecompress(input);
      zstdDecompress(smallBlocks);
      expect(new Uint8Array(output.buffer)).toEqual(utf8("abc"));
    }
  });
});

describe("options and limits", () => {
  test("every proper prefix of a frame is truncated, and keeps its whole blocks", () => {
    const data = logLines(3, 6000);
    for (let length = 0; length < smallBlocks.length; length++) {
      const { code, partialOutput } = refusal(() => zstdDecompress(smallBlocks.subarray(0, length)));
      expect(code).toBe("truncated");
      expect(sameBytes(partialOutput, data.subarray(0, partialOutput.length))).toBe(true);
    }
    expect(refusal(() => zstdDecompress(smallBlocks.subarray(0, -1))).partialOutput).toEqual(data);
  });

  test("zeros may follow, and other bytes only with allowTrailing", () => {
    expect(zstdDecompress(concat([ABC, new Uint8Array(9)]))).toEqual(utf8("abc"));
    for (const tail of ["01", "00 00 00 00 07", "28 b5 2f fe 00"]) {
      const input = concat([ABC, fromHex(tail)]);
      expect(refusal(() => zstdDecompress(input)).code).toBe("trailing-data");
      expect(decodeInChunks(input, 1, { allowTrailing: true })).toEqual(utf8("abc"));
    }
    const decoder = new ZstdDecoder({ allowTrailing: true });
    decoder.push(concat([ABC, utf8("rest")]));
    expect([...decoder]).toEqual([utf8("abc")]);
    expect([decoder.done, decoder.bytesRead]).toEqual([true, ABC.length]);
  });

  test("verifyChecksum can be turned off", () => {
    const wrong = ABC.map((byte, at) => (at === 12 ? byte ^ 1 : byte));
    expect(refusal(() => zstdDecompress(wrong))).toMatchObject({ code: "checksum-mismatch", bitOffset: 96 });
    expect(zstdDecompress(wrong, { verifyChecksum: false })).toEqual(utf8("abc"));
  });

  test("maxOutputLength lets an exact fit pass, and counts all frames", () => {
    expect(zstdDecompress(smallBlocks, { maxOutputLength: 6000 })).toHaveLength(6000);
    const error = refusal(() => zstdDecompress(concat([ABC, smallBlocks]), { maxOutputLength: 6002 }));
    expect([error.code, error.partialOutput.length]).toEqual(["output-limit", 6002]);
    const bomb = zstdBomb(2 ** 17, 2 ** 32);
    expect(refusal(() => zstdDecompress(bomb, { maxOutputLength: 1e6 })).bitOffset).toBeLessThan(400);
  });

  test("a raw block passes maxOutputLength at the same place however it is cut", () => {
    const frame = frameOf(1024, [{ data: logLines(1, 100) }]);
    const options = { maxOutputLength: 10 };
    // The headers have 9 bytes, and the content's eleventh is one too many.
    const expected = { code: "output-limit", bitOffset: (9 + 11) * 8 };
    for (const input of [frame, frame.subarray(0, 50)]) {
      expect(refusal(() => zstdDecompress(input, options))).toMatchObject(expected);
      for (const length of [1, 7, 64]) {
        expect(refusal(() => decodeInChunks(input, length, options))).toMatchObject(expected);
      }
    }
    expect(zstdDecompress(concat([ABC, SKIPPABLE]), { maxOutputLength: 3 })).toEqual(utf8("abc"));
  });

  test("the window is limited to 128 MiB unless the caller says otherwise", () => {
    const frame = (windowSize) => frameOf(windowSize, [{ data: "a" }]);
    expect(zstdDecompress(frame(2 ** 27))).toEqual(utf8("a"));
    expect(refusal(() => zstdDecompress(frame(2 ** 27 + 1)))).toMatchObject({ code: "window-limit", bitOffset: 40 });
    expect(zstdDecompress(frame(2 ** 41), { maxWindowSize: Infinity })).toEqual(utf8("a"));
    expect(refusal(() => zstdDecompress(ABC, { maxWindowSize: 2 })).code).toBe("window-limit");
  });

  test("a caller's mistake is named", () => {
    expect(() => zstdDecompress("28b52ffd")).toThrow(/data must be/);
    expect(() => zstdDecompress(ABC, 3)).toThrow(/options must be/);
    expect(() => new ZstdDecoder({ maxWindowSize: -1 })).toThrow(/maxWindowSize must be/);
    expect(() => zstdDecompressStream({ dictionary: "x" })).toThrow(/dictionary must be/);
  });
});

describe("streaming", () => {
  test("memory follows the output, not what the header declares, and stops at the window", () => {
    const claims = new ZstdDecoder();
    claims.push(frameOf(2 ** 27, [rleBlock(1, 100), rleBlock(1, 1)], { Frame_Content_Size: 2 ** 40 }));
    expect(claims.pull()).toHaveLength(100);
    expect(claims.core.output.length).toBeLessThan(5000);

    const bomb = new ZstdDecoder();
    bomb.push(frameOf(2 ** 20, runBlocks(7, 5e7)));
    let length = 0;
    for (const piece of bomb) length += piece.length;
    expect(length).toBe(5e7);
    expect(bomb.core.output.length).toBeLessThan(2 ** 21);
  });

  test("decoders that take turns keep their own tables", () => {
    const dictionary = fixture("trained.dict");
    const jobs = [
      { frame: smallBlocks, decoder: new ZstdDecoder(), pieces: [] },
      { frame: fixture("with-dictionary.zst"), decoder: new ZstdDecoder({ dictionary }), pieces: [] },
    ];
    const other = libzstdCompress(textLikeBytes(seededRandom(3), 3000));
    for (let at = 0; at < smallBlocks.length; at += 10) {
      for (const { frame, decoder, pieces } of jobs) {
        decoder.push(frame.subarray(at, at + 10));
        pieces.push(...decoder);
        zstdDecompress(other);
      }
    }
    expect(jobs.map(({ pieces }) => concat(pieces))).toEqual([logLines(3, 6000), logLines(2, 3000)]);
  });

  test("a dictionary's tables are read again once its bytes have changed", () => {
    const original = fixture("trained.dict");
    const dictionary = Uint8Array.from(original);
    const decode = (bytes) => zstdDecompress(fixture("with-dictionary.zst"), { dictionary: bytes });
    for (let round = 0; round < 2; round++) expect(decode(dictionary)).toEqual(logLines(2, 3000));
    expect(refusal(() => decode(dictionary.subarray(0, 40))).code).toBe("bad-dictionary");
    dictionary.fill(0xff, 9, 40);
    expect(refusal(() => decode(dictionary)).code).toBe("bad-dictionary");
    expect(decode(original)).toEqual(logLines(2, 3000));
  });

  test("positions stay exact past 2^32 bits, and a skippable frame is not held", () => {
    const decoder = new ZstdDecoder();
    const chunk = new Uint8Array(2 ** 20);
    decoder.push(fromHex("502a4d18 00000021"));
    for (let count = 0; count < 0x210; count++) {
      decoder.push(chunk);
      decoder.pull();
    }
    expect(decoder.core.reader.bytes.buffer.byteLength).toBeLessThan(2 ** 22);
    decoder.push(concat([ABC, fromHex("28b52ffd 0000 450000 0861 01 55 01000001")]));
    expect(decoder.pull()).toEqual(utf8("abc"));
    const error = refusal(() => decoder.pull());
    expect(error).toMatchObject({ code: "reserved-bits", bitOffset: (8 + 0x21000000 + ABC.length + 12) * 8 });
    expect(refusal(() => decoder.pull())).toBe(error);
  });

  test("as a Web Stream", async () => {
    const through = (bytes) =>
      new Response(new Blob([bytes]).stream().pipeThrough(zstdDecompressStream())).arrayBuffer();
    expect(new Uint8Array(await through(smallBlocks))).toEqual(libzstdDecompress(smallBlocks));
    await expect(through(smallBlocks.subarray(0, 500))).rejects.toMatchObject({ code: "truncated" });
  });
});

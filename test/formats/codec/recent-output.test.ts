import { deflateRawSync, gzipSync } from "node:zlib";
import { DeflateDecoder, gunzip, inflate } from "bitloom/deflate";
import { ZstdDecoder, zstdDecompress } from "bitloom/zstd";
import { afterEach, describe, expect, test } from "vitest";
import { kernel as huffmanKernel } from "../../../src/codes/entropy/huffman/decode.compiled.js";
import { kernel as inflateKernel } from "../../../src/formats/deflate/decode/sequences.compiled.js";
import {
  OUTPUT_END as INFLATE_END,
  OUTPUT as INFLATE_OUTPUT,
  INPUT,
} from "../../../src/formats/deflate/decode/workspace.kernel.js";
import { kernel as zstdKernel } from "../../../src/formats/zstd/decode/sequences.compiled.js";
import { BLOCK, OUTPUT, OUTPUT_END } from "../../../src/formats/zstd/decode/workspace.kernel.js";
import { allowWebAssembly, triesWebAssembly } from "../../../src/machine/webassembly.js";
import { libzstdCompress } from "../../../support/peers/libzstd.js";
import { seededRandom, textLikeBytes } from "../../../support/random.js";
import { concat, sameBytes } from "../../support/bytes.js";

const random = seededRandom(7);
const TEXT = textLikeBytes(random, 700_000);
const usualForm = triesWebAssembly();
afterEach(() => allowWebAssembly(usualForm));

/** Every period that a match can overlap itself at, in lengths around the copies' own. */
const PERIODS = concat(
  Array.from({ length: 2000 }, (_, index) => {
    const pattern = Array.from({ length: 1 + (index % 40) }, () => random(256));
    return Uint8Array.from(
      { length: pattern.length + random(index % 3 ? 50 : 600) },
      (_, at) => pattern[at % pattern.length],
    );
  }),
);

function outcome(decode) {
  try {
    return Buffer.from(decode()).toString("latin1");
  } catch ({ name, code, bitOffset, message, partialOutput }) {
    return [name, code, bitOffset, message, Buffer.from(partialOutput).toString("latin1")];
  }
}

describe.each([
  ["deflate", deflateRawSync, inflate, DeflateDecoder, INFLATE_END - INFLATE_OUTPUT],
  ["zstd", (data) => libzstdCompress(data), zstdDecompress, ZstdDecoder, OUTPUT_END - OUTPUT],
])("%s", (_name, compress, decompress, Decoder, room) => {
  test("matches that overlap themselves", () => {
    expect(sameBytes(decompress(compress(PERIODS)), PERIODS)).toBe(true);
  });

  test("decoders take turns in the workspace, and the form may change between their steps", () => {
    const jobs = [TEXT, TEXT.subarray(1000).map((byte) => byte * 7), PERIODS].map((data) => {
      const decoder = new Decoder();
      decoder.push(compress(data));
      return { data, decoder, pieces: [] };
    });
    for (let turn = 0; turn < 200; turn++) {
      const { decoder, pieces } = jobs[random(jobs.length)];
      allowWebAssembly(random(4) > 0);
      pieces.push(decoder.pull() ?? new Uint8Array(0));
    }
    for (const { data, pieces } of jobs) expect(sameBytes(concat(pieces), data)).toBe(true);
  });

  test("both forms say the same of a damaged stream, whatever earlier calls left behind", () => {
    const stream = new Uint8Array(compress(TEXT.subarray(0, 3000)));
    for (let turn = 0; turn < 300; turn++) {
      const damaged = stream.slice(0, turn % 4 ? stream.length : random(stream.length));
      damaged[random(damaged.length + 1)] ^= 1 << random(8);
      const [first, second] = [true, false].map((form) => {
        allowWebAssembly(form);
        inflateKernel.borrow().bytes.fill(random(256), INPUT - 32);
        zstdKernel.borrow().bytes.fill(random(256), BLOCK - 32, OUTPUT + 9999);
        huffmanKernel.borrow().bytes.fill(random(256));
        return outcome(() => decompress(damaged));
      });
      expect(first).toEqual(second);
    }
  });

  test.each([-1, 0, 1, 200_000])("a result of the workspace's size plus %i has a buffer of its own", (more) => {
    const data = Buffer.alloc(room + more, TEXT.subarray(0, 30_000));
    const result = decompress(compress(data));
    decompress(compress(PERIODS));
    expect(result.buffer.byteLength).toBe(data.length);
    expect(sameBytes(result, data)).toBe(true);
  });

  test("a callback may decode something else, in one call or as a stream", () => {
    const other = compress(PERIODS);
    const asStream = () => {
      const decoder = new Decoder();
      decoder.push(other);
      return concat([...decoder]);
    };
    for (const decodeOther of [() => decompress(other), asStream]) {
      const inner = [];
      const outer = decompress(compress(TEXT), { onEnd: () => inner.push(decodeOther()) });
      expect([sameBytes(outer, TEXT), sameBytes(inner[0], PERIODS)]).toEqual([true, true]);
    }
  });

  test("5,000 streams are open at once", () => {
    const stream = compress(TEXT.subarray(0, 2000));
    const decoders = Array.from({ length: 5000 }, () => new Decoder());
    const starts = decoders.map((decoder) => {
      decoder.push(stream.subarray(0, 500));
      return [...decoder];
    });
    const wrong = decoders.filter((decoder, index) => {
      decoder.push(stream.subarray(500));
      return !sameBytes(concat([...starts[index], ...decoder]), TEXT.subarray(0, 2000));
    });
    expect(wrong).toHaveLength(0);
  });
});

test("between gzip members, a callback may take the workspace or change the form", () => {
  const parts = [TEXT, PERIODS, TEXT.subarray(999), PERIODS.subarray(7)];
  const members = concat(parts.map((part) => gzipSync(part)));
  const other = deflateRawSync(TEXT.subarray(5000, 9000));
  for (const onHeader of [() => inflate(other), () => allowWebAssembly(!triesWebAssembly())]) {
    expect(sameBytes(gunzip(members, { onHeader }), concat(parts))).toBe(true);
  }
});

test("a match does not reach into the member or frame before its own", () => {
  const [dictionary, data] = [TEXT.subarray(0, 20_000), TEXT.subarray(1000, 30_000)];
  const member = gzipSync(data);
  const reaching = concat([member.subarray(0, 10), deflateRawSync(data, { dictionary }), member.subarray(-8)]);
  expect(outcome(() => gunzip(concat([gzipSync(dictionary), reaching])))[1]).toBe("distance-too-far");
  const frames = concat([libzstdCompress(dictionary), libzstdCompress(data, 3, dictionary)]);
  expect(outcome(() => zstdDecompress(frames))[1]).toBe("bad-offset");
});

test("each zstd frame of one call has the dictionary before it, and not the frame before", () => {
  const parts = [TEXT.subarray(100, 9000), TEXT.subarray(-4000), TEXT.subarray(50, 700)];
  const frames = concat(parts.map((part) => libzstdCompress(part, 19, TEXT)));
  expect(sameBytes(zstdDecompress(frames, { dictionary: TEXT }), concat(parts))).toBe(true);
});

test("zstd matches may start outside the workspace, in a dictionary, and run on into it", () => {
  const data = concat([TEXT.subarray(10, 900), TEXT.subarray(-300), TEXT.subarray(10, 900), TEXT.subarray(-5000)]);
  const frame = libzstdCompress(data, 19, TEXT);
  expect(frame.length).toBeLessThan(100);
  expect(sameBytes(zstdDecompress(frame, { dictionary: TEXT }), data)).toBe(true);
});

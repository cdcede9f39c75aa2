import { DecodeError } from "bitloom";
import type { ZstdBlockPlan } from "bitloom/inspect";
import { type ZstdDecodeOptions, ZstdDecoder, zstdDecompress } from "bitloom/zstd";
import { libzstdCompress } from "../../support/peers/libzstd.js";
import { frameOf, rleBlock, sequenceBlock, zstdBomb } from "../../support/plans.js";
import { logLines } from "../../support/shapes.js";
import type { ScaleCase } from "../scale-run.js";

const NOTHING = new Uint8Array(0);

/** As many copies of `unit` as make about `size` bytes. */
function repeated(unit: Uint8Array, size: number): Uint8Array {
  return Buffer.alloc(Math.ceil(size / unit.length) * unit.length, unit);
}

/** A frame of one raw byte, then `count` times `block`, then an empty last block. */
function manyBlocks(block: ZstdBlockPlan, count: number, windowSize: number = 2 ** 20): Uint8Array {
  const one = frameOf(windowSize, [{ data: 1 }, block, { data: "" }]);
  const unit = one.subarray(10, -3);
  return Buffer.concat([one.subarray(0, 10), repeated(unit, count * unit.length), one.subarray(-3)]);
}

function expectLength(length: number, expected: number): void {
  if (length !== expected) throw new Error(`the output is ${length} bytes, not ${expected}`);
}

function inOneCall(input: Uint8Array, expected: number): () => void {
  return () => expectLength(zstdDecompress(input).length, expected);
}

function streamed(input: Uint8Array, chunkLength: number, expected: number): () => void {
  return () => {
    const decoder = new ZstdDecoder();
    let length = 0;
    for (let at = 0; !decoder.done; at += chunkLength) {
      if (at < input.length) decoder.push(input.subarray(at, at + chunkLength));
      else decoder.end();
      for (const piece of decoder) length += piece.length;
    }
    expectLength(length, expected);
  };
}

function refused(input: Uint8Array, code: string, options?: ZstdDecodeOptions): () => void {
  return () => {
    try {
      zstdDecompress(input, options);
    } catch (error) {
      if (error instanceof DecodeError && error.code === code) return;
      throw error;
    }
    throw new Error(`expected ${code}`);
  };
}

/** Frames like `frame`, each of which makes `length` bytes. */
function manyFrames(frame: Uint8Array, length: number, size: number): () => void {
  const count = Math.ceil(size / (frame.length + length));
  return inOneCall(repeated(frame, count * frame.length), count * length);
}

export default [
  { name: "zstd: a bomb in one call", prepare: (size) => inOneCall(zstdBomb(2 ** 17, size), size) },
  { name: "zstd: a bomb streamed, window 1 MiB", prepare: (size) => streamed(zstdBomb(2 ** 20, size), size, size) },
  { name: "zstd: a bomb streamed, window 128 MiB", prepare: (size) => streamed(zstdBomb(2 ** 27, size), size, size) },
  {
    name: "zstd: a bomb 1000 times the size, limit 1 MB",
    prepare: (size) => refused(zstdBomb(2 ** 17, size * 1000), "output-limit", { maxOutputLength: 1e6 }),
  },
  {
    name: "zstd: a declared size that is not there",
    prepare: (size) =>
      refused(frameOf(2 ** 27, [rleBlock(0, 9)], { Frame_Content_Size: size * 10 }), "length-mismatch"),
  },
  { name: "zstd: empty raw blocks", prepare: (size) => inOneCall(manyBlocks({ data: "" }, size / 4), 1) },
  {
    name: "zstd: empty compressed blocks",
    prepare: (size) => inOneCall(manyBlocks({ literals: "" }, size / 5), 1),
  },
  {
    name: "zstd: blocks of one byte, streamed, window 1 MiB",
    prepare: (size) => streamed(manyBlocks(rleBlock(1, 1), size / 5), 65536, 1 + size / 5),
  },
  {
    name: "zstd: sequences of three bytes",
    prepare(size) {
      const count = Math.ceil(size / 120_000);
      const frame = manyBlocks(sequenceBlock("", [0, 3, 1], 40_000), count, 2 ** 17);
      return inOneCall(frame, 1 + count * 120_000);
    },
  },
  { name: "zstd: empty frames", prepare: (size) => manyFrames(libzstdCompress(NOTHING), 0, size) },
  {
    name: "zstd: skippable frames",
    prepare: (size) => manyFrames(Uint8Array.of(0x50, 0x2a, 0x4d, 0x18, 0, 0, 0, 0), 0, size),
  },
  {
    name: "zstd: small frames, each with new tables",
    prepare: (size) => manyFrames(libzstdCompress(logLines(1, 900), 19), 900, size),
  },
  { name: "zstd: ordinary data", prepare: (size) => inOneCall(libzstdCompress(logLines(1, size)), size) },
  {
    name: "zstd: ordinary data, pushed byte by byte",
    prepare: (size) => streamed(libzstdCompress(logLines(1, size)), 1, size),
  },
] satisfies ScaleCase[];

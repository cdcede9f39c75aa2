import { constants, deflateRawSync, gzipSync } from "node:zlib";
import { DecodeError } from "bitloom";
import { GzipDecoder, gunzip, inflate } from "bitloom/deflate";
import type { DeflateBlockPlan } from "bitloom/inspect";
import { deflateOf } from "../../support/plans.js";
import { seededRandom, textLikeBytes } from "../../support/random.js";
import type { ScaleCase } from "../scale-run.js";

function repeated(unit: Uint8Array, size: number): Buffer {
  return Buffer.alloc(Math.ceil(size / unit.length) * unit.length, unit);
}

function expectLength(actual: number, expected: number): void {
  if (actual !== expected) throw new Error(`${actual} bytes of output, not ${expected}`);
}

function streamedLength(file: Uint8Array, chunkLength: number): number {
  const decoder = new GzipDecoder();
  let length = 0;
  for (let at = 0; at < file.length; at += chunkLength) {
    decoder.push(file.subarray(at, at + chunkLength));
    if (at + chunkLength >= file.length) decoder.end();
    for (let piece = decoder.pull(); piece; piece = decoder.pull()) length += piece.length;
  }
  return length;
}

function emptyBlocks(kind: string, block: DeflateBlockPlan): ScaleCase {
  return {
    name: `inflate: empty ${kind} blocks`,
    prepare(size) {
      // Eight blocks end on a byte.
      const eight = deflateOf(...new Array(8).fill({ BFINAL: 0, ...block }));
      const stream = Buffer.concat([repeated(eight, size), deflateOf({})]);
      return () => expectLength(inflate(stream).length, 0);
    },
  };
}

/** Members of a million zeros each, so that making the bomb takes no memory. */
const bomb = (size: number): Buffer =>
  Buffer.concat(new Array(Math.ceil(size / 1e6)).fill(gzipSync(Buffer.alloc(1e6))));

const cases: ScaleCase[] = [
  emptyBlocks("stored", { data: "" }),
  emptyBlocks("fixed", {}),
  emptyBlocks("dynamic", { literalLengths: { 0: 1, 256: 1 }, distanceLengths: [1, 1] }),
  {
    name: "gunzip: empty members",
    prepare(size) {
      const file = repeated(gzipSync(""), size);
      return () => expectLength(gunzip(file).length, 0);
    },
  },
  {
    name: "gunzip: a bomb",
    prepare(size) {
      const file = bomb(size);
      return () => expectLength(gunzip(file).length, size);
    },
  },
  {
    name: "gunzip: a bomb in one chunk, streaming",
    prepare(size) {
      const file = bomb(size);
      return () => expectLength(streamedLength(file, file.length), size);
    },
  },
  {
    name: "inflate: a bomb, refused at 1 MB",
    prepare(size) {
      const unit = deflateRawSync(Buffer.alloc(1e6), { finishFlush: constants.Z_FULL_FLUSH });
      const stream = repeated(unit, size);
      return () => {
        try {
          inflate(stream, { maxOutputLength: 1e6 });
        } catch (error) {
          if (error instanceof DecodeError && error.code === "output-limit") return;
        }
        throw new Error("the bomb was not refused");
      };
    },
  },
  {
    name: "gunzip: an endless name, streaming",
    prepare(size) {
      const header = Buffer.from("1f8b08080000000000ff", "hex");
      const file = Buffer.concat([header, Buffer.alloc(size, "a"), Buffer.alloc(1), gzipSync("a").subarray(10)]);
      return () => expectLength(streamedLength(file, 1000), 1);
    },
  },
  {
    name: "gunzip: text, pushed byte by byte",
    prepare(size) {
      const file = Buffer.concat(new Array(size / 1e6).fill(gzipSync(textLikeBytes(seededRandom(1), 1e6))));
      return () => expectLength(streamedLength(file, 1), size);
    },
  },
];

export default cases;

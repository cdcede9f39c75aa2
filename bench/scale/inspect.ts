import { gzipSync } from "node:zlib";
import { type BitReader, labelled, subReader } from "bitloom";
import { type InspectOptions, inspect, inspectWith, verify } from "bitloom/inspect";
import { libzstdCompress } from "../../support/peers/libzstd.js";
import { seededRandom, textLikeBytes } from "../../support/random.js";
import type { ScaleCase } from "../scale-run.js";

const hex = (text: string): Buffer => Buffer.from(text, "hex");

function repeated(unit: Uint8Array, size: number): Buffer {
  return Buffer.alloc(Math.ceil(size / unit.length) * unit.length, unit);
}

/** About `size` bytes of input plus output. */
function compressedText(compress: (bytes: Uint8Array) => Uint8Array, size: number): Buffer {
  const unit = compress(textLikeBytes(seededRandom(1), 500_000));
  return repeated(unit, (size * unit.length) / (unit.length + 500_000));
}

function scaleCase(name: string, build: (size: number) => Uint8Array, options?: InspectOptions): ScaleCase {
  return {
    name,
    prepare(size: number): () => void {
      const bytes = build(size);
      return () => {
        if (!(options ? inspect(bytes, options) : verify(bytes)).ok) throw new Error(`${name}: refused`);
      };
    },
  };
}

/** `step` is run until the input ends. It has a byte for every 16 of `size`, as each field is an object. */
function ownFormatCase(name: string, step: (reader: BitReader) => unknown): ScaleCase {
  const decode = (reader: BitReader): void => {
    while (reader.bitsLeft >= 32) step(reader);
  };
  return {
    name,
    prepare(size: number): () => void {
      const bytes = new Uint8Array(Math.ceil(size / 16));
      return () => {
        if (!inspectWith(decode, bytes, { maxFields: 10_000 }).ok) throw new Error(`${name}: refused`);
      };
    },
  };
}

function readTwice(reader: BitReader): void {
  const start = reader.bitPosition;
  labelled(reader, "ahead", () => reader.readBits(32));
  reader.undo(start);
  reader.readBits(16);
}

function readScattered(reader: BitReader): void {
  reader.readBits(8);
  reader.seek(reader.bitPosition + 24);
}

const emptyStoredBlocks = (size: number): Buffer => Buffer.concat([repeated(hex("000000ffff"), size), hex("0300")]);
const emptyMembers = (size: number): Buffer => repeated(gzipSync(""), size);
const framesThatWarn = (size: number): Buffer => repeated(hex("28b52ffd00001500000000"), size);

export default [
  scaleCase("inspect: empty deflate blocks", emptyStoredBlocks, {}),
  scaleCase("inspect: empty gzip members", emptyMembers, {}),
  scaleCase("inspect: empty zstd frames", framesThatWarn, {}),
  scaleCase("inspect: gzip symbols", (size) => compressedText(gzipSync, size), { depth: "symbols" }),
  scaleCase("inspect: zstd symbols", (size) => compressedText(libzstdCompress, size), { depth: "symbols" }),
  ownFormatCase("inspectWith: a read ahead before each field", readTwice),
  ownFormatCase("inspectWith: fields with gaps between them", readScattered),
  ownFormatCase("inspectWith: a sub-reader for each field", (reader) => subReader(reader, 32).readBits(3)),
  scaleCase("verify: a warning in every zstd frame", framesThatWarn),
] satisfies ScaleCase[];

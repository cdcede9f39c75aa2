// Builds zstd frames field by field, for the shapes that no encoder writes.
import { BackwardWriter, LsbWriter } from "bitloom";
import {
  writeZstdBlockHeader,
  writeZstdFrameHeader,
  writeZstdLiteralsHeader,
  writeZstdSequencesHeader,
  type ZstdBlockType,
  type ZstdFrameHeader,
} from "bitloom/zstd";
import { seededRandom } from "./random.js";

export interface Block {
  type: ZstdBlockType;
  size: number;
  content: Uint8Array;
}

/** One of a sequence's numbers: its code, and how many extra bits that has, and their value. */
export type CodedValue = [code: number, extraBits?: number, extra?: number];

export function rawBlock(content: Uint8Array): Block {
  return { type: "raw", size: content.length, content };
}

export function rleBlock(byte: number, size: number): Block {
  return { type: "rle", size, content: Uint8Array.of(byte) };
}

export function compressedBlock(content: Uint8Array): Block {
  return { type: "compressed", size: content.length, content };
}

/** RLE blocks for `length` bytes. */
export function runBlocks(byte: number, length: number): Block[] {
  return Array.from({ length: Math.ceil(length / 2 ** 17) }, (_, index) =>
    rleBlock(byte, Math.min(2 ** 17, length - index * 2 ** 17)),
  );
}

/** An `Offset_Value`: 1 to 3 for a repeat offset, and otherwise the offset plus 3. */
export function offsetValue(value: number): CodedValue {
  const code = 31 - Math.clz32(value);
  return [code, code, value - 2 ** code];
}

/** Raw literals, and the same sequence `count` times over in `RLE_Mode`. */
export function sequenceBlock(
  literals: Uint8Array,
  literalsLength: CodedValue,
  offset: CodedValue,
  matchLength: CodedValue,
  count: number = 1,
): Block {
  const writer = new LsbWriter();
  writeZstdLiteralsHeader(writer, { type: "raw", regeneratedSize: literals.length });
  writer.writeBytes(literals);
  writeZstdSequencesHeader(writer, {
    sequenceCount: count,
    literalsLengthsMode: "rle",
    offsetsMode: "rle",
    matchLengthsMode: "rle",
  });
  for (const [code] of [literalsLength, offset, matchLength]) writer.writeBits(code, 8);
  const stream = new BackwardWriter();
  for (let index = 0; index < count; index++) {
    for (const [, extraBits = 0, extra = 0] of [literalsLength, matchLength, offset])
      stream.writeBits(extra, extraBits);
  }
  writer.writeBytes(stream.finish());
  return compressedBlock(writer.finish());
}

/** A frame without a checksum. */
export function buildFrame(header: ZstdFrameHeader, blocks: Block[]): Uint8Array {
  const writer = new LsbWriter();
  writeZstdFrameHeader(writer, header);
  for (const [index, { type, size, content }] of blocks.entries()) {
    writeZstdBlockHeader(writer, { last: index === blocks.length - 1, type, size });
    writer.writeBytes(content);
  }
  return writer.finish();
}

/** Records that share their words with those of any other seed, so that a dictionary helps. */
export function logLines(seed: number, length: number): Uint8Array {
  const random = seededRandom(seed);
  const pick = (...words: string[]): string => words[random(1 + random(words.length))];
  let text = "";
  while (text.length < length) {
    const path = `/${pick("items", "users", "search", "static")}/${random(10 ** (1 + random(6))).toString(36)}`;
    text += `{"method":"${pick("GET", "POST", "DELETE")}","path":"${path}","status":${pick("200", "304", "404")},"ms":${random(900)}}\n`;
  }
  return new TextEncoder().encode(text.slice(0, length));
}

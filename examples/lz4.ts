// The LZ4 frame format (lz4_Frame_format.md and lz4_Block_format.md in lz4/lz4), both ways. It compresses as `lz4 -12`
// does, by the cheapest parse, and reads any frames that need no dictionary.
import { DecodeError, LsbReader, LsbWriter, xxh32 } from "bitloom";
import { type CostModel, OptimalMatchFinder, OutputBuffer, type Sequences } from "bitloom/lz";

const MAGIC = 0x184d2204;
const LEGACY_MAGIC = 0x184c2102;
/** The first of the sixteen that mark a skippable frame. */
const SKIPPABLE_MAGIC = 0x184d2a50;

// The flags of a frame descriptor.
const HAS_DICTIONARY = 0x01;
const RESERVED = 0x02;
const HAS_CONTENT_CHECKSUM = 0x04;
const HAS_CONTENT_SIZE = 0x08;
const HAS_BLOCK_CHECKSUMS = 0x10;
const INDEPENDENT_BLOCKS = 0x20;
const VERSION_1 = 0x40;

const LARGEST_BLOCK_CODE = 7;
const blockSizeOf = (code: number): number => 256 * 4 ** code;
const headerChecksum = (descriptor: Uint8Array): number => (xxh32(descriptor) >> 8) & 255;

const MIN_MATCH = 4;
/** A block ends in 5 literals or more, and its last match starts 12 bytes or more before its end. */
const LIMITS = { windowSize: 65535, minMatch: MIN_MATCH, endLiterals: 12 - MIN_MATCH };

// A length has four bits of the token. If they say 15, bytes follow that add to it, up to the first below 255.
const extraBytesOf = (length: number): number => Math.floor((length + 240) / 255);

function writeLengthBytes(writer: LsbWriter, length: number): void {
  for (let left = length - 15; left >= 0; left -= 255) writer.writeBits(Math.min(left, 255), 8);
}

function readLength(reader: LsbReader, nibble: number): number {
  let length = nibble;
  for (let byte = nibble === 15 ? 255 : 0; byte === 255; length += byte) byte = reader.readBits(8);
  return length;
}

/** In bytes. A match pays for the token. */
const COSTS: CostModel = {
  literalCost: () => 1,
  literalRunCost: extraBytesOf,
  lengthCost: (length) => 1 + extraBytesOf(length - MIN_MATCH),
  distanceCost: () => 2,
};

function packBlock(block: Uint8Array, sequences: Sequences): Uint8Array {
  const writer = new LsbWriter();
  for (const { start, literalLength, matchLength, distance } of sequences) {
    writer.writeBits(matchLength === 0 ? 0 : Math.min(matchLength - MIN_MATCH, 15), 4);
    writer.writeBits(Math.min(literalLength, 15), 4);
    writeLengthBytes(writer, literalLength);
    writer.writeBytes(block.subarray(start, start + literalLength));
    if (matchLength === 0) break;
    writer.writeBits(distance, 16);
    writeLengthBytes(writer, matchLength - MIN_MATCH);
  }
  return writer.finish();
}

function unpackBlock(reader: LsbReader, end: number, output: OutputBuffer): void {
  while (reader.bytePosition < end) {
    const token = reader.readBits(8);
    output.addLiterals(reader.readBytes(readLength(reader, token >> 4)));
    if (reader.bytePosition === end) return;
    const distance = reader.readBits(16);
    output.addMatch(MIN_MATCH + readLength(reader, token & 15), distance);
  }
  throw new DecodeError("length-mismatch", "the block does not end in a sequence of literals alone", 8 * end);
}

export function compress(data: Uint8Array): Uint8Array {
  const writer = new LsbWriter();
  const descriptor = Uint8Array.of(VERSION_1 | HAS_CONTENT_CHECKSUM, LARGEST_BLOCK_CODE << 4);
  writer.writeBits(MAGIC, 32);
  writer.writeBytes(descriptor);
  writer.writeBits(headerChecksum(descriptor), 8);
  const finder = new OptimalMatchFinder({ ...LIMITS, costs: COSTS });
  finder.reset(data.length);
  for (let start = 0; start < data.length; start += blockSizeOf(LARGEST_BLOCK_CODE)) {
    const block = data.subarray(start, start + blockSizeOf(LARGEST_BLOCK_CODE));
    const packed = packBlock(block, finder.find(data, start, start + block.length));
    const body = packed.length < block.length ? packed : block;
    writer.writeBits(body.length, 31);
    writer.writeBit(body === block);
    writer.writeBytes(body);
  }
  writer.writeBits(0, 32);
  writer.writeBits(xxh32(data), 32);
  return writer.finish();
}

function readFrame(file: Uint8Array, reader: LsbReader, maxOutputLength: number): Uint8Array {
  const demand = (holds: boolean, code: string, message: string): void => {
    if (!holds) throw new DecodeError(code, message, reader.bitOffset);
  };
  const start = reader.bytePosition;
  const flags = reader.readBits(8);
  const blockCode = reader.readBits(8) / 16;
  demand(flags >> 6 === VERSION_1 >> 6, "unsupported", "the frame's version is not 1");
  demand(!(flags & RESERVED) && [4, 5, 6, 7].includes(blockCode), "reserved-bits", "the descriptor is not one in use");
  demand(!(flags & HAS_DICTIONARY), "dictionary-missing", "the frame names a dictionary");
  const length = flags & HAS_CONTENT_SIZE ? Number(reader.readBigBits(64)) : undefined;
  const expected = headerChecksum(file.subarray(start, reader.bytePosition));
  demand(reader.readBits(8) === expected, "checksum-mismatch", "the descriptor's checksum is wrong");

  const output = new OutputBuffer({ length, maxOutputLength, reader });
  for (let header = reader.readBits(32); header !== 0; header = reader.readBits(32)) {
    const size = header & 0x7fffffff;
    const body = file.subarray(reader.bytePosition, reader.bytePosition + size);
    const lengthBefore = output.length;
    demand(size <= blockSizeOf(blockCode), "block-too-large", "a block is larger than the descriptor allows");
    if (flags & INDEPENDENT_BLOCKS) output.forgetHistory();
    if (header >>> 31) output.addLiterals(reader.readBytes(size));
    else unpackBlock(reader, reader.bytePosition + size, output);
    demand(output.length - lengthBefore <= blockSizeOf(blockCode), "block-too-large", "a block unpacks to too much");
    if (flags & HAS_BLOCK_CHECKSUMS)
      demand(reader.readBits(32) === xxh32(body), "checksum-mismatch", "a block is damaged");
  }
  const content = output.finish();
  if (flags & HAS_CONTENT_CHECKSUM)
    demand(reader.readBits(32) === xxh32(content), "checksum-mismatch", "the content is damaged");
  return content;
}

export function decompress(file: Uint8Array, maxOutputLength: number = 2 ** 30): Uint8Array {
  const reader = new LsbReader(file);
  const joined = new LsbWriter();
  do {
    const magic = reader.readBits(32);
    if (magic === MAGIC) joined.writeBytes(readFrame(file, reader, maxOutputLength - joined.bytePosition));
    else if (magic >>> 4 === SKIPPABLE_MAGIC >>> 4) reader.skip(8 * reader.readBits(32));
    else if (magic === LEGACY_MAGIC)
      throw new DecodeError("unsupported", "this is a legacy frame", reader.bitOffset - 32);
    else throw new DecodeError("bad-magic", "no LZ4 frame starts here", reader.bitOffset - 32);
  } while (reader.bitsLeft > 0);
  return joined.finish();
}

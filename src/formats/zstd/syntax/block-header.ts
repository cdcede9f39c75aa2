import { checkBoolean, checkChoice, checkInteger } from "../../../bitio/arguments.js";
import type { LsbReader } from "../../../bitio/readers/lsb-reader.js";
import type { LsbWriter } from "../../../bitio/writers/lsb-writer.js";
import { MAX_BLOCK_SIZE } from "./constants.js";
import { checkHeader, type FieldReader, putLittleEndian, readHeader, writeHeader } from "./fields.js";

/** How a block holds its bytes: as they are, as one byte to repeat, or as literals and sequences. */
export type ZstdBlockType = "raw" | "rle" | "compressed";

/** A `Block_Header`. */
export interface ZstdBlockHeader {
  /** Whether the frame ends with this block. */
  last: boolean;
  type: ZstdBlockType;
  /** How many bytes follow, up to 128 KiB. In an `"rle"` block one byte follows, and this is how often it repeats. */
  size: number;
}

export const BLOCK_HEADER_SIZE = 3;

export const BLOCK_TYPES: readonly ZstdBlockType[] = ["raw", "rle", "compressed"];

export function parseBlockHeader(fields: FieldReader, maxSize: number = MAX_BLOCK_SIZE): ZstdBlockHeader {
  const last = fields.read("Last_Block", 1) > 0;
  const type = BLOCK_TYPES[fields.read("Block_Type", 2, 2, "bad-block-type")];
  const size = fields.read("Block_Size", 21, maxSize, "block-too-large");
  return { last, type, size };
}

/** Stores a header that is known to be valid, and returns its end. */
export function putBlockHeader(
  bytes: Uint8Array,
  at: number,
  last: boolean,
  type: ZstdBlockType,
  size: number,
): number {
  return putLittleEndian(bytes, at, (last ? 1 : 0) | (BLOCK_TYPES.indexOf(type) << 1) | (size << 3), BLOCK_HEADER_SIZE);
}

/** Reads the three bytes that start a block. */
export function readZstdBlockHeader(reader: LsbReader): ZstdBlockHeader {
  return readHeader(reader, parseBlockHeader);
}

/** Writes the three bytes that start a block. */
export function writeZstdBlockHeader(writer: LsbWriter, header: ZstdBlockHeader): void {
  const last = checkBoolean("last", checkHeader(header).last);
  const type = checkChoice("type", header.type, BLOCK_TYPES);
  const size = checkInteger("size", header.size, 0, MAX_BLOCK_SIZE);
  writeHeader(writer, (bytes) => putBlockHeader(bytes, 0, last, type, size));
}

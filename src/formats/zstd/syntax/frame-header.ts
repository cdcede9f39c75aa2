import { checkBoolean, checkInteger } from "../../../bitio/arguments.js";
import type { LsbReader } from "../../../bitio/readers/lsb-reader.js";
import type { LsbWriter } from "../../../bitio/writers/lsb-writer.js";
import { FRAME_MAGIC, SKIPPABLE_MAGIC } from "./constants.js";
import { checkHeader, type FieldReader, putLittleEndian, readHeader, writeHeader } from "./fields.js";

/** The magic number and `Frame_Header` of a frame that holds blocks. */
export interface ZstdFrameHeader {
  skippable?: false;
  /**
   * How far back a match may reach. It is written rounded up to the next size that the format has, from 1 KiB to
   * 3.75 TiB. Without it the frame is a single segment, whose window is its `contentSize`.
   */
  windowSize?: number;
  /** The length of the decoded frame. */
  contentSize?: number;
  /** The dictionary that the frame needs. 0 is the same as none. */
  dictionaryId?: number;
  /** Whether four bytes of XXH64 follow the last block. */
  hasChecksum?: boolean;
}

/** The start of a frame that decoders pass over. */
export interface ZstdSkippableHeader {
  skippable: true;
  /** The low four bits of the magic number, which are the user's to choose. */
  variant: number;
  /** How many bytes of user data follow. */
  size: number;
}

const MAX_WINDOW_SIZE = 4123168604160; // 2^41 × 15/8

/** The two-byte form of `Frame_Content_Size` counts from here. */
export const TWO_BYTE_BIAS = 256;

export function isSkippableMagic(magic: number): boolean {
  return (magic & ~15) === SKIPPABLE_MAGIC;
}

export function windowSizeOf(descriptor: number): number {
  return (8 + (descriptor & 7)) * 128 * ((1 << (descriptor >> 3)) >>> 0);
}

export function dictionaryIdSize(flag: number): number {
  return (1 << flag) >> 1;
}

export function contentSizeSize(flag: number, singleSegment: number): number {
  return flag ? 1 << flag : singleSegment;
}

export function parseFrameHeader(fields: FieldReader): ZstdFrameHeader | ZstdSkippableHeader {
  const magic = fields.read("Magic_Number", 32);
  if (isSkippableMagic(magic)) return { skippable: true, variant: magic & 15, size: fields.read("Frame_Size", 32) };
  if (magic !== FRAME_MAGIC) throw fields.fault("bad-magic", `0x${magic.toString(16)}`, "0xfd2fb528 or skippable");
  const dictionaryIdFlag = fields.read("Dictionary_ID_Flag", 2);
  const header: ZstdFrameHeader = { hasChecksum: fields.read("Content_Checksum_Flag", 1) > 0 };
  fields.read("Reserved_Bit", 1, 0);
  fields.read("Unused_Bit", 1);
  const singleSegment = fields.read("Single_Segment_Flag", 1);
  const size = contentSizeSize(fields.read("Frame_Content_Size_Flag", 2), singleSegment);
  if (!singleSegment) header.windowSize = windowSizeOf(fields.read("Window_Descriptor", 8));
  if (dictionaryIdFlag) header.dictionaryId = fields.read("Dictionary_ID", dictionaryIdSize(dictionaryIdFlag) * 8);
  if (size) {
    const stored = fields.read("Frame_Content_Size", size * 8, 2 ** 53 - 1, "value-out-of-range");
    header.contentSize = stored + (size === 2 ? TWO_BYTE_BIAS : 0);
  }
  return header;
}

/** Stores the shortest form of a header that is known to be valid, and returns its end. */
export function putFrameHeader(bytes: Uint8Array, start: number, header: ZstdFrameHeader): number {
  const { windowSize, contentSize, dictionaryId = 0, hasChecksum } = header;
  const singleSegment = windowSize === undefined ? 1 : 0;
  const idFlag = dictionaryId > 0xffff ? 3 : dictionaryId > 0xff ? 2 : dictionaryId > 0 ? 1 : 0;
  const sizeFlag = contentSize === undefined ? 0 : contentSizeFlag(contentSize, singleSegment);
  let at = putLittleEndian(bytes, start, FRAME_MAGIC, 4);
  bytes[at++] = idFlag | (hasChecksum ? 4 : 0) | (singleSegment << 5) | (sizeFlag << 6);
  if (windowSize !== undefined) {
    let descriptor = 0;
    while (windowSizeOf(descriptor) < windowSize) descriptor++;
    bytes[at++] = descriptor;
  }
  at = putLittleEndian(bytes, at, dictionaryId, dictionaryIdSize(idFlag));
  const stored = (contentSize ?? 0) - (sizeFlag === 1 ? TWO_BYTE_BIAS : 0);
  return putLittleEndian(bytes, at, stored, contentSizeSize(sizeFlag, singleSegment));
}

export function contentSizeFlag(contentSize: number, singleSegment: number): number {
  if (contentSize < TWO_BYTE_BIAS) return singleSegment ? 0 : 2;
  if (contentSize <= 0xffff + TWO_BYTE_BIAS) return 1;
  return contentSize < 2 ** 32 ? 2 : 3;
}

/**
 * Reads the magic number and header of a frame of either kind.
 *
 * @example
 * readZstdFrameHeader(new LsbReader(Uint8Array.of(0x28, 0xb5, 0x2f, 0xfd, 0x24, 0x03)));
 * // { hasChecksum: true, contentSize: 3 }
 */
export function readZstdFrameHeader(reader: LsbReader): ZstdFrameHeader | ZstdSkippableHeader {
  return readHeader(reader, parseFrameHeader);
}

/** Writes the magic number and header of a frame of either kind, in their shortest form. */
export function writeZstdFrameHeader(writer: LsbWriter, header: ZstdFrameHeader | ZstdSkippableHeader): void {
  checkBoolean("skippable", checkHeader(header).skippable ?? false);
  if (header.skippable) {
    const magic = SKIPPABLE_MAGIC + checkInteger("variant", header.variant, 0, 15);
    const size = checkInteger("size", header.size, 0, 2 ** 32 - 1);
    writeHeader(writer, (bytes) => putLittleEndian(bytes, putLittleEndian(bytes, 0, magic, 4), size, 4));
    return;
  }
  const { windowSize, contentSize, dictionaryId = 0, hasChecksum = false } = header;
  if (windowSize !== undefined) checkInteger("windowSize", windowSize, 0, MAX_WINDOW_SIZE);
  if (contentSize !== undefined) checkInteger("contentSize", contentSize, 0);
  else if (windowSize === undefined) throw new TypeError("header must have a windowSize or a contentSize, got neither");
  checkInteger("dictionaryId", dictionaryId, 0, 2 ** 32 - 1);
  checkBoolean("hasChecksum", hasChecksum);
  writeHeader(writer, (bytes) => putFrameHeader(bytes, 0, header));
}

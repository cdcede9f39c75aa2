import { checkChoice, checkInteger } from "../../../bitio/arguments.js";
import type { LsbReader } from "../../../bitio/readers/lsb-reader.js";
import type { LsbWriter } from "../../../bitio/writers/lsb-writer.js";
import { checkHeader, type FieldReader, putLittleEndian, readHeader, writeHeader } from "./fields.js";

/** Where an FSE table comes from: the specification, a single code, a description, or the table that was used last. */
export type ZstdTableMode = "predefined" | "rle" | "compressed" | "repeat";

/** A `Sequences_Section_Header`. It has no modes when there are no sequences. In writing they default to `"predefined"`. */
export interface ZstdSequencesHeader {
  /** Up to 98,047. */
  sequenceCount: number;
  literalsLengthsMode?: ZstdTableMode;
  offsetsMode?: ZstdTableMode;
  matchLengthsMode?: ZstdTableMode;
}

export const TABLE_MODES: readonly ZstdTableMode[] = ["predefined", "rle", "compressed", "repeat"];

/** The three-byte form of `Number_of_Sequences` counts from here. */
export const THREE_BYTE_BIAS = 0x7f00;

export function parseSequenceCount(fields: FieldReader): number {
  const first = fields.read("Number_of_Sequences", 8);
  if (first < 128) return first;
  if (first < 255) return ((first - 128) << 8) + fields.read("Number_of_Sequences", 8);
  return THREE_BYTE_BIAS + fields.read("Number_of_Sequences", 16);
}

export function parseSequencesHeader(fields: FieldReader): ZstdSequencesHeader {
  const sequenceCount = parseSequenceCount(fields);
  if (sequenceCount === 0) return { sequenceCount };
  fields.read("Reserved", 2, 0);
  const matchLengthsMode = TABLE_MODES[fields.read("Match_Lengths_Mode", 2)];
  const offsetsMode = TABLE_MODES[fields.read("Offsets_Mode", 2)];
  const literalsLengthsMode = TABLE_MODES[fields.read("Literals_Lengths_Mode", 2)];
  return { sequenceCount, literalsLengthsMode, offsetsMode, matchLengthsMode };
}

function modeBits(mode: ZstdTableMode = "predefined"): number {
  return TABLE_MODES.indexOf(mode);
}

/** Stores the shortest form of a header that is known to be valid, and returns its end. */
export function putSequencesHeader(bytes: Uint8Array, start: number, header: ZstdSequencesHeader): number {
  const { sequenceCount } = header;
  let at = start;
  if (sequenceCount >= THREE_BYTE_BIAS) {
    bytes[at] = 255;
    at = putLittleEndian(bytes, at + 1, sequenceCount - THREE_BYTE_BIAS, 2);
  } else {
    if (sequenceCount >= 128) bytes[at++] = 128 + (sequenceCount >> 8);
    bytes[at++] = sequenceCount;
  }
  if (sequenceCount === 0) return at;
  bytes[at] =
    (modeBits(header.literalsLengthsMode) << 6) |
    (modeBits(header.offsetsMode) << 4) |
    (modeBits(header.matchLengthsMode) << 2);
  return at + 1;
}

/** Reads the header that starts a compressed block's sequences section. */
export function readZstdSequencesHeader(reader: LsbReader): ZstdSequencesHeader {
  return readHeader(reader, parseSequencesHeader);
}

/** Writes the header that starts a compressed block's sequences section, in its shortest form. */
export function writeZstdSequencesHeader(writer: LsbWriter, header: ZstdSequencesHeader): void {
  checkInteger("sequenceCount", checkHeader(header).sequenceCount, 0, THREE_BYTE_BIAS + 0xffff);
  for (const name of ["literalsLengthsMode", "offsetsMode", "matchLengthsMode"] as const) {
    checkChoice(name, header[name] ?? "predefined", TABLE_MODES);
  }
  writeHeader(writer, (bytes) => putSequencesHeader(bytes, 0, header));
}

// RFC 1950, section 2.2.
import { checkInteger } from "../../../bitio/arguments.js";
import type { LsbReader } from "../../../bitio/readers/lsb-reader.js";
import type { Trace } from "../../../bitio/trace.js";
import type { LsbWriter } from "../../../bitio/writers/lsb-writer.js";
import type { Steps } from "../../codec/steps.js";
import { badField, checkHeaderWrite, readWhole, takeField } from "./fields.js";

/** The two or six bytes that start a zlib stream. */
export interface ZlibHeader {
  /** The window is 2 to this power, 8 to 15: CINFO + 8. The default is 15. */
  windowBits: number;
  /** FLEVEL, a note of the encoder's effort from 0 (fastest) to 3 (smallest). The default is 2. */
  level: number;
  /** DICTID, the Adler-32 of the preset dictionary, if there is one. */
  dictionaryId?: number;
}

/** CM, in zlib and gzip alike. */
export const DEFLATE_METHOD = 8;

export function* zlibHeaderGrammar(reader: LsbReader, trace?: Trace): Steps<ZlibHeader> {
  while (reader.bitsLeft < 16) yield "the zlib header";
  const start = reader.bitOffset;
  const remainder = (swapBytes(reader.peekBits(16)) >>> 16) % 31;
  const method = takeField(reader, "CM", 4, trace);
  if (method !== DEFLATE_METHOD) throw badField("bad-method", "CM", method, "8 (deflate)", start);
  const windowInfo = takeField(reader, "CINFO", 4, trace);
  if (windowInfo > 7) throw badField("value-out-of-range", "CINFO", windowInfo, "at most 7", start + 4);
  const check = takeField(reader, "FCHECK", 5, trace);
  if (remainder !== 0) throw badField("bad-header-check", "FCHECK", check, (check + 31 - remainder) % 31, start + 8);
  const hasDictionary = takeField(reader, "FDICT", 1, trace);
  const header: ZlibHeader = { windowBits: windowInfo + 8, level: takeField(reader, "FLEVEL", 2, trace) };
  if (hasDictionary) header.dictionaryId = yield* readBigEndian(reader, "DICTID", trace);
  return header;
}

/** zlib stores its 32-bit numbers with the most significant byte first. */
export function* readBigEndian(reader: LsbReader, name: string, trace: Trace | undefined): Steps<number> {
  while (reader.bitsLeft < 32) yield name;
  const value = swapBytes(reader.readBits(32));
  trace?.field(name, reader.bitOffset - 32, 32, value);
  return value;
}

export function swapBytes(word: number): number {
  return ((word << 24) | ((word & 0xff00) << 8) | ((word >>> 8) & 0xff00) | (word >>> 24)) >>> 0;
}

/**
 * Reads a zlib header.
 *
 * @example
 * readZlibHeader(new LsbReader(Uint8Array.of(0x78, 0x9c))); // { windowBits: 15, level: 2 }
 */
export function readZlibHeader(reader: LsbReader): ZlibHeader {
  return readWhole(reader, zlibHeaderGrammar);
}

/** Writes a zlib header. Fields that are left out take their defaults. */
export function writeZlibHeader(writer: LsbWriter, header: Partial<ZlibHeader> = {}): void {
  checkHeaderWrite(writer, header);
  const { windowBits = 15, level = 2, dictionaryId } = header;
  const methodByte = DEFLATE_METHOD | ((checkInteger("windowBits", windowBits, 8, 15) - 8) << 4);
  const flags = (checkInteger("level", level, 0, 3) << 6) | (dictionaryId === undefined ? 0 : 1 << 5);
  // Where FCHECK could be 0 or 31, zlib writes 31.
  const bits = methodByte | ((flags + 31 - (((methodByte << 8) | flags) % 31)) << 8);
  if (dictionaryId === undefined) writer.writeBits(bits, 16);
  else writer.writeBits(bits + swapBytes(checkInteger("dictionaryId", dictionaryId, 0, 2 ** 32 - 1)) * 0x10000, 48);
}

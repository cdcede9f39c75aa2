// RFC 1952, section 2.3.
import { checkBoolean, checkInteger, mustBe, toBytes } from "../../../bitio/arguments.js";
import { DecodeError } from "../../../bitio/errors.js";
import type { LsbReader } from "../../../bitio/readers/lsb-reader.js";
import type { Trace } from "../../../bitio/trace.js";
import type { LsbWriter } from "../../../bitio/writers/lsb-writer.js";
import { crc32, crc32OfField } from "../../../codes/checksums/crc32.js";
import type { Steps } from "../../codec/steps.js";
import { badField, checkHeaderWrite, hex, readField, readWhole, takeField } from "./fields.js";
import { DEFLATE_METHOD } from "./zlib-header.js";

/** What a gzip member says about itself. */
export interface GzipHeader {
  /** FNAME. It is read as Latin-1, a character for each byte, and is not safe to use as a path. */
  name?: string;
  /** FCOMMENT, read as Latin-1. */
  comment?: string;
  /**
   * For writing only: store `name` and `comment` in UTF-8, as GNU gzip does on most systems. By default each is stored
   * in Latin-1 if it can be, and else in UTF-8.
   */
  utf8?: boolean;
  /** The FEXTRA field, of up to 65,535 bytes. */
  extra?: Uint8Array;
  /** MTIME, in seconds since 1970. The default, 0, stands for none. */
  modificationTime: number;
  /** XFL: 2 for the encoder's best compression, 4 for its fastest. The default is 0. */
  extraFlags: number;
  /** OS: 3 is Unix, 11 is NTFS. The default, 255, is unknown. */
  os: number;
  /** FTEXT: the data is probably text. The default is `false`. */
  text: boolean;
  /** FHCRC: the header ends in a checksum of its own. The default is `false`. */
  headerCrc: boolean;
}

export const ID1 = 0x1f;
export const ID2 = 0x8b;

const FTEXT = 1;
const FHCRC = 2;
const FEXTRA = 4;
const FNAME = 8;
const FCOMMENT = 16;
const FLAG_NAMES = ["FTEXT", "FHCRC", "FEXTRA", "FNAME", "FCOMMENT"];

/** The format sets no limit on a name or comment. Longer ones are read to their end, but only this much is kept. */
const MAX_TEXT_LENGTH = 1 << 20;
const TEXT_BATCH = 1024;

export function* gzipHeaderGrammar(reader: LsbReader, trace?: Trace, verify: boolean = true): Steps<GzipHeader> {
  const start = reader.bitOffset;
  while (reader.bitsLeft < 8) yield "ID1";
  const first = takeField(reader, "ID1", 8, trace);
  if (first !== ID1) throw badField("bad-magic", "ID1", hex(first), hex(ID1), start);
  while (reader.bitsLeft < 8) yield "ID2";
  const second = takeField(reader, "ID2", 8, trace);
  if (second !== ID2) throw badField("bad-magic", "ID2", hex(second), hex(ID2), start + 8);
  while (reader.bitsLeft < 8) yield "CM";
  const method = takeField(reader, "CM", 8, trace);
  if (method !== DEFLATE_METHOD) throw badField("bad-method", "CM", method, "8 (deflate)", start + 16);

  while (reader.bitsLeft < 8) yield "FLG";
  const flags = reader.peekBits(8);
  trace?.open("FLG");
  if (trace) for (const name of FLAG_NAMES) takeField(reader, name, 1, trace);
  else reader.readBits(FLAG_NAMES.length);
  const reserved = takeField(reader, "reserved", 3, trace);
  if (reserved) throw badField("reserved-bits", "FLG's reserved field", reserved, 0, start + 29);
  trace?.close(flags);

  while (reader.bitsLeft < 48) yield "MTIME, XFL and OS";
  const modificationTime = takeField(reader, "MTIME", 32, trace);
  const extraFlags = takeField(reader, "XFL", 8, trace);
  const os = takeField(reader, "OS", 8, trace);
  const header: GzipHeader = {
    modificationTime,
    extraFlags,
    os,
    text: !!(flags & FTEXT),
    headerCrc: !!(flags & FHCRC),
  };
  if (flags <= FTEXT) return header;

  let crc = crc32OfField(0, ID1 | (ID2 << 8) | (method << 16) | (flags << 24), 32);
  crc = crc32OfField(crc32OfField(crc, modificationTime, 32), extraFlags | (os << 8), 16);
  const takeByte = (): number => {
    const byte = reader.readBits(8);
    if (flags & FHCRC) crc = crc32OfField(crc, byte, 8);
    return byte;
  };
  function* readText(name: string): Steps<string> {
    const textStart = reader.bitOffset;
    let text = "";
    // A string that grows by single characters takes 32 bytes for each.
    const batch: number[] = [];
    for (let byte = -1; byte !== 0; ) {
      while (reader.bitsLeft < 8) yield name;
      byte = takeByte();
      if (byte !== 0 && text.length < MAX_TEXT_LENGTH) batch.push(byte);
      if (byte === 0 || batch.length === TEXT_BATCH) text += String.fromCharCode(...batch.splice(0));
    }
    trace?.field(name, textStart, reader.bitOffset - textStart, text);
    return text;
  }

  if (flags & FEXTRA) {
    const length = yield* readField(reader, "XLEN", 16, trace);
    crc = crc32OfField(crc, length, 16);
    while (reader.bitsLeft < length * 8) yield "the extra field";
    header.extra = new Uint8Array(length).map(takeByte);
    if (length > 0) trace?.field("extra field", reader.bitOffset - length * 8, length * 8);
  }
  if (flags & FNAME) header.name = yield* readText("file name");
  if (flags & FCOMMENT) header.comment = yield* readText("file comment");
  if (flags & FHCRC) {
    const stored = yield* readField(reader, "CRC16", 16, trace);
    if (verify && stored !== (crc & 0xffff)) {
      const message = `CRC16 is ${hex(stored, 4)}, but the header's is ${hex(crc & 0xffff, 4)}`;
      throw new DecodeError("checksum-mismatch", message, reader.bitOffset - 16);
    }
  }
  return header;
}

/**
 * Reads a gzip member's header, and checks its CRC if it has one.
 *
 * @example
 * readGzipHeader(new LsbReader(file)).name; // "notes.txt"
 */
export function readGzipHeader(reader: LsbReader): GzipHeader {
  return readWhole(reader, gzipHeaderGrammar);
}

/** Writes a gzip member's header. Fields that are left out take their defaults. */
export function writeGzipHeader(writer: LsbWriter, header: Partial<GzipHeader> = {}): void {
  checkHeaderWrite(writer, header);
  const { name, comment, modificationTime = 0, extraFlags = 0, os = 255, text = false, headerCrc = false } = header;
  const extra = header.extra === undefined ? undefined : toBytes("extra", header.extra);
  const flags =
    (checkBoolean("text", text) ? FTEXT : 0) |
    (checkBoolean("headerCrc", headerCrc) ? FHCRC : 0) |
    (extra ? FEXTRA : 0) |
    (name === undefined ? 0 : FNAME) |
    (comment === undefined ? 0 : FCOMMENT);

  const bytes = [ID1, ID2, DEFLATE_METHOD, flags];
  addNumber(bytes, "modificationTime", modificationTime, 4);
  addNumber(bytes, "extraFlags", extraFlags, 1);
  addNumber(bytes, "os", os, 1);
  if (extra) {
    addNumber(bytes, "extra.length", extra.length, 2);
    for (const byte of extra) bytes.push(byte);
  }
  const utf8 = checkBoolean("utf8", header.utf8 ?? false);
  if (name !== undefined) addText(bytes, "name", name, utf8);
  if (comment !== undefined) addText(bytes, "comment", comment, utf8);
  if (headerCrc) addNumber(bytes, "CRC16", crc32(new Uint8Array(bytes)) & 0xffff, 2);
  writer.writeBytes(new Uint8Array(bytes));
}

function addNumber(bytes: number[], name: string, value: number, size: number): void {
  checkInteger(name, value, 0, -1 >>> (32 - 8 * size));
  for (let index = 0; index < size; index++) bytes.push((value >>> (8 * index)) & 255);
}

function addText(bytes: number[], name: string, text: string, utf8: boolean): void {
  if (typeof text !== "string") throw new TypeError(mustBe(name, "a string", text));
  if (/[\0\p{Cs}]/u.test(text)) throw new RangeError(mustBe(name, "text without U+0000 or a lone surrogate", text));
  const isLatin1 = !utf8 && !/[\u0100-\uffff]/.test(text);
  const stored = isLatin1 ? Uint8Array.from(text, (letter) => letter.charCodeAt(0)) : new TextEncoder().encode(text);
  checkInteger(`${name}.length in bytes`, stored.length, 0, MAX_TEXT_LENGTH);
  for (const byte of stored) bytes.push(byte);
  bytes.push(0);
}

import { LONG_ZEROS, REPEAT_PREVIOUS, SHORT_ZEROS } from "../../formats/deflate/syntax/dynamic-header.js";
import { hex } from "../../formats/deflate/syntax/fields.js";
import type { Category } from "../walker.js";
import { counted } from "../words.js";

export const CATEGORIES: Readonly<Record<string, Category>> = {
  HLIT: "tables",
  HDIST: "tables",
  HCLEN: "tables",
  "code length code": "tables",
  "code lengths": "tables",
  literal: "literals",
  match: "matches",
  "stored data": "stored",
  "extra field": "metadata",
  "file name": "metadata",
  "file comment": "metadata",
  CRC16: "checksums",
  CRC32: "checksums",
  ISIZE: "checksums",
  ADLER32: "checksums",
  padding: "padding",
  "zero padding": "padding",
  "trailing data": "padding",
};

/** By the value of OS, from RFC 1952, section 2.3.1. */
const SYSTEMS = "FAT,Amiga,VMS,Unix,VM/CMS,Atari TOS,HPFS,Macintosh,Z-System,CP/M,TOPS-20,NTFS,QDOS,Acorn RISCOS";

const flag = (words: string) => (value: number) => (value ? words : undefined);

const isText = (byte: number): boolean => (byte >= 32 && byte < 127) || byte === 9 || byte === 10 || byte === 13;

const MEANINGS: Record<string, (value: number) => string | undefined> = {
  BFINAL: (value) => (value ? "the last block" : "more blocks follow"),
  BTYPE: (value) => ["stored", "fixed Huffman codes", "dynamic Huffman codes", "reserved"][value],
  LEN: (value) => `${counted(value, "stored byte")}`,
  NLEN: (value) => `${hex(value, 4)}, which must be the complement of LEN`,
  HLIT: (value) => `${value + 257} literal/length code lengths`,
  HDIST: (value) => counted(value + 1, "distance code length"),
  HCLEN: (value) => `${value + 4} lengths for the code length code`,
  padding: () => "up to the next byte",
  literal: (value) => (isText(value) ? JSON.stringify(String.fromCharCode(value)) : hex(value)),

  CM: (value) => (value === 8 ? "deflate" : "unknown method"),
  CINFO: (value) => `a window of ${counted(256 << value, "byte")}`,
  FCHECK: () => "must make the header a multiple of 31",
  FDICT: (value) => (value ? "a preset dictionary is needed" : "no preset dictionary"),
  FLEVEL: (value) => `${["fastest", "fast", "default", "maximum"][value]} compression`,
  DICTID: (value) => `${hex(value, 8)}, the dictionary's Adler-32`,
  ADLER32: (value) => hex(value, 8),

  ID1: hex,
  ID2: hex,
  FTEXT: flag("probably text"),
  FHCRC: flag("the header ends in a CRC"),
  FEXTRA: flag("there is an extra field"),
  FNAME: flag("there is a file name"),
  FCOMMENT: flag("there is a comment"),
  MTIME: (value) => (value ? new Date(value * 1000).toISOString().replace(".000", "") : "no time given"),
  XFL: (value) => (value === 2 ? "maximum compression" : value === 4 ? "fastest compression" : undefined),
  OS: (value) => SYSTEMS.split(",")[value] ?? "unknown",
  XLEN: (value) => `an extra field of ${counted(value, "byte")}`,
  CRC16: (value) => hex(value, 4),
  CRC32: (value) => hex(value, 8),
  ISIZE: (value) => `${counted(value, "byte")} of output, modulo 2^32`,
};

function explainCodeLength(symbol: number): string {
  if (symbol === REPEAT_PREVIOUS) return "the previous length again";
  if (symbol === 0 || symbol === SHORT_ZEROS || symbol === LONG_ZEROS) return "no codeword";
  return counted(symbol, "bit");
}

export function explain(name: string, value: number | string | undefined, group: string): string | undefined {
  if (typeof value !== "number") return undefined;
  if (group === "code lengths" || group === "code length code") return explainCodeLength(value);
  return MEANINGS[name]?.(value);
}

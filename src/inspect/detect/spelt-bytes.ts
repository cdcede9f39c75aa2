// Files that hold a stream's bytes as text, which is what a log, a database or a JSON reply gives.
import { formatBySignature } from "./signatures.js";

/** Shorter text could be anything, unless it spells a signature. */
const CONVINCING_LENGTH = 16;

const DUMP = /^0{6,16}:? +[\da-f]{2}/i;
const HEX = /^(?:(?:0x|\\x)?[\da-f]{2}[\s,:-]*)+(?:0x?|\\x?|[\da-f])?$/i;
const DECIMAL = /^\[?\s*(?:-?\d{1,3}[\s,]+){3,}-?\d{0,3}\s*\]?$/;
const BASE64 = /^(?:[\w+/-]{4,}\r?\n)*[\w+/-]*={0,2}$/;

/** The text, in UTF-8 or after a byte-order mark in UTF-16, as far as it is ASCII. */
function textOf(head: Uint8Array): string {
  const text = String.fromCharCode(...head);
  const plain = /^(?:\xff\xfe|\xfe\xff)/.test(text) ? text.slice(2).replaceAll("\0", "") : text;
  return plain
    .replace(/^\xef\xbb\xbf/, "")
    .trim()
    .replace(/^"|"$/g, "");
}

/** ` of a gzip stream`, if these first bytes are a signature. zlib has none, but nearly always starts in one way. */
function contentOf(start: number[]): string {
  const isZlib = start[0] === 0x78 && (start[0] * 256 + start[1]) % 31 === 0;
  const format = isZlib ? "zlib" : formatBySignature(Uint8Array.from(start));
  return format ? ` of a ${format} stream` : "";
}

function nameHex(text: string): string | undefined {
  const pairs = text.replace(/0x|\\x/gi, "").match(/[\da-f]{2}/gi) ?? [];
  const content = contentOf(pairs.slice(0, 8).map((pair) => Number.parseInt(pair, 16)));
  return content || pairs.length * 2 >= CONVINCING_LENGTH ? `hex text${content}` : undefined;
}

function nameBase64(text: string): string | undefined {
  const digits = text.replace(/[\s=]/g, "").replaceAll("-", "+").replaceAll("_", "/");
  const start = atob(digits.slice(0, Math.min(12, digits.length & ~3)));
  const content = contentOf(Array.from(start, (letter) => letter.charCodeAt(0)));
  // A list of words is in the same alphabet, but has short lines and few capitals.
  const firstLine = text.split("\n", 1)[0];
  const isMixed = firstLine.length >= CONVINCING_LENGTH && /[a-z][A-Z]/.test(firstLine) && /[\d+/=]/.test(text);
  return content || isMixed ? `base64 text${content}` : undefined;
}

/** What the input is, if it is text that spells bytes: `"base64 text of a gzip stream"`. */
export function nameSpeltBytes(head: Uint8Array): string | undefined {
  const text = textOf(head);
  if (DUMP.test(text)) return "hex text, in the form of a dump";
  if (HEX.test(text)) return nameHex(text);
  if (DECIMAL.test(text)) return "text that lists bytes in decimal";
  return BASE64.test(text) ? nameBase64(text) : undefined;
}

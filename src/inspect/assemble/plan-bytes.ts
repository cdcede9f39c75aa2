// Bytes as a plan spells them, in both directions.

import { classOf } from "../../bitio/arguments.js";
import { joinBytes } from "../../bitio/chunks.js";
import { checkContentLength } from "./limits.js";
import type { BySymbol, BytePiece, PlanBytes } from "./plan.js";
import { isRepeat, type PlanFields, type PlanValue } from "./plan-reader.js";

/** Pieces of these lengths fit a line. */
const MAX_TEXT_PIECE = 80;
const MAX_HEX_PIECE = 40;
/** Fewer letters than this, with other bytes after them, are taken for chance. */
const MIN_TEXT_PIECE = 8;
const LINE_FEED = 10;

/** Bytes that are left out are none. */
export function readBytes(source: PlanValue): Uint8Array {
  const { value } = source;
  if (value === undefined) return new Uint8Array(0);
  if (typeof value === "string") return readText(source, value);
  if (typeof value === "number") return Uint8Array.of(source.integer(0, 255));
  if (classOf(value) === "Uint8Array") return value as Uint8Array;
  if (Array.isArray(value)) {
    let length = 0;
    const pieces = Array.from(value, (_, index) => {
      const piece = readBytes(source.child(index));
      length = checkContentLength(length + piece.length);
      return piece;
    });
    return joinBytes(pieces);
  }
  if (isRepeat(value)) {
    const [times, body] = source.repeat();
    const unit = times > 0 ? readBytes(body) : new Uint8Array(0);
    const bytes = new Uint8Array(checkContentLength(times * unit.length));
    bytes.set(unit);
    for (let filled = unit.length; filled < bytes.length; filled *= 2) bytes.copyWithin(filled, 0, filled);
    return bytes;
  }
  if (classOf(value) !== "Object" || !source.child("hex").isGiven)
    throw source.wrongType('text, a byte or { "hex": … }');
  return source.fields((piece: PlanFields<{ hex: string }>) => readHex(piece.get("hex")));
}

function readText(source: PlanValue, text: string): Uint8Array {
  // The encoder is slow to call, and most pieces are a few letters.
  if (text.length <= MAX_TEXT_PIECE && !/[\u0080-\uffff]/.test(text)) {
    const bytes = new Uint8Array(text.length);
    for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
    return bytes;
  }
  if (/\p{Surrogate}/u.test(text)) throw source.outOfRange("text without half of a surrogate pair");
  return new TextEncoder().encode(text);
}

function readHex(source: PlanValue): Uint8Array {
  const allowed = "pairs of hexadecimal digits";
  if (typeof source.value !== "string") throw source.wrongType(allowed);
  const digits = source.value.replace(/\s+/g, "");
  if (digits.length % 2 > 0 || /[^\da-f]/i.test(digits)) throw source.outOfRange(allowed);
  const digit = (at: number): number => (digits.charCodeAt(at) & 15) + (digits.charCodeAt(at) >> 6) * 9;
  return new Uint8Array(digits.length / 2).map((_, at) => digit(2 * at) * 16 + digit(2 * at + 1));
}

/** The byte of an RLE block or section, and how often it repeats: `size` times if that is given. */
export function readRun(source: PlanValue, size: PlanValue, width: number): [byte: number, count: number] {
  const bytes = readBytes(source);
  const other = bytes.find((byte) => byte !== bytes[0]);
  if (other !== undefined) throw source.outOfRange(`the byte ${bytes[0]} throughout, for RLE`, other);
  return [bytes[0] ?? 0, size.unsigned(width, bytes.length)];
}

const isText = (byte: number): boolean => (byte >= 32 && byte < 127) || byte === 9 || byte === LINE_FEED || byte === 13;

/** Adds `bytes` to `pieces`: as text where they are printable ASCII, and otherwise in hexadecimal. */
export function addPieces(pieces: { push(piece: BytePiece): unknown }, bytes: ArrayLike<number>): void {
  for (let at = 0; at < bytes.length; ) {
    let text = "";
    for (let next = at; text.length < MAX_TEXT_PIECE && isText(bytes[next]); next++) {
      text += String.fromCharCode(bytes[next]);
      if (bytes[next] === LINE_FEED && text.length >= MIN_TEXT_PIECE) break;
    }
    if (text.length >= Math.min(MIN_TEXT_PIECE, bytes.length - at)) {
      pieces.push(text);
      at += text.length;
    } else if (at === bytes.length - 1) {
      pieces.push(bytes[at++]);
    } else {
      const digits: string[] = [];
      while (at < bytes.length && digits.length < MAX_HEX_PIECE) digits.push((256 + bytes[at++]).toString(16).slice(1));
      pieces.push({ hex: digits.join("") });
    }
  }
}

export function describeBytes(bytes: ArrayLike<number>): PlanBytes {
  const pieces: BytePiece[] = [];
  addPieces(pieces, bytes);
  return pieces.length > 1 ? pieces : (pieces[0] ?? "");
}

/** The shorter spelling. Zeros at the end are left out. */
export function describeBySymbol(numbers: ArrayLike<number>): BySymbol {
  const list = withoutLastZeros(numbers);
  const used = [...list.entries()].filter(([, number]) => number !== 0);
  return 3 * used.length < list.length ? Object.fromEntries(used) : list;
}

export function withoutLastZeros(numbers: ArrayLike<number>): number[] {
  const list = Array.from(numbers);
  while (list.at(-1) === 0) list.pop();
  return list;
}

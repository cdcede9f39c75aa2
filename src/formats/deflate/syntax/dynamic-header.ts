// RFC 1951, section 3.2.7: how a dynamic block describes its two Huffman codes.
// dynamic-header-plan.ts makes and writes such a header, and dynamic-header-fields.ts has the public forms of both.

import { DecodeError } from "../../../bitio/errors.js";
import type { LsbReader } from "../../../bitio/readers/lsb-reader.js";
import type { Trace } from "../../../bitio/trace.js";
import { buildLookupTable } from "../../../codes/entropy/huffman/lookup.js";
import type { Steps } from "../../codec/steps.js";
import {
  DISTANCE_SYMBOLS,
  END_OF_BLOCK,
  FIRST_LENGTH_SYMBOL,
  LITERAL_LENGTH_SYMBOLS,
  MAX_CODE_LENGTH,
} from "./constants.js";
import { badField, takeField } from "./fields.js";

export const CODE_LENGTH_SYMBOLS = 19;
export const MAX_CODE_LENGTH_BITS = 7;
export const MIN_CODE_LENGTH_COUNT = 4;

/** The order in which the code length code's own lengths are sent. */
export const CODE_LENGTH_ORDER = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];

// Symbols 0 to 15 of the code length alphabet stand for themselves.
export const REPEAT_PREVIOUS = 16;
export const SHORT_ZEROS = 17;
export const LONG_ZEROS = 18;

export function repeatExtraBits(symbol: number): number {
  return symbol < REPEAT_PREVIOUS ? 0 : symbol === LONG_ZEROS ? 7 : symbol - 14;
}

/** How many lengths `symbol` stands for when its extra bits are 0. */
export function repeatBase(symbol: number): number {
  return symbol < REPEAT_PREVIOUS ? 1 : symbol === LONG_ZEROS ? 11 : 3;
}

/** A dynamic header in memory that is used again for each block. */
export class PackedDynamicHeader {
  /** HLIT + 257. */ literalCount = 0;
  /** HDIST + 1. */ distanceCount = 0;
  /** HCLEN + 4. */ codeLengthCount = 0;
  /** By symbol. */ readonly codeLengthLengths: Uint8Array = new Uint8Array(CODE_LENGTH_SYMBOLS);
  /** The literal/length code's lengths, and right after them the distance code's. */
  readonly lengths: Uint8Array = new Uint8Array(LITERAL_LENGTH_SYMBOLS + DISTANCE_SYMBOLS);
  /** The lengths as sent: a code length symbol in each low byte, and its extra bits in the high one. */
  readonly runs: Uint16Array = new Uint16Array(LITERAL_LENGTH_SYMBOLS + DISTANCE_SYMBOLS);
  runCount = 0;
}

/** A header as it is read. A small block uses few symbols, so a list of them spares passes over all the lengths. */
export class ReadDynamicHeader extends PackedDynamicHeader {
  /** The indices of the `lengths` that are not 0, in order. */
  readonly used: Uint16Array = new Uint16Array(LITERAL_LENGTH_SYMBOLS + DISTANCE_SYMBOLS);
  usedCount = 0;
  /** How many of those are the literal/length code's. */
  usedLiterals = 0;
}

/** The two distance codes above are those of ZIP's method 9, and the first sign of it. */
export const AT_MOST_29_DISTANCES = "at most 29; the data may be Deflate64, which is another format";

/** All codewords of a complete code take up this much, if one of length n takes `CODE_SPACE >> n`. */
const CODE_SPACE = 1 << MAX_CODE_LENGTH;

export function* dynamicHeaderGrammar(reader: LsbReader, header: ReadDynamicHeader, trace?: Trace): Steps {
  while (reader.bitsLeft < 14) yield "HLIT, HDIST and HCLEN";
  header.literalCount = FIRST_LENGTH_SYMBOL + takeCount(reader, "HLIT", "at most 29", trace);
  header.distanceCount = 1 + takeCount(reader, "HDIST", AT_MOST_29_DISTANCES, trace);
  header.codeLengthCount = MIN_CODE_LENGTH_COUNT + takeField(reader, "HCLEN", 4, trace);

  while (reader.bitsLeft < 3 * header.codeLengthCount) yield "the code length code";
  let start = reader.bitOffset;
  trace?.open("code length code");
  let space = 0;
  for (let index = 0; index < CODE_LENGTH_SYMBOLS; index++) {
    const length = index < header.codeLengthCount ? takeField(reader, "code length", 3, trace) : 0;
    header.codeLengthLengths[CODE_LENGTH_ORDER[index]] = length;
    if (length > 0) space += CODE_SPACE >> length;
  }
  checkComplete("code length", space, start);
  trace?.close();

  start = reader.bitOffset;
  trace?.open("code lengths");
  header.runCount = header.usedCount = 0;
  const total = header.literalCount + header.distanceCount;
  for (
    let filled = readRuns(reader, header, 0, trace);
    filled < total;
    filled = readRuns(reader, header, filled, trace)
  ) {
    yield "a code length";
  }
  checkCodes(header, start);
  trace?.close();
}

/** HLIT and HDIST have the same width and, as it happens, the same greatest value. */
function takeCount(reader: LsbReader, name: string, allowed: string, trace: Trace | undefined): number {
  const value = takeField(reader, name, 5, trace);
  if (value > 29) throw badField("too-many-symbols", name, value, allowed, reader.bitOffset - 5);
  return value;
}

/** Built afresh by each call that uses it. */
let runTable: Int32Array | undefined;
let runValues: Int32Array | undefined;

/** Reads code lengths from index `from`, until all are there or the input runs out. Returns how far it got. */
function readRuns(reader: LsbReader, header: ReadDynamicHeader, from: number, trace: Trace | undefined): number {
  runTable ??= new Int32Array(1 << MAX_CODE_LENGTH_BITS);
  runValues ??= new Int32Array(CODE_LENGTH_SYMBOLS).map((_, symbol) => (symbol << 8) | repeatExtraBits(symbol));
  const table = runTable;
  buildLookupTable(table, 0, MAX_CODE_LENGTH_BITS, header.codeLengthLengths, 0, CODE_LENGTH_SYMBOLS, runValues);

  const { lengths, runs, used } = header;
  const total = header.literalCount + header.distanceCount;
  lengths.fill(0, from);
  let filled = from;
  while (filled < total) {
    const entry = table[reader.peekBits(MAX_CODE_LENGTH_BITS)];
    const width = entry & 31;
    if (width > reader.bitsLeft) break;
    const symbol = entry >> 8;
    const extra = reader.readBits(width) >> (width - repeatExtraBits(symbol));
    const count = repeatBase(symbol) + extra;
    const run = symbol | (extra << 8);
    runs[header.runCount++] = run;
    trace?.field("run", reader.bitOffset - width, width, run);
    if (symbol < REPEAT_PREVIOUS) {
      if (symbol > 0) used[header.usedCount++] = filled;
      lengths[filled++] = symbol;
      continue;
    }
    if (symbol === REPEAT_PREVIOUS && filled === 0) {
      throw badField(
        "bad-repeat",
        "the first code length symbol",
        16,
        "one that repeats nothing",
        reader.bitOffset - width,
      );
    }
    if (count > total - filled) {
      throw badField(
        "bad-repeat",
        "a code length's repeat count",
        count,
        `at most ${total - filled}`,
        reader.bitOffset - width,
      );
    }
    // A run may cross from one code's lengths into the other's.
    if (symbol === REPEAT_PREVIOUS && lengths[filled - 1] > 0) {
      for (let at = filled; at < filled + count; at++) {
        used[header.usedCount++] = at;
        lengths[at] = lengths[at - 1];
      }
    }
    filled += count;
  }
  return filled;
}

function checkCodes(header: ReadDynamicHeader, start: number): void {
  const { lengths, used, usedCount } = header;
  if (lengths[END_OF_BLOCK] === 0) {
    throw badField("missing-end-of-block", "the code length of symbol 256 (end of block)", 0, "1 to 15", start);
  }
  let literals = usedCount;
  while (used[literals - 1] >= header.literalCount) literals--;
  header.usedLiterals = literals;
  checkCode("literal/length", header, 0, literals, start);
  checkCode("distance", header, literals, usedCount, start);
}

/**
 * A code must be complete. RFC 1951 excepts a distance code with no codeword or with a single one of 1 bit, and zlib
 * allows the latter of the literal/length code too.
 */
function checkCode(name: string, { lengths, used }: ReadDynamicHeader, from: number, to: number, start: number): void {
  let space = 0;
  for (let index = from; index < to; index++) space += CODE_SPACE >> lengths[used[index]];
  if (to - from > 1 || space % (CODE_SPACE / 2) > 0) checkComplete(name, space, start);
}

function checkComplete(name: string, space: number, start: number): void {
  if (space === CODE_SPACE) return;
  const code = space > CODE_SPACE ? "over-subscribed-code" : "incomplete-code";
  const share = `its codewords take ${(space * 100) / CODE_SPACE}% of the code space, but must take 100%`;
  throw new DecodeError(code, `the ${name} code is ${code.slice(0, -5)}: ${share}`, start);
}

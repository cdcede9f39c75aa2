// Gathers a block from a parse: its literals in one piece, and its sequences as codes and extra bits.
import { addByteCounts, countSymbol } from "../../../../codes/entropy/models/count-bytes.kernel.js";
import { distanceOf, literalLengthOf, matchLengthOf, SEQUENCE_SIZE } from "../../../../codes/lz/base/records.kernel.js";
import {
  copy16,
  entry32,
  fillBytes,
  type Int,
  leadingZeros,
  moveBytes,
  setEntry32,
} from "../../../../machine/operations.js";
import {
  CONTENT,
  CONTENT_SIZE,
  COUNTING_LANES,
  COUNTS_END,
  LITERAL_COUNTS,
  LITERALS_LENGTH_CODES,
  LITERALS_LENGTH_COUNTS,
  MARKED_CONTENT,
  MATCH_LENGTH_CODES,
  MATCH_LENGTH_COUNTS,
  OFFSET_COUNTS,
  SHORT_LITERALS,
  SHORT_MATCHES,
} from "./layout.kernel.js";

// The cells of `CONTENT`. All but the offsets are addresses.

/** How far the input has been gathered. */
export const END_CELL: Int = 0;
/** Where the block's next sequence begins. Its literals up to `END_CELL` have been gathered. */
export const RUN_START_CELL: Int = 1;
/** The next sequence of the parse, and where its match begins. */
export const NEXT_SEQUENCE_CELL: Int = 2;
export const NEXT_MATCH_CELL: Int = 3;
export const LITERALS_END_CELL: Int = 4;
export const CODED_END_CELL: Int = 5;
/** The three repeat offsets at `END_CELL`. */
export const REPEATS_CELL: Int = 6;

// The cells of a coded sequence.

/** A byte each: the codes of the literals length, offset and match length, and the width of the lengths' extra bits. */
export const CODES_CELL: Int = 0;
/** The extra bits of the literals length, and above them those of the match length. */
export const LENGTH_BITS_CELL: Int = 1;
export const OFFSET_VALUE_CELL: Int = 2;
export const CODED_SIZE: Int = 12;

/** A longer run of literals is copied by the engine. */
const LONG_RUN: Int = 96;

export function markContent(): void {
  for (let at = 0; at < CONTENT_SIZE; at += 16) copy16(MARKED_CONTENT + at, CONTENT + at);
}

export function rewindContent(): void {
  for (let at = 0; at < CONTENT_SIZE; at += 16) copy16(CONTENT + at, MARKED_CONTENT + at);
}

/** It may copy up to 16 bytes too many. @inline */
function copyLiterals(to: Int, from: Int, length: Int): void {
  copy16(to, from);
  if (length > LONG_RUN) moveBytes(to, from, length);
  else for (let done = 16; done < length; done += 16) copy16(to + done, from + done);
}

/** As an entry of the short lengths' codes, for a length whose code is its highest bit's index plus `bias`. @inline */
function longLengthCode(length: Int, bias: Int): Int {
  return (31 - leadingZeros(length)) * 0x1000001 + bias;
}

/** Stores a sequence at `coded`, and counts its codes. @inline */
function codeSequence(coded: Int, literalsLength: Int, matchLength: Int, offsetValue: Int): void {
  const matchValue = matchLength - 3;
  const literalsCode =
    literalsLength < SHORT_LITERALS
      ? entry32(LITERALS_LENGTH_CODES, literalsLength)
      : longLengthCode(literalsLength, 19);
  const matchCode =
    matchValue < SHORT_MATCHES ? entry32(MATCH_LENGTH_CODES, matchValue) : longLengthCode(matchValue, 36);
  const offsetCode = 31 - leadingZeros(offsetValue);
  countSymbol(LITERALS_LENGTH_COUNTS, literalsCode & 63);
  countSymbol(OFFSET_COUNTS, offsetCode);
  countSymbol(MATCH_LENGTH_COUNTS, matchCode & 63);
  // Every baseline is a multiple of its code's span, so the extra bits are the low bits.
  const literalsWidth = literalsCode >> 24;
  const matchBits = matchValue & ((1 << (matchCode >> 24)) - 1);
  setEntry32(coded, CODES_CELL, literalsCode + (offsetCode << 8) + ((matchCode & 63) << 16) + (matchCode & ~63));
  setEntry32(coded, LENGTH_BITS_CELL, (literalsLength & ((1 << literalsWidth) - 1)) | (matchBits << literalsWidth));
  setEntry32(coded, OFFSET_VALUE_CELL, offsetValue);
}

/** Gathers the sequences whose matches begin before `until`, of which there is at least one. */
function gatherSequences(until: Int): void {
  let sequence = entry32(CONTENT, NEXT_SEQUENCE_CELL);
  let coded = entry32(CONTENT, CODED_END_CELL);
  let repeat1 = entry32(CONTENT, REPEATS_CELL);
  let repeat2 = entry32(CONTENT, REPEATS_CELL + 1);
  let repeat3 = entry32(CONTENT, REPEATS_CELL + 2);
  // The first run may have begun in an earlier stretch or block. It is copied again from where this block has it.
  let position = entry32(CONTENT, RUN_START_CELL);
  let literals = entry32(CONTENT, LITERALS_END_CELL) - (entry32(CONTENT, END_CELL) - position);
  let literalsLength = entry32(CONTENT, NEXT_MATCH_CELL) - position;
  do {
    copyLiterals(literals, position, literalsLength);
    literals += literalsLength;

    // With no literals before it, a match cannot mean the latest offset, and the three values shift by one.
    const offset = distanceOf(sequence);
    let offsetValue = offset + 3;
    if (offset === repeat1 && literalsLength > 0) {
      offsetValue = 1;
    } else {
      if (offset === repeat2) {
        offsetValue = literalsLength > 0 ? 2 : 1;
      } else {
        if (offset === repeat3) offsetValue = literalsLength > 0 ? 3 : 2;
        else if (offset === repeat1 - 1 && literalsLength === 0) offsetValue = 3;
        repeat3 = repeat2;
      }
      repeat2 = repeat1;
      repeat1 = offset;
    }

    const matchLength = matchLengthOf(sequence);
    codeSequence(coded, literalsLength, matchLength, offsetValue);
    coded += CODED_SIZE;
    position += literalsLength + matchLength;
    sequence += SEQUENCE_SIZE;
    literalsLength = literalLengthOf(sequence);
  } while (position + literalsLength < until);
  setEntry32(CONTENT, END_CELL, position);
  setEntry32(CONTENT, RUN_START_CELL, position);
  setEntry32(CONTENT, NEXT_SEQUENCE_CELL, sequence);
  setEntry32(CONTENT, NEXT_MATCH_CELL, position + literalsLength);
  setEntry32(CONTENT, LITERALS_END_CELL, literals);
  setEntry32(CONTENT, CODED_END_CELL, coded);
  setEntry32(CONTENT, REPEATS_CELL, repeat1);
  setEntry32(CONTENT, REPEATS_CELL + 1, repeat2);
  setEntry32(CONTENT, REPEATS_CELL + 2, repeat3);
}

/** Extends the block to `until`, or to the end of the match that lies across it, and counts what that adds. */
export function gather(until: Int, countsLiterals: boolean): void {
  const firstLiteral = entry32(CONTENT, LITERALS_END_CELL);
  fillBytes(LITERAL_COUNTS, 0, COUNTS_END - LITERAL_COUNTS);
  if (entry32(CONTENT, NEXT_MATCH_CELL) < until) gatherSequences(until);
  const rest = until - entry32(CONTENT, END_CELL);
  if (rest > 0) {
    copyLiterals(entry32(CONTENT, LITERALS_END_CELL), until - rest, rest);
    setEntry32(CONTENT, LITERALS_END_CELL, entry32(CONTENT, LITERALS_END_CELL) + rest);
    setEntry32(CONTENT, END_CELL, until);
  }
  if (countsLiterals) addByteCounts(LITERAL_COUNTS, COUNTING_LANES, firstLiteral, entry32(CONTENT, LITERALS_END_CELL));
}

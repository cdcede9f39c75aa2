import { viewOf } from "../../../bitio/arguments.js";
import { countBytes } from "../../../codes/entropy/models/count-bytes.js";
import type { Sequences } from "../../../codes/lz/sequences.js";
import {
  LITERALS_LENGTH,
  MATCH_LENGTH,
  MAX_BLOCK_SIZE,
  MIN_MATCH_LENGTH,
  type SequenceField,
} from "../syntax/constants.js";
import { emptyStatistics, prepareLogs, type Statistics } from "./costs.js";

/** Memory for the block in hand, shared by all encoders. No block reads what an earlier one left. */
export interface BlockScratch {
  readonly literals: Uint8Array;
  readonly literalsView: DataView;
  /** By sequence, a byte each: its literals length, offset and match length codes, and the width of `lengthExtras`. */
  readonly codes: Int32Array;
  /** The extra bits of the literals length, and above them those of the match length. */
  readonly lengthExtras: Int32Array;
  readonly offsetValues: Int32Array;
  /** Of the whole block, and of the stretch gathered last. */
  readonly block: Statistics;
  readonly latest: Statistics;
  /** `code | extraBits << 24` of short literal runs, then of short matches. */
  readonly lengthCodes: Int32Array;
  readonly output: Uint8Array;
  readonly outputView: DataView;
}

/** From these lengths up, each code spans one power of two. Matches count from `MIN_MATCH_LENGTH`. */
const SHORT_LITERALS = 64;
const SHORT_MATCHES = 128;

/** Literal runs up to this length are copied by words, and longer ones natively. */
const WORD_COPY_LIMIT = 96;

/** Three states and their extra bits take under 11 bytes. Literals take less room than sequences in their place. */
const MAX_SEQUENCE_SIZE = 11;

/** Fields that are set once let the compiler treat the arrays as constants. */
const shared = {} as { scratch: BlockScratch };

export function blockScratch(): BlockScratch {
  shared.scratch ??= newScratch();
  return shared.scratch;
}

function newScratch(): BlockScratch {
  prepareLogs();
  const maxSequences = Math.floor(MAX_BLOCK_SIZE / MIN_MATCH_LENGTH);
  const literals = new Uint8Array(MAX_BLOCK_SIZE + 8);
  const output = new Uint8Array(maxSequences * MAX_SEQUENCE_SIZE + 1024);
  return {
    literals,
    literalsView: viewOf(literals),
    codes: new Int32Array(maxSequences),
    lengthExtras: new Int32Array(maxSequences),
    offsetValues: new Int32Array(maxSequences),
    block: emptyStatistics(),
    latest: emptyStatistics(),
    lengthCodes: Int32Array.from([
      ...codesByValue(LITERALS_LENGTH, SHORT_LITERALS),
      ...codesByValue(MATCH_LENGTH, SHORT_MATCHES),
    ]),
    output,
    outputView: viewOf(output),
  };
}

function codesByValue({ extraBits }: SequenceField, count: number): number[] {
  const entries: number[] = [];
  for (let code = 0; entries.length < count; code++) {
    for (let extra = 0; extra < 1 << extraBits[code]; extra++) entries.push(code | (extraBits[code] << 24));
  }
  return entries;
}

/** As an entry of `lengthCodes`, for a length whose code is its highest bit's index plus `bias`. */
function longLengthCode(length: number, bias: number): number {
  const extraBits = 31 - Math.clz32(length);
  return (extraBits + bias) | (extraBits << 24);
}

/** A place in a parse, and how much of the block in hand lies before it. The block itself is in the scratch. */
export class BlockContent {
  /** Where the block begins in the input, and how far it has been gathered. */
  start = 0;
  end = 0;
  literalCount = 0;
  sequenceCount = 0;
  /** The repeat offsets at `end`. */
  repeat1 = 0;
  repeat2 = 0;
  repeat3 = 0;
  /** The next sequence of the parse, and where its literals begin. That may be before `end`, or even `start`. */
  nextSequence = 0;
  nextStart = 0;
  /** Where the literals of the block's next sequence begin. */
  runStart = 0;

  copyFrom(other: BlockContent): void {
    this.start = other.start;
    this.end = other.end;
    this.literalCount = other.literalCount;
    this.sequenceCount = other.sequenceCount;
    this.repeat1 = other.repeat1;
    this.repeat2 = other.repeat2;
    this.repeat3 = other.repeat3;
    this.nextSequence = other.nextSequence;
    this.nextStart = other.nextStart;
    this.runStart = other.runStart;
  }

  /** Goes to the start of a parse whose first byte is at `start`. */
  beginParse(start: number): void {
    this.end = this.nextStart = start;
    this.nextSequence = 0;
  }

  /** Begins an empty block at `end`. */
  beginBlock(repeatOffsets: Int32Array): void {
    this.start = this.runStart = this.end;
    this.literalCount = this.sequenceCount = 0;
    this.repeat1 = repeatOffsets[0];
    this.repeat2 = repeatOffsets[1];
    this.repeat3 = repeatOffsets[2];
  }

  /**
   * Extends the block to `until`, or to the end of the match that lies across it, and counts what was added in the
   * scratch's `latest`.
   */
  gather(bytes: Uint8Array, view: DataView, parse: Sequences, until: number): void {
    const { literals, latest } = shared.scratch;
    const firstLiteral = this.literalCount;
    latest.all.fill(0);
    this.gatherSequences(bytes, view, parse, until);
    if (this.end < until) {
      copyLiterals(bytes, view, this.end, until - this.end, this.literalCount);
      this.literalCount += until - this.end;
      this.end = until;
    }
    countBytes(literals, firstLiteral, this.literalCount, latest.literals);
  }

  private gatherSequences(bytes: Uint8Array, view: DataView, parse: Sequences, until: number): void {
    const { codes, lengthExtras, offsetValues, lengthCodes, literalsView } = shared.scratch;
    const counts = shared.scratch.latest;
    const { literalLengths, matchLengths, distances, count } = parse;
    let index = this.nextSequence;
    if (index === count || this.nextStart + literalLengths[index] >= until) return;
    let { repeat1, repeat2, repeat3 } = this;
    // The first run may have begun in an earlier stretch or block. It is copied again from where this block has it.
    let position = this.runStart;
    let literalCount = (this.literalCount - (this.end - position)) | 0;
    let literalLength = (this.nextStart + literalLengths[index] - position) | 0;
    let stored = this.sequenceCount | 0;
    const lastWordCopy = (bytes.length - 8) | 0;
    do {
      if (literalLength <= 8 && position <= lastWordCopy) {
        literalsView.setInt32(literalCount, view.getInt32(position, true), true);
        literalsView.setInt32((literalCount + 4) | 0, view.getInt32((position + 4) | 0, true), true);
      } else {
        copyLiterals(bytes, view, position, literalLength, literalCount);
      }
      literalCount = (literalCount + literalLength) | 0;

      // With no literals before it, a match cannot mean the latest offset, and the three values shift by one.
      const offset = distances[index];
      let offsetValue = (offset + 3) | 0;
      if (offset === repeat1 && literalLength > 0) {
        offsetValue = 1;
      } else {
        if (offset === repeat2) {
          offsetValue = literalLength > 0 ? 2 : 1;
        } else {
          if (offset === repeat3) offsetValue = literalLength > 0 ? 3 : 2;
          else if (offset === ((repeat1 - 1) | 0) && literalLength === 0) offsetValue = 3;
          repeat3 = repeat2;
        }
        repeat2 = repeat1;
        repeat1 = offset;
      }

      const matchLength = matchLengths[index];
      const matchValue = (matchLength - 3) | 0;
      const literalsCode =
        literalLength < SHORT_LITERALS ? lengthCodes[literalLength] : longLengthCode(literalLength, 19);
      const matchCode =
        matchValue < SHORT_MATCHES ? lengthCodes[SHORT_LITERALS + matchValue] : longLengthCode(matchValue, 36);
      const offsetCode = 31 - Math.clz32(offsetValue);
      counts.literalsLengths[literalsCode & 63]++;
      counts.offsets[offsetCode]++;
      counts.matchLengths[matchCode & 63]++;
      // Every baseline is a multiple of its code's span, so the extra bits are the low bits.
      const literalsBits = literalsCode >> 24;
      codes[stored] = (literalsCode + (offsetCode << 8) + ((matchCode & 63) << 16) + (matchCode & ~63)) | 0;
      lengthExtras[stored] =
        (literalLength & ((1 << literalsBits) - 1)) | ((matchValue & ((1 << (matchCode >> 24)) - 1)) << literalsBits);
      offsetValues[stored] = offsetValue;
      stored = (stored + 1) | 0;

      position = (position + literalLength + matchLength) | 0;
      index = (index + 1) | 0;
      if (index === count) break;
      literalLength = literalLengths[index];
    } while (((position + literalLength) | 0) < until);
    this.sequenceCount = stored;
    this.nextSequence = index;
    this.end = this.nextStart = this.runStart = position;
    this.literalCount = literalCount;
    this.repeat1 = repeat1;
    this.repeat2 = repeat2;
    this.repeat3 = repeat3;
  }
}

function copyLiterals(bytes: Uint8Array, view: DataView, from: number, length: number, to: number): void {
  const { literals, literalsView } = shared.scratch;
  if (length > WORD_COPY_LIMIT) {
    literals.set(bytes.subarray(from, from + length), to);
  } else if (from + length + 3 <= bytes.length) {
    for (let done = 0; done < length; done += 4)
      literalsView.setInt32(to + done, view.getInt32(from + done, true), true);
  } else {
    for (let done = 0; done < length; done++) literals[to + done] = bytes[from + done];
  }
}

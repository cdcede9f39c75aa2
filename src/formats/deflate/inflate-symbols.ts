// The look-up table of the block that is being decoded, and the loop that runs on it. An entry holds:
//
//   bits 0 to 4     how many bits the symbol takes, extra bits included
//   bits 8 to 11    how many of those are extra bits
//   bits 16 to 30   the base of a length or distance, or `LITERAL` and a byte
//
// An entry below `HAS_VALUE` is end-of-block or an unused symbol, with its number from bit 5 on; or 0, where no codeword
// leads; or negative, for a link to a second table that takes the rest of a long codeword.
import { buildLookupTable } from "../../codes/entropy/huffman-lookup.js";
import {
  DISTANCE_SYMBOLS,
  distanceBase,
  distanceExtraBits,
  END_OF_BLOCK,
  FIRST_LENGTH_SYMBOL,
  FIXED_DISTANCE_SYMBOLS,
  FIXED_LITERAL_LENGTH_SYMBOLS,
  fixedDistanceLengths,
  fixedLiteralLengths,
  LITERAL_LENGTH_SYMBOLS,
  lengthBase,
  lengthExtraBits,
} from "./symbols.js";

// V8 folds a constant into the loop only if it is neither imported nor exported.
const LITERAL = 1 << 30;
const HAS_VALUE = 1 << 16;
const LITERAL_ROOT_BITS = 10;
const DISTANCE_ROOT_BITS = 8;
// With the second tables of the worst code, the two take 1,334 and 402 entries, as zlib's `enough` program finds.
const DISTANCE_START = 1536;
const TABLE_LENGTH = 2048;

/** One turn of the loop moves on by up to 6 bytes before its last four-byte load. */
const INPUT_MARGIN = 10;

/** A dynamic block's code lengths. */
export interface CodeLengths {
  readonly lengths: Uint8Array;
  readonly literalCount: number;
  readonly distanceCount: number;
}

interface Scratch {
  literalValues: Int32Array;
  distanceValues: Int32Array;
  fixedTable: Int32Array;
  /**
   * All decoders share one table. It is only a cache: each keeps its own code lengths, and the table is built again
   * from them if another decoder has used it since.
   */
  table: Int32Array;
}

/** Each field is set once, so V8 compiles the table's address and length into the loop. */
const scratch = {} as Scratch;
/** What the table holds: a dynamic block's codes, `undefined` for the fixed ones, or at first nothing. */
let loadedCodes: CodeLengths | undefined | null = null;

function valueEntry(base: number, extraBits: number): number {
  return (base << 16) | (extraBits << 8) | extraBits;
}

function makeScratch(): void {
  scratch.literalValues = new Int32Array(FIXED_LITERAL_LENGTH_SYMBOLS).map((_, symbol) => {
    if (symbol < END_OF_BLOCK) return LITERAL | (symbol << 16);
    if (symbol === END_OF_BLOCK || symbol >= LITERAL_LENGTH_SYMBOLS) return symbol << 5;
    return valueEntry(lengthBase(symbol - FIRST_LENGTH_SYMBOL), lengthExtraBits(symbol - FIRST_LENGTH_SYMBOL));
  });
  scratch.distanceValues = new Int32Array(FIXED_DISTANCE_SYMBOLS).map((_, symbol) =>
    symbol < DISTANCE_SYMBOLS ? valueEntry(distanceBase(symbol), distanceExtraBits(symbol)) : symbol << 5,
  );
  const table = new Int32Array(TABLE_LENGTH);
  scratch.table = table;
  const lengths = new Uint8Array([...fixedLiteralLengths(), ...fixedDistanceLengths()]);
  loadCodes({ lengths, literalCount: FIXED_LITERAL_LENGTH_SYMBOLS, distanceCount: FIXED_DISTANCE_SYMBOLS });
  scratch.fixedTable = table.slice(0, DISTANCE_START + (1 << DISTANCE_ROOT_BITS));
}

/** Builds the table for a dynamic block's codes, or without them for the fixed codes. */
export function loadCodes(codes: CodeLengths | undefined): void {
  if (!scratch.table) makeScratch();
  const { table, literalValues, distanceValues } = scratch;
  if (codes) {
    const { lengths, literalCount, distanceCount } = codes;
    buildLookupTable(table, 0, LITERAL_ROOT_BITS, lengths, 0, literalCount, literalValues);
    buildLookupTable(table, DISTANCE_START, DISTANCE_ROOT_BITS, lengths, literalCount, distanceCount, distanceValues);
  } else {
    table.set(scratch.fixedTable);
  }
  loadedCodes = codes;
}

/** The entry for the codeword that `bits` start with. */
export function lookUp(codes: CodeLengths | undefined, isDistance: boolean, bits: number): number {
  if (codes !== loadedCodes) loadCodes(codes);
  const rootBits = isDistance ? DISTANCE_ROOT_BITS : LITERAL_ROOT_BITS;
  const entry = scratch.table[(isDistance ? DISTANCE_START : 0) + (bits & ((1 << rootBits) - 1))];
  return entry < 0 ? follow(entry, bits >> rootBits) : entry;
}

/** For entries of the literal/length table only: a long distance has the same bit set. */
export const isLiteral = (entry: number): boolean => entry >= LITERAL;

/** The number of an end-of-block or unused symbol. −1 for any other. */
export const specialSymbol = (entry: number): number => (entry < HAS_VALUE ? entry >> 5 : -1);

export const extraBitsOf = (entry: number): number => (entry >> 8) & 15;

/** The byte, length or distance that an entry and its bits, codeword first, stand for. */
export function symbolValue(entry: number, isDistance: boolean, bits: number): number {
  return entry >= LITERAL && !isDistance ? (entry >> 16) & 255 : addExtraBits(entry, bits);
}

const follow = (link: number, bits: number): number => scratch.table[((link >> 8) & 0xffff) + (bits & ~(-1 << link))];

// Shift counts are taken modulo 32, so the entry's fields need no masks.
const addExtraBits = (entry: number, bits: number): number =>
  ((entry >> 16) + ((bits & ~(-1 << entry)) >> (entry - (entry >> 8)))) | 0;

/** The part of a decoder that `decodeQuickly` works on. */
export interface SymbolState {
  readonly inputView: DataView;
  readonly inputEnd: number;
  inputAt: number;
  /** How many bits of the byte at `inputAt` have been read. */
  bitAt: number;
  readonly outputView: DataView;
  outputAt: number;
}

/**
 * Decodes ordinary literals and matches while `outputAt` is below `outputEnd` and the end of the input is not near.
 * It may write 16 bytes more than a match's length past `outputEnd`. It stops before anything else, valid or not, and
 * leaves it to the caller: end-of-block, an unused symbol, and a distance above `window` or to before `historyStart`.
 * Returns the length of a match whose distance is still to be read, or 0.
 */
export function decodeQuickly(
  state: SymbolState,
  codes: CodeLengths | undefined,
  outputEnd: number,
  historyStart: number,
  window: number,
): number {
  const { inputView: input, outputView: output } = state;
  const inputEnd = state.inputEnd - INPUT_MARGIN;
  if (state.inputAt >= inputEnd) return 0;
  if (codes !== loadedCodes) loadCodes(codes);
  const { table } = scratch;
  let at = state.inputAt + 1;
  // `bits` holds at least `count` unread bits. Any above those are right too, so a refill may OR them in again.
  let bits = input.getUint8(at - 1) >> state.bitAt;
  let count = (8 - state.bitAt) | 0;
  let to = state.outputAt;
  let reach = 0;
  let unfinished = 0;

  while (at < inputEnd && to < outputEnd) {
    // A refill without a branch leaves 24 bits or more: enough for a length, or for a literal and then a short one.
    bits |= input.getInt32(at, true) << count;
    at += (31 - count) >> 3;
    count |= 24;
    let entry = table[bits & ((1 << LITERAL_ROOT_BITS) - 1)];
    if (entry >= LITERAL) {
      output.setUint8(to++, entry >> 16);
      bits = (bits >>> entry) | 0;
      count = (count - (entry & 31)) | 0;
      entry = table[bits & ((1 << LITERAL_ROOT_BITS) - 1)];
      if (entry >= LITERAL) {
        output.setUint8(to++, entry >> 16);
        bits = (bits >>> entry) | 0;
        count = (count - (entry & 31)) | 0;
        continue;
      }
      bits |= input.getInt32(at, true) << count;
      at += (31 - count) >> 3;
      count |= 24;
    }
    if (entry < HAS_VALUE) {
      if (entry < 0) entry = follow(entry, bits >> LITERAL_ROOT_BITS);
      if (entry < HAS_VALUE) break;
      if (entry >= LITERAL) {
        output.setUint8(to++, entry >> 16);
        bits = (bits >>> entry) | 0;
        count = (count - (entry & 31)) | 0;
        continue;
      }
    }
    const length = addExtraBits(entry, bits);
    bits = (bits >>> entry) | 0;
    count = (count - (entry & 31)) | 0;

    bits |= input.getInt32(at, true) << count;
    at += (31 - count) >> 3;
    count |= 24;
    entry = table[DISTANCE_START + (bits & ((1 << DISTANCE_ROOT_BITS) - 1))];
    if (entry < HAS_VALUE) {
      if (entry < 0) entry = follow(entry, bits >> DISTANCE_ROOT_BITS);
      // A distance can take 28 bits, but more than 24 are too rare to wait for here.
      if (entry < HAS_VALUE || (entry & 31) > count) {
        unfinished = length;
        break;
      }
    }
    const distance = addExtraBits(entry, bits);
    if (distance > reach) {
      // The reach only grows, so it need not be kept up to date.
      reach = Math.min(window, to - historyStart) | 0;
      if (distance > reach) {
        unfinished = length;
        break;
      }
    }
    bits = (bits >>> entry) | 0;
    count = (count - (entry & 31)) | 0;

    const end = to + length;
    let from = to - distance;
    if (distance < 4) {
      // Once the pattern is written out a few times, it also repeats at a distance that words can be copied from.
      output.setUint8(to, output.getUint8(from));
      output.setUint8(to + 1, output.getUint8(from + 1));
      output.setUint8(to + 2, output.getUint8(from + 2));
      to += 3;
      from = to - (distance === 3 ? 6 : 4);
    }
    // Word after word, so that a match may overlap its own output. Most are done after the first round.
    do {
      output.setInt32(to, output.getInt32(from, true), true);
      output.setInt32(to + 4, output.getInt32(from + 4, true), true);
      output.setInt32(to + 8, output.getInt32(from + 8, true), true);
      output.setInt32(to + 12, output.getInt32(from + 12, true), true);
      to += 16;
      from += 16;
    } while (to < end);
    to = end;
  }

  state.inputAt = at - ((count + 7) >> 3);
  state.bitAt = -count & 7;
  state.outputAt = to;
  return unfinished;
}

// The look-up table of the block that is being decoded. An entry holds:
//
//   bits 0 to 4     how many bits the symbol takes, extra bits included
//   bits 8 to 11    how many of those are extra bits
//   bits 16 to 30   the base of a length or distance, or `LITERAL` and a byte
//
// An entry below `HAS_VALUE` is end-of-block or an unused symbol, with its number from bit 5 on; or 0, where no codeword
// leads; or negative, for a link to a second table that takes the rest of a long codeword.
import { buildLookupTable } from "../../../codes/entropy/huffman/lookup.js";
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
} from "../syntax/constants.js";

export const LITERAL = 1 << 30;
export const HAS_VALUE = 1 << 16;
export const LITERAL_ROOT_BITS = 10;
export const DISTANCE_ROOT_BITS = 8;
/** Each table has room for its root and for 512 or 256 entries of second tables, which no complete code outgrows. */
export const DISTANCE_START = 1536;
const TABLE_LENGTH = 2048;

/** A dynamic block's code lengths. */
export interface CodeLengths {
  readonly lengths: Uint8Array;
  readonly literalCount: number;
  readonly distanceCount: number;
  /** Starts with the `usedLiterals` literal/length symbols that have a codeword, in order. */
  readonly used: ArrayLike<number>;
  readonly usedLiterals: number;
}

interface Scratch {
  literalValues: Int32Array;
  distanceValues: Int32Array;
  usedLengths: Uint8Array;
  usedValues: Int32Array;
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

export const tables: { readonly table: Int32Array } = scratch;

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
  scratch.usedLengths = new Uint8Array(FIXED_LITERAL_LENGTH_SYMBOLS);
  scratch.usedValues = new Int32Array(FIXED_LITERAL_LENGTH_SYMBOLS);
  const table = new Int32Array(TABLE_LENGTH);
  scratch.table = table;
  const lengths = new Uint8Array([...fixedLiteralLengths(), ...fixedDistanceLengths()]);
  const literalCount = FIXED_LITERAL_LENGTH_SYMBOLS;
  const used = [...lengths.keys()];
  loadCodes({ lengths, literalCount, distanceCount: FIXED_DISTANCE_SYMBOLS, used, usedLiterals: literalCount });
  scratch.fixedTable = table.slice(0, DISTANCE_START + (1 << DISTANCE_ROOT_BITS));
}

/** Builds the table for a dynamic block's codes, or without them for the fixed codes. */
export function loadCodes(codes: CodeLengths | undefined): void {
  if (!scratch.table) makeScratch();
  const { table, literalValues, distanceValues, usedLengths, usedValues } = scratch;
  if (codes) {
    const { lengths, literalCount, distanceCount, used, usedLiterals } = codes;
    // Without the unused symbols the code is the same, and its table is built sooner.
    for (let index = 0; index < usedLiterals; index++) {
      usedLengths[index] = lengths[used[index]];
      usedValues[index] = literalValues[used[index]];
    }
    buildLookupTable(table, 0, LITERAL_ROOT_BITS, usedLengths, 0, usedLiterals, usedValues);
    buildLookupTable(table, DISTANCE_START, DISTANCE_ROOT_BITS, lengths, literalCount, distanceCount, distanceValues);
  } else {
    table.set(scratch.fixedTable);
  }
  loadedCodes = codes;
}

/** As `loadCodes`, for codes that have not changed since that was last called with them. */
export function useCodes(codes: CodeLengths | undefined): void {
  if (codes !== loadedCodes) loadCodes(codes);
}

/** The loaded table's entry for the codeword that `bits` start with. */
export function lookUp(isDistance: boolean, bits: number): number {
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

export const follow = (link: number, bits: number): number =>
  scratch.table[((link >> 8) & 0xffff) + (bits & ~(-1 << link))];

// Shift counts are taken modulo 32, so the entry's fields need no masks.
export const addExtraBits = (entry: number, bits: number): number =>
  ((entry >> 16) + ((bits & ~(-1 << entry)) >> (entry - (entry >> 8)))) | 0;

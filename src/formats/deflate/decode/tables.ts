// The look-up tables of the block that is being decoded. All decoders share them, but only as a cache: each keeps its
// own code lengths, and the tables are built again from them if another decoder has come between.

import { buildLookupTable } from "../../../codes/entropy/huffman/lookup.js";
import type { Workspace } from "../../../machine/workspace.js";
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
import {
  baseOf,
  isLiteral,
  linkedIndex,
  literalEntry,
  specialEntry,
  valueEntry,
  withExtraBits,
} from "./entries.kernel.js";
import { DISTANCE_ROOT_BITS, DISTANCE_TABLE, LITERAL_ROOT_BITS, LITERAL_TABLE } from "./workspace.kernel.js";

/** A dynamic block's code lengths. */
export interface CodeLengths {
  readonly lengths: Uint8Array;
  readonly literalCount: number;
  readonly distanceCount: number;
  /** Starts with the `usedLiterals` literal/length symbols that have a codeword, in order. */
  readonly used: ArrayLike<number>;
  readonly usedLiterals: number;
}

// By symbol: its entry, but for the length of its codeword.
let literalValues: Int32Array | undefined;
let distanceValues: Int32Array | undefined;

// Scratch for the symbols that are in use.
let usedLengths: Uint8Array | undefined;
let usedValues: Int32Array | undefined;

let fixedTables: Int32Array | undefined;

/** What the tables hold: a dynamic block's codes, or `undefined` for the fixed ones. */
let loadedCodes: CodeLengths | undefined;
let loadedWorkspace: Workspace<unknown> | undefined;

function literalValue(_: number, symbol: number): number {
  if (symbol < END_OF_BLOCK) return literalEntry(symbol);
  if (symbol === END_OF_BLOCK || symbol >= LITERAL_LENGTH_SYMBOLS) return specialEntry(symbol);
  return valueEntry(lengthBase(symbol - FIRST_LENGTH_SYMBOL), lengthExtraBits(symbol - FIRST_LENGTH_SYMBOL));
}

function distanceValue(_: number, symbol: number): number {
  return symbol < DISTANCE_SYMBOLS ? valueEntry(distanceBase(symbol), distanceExtraBits(symbol)) : specialEntry(symbol);
}

function buildTables(
  tables: Int32Array,
  { lengths, literalCount, distanceCount, used, usedLiterals }: CodeLengths,
): void {
  literalValues ??= new Int32Array(FIXED_LITERAL_LENGTH_SYMBOLS).map(literalValue);
  distanceValues ??= new Int32Array(FIXED_DISTANCE_SYMBOLS).map(distanceValue);
  usedLengths ??= new Uint8Array(FIXED_LITERAL_LENGTH_SYMBOLS);
  usedValues ??= new Int32Array(FIXED_LITERAL_LENGTH_SYMBOLS);
  // Without the unused symbols the code is the same, and its table is built sooner.
  for (let index = 0; index < usedLiterals; index++) {
    usedLengths[index] = lengths[used[index]];
    usedValues[index] = literalValues[used[index]];
  }
  buildLookupTable(tables, LITERAL_TABLE / 4, LITERAL_ROOT_BITS, usedLengths, 0, usedLiterals, usedValues);
  buildLookupTable(
    tables,
    DISTANCE_TABLE / 4,
    DISTANCE_ROOT_BITS,
    lengths,
    literalCount,
    distanceCount,
    distanceValues,
  );
}

function makeFixedTables(): Int32Array {
  const tables = new Int32Array(DISTANCE_TABLE / 4 + (1 << DISTANCE_ROOT_BITS));
  const lengths = new Uint8Array([...fixedLiteralLengths(), ...fixedDistanceLengths()]);
  buildTables(tables, {
    lengths,
    literalCount: FIXED_LITERAL_LENGTH_SYMBOLS,
    distanceCount: FIXED_DISTANCE_SYMBOLS,
    used: [...lengths.keys()],
    usedLiterals: FIXED_LITERAL_LENGTH_SYMBOLS,
  });
  return tables;
}

/** To be called when `codes` have been read anew. */
export function forgetCodes(codes: CodeLengths): void {
  if (codes === loadedCodes) loadedWorkspace = undefined;
}

/** Makes the tables those of a dynamic block's codes, or without them of the fixed codes. */
export function useCodes(workspace: Workspace<unknown>, codes: CodeLengths | undefined): void {
  if (codes === loadedCodes && workspace === loadedWorkspace) return;
  if (codes) {
    buildTables(workspace.int32s, codes);
  } else {
    fixedTables ??= makeFixedTables();
    workspace.int32s.set(fixedTables);
  }
  loadedCodes = codes;
  loadedWorkspace = workspace;
}

/** The entry for the codeword that `bits` start with. */
export function lookUp({ int32s }: Workspace<unknown>, isDistance: boolean, bits: number): number {
  const rootBits = isDistance ? DISTANCE_ROOT_BITS : LITERAL_ROOT_BITS;
  const entry = int32s[(isDistance ? DISTANCE_TABLE : LITERAL_TABLE) / 4 + (bits & ((1 << rootBits) - 1))];
  return entry < 0 ? int32s[linkedIndex(entry, bits >> rootBits)] : entry;
}

/** The byte, length or distance that an entry and its bits, codeword first, stand for. */
export function symbolValue(entry: number, isDistance: boolean, bits: number): number {
  return isLiteral(entry) && !isDistance ? baseOf(entry) & 255 : withExtraBits(entry, bits);
}

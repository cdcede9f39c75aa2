import type { LsbWriter } from "../../../bitio/writers/lsb-writer.js";
import type { Workspace } from "../../../machine/workspace.js";
import {
  END_OF_BLOCK,
  FIRST_LENGTH_SYMBOL,
  LITERAL_LENGTH_SYMBOLS,
  lengthBase,
  lengthCode,
  MAX_MATCH,
  MIN_MATCH,
} from "../syntax/constants.js";
import type { Functions } from "./encode.compiled.js";
import { OUTPUT, OUTPUT_TOKENS } from "./encode.kernel.js";
import { LITERALS_AT_ONCE, lengthFields, NO_DISTANCE_SLOT, SLOTS, TABLE, TOKEN_SIZE } from "./tokens.kernel.js";

/** A range of tokens that shares one pair of codes. */
export interface TokenRange {
  start: number;
  end: number;
  /** How often each symbol occurs, by slot. The end-of-block symbol is left out. */
  readonly counts: Int32Array;
}

interface LengthTables {
  /** The low 14 bits of a match's token, by its length. */
  readonly fields: Int32Array;
  /** The fewest bytes that each literal/length symbol stands for. */
  readonly bases: Int32Array;
}

let sharedLengthTables: LengthTables | undefined;

function lengthTables(): LengthTables {
  if (sharedLengthTables) return sharedLengthTables;
  const fields = new Int32Array(MAX_MATCH + 1);
  const bases = new Int32Array(LITERAL_LENGTH_SYMBOLS).fill(1, 0, END_OF_BLOCK);
  for (let length = MIN_MATCH; length <= MAX_MATCH; length++) {
    const code = lengthCode(length);
    fields[length] = lengthFields(FIRST_LENGTH_SYMBOL + code, length - lengthBase(code));
    bases[FIRST_LENGTH_SYMBOL + code] = lengthBase(code);
  }
  sharedLengthTables = { fields, bases };
  return sharedLengthTables;
}

/** The room that `count` tokens need. */
export function tokensSize(count: number): number {
  return TOKEN_SIZE * (count + LITERALS_AT_ONCE);
}

/** A lower bound on the bytes that tokens with these counts stand for. */
export function leastBytes(counts: Int32Array): number {
  const { bases } = lengthTables();
  let total = counts[NO_DISTANCE_SLOT];
  for (let slot = FIRST_LENGTH_SYMBOL; slot < LITERAL_LENGTH_SYMBOLS; slot++) total += counts[slot] * bases[slot];
  return total;
}

/** A parse as tokens, in a workspace. They last as long as that is the caller's. */
export class Tokens {
  length = 0;
  private readonly workspace: Workspace<Functions>;
  private readonly address: number;
  private knownIndex = 0;
  private knownOffset = 0;

  constructor(workspace: Workspace<Functions>, address: number) {
    this.workspace = workspace;
    this.address = address;
  }

  /** Adds a parse of the bytes at the address `start`: the sequences from `first` to the open one. */
  append(start: number, first: number, open: number): void {
    const run = this.withTable(lengthTables().fields);
    this.length = this.indexOf(run.makeTokens(start, first, open, this.addressOf(this.length)));
  }

  /** Adds the tokens of `source`, which is in the same workspace, from `start` to `end`. */
  copy(source: Tokens, start: number, end: number): void {
    this.workspace.bytes.copyWithin(this.addressOf(this.length), source.addressOf(start), source.addressOf(end));
    this.length += end - start;
  }

  /** Drops the tokens from `length` on. */
  truncate(length: number): void {
    this.length = length;
    this.knownIndex = this.knownOffset = 0;
  }

  /** Fills `counts` with how often each symbol occurs from `start` to `end`. */
  count(start: number, end: number, counts: Int32Array): void {
    const { run, int32s } = this.workspace;
    run.countTokens(this.addressOf(start), this.addressOf(end));
    counts.set(int32s.subarray(TABLE / 4, TABLE / 4 + SLOTS));
  }

  /** How many bytes the tokens before `index` stand for. It goes on from the last answer, so ask in order. */
  offsetOf(index: number): number {
    if (index < this.knownIndex) this.knownIndex = this.knownOffset = 0;
    const run = this.withTable(lengthTables().bases);
    this.knownOffset += run.measureTokens(this.addressOf(this.knownIndex), this.addressOf(index));
    this.knownIndex = index;
    return this.knownOffset;
  }

  /** The index from `start` to `end` up to which the tokens cost least, if some of the `costs` by slot are negative. */
  cheapestEnd(start: number, end: number, costs: Int32Array): number {
    return this.indexOf(this.withTable(costs).cheapestEnd(this.addressOf(start), this.addressOf(end)));
  }

  /** Writes the tokens from `start` to `end` with a `codeEntry` for each slot. The room has been reserved. */
  write(writer: LsbWriter, start: number, end: number, codes: Int32Array): void {
    const run = this.withTable(codes);
    const { bytes } = this.workspace;
    for (let index = start; index < end; index += OUTPUT_TOKENS) {
      const stop = Math.min(end, index + OUTPUT_TOKENS);
      bytes[OUTPUT] = writer.pending;
      const position = run.putTokens(this.addressOf(index), this.addressOf(stop), 8 * OUTPUT + writer.pendingBits);
      const wholeEnd = position >> 3;
      writer.bytes.set(bytes.subarray(OUTPUT, wholeEnd), writer.at);
      writer.at += wholeEnd - OUTPUT;
      writer.pending = bytes[wholeEnd];
      writer.pendingBits = position & 7;
    }
  }

  private withTable(table: Int32Array): Functions {
    this.workspace.int32s.set(table, TABLE / 4);
    return this.workspace.run;
  }

  private addressOf(index: number): number {
    return this.address + TOKEN_SIZE * index;
  }

  private indexOf(address: number): number {
    return (address - this.address) / TOKEN_SIZE;
  }
}

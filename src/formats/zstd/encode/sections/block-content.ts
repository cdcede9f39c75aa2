import type { Workspace } from "../../../../machine/workspace.js";
import { LITERALS_LENGTH, MATCH_LENGTH, MIN_MATCH_LENGTH, type SequenceField } from "../../syntax/constants.js";
import type { Functions } from "../encode.compiled.js";
import {
  CODED_END_CELL,
  CODED_SIZE,
  END_CELL,
  LITERALS_END_CELL,
  NEXT_MATCH_CELL,
  NEXT_SEQUENCE_CELL,
  REPEATS_CELL,
  RUN_START_CELL,
} from "./block-content.kernel.js";
import { emptyStatistics, prepareLogs, type Statistics } from "./costs.js";
import {
  CONTENT,
  COUNTS_END,
  LITERAL_COUNTS,
  LITERALS_LENGTH_CODES,
  SHORT_LITERALS,
  SHORT_MATCHES,
} from "./layout.kernel.js";

/** Three states and their extra bits take under 11 bytes. Literals take less room than sequences in their place. */
const MAX_SEQUENCE_SIZE = 11;
/** For the headers and descriptions of a block, and for what copies and stores write too much. */
const OUTPUT_MARGIN = 1024;
const LITERALS_MARGIN = 16;

const CELLS = CONTENT / 4;

/** What all encoders share. No block reads what an earlier one left. */
let shared: { block: Statistics; latest: Statistics; lengthCodes: Int32Array } | undefined;

function share(): NonNullable<typeof shared> {
  prepareLogs();
  const codes = [...codesByValue(LITERALS_LENGTH, SHORT_LITERALS), ...codesByValue(MATCH_LENGTH, SHORT_MATCHES)];
  return { block: emptyStatistics(), latest: emptyStatistics(), lengthCodes: Int32Array.from(codes) };
}

function codesByValue({ extraBits }: SequenceField, count: number): number[] {
  const entries: number[] = [];
  for (let code = 0; entries.length < count; code++) {
    for (let extra = 0; extra < 1 << extraBits[code]; extra++) entries.push(code | (extraBits[code] << 24));
  }
  return entries;
}

function mostSequences(length: number): number {
  return Math.floor(length / MIN_MATCH_LENGTH) + 1;
}

/** How much scratch the blocks of a chunk need: for coded sequences, literals and output. */
export function blockScratchSize(length: number): number {
  return mostSequences(length) * (CODED_SIZE + MAX_SEQUENCE_SIZE) + length + LITERALS_MARGIN + OUTPUT_MARGIN;
}

/** The block in hand, as it is gathered from the parse of one chunk. Positions are addresses in the workspace. */
export class BlockContent {
  readonly workspace: Workspace<Functions>;
  /** Of the whole block, and of the stretch gathered last. */
  readonly block: Statistics;
  readonly latest: Statistics;
  readonly coded: number;
  readonly literals: number;
  readonly output: number;
  /** Where the block begins in the input. */
  start: number;

  /** The sequences at `parse` describe the input from `start` to `end`. `scratch` has `blockScratchSize` bytes. */
  constructor(workspace: Workspace<Functions>, start: number, end: number, parse: number, scratch: number) {
    const { int32s, run } = workspace;
    shared ??= share();
    this.workspace = workspace;
    this.block = shared.block;
    this.latest = shared.latest;
    this.coded = scratch;
    this.literals = this.coded + mostSequences(end - start) * CODED_SIZE;
    this.output = this.literals + end - start + LITERALS_MARGIN;
    this.start = start;
    int32s.set(shared.lengthCodes, LITERALS_LENGTH_CODES / 4);
    int32s[CELLS + END_CELL] = start;
    int32s[CELLS + NEXT_SEQUENCE_CELL] = parse;
    int32s[CELLS + NEXT_MATCH_CELL] = start + run.literalLengthOf(parse);
  }

  /** How far the block has been gathered. */
  get end(): number {
    return this.workspace.int32s[CELLS + END_CELL];
  }

  get literalCount(): number {
    return this.workspace.int32s[CELLS + LITERALS_END_CELL] - this.literals;
  }

  get sequenceCount(): number {
    return (this.workspace.int32s[CELLS + CODED_END_CELL] - this.coded) / CODED_SIZE;
  }

  /** Begins an empty block at `end`. */
  beginBlock(repeatOffsets: Int32Array): void {
    const { int32s } = this.workspace;
    this.start = int32s[CELLS + RUN_START_CELL] = this.end;
    int32s[CELLS + LITERALS_END_CELL] = this.literals;
    int32s[CELLS + CODED_END_CELL] = this.coded;
    for (let rank = 0; rank < 3; rank++) int32s[CELLS + REPEATS_CELL + rank] = repeatOffsets[rank];
  }

  /** Extends the block to `until`, or to the end of the match that lies across it, and counts that in `into`. */
  gather(until: number, countsLiterals: boolean, into: Statistics): void {
    const { run, int32s } = this.workspace;
    run.gather(until, countsLiterals);
    into.all.set(int32s.subarray(LITERAL_COUNTS / 4, COUNTS_END / 4));
  }

  copyRepeatOffsetsTo(repeatOffsets: Int32Array): void {
    for (let rank = 0; rank < 3; rank++) repeatOffsets[rank] = this.workspace.int32s[CELLS + REPEATS_CELL + rank];
  }
}

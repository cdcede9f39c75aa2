// RFC 8878, section 3.1.1.3.2.
import { BackwardReader } from "../../../bitio/readers/backward-reader.js";
import type { LsbWriter } from "../../../bitio/writers/lsb-writer.js";
import type { ExtraBits } from "../../../codes/integer/extra-bits/extra-bits.js";
import { MIN_MATCH_LENGTH, SEQUENCE_FIELDS } from "../../../formats/zstd/syntax/constants.js";
import { zstdLiteralsLengths, zstdMatchLengths, zstdOffsetValues } from "../../../formats/zstd/syntax/extra-bits.js";
import type { FieldReader } from "../../../formats/zstd/syntax/fields.js";
import {
  parseSequencesHeader,
  TABLE_MODES,
  THREE_BYTE_BIAS,
  type ZstdTableMode,
} from "../../../formats/zstd/syntax/sequences-header.js";
import { writeField } from "../headers.js";
import { unless } from "../plan.js";
import type { PlanFields, PlanValue } from "../plan-reader.js";
import { assembleBitStream, describeLastStates, readLastStates } from "./bit-stream.js";
import { CodeTable } from "./code-table.js";
import type { FrameTables } from "./frame-tables.js";
import { assembleFseTable, disassembleFseTable, standInTable } from "./fse-description.js";
import type { ZstdBlockPlan, ZstdSequence } from "./plan.js";

type Block = PlanFields<ZstdBlockPlan>;

/** Indices into `SEQUENCE_FIELDS`, whose order these names and a sequence's values have too. */
export const LITERALS = 0;
export const OFFSET = 1;
export const MATCH = 2;
export const MODE_NAMES = ["Literals_Lengths_Mode", "Offsets_Mode", "Match_Lengths_Mode"] as const;
export const TABLE_NAMES = ["Literals_Length_Table", "Offset_Table", "Match_Length_Table"] as const;

export const REPEAT_NAMES = ["repeat1", "repeat2", "repeat3"] as const;

const MAX_LITERALS_LENGTH = 131071;
const MAX_MATCH_LENGTH = 131074;
const MAX_OFFSET = 4294967292;

/** How each field's values are split into a code and extra bits. */
export const CODINGS: readonly ExtraBits[] = [zstdLiteralsLengths, zstdOffsetValues, zstdMatchLengths];

/** A decoder's order for a sequence's extra bits, and for its states' updates, each reversed. */
const EXTRAS_BACKWARDS = [LITERALS, MATCH, OFFSET];
const UPDATES_BACKWARDS = [OFFSET, MATCH, LITERALS];

/** `Literals_Length`, `Offset_Value` and `Match_Length`. */
function readSequence(sequence: PlanValue): number[] {
  const [literalsLength, matchLength, offset] = sequence.tuple(3, "[literals length, match length, offset]");
  const repeat = REPEAT_NAMES.indexOf(offset.value as "repeat1");
  if (repeat < 0 && typeof offset.value === "string" && !offset.value.startsWith("0x")) {
    throw offset.outOfRange('a distance, "repeat1", "repeat2" or "repeat3"');
  }
  return [
    literalsLength.integer(0, MAX_LITERALS_LENGTH),
    repeat < 0 ? offset.integer(1, MAX_OFFSET) + REPEAT_NAMES.length : repeat + 1,
    matchLength.integer(MIN_MATCH_LENGTH, MAX_MATCH_LENGTH),
  ];
}

const leastCountBytes = (count: number): number => (count < 128 ? 1 : count < THREE_BYTE_BIAS ? 2 : 3);

function writeCount(block: Block, writer: LsbWriter, listed: number): number {
  const count = block.get("Number_of_Sequences").integer(0, THREE_BYTE_BIAS + 0xffff, listed);
  const least = leastCountBytes(count);
  const size = block.get("countBytes").integer(least, Math.max(2, least), least);
  if (size === 3) writer.writeBits(255 + 256 * (count - THREE_BYTE_BIAS), 24);
  else if (size === 2) writer.writeBits(128 + (count >> 8) + 256 * (count & 255), 16);
  else writer.writeBits(count, 8);
  return count;
}

/** Writes a sequences section, and returns each sequence's values. */
export function assembleSequences(block: Block, writer: LsbWriter, frame: FrameTables): number[][] {
  const items = block.get("sequences").items();
  if (writeCount(block, writer, items.length) + items.length === 0) return [];
  const values = items.map(readSequence);
  const codes = SEQUENCE_FIELDS.map((_, index) => values.map((sequence) => CODINGS[index].symbolOf(sequence[index])));

  const modes = MODE_NAMES.map((name, index) =>
    block.get(name).named(TABLE_MODES, evidentMode(block, index, codes[index])),
  );
  writeField(writer, block, "Reserved", 2, 0);
  for (const index of [MATCH, OFFSET, LITERALS]) writer.writeBits(modes[index], 2);
  const tables = modes.map((mode, index) => {
    const table = assembleTable(block, writer, index, TABLE_MODES[mode], codes[index], frame.tables[index]);
    const at = codes[index].findIndex((code) => table.stateCount(code) === 0);
    if (at < 0) return table;
    const code = `${SEQUENCE_FIELDS[index].name} code ${codes[index][at]}`;
    throw new RangeError(`${items[at].path} needs ${code}, which the block's ${TABLE_MODES[mode]} table does not have`);
  });
  frame.tables = tables;

  assembleBitStream(block.get("bitStream"), writer, (stream, fields) => {
    if (values.length === 0) return;
    const states = readLastStates(
      fields,
      tables,
      codes.map((list) => list[list.length - 1]),
    );
    for (let at = values.length - 1; at >= 0; at--) {
      for (const index of at === values.length - 1 ? [] : UPDATES_BACKWARDS) {
        states[index] = tables[index].fse.encodeSymbol(stream, states[index], codes[index][at]);
      }
      for (const index of EXTRAS_BACKWARDS) CODINGS[index].writeExtra(stream, values[at][index]);
    }
    for (const index of [MATCH, OFFSET, LITERALS]) tables[index].writeState(stream, states[index]);
  });
  return values;
}

function evidentMode(block: Block, index: number, codes: readonly number[]): ZstdTableMode {
  const name = TABLE_NAMES[index];
  if (block.has(name)) return typeof block.object.child(name).value === "object" ? "compressed" : "rle";
  return codes.every((code) => code < SEQUENCE_FIELDS[index].predefinedCounts.length) ? "predefined" : "compressed";
}

function assembleTable(
  block: Block,
  writer: LsbWriter,
  index: number,
  mode: ZstdTableMode,
  codes: readonly number[],
  previous: CodeTable | undefined,
): CodeTable {
  if (mode === "predefined") return CodeTable.predefined(index);
  const { extraBits, maxAccuracyLog } = SEQUENCE_FIELDS[index];
  if (mode === "rle") {
    const code = writeField(writer, block, TABLE_NAMES[index], 8, codes[0] ?? 0);
    // No sequence has a code past the last, so they keep their own.
    return CodeTable.single(code < extraBits.length ? code : (codes[0] ?? 0));
  }
  const histogram = new Int32Array(extraBits.length);
  for (const code of codes) histogram[code]++;
  if (mode === "repeat") return previous ?? standInTable(histogram);
  return assembleFseTable(block.get(TABLE_NAMES[index]), writer, histogram, maxAccuracyLog);
}

export function disassembleSequences(fields: FieldReader, frame: FrameTables): ZstdBlockPlan {
  const start = fields.position;
  const { sequenceCount, literalsLengthsMode, offsetsMode, matchLengthsMode } = parseSequencesHeader(fields);
  const countBytes = (fields.position - start) / 8 - Math.sign(sequenceCount);
  const plan: ZstdBlockPlan = { countBytes: unless(countBytes, leastCountBytes(sequenceCount)) };
  if (sequenceCount === 0) return plan;

  const { tables } = frame;
  for (const [index, mode] of [literalsLengthsMode, offsetsMode, matchLengthsMode].entries()) {
    plan[MODE_NAMES[index]] = mode;
    if (mode === "predefined") tables[index] = CodeTable.predefined(index);
    if (mode === "rle") tables[index] = CodeTable.single(fields.read("code", 8));
    if (mode === "compressed") [plan[TABLE_NAMES[index]], tables[index]] = disassembleFseTable(fields);
  }

  const stream = new BackwardReader(fields.bytes.subarray(fields.position / 8, fields.end / 8));
  const states = tables.map((table) => table.readState(stream));
  const readValue = (index: number): number =>
    CODINGS[index].readExtra(stream, tables[index].fse.symbolOf(states[index]));
  const sequences = Array.from({ length: sequenceCount }, (_, at): ZstdSequence => {
    for (const index of at === 0 ? [] : [LITERALS, MATCH, OFFSET])
      states[index] = tables[index].fse.nextState(stream, states[index]);
    const offsetValue = readValue(OFFSET);
    const matchLength = readValue(MATCH);
    return [readValue(LITERALS), matchLength, REPEAT_NAMES[offsetValue - 1] ?? offsetValue - REPEAT_NAMES.length];
  });
  const lastStates = describeLastStates(tables, states);
  return { ...plan, bitStream: lastStates && { lastStates }, sequences };
}

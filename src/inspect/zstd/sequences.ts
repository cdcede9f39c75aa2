// Reports a block's sequences section. Its loop is the specification's, step by step.
import { readTable } from "../../formats/zstd/decode/blocks.js";
import type { FrameState } from "../../formats/zstd/decode/frame-state.js";
import { baselinesOf, SEQUENCE_FIELDS } from "../../formats/zstd/syntax/constants.js";
import type { FieldReader } from "../../formats/zstd/syntax/fields.js";
import { nextOffsets } from "../../formats/zstd/syntax/repeat-offsets.js";
import {
  parseSequenceCount,
  parseSequencesHeader,
  type ZstdSequencesHeader,
} from "../../formats/zstd/syntax/sequences-header.js";
import type { Recorder } from "../walker.js";
import { counted, grouped } from "../words.js";
import { BackwardCursor, FseState, reportBytes, traced } from "./reading.js";
import { reportDistribution } from "./tables.js";

/** Indices into `SEQUENCE_FIELDS`. */
const LITERALS = 0;
const OFFSET = 1;
const MATCH = 2;

/** Hears of each sequence, and of the bits that it takes. */
export type SequenceListener = (
  literalsLength: number,
  matchLength: number,
  bitOffset: number,
  bitLength: number,
) => void;

let baselines: Int32Array[] | undefined;

/** With `onSequence`, it lists the sequences, as far as the one at `faultOffset`. It leaves its tables in `frame`. */
export function reportSequences(
  fields: FieldReader,
  frame: FrameState,
  recorder: Recorder,
  faultOffset: number,
  onSequence: SequenceListener | undefined,
): void {
  recorder.open("Sequences_Section");
  const { sequenceCount, literalsLengthsMode, offsetsMode, matchLengthsMode } = reportHeader(fields, recorder);
  if (sequenceCount > 0) {
    const modesEnd = fields.position;
    for (const [index, mode] of [literalsLengthsMode, offsetsMode, matchLengthsMode].entries()) {
      const isStored = mode === "rle" || mode === "compressed";
      if (isStored) recorder.open(`${SEQUENCE_FIELDS[index].name}_Table`);
      reportDistribution(fields, recorder, "code", (inner) => readTable(inner, frame, index, mode, modesEnd));
      if (isStored) recorder.close();
    }
    recorder.open("bitStream");
    const stream = new BackwardCursor(fields.bytes, fields.position / 8, fields.end / 8, recorder);
    // Every fault but the sequences' own lies outside their bits.
    const lastOffset = faultOffset <= stream.position ? faultOffset : 0;
    if (onSequence) listSequences(stream, sequenceCount, frame, recorder, lastOffset, onSequence);
    stream.reportRest(onSequence ? "unused bits" : "FSE-coded sequences");
    recorder.close();
  } else if (fields.position < fields.end) {
    reportBytes(fields, recorder, "unused bits", (fields.end - fields.position) / 8);
  }
  recorder.close(undefined, counted(sequenceCount, "sequence"));
}

function reportHeader(fields: FieldReader, recorder: Recorder): ZstdSequencesHeader {
  recorder.open("Sequences_Section_Header");
  // The count is read in up to two parts, and shown as one.
  const start = fields.position;
  const count = traced(fields, () => {}, parseSequenceCount);
  const modesStart = fields.position;
  recorder.field("Number_of_Sequences", start, modesStart - start, count);
  fields.position = start;
  const header = traced(
    fields,
    (name, bitOffset, bitLength, value) => {
      if (bitOffset >= modesStart) recorder.field(name, bitOffset, bitLength, value);
    },
    parseSequencesHeader,
  );
  recorder.close();
  return header;
}

function describeRepeat(offsetValue: number, literalsLength: number): string {
  const choice = literalsLength > 0 ? offsetValue : offsetValue + 1;
  return choice > 3 ? "Repeated_Offset1 - 1" : `Repeated_Offset${choice}`;
}

function listSequences(
  stream: BackwardCursor,
  count: number,
  frame: FrameState,
  recorder: Recorder,
  lastOffset: number,
  onSequence: SequenceListener,
): void {
  const states = frame.distributions.map((distribution) => new FseState(distribution));
  let repeats = frame.repeatOffsets;
  for (let done = 0; done < count; done++) {
    const top = stream.position;
    // A sequence is shown with the bits that lead to its states.
    recorder.open("sequence");
    const values = readSequence(stream, states, done === 0, recorder);
    if (!values) {
      recorder.close(undefined, "cut short");
      return;
    }
    const [literalsLength, offsetValue, matchLength] = values;
    repeats = nextOffsets(repeats, offsetValue, literalsLength);
    const repeat = offsetValue > 3 ? "" : ` (${describeRepeat(offsetValue, literalsLength)})`;
    const match = `${counted(matchLength, "byte")} from ${grouped(repeats[0])} back${repeat}`;
    recorder.close(undefined, `${counted(literalsLength, "literal")}, then ${match}`);
    onSequence(literalsLength, matchLength, stream.position, top - stream.position);
    if (stream.position <= lastOffset && lastOffset > stream.floor) return;
  }
}

/** Reports one sequence's fields. Returns its values in the order of `SEQUENCE_FIELDS`, unless the bits run out. */
function readSequence(
  stream: BackwardCursor,
  states: FseState[],
  isFirst: boolean,
  recorder: Recorder,
): number[] | undefined {
  baselines ??= SEQUENCE_FIELDS.map(baselinesOf);
  for (const index of isFirst ? [LITERALS, OFFSET, MATCH] : [LITERALS, MATCH, OFFSET]) {
    const state = states[index];
    const { width } = state;
    if (width > stream.bitsLeft) return undefined;
    state.update(stream);
    recorder.field(`${SEQUENCE_FIELDS[index].name}_State`, stream.position, width, state.state, `code ${state.symbol}`);
  }
  const values = [0, 0, 0];
  for (const index of [OFFSET, MATCH, LITERALS]) {
    const { name, extraBits } = SEQUENCE_FIELDS[index];
    const code = states[index].symbol;
    const width = extraBits[code];
    if (width > stream.bitsLeft) return undefined;
    const baseline = baselines[index][code] >>> 0;
    const extra = stream.read(width);
    values[index] = baseline + extra;
    const meaning = width > 0 ? `${baseline} + ${extra}` : undefined;
    recorder.field(index === OFFSET ? "Offset_Value" : name, stream.position, width, values[index], meaning);
  }
  return values;
}

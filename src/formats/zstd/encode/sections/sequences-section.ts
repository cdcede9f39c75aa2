import { SEQUENCE_FIELDS } from "../../syntax/constants.js";
import { putSequencesHeader } from "../../syntax/sequences-header.js";
import type { BlockContent } from "./block-content.js";
import { CODED_SIZE } from "./block-content.kernel.js";
import { FieldEncoder, type FieldTable } from "./field-encoder.js";
import {
  FIELD_CAPACITY,
  FIELD_DELTA_BITS,
  FIELD_DELTA_STATES,
  FIELD_NEXT_STATES,
  STATE_CAPACITY,
} from "./layout.kernel.js";

/** zstd 1.3.4 and older refuse a block whose last table description starts closer than this to its end. */
const LEAST_DESCRIPTION_TAIL = 4;

/** Writes the sequences sections of one frame, and knows the tables that its decoder has. */
export class SequencesEncoder {
  private readonly fields = SEQUENCE_FIELDS.map((field) => new FieldEncoder(field));
  private hasChosen = false;

  /** Starts a frame, with a dictionary's tables or with none. */
  reset(tables: readonly FieldTable[] | undefined): void {
    for (let index = 0; index < 3; index++) this.fields[index].reset(tables?.[index]);
  }

  /** The decoder will see the section written last. One without sequences leaves its tables alone. */
  commit(): void {
    if (this.hasChosen) for (const field of this.fields) field.commit();
  }

  /** Writes the block's sequences at the address `start`, and returns the end. */
  write(content: BlockContent, start: number, mayDescribe: boolean = true): number {
    const { sequenceCount, block } = content;
    const { bytes } = content.workspace;
    const { fields } = this;
    let at = putSequencesHeader(bytes, start, { sequenceCount });
    this.hasChosen = sequenceCount > 0;
    if (!this.hasChosen) return at;

    const counts = [block.literalsLengths, block.offsets, block.matchLengths];
    let lastDescription = -LEAST_DESCRIPTION_TAIL;
    for (let index = 0; index < 3; index++) {
      const tableStart = at;
      at = fields[index].choose(counts[index], sequenceCount, bytes, at, mayDescribe);
      if (fields[index].mode === "compressed") lastDescription = tableStart;
    }
    const [literals, offsets, matches] = fields;
    putSequencesHeader(bytes, start, {
      sequenceCount,
      literalsLengthsMode: literals.mode,
      offsetsMode: offsets.mode,
      matchLengthsMode: matches.mode,
    });
    at = this.writeStream(content, at);
    return at - lastDescription < LEAST_DESCRIPTION_TAIL ? this.write(content, start, false) : at;
  }

  private writeStream({ workspace, coded, sequenceCount }: BlockContent, at: number): number {
    const { run, int32s } = workspace;
    const { fields } = this;
    for (let index = 0; index < 3; index++) {
      const { nextStatePairs, encoding } = fields[index].chosen;
      int32s.set(nextStatePairs, FIELD_NEXT_STATES / 4 + (index * STATE_CAPACITY) / 2);
      int32s.set(encoding.deltaBits, FIELD_DELTA_BITS / 4 + index * FIELD_CAPACITY);
      int32s.set(encoding.deltaStates, FIELD_DELTA_STATES / 4 + index * FIELD_CAPACITY);
    }
    const logOf = (index: number): number => fields[index].chosen.encoding.accuracyLog;
    return run.putSequenceStream(coded, coded + sequenceCount * CODED_SIZE, at, logOf(0), logOf(1), logOf(2));
  }
}

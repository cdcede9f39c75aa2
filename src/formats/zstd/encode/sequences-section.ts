import { SEQUENCE_FIELDS } from "../syntax/constants.js";
import { putSequencesHeader } from "../syntax/sequences-header.js";
import { blockScratch } from "./block-content.js";
import { FieldEncoder, type FieldTable } from "./field-encoder.js";
import { putSequenceStream } from "./sequence-stream.js";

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

  /** Writes the scratch's first `sequenceCount` sequences to its output at `start`, and returns the end. */
  write(sequenceCount: number, start: number, mayDescribe: boolean = true): number {
    const { output, block } = blockScratch();
    const { fields } = this;
    let at = putSequencesHeader(output, start, { sequenceCount });
    this.hasChosen = sequenceCount > 0;
    if (!this.hasChosen) return at;

    const counts = [block.literalsLengths, block.offsets, block.matchLengths];
    let lastDescription = -LEAST_DESCRIPTION_TAIL;
    for (let index = 0; index < 3; index++) {
      const tableStart = at;
      at = fields[index].choose(counts[index], sequenceCount, output, at, mayDescribe);
      if (fields[index].mode === "compressed") lastDescription = tableStart;
    }
    const [literals, offsets, matches] = fields;
    putSequencesHeader(output, start, {
      sequenceCount,
      literalsLengthsMode: literals.mode,
      offsetsMode: offsets.mode,
      matchLengthsMode: matches.mode,
    });
    at = putSequenceStream(
      literals.chosen.encoding,
      offsets.chosen.encoding,
      matches.chosen.encoding,
      sequenceCount,
      at,
    );
    return at - lastDescription < LEAST_DESCRIPTION_TAIL ? this.write(sequenceCount, start, false) : at;
  }
}

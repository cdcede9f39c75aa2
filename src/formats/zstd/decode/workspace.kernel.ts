// Where things lie in the workspace of zstd's decoder. A block is decoded in one go, and what must outlast it is kept
// by its own decoder.
import { COPY_OVERSHOOT } from "../../../codes/lz/copy-match.kernel.js";
import type { Int } from "../../../machine/operations.js";

export const MAX_BLOCK_SIZE: Int = 131072;

/** The states of the three FSE tables are numbered through, in the order of `SEQUENCE_FIELDS`. */
export const STATES_PER_FIELD: Int = 512;
const TABLE_SIZE: Int = 4 * 3 * STATES_PER_FIELD;

// By state: see states.kernel.ts.
export const STEPS: Int = 0;
export const BASELINES: Int = TABLE_SIZE;
export const EXTRA_MASKS: Int = 2 * TABLE_SIZE;
export const STATE_MASKS: Int = 3 * TABLE_SIZE;

/** The three of them, as they are when execution starts or stops. */
export const REPEAT_OFFSETS: Int = 4 * TABLE_SIZE;

// Where a loop stopped.
export const SEQUENCE_REACHED: Int = REPEAT_OFFSETS + 12;
export const BIT_REACHED: Int = SEQUENCE_REACHED + 4;
export const LITERAL_REACHED: Int = SEQUENCE_REACHED + 8;

// The sums of the lengths that have been read.
export const LITERALS_SUM: Int = SEQUENCE_REACHED + 12;
export const MATCHES_SUM: Int = SEQUENCE_REACHED + 16;

/** A sequence has at most 89 bits, so one that overruns its stream stays within the gap before this. */
export const BLOCK: Int = REPEAT_OFFSETS + 128;
export const LITERALS: Int = BLOCK + MAX_BLOCK_SIZE + COPY_OVERSHOOT;

/** The fields of a sequence that has been read. */
export const LITERALS_LENGTH: Int = 0;
export const MATCH_LENGTH: Int = 4;
export const OFFSET_VALUE: Int = 8;
export const SEQUENCE_SIZE: Int = 12;

/** A sequence makes at least three bytes, so one of this many is at fault. */
const MAX_SEQUENCES: Int = 43691;
export const SEQUENCES: Int = LITERALS + MAX_BLOCK_SIZE + COPY_OVERSHOOT;

export const OUTPUT: Int = SEQUENCES + SEQUENCE_SIZE * MAX_SEQUENCES;

/** The output keeps HTTP's largest window. A match that reaches further is copied from the decoder's own buffer. */
export const MAX_KEPT: Int = 8 << 20;
export const OUTPUT_END: Int = OUTPUT + MAX_KEPT + (3 << 20);
export const WORKSPACE_END: Int = OUTPUT_END + COPY_OVERSHOOT;

// Where things lie in the workspace of zstd's decoder. A block is decoded in one go, and what must outlast it is kept
// by its own decoder.
import { COPY_OVERSHOOT } from "../../../codes/lz/copy-match.kernel.js";
import type { Int } from "../../../machine/operations.js";

const MAX_BLOCK_SIZE: Int = 131072;

/** The three FSE tables, in the order of `SEQUENCE_FIELDS`. Each has room for 512 states. */
export const TABLE_SIZE: Int = 4 * 512;
export const LITERALS_LENGTH_TABLE: Int = 0;
export const OFFSET_TABLE: Int = TABLE_SIZE;
export const MATCH_LENGTH_TABLE: Int = 2 * TABLE_SIZE;

// What the frame allows of an offset. All of the dictionary is in reach, however small the window, until the output
// has passed the window's size. The first two are unsigned.
export const WINDOW_SIZE: Int = 3 * TABLE_SIZE;
export const HISTORY_LENGTH: Int = WINDOW_SIZE + 4;
/** How much of the block can come out before the window is full. */
export const WINDOW_ROOM: Int = WINDOW_SIZE + 8;

/** The three of them, before a block and after it. */
export const REPEAT_OFFSETS: Int = WINDOW_SIZE + 12;

// Where a loop stopped.
export const SEQUENCE_REACHED: Int = REPEAT_OFFSETS + 12;
export const BIT_REACHED: Int = SEQUENCE_REACHED + 4;
export const LITERALS_LEFT: Int = SEQUENCE_REACHED + 8;
export const LITERAL_REACHED: Int = SEQUENCE_REACHED + 12;

/** A sequence has at most 89 bits, so one that overruns its stream stays within the gap before this. */
export const BLOCK: Int = WINDOW_SIZE + 128;
export const LITERALS: Int = BLOCK + MAX_BLOCK_SIZE + COPY_OVERSHOOT;

/** The fields of a sequence that has been read. */
export const LITERALS_LENGTH: Int = 0;
export const MATCH_LENGTH: Int = 4;
export const OFFSET: Int = 8;
export const SEQUENCE_SIZE: Int = 12;

/** A sequence makes at least three bytes, and the one at fault is stored too. */
export const SEQUENCES: Int = LITERALS + MAX_BLOCK_SIZE + COPY_OVERSHOOT;

export const OUTPUT: Int = SEQUENCES + (SEQUENCE_SIZE / 3) * MAX_BLOCK_SIZE + 64;

/** The output keeps HTTP's largest window. A match that reaches further is copied from the decoder's own buffer. */
export const MAX_KEPT: Int = 8 << 20;
export const OUTPUT_END: Int = OUTPUT + MAX_KEPT + (3 << 20);
export const WORKSPACE_END: Int = OUTPUT_END + COPY_OVERSHOOT;

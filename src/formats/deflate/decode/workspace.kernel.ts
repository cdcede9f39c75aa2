// Where things lie in inflate's workspace.
import { COPY_OVERSHOOT } from "../../../codes/lz/copy-match.kernel.js";
import type { Int } from "../../../machine/operations.js";

export const LITERAL_ROOT_BITS: Int = 10;
export const DISTANCE_ROOT_BITS: Int = 8;

/** Each table has room for its root and for 512 or 256 entries of second tables, which no complete code outgrows. */
export const LITERAL_TABLE: Int = 0;
export const DISTANCE_TABLE: Int = LITERAL_TABLE + 4 * ((1 << LITERAL_ROOT_BITS) + 512);

/** Where the kernel stopped: a bit of the workspace, and an address in the output. */
export const INPUT_REACHED: Int = DISTANCE_TABLE + 4 * ((1 << DISTANCE_ROOT_BITS) + 256);
export const OUTPUT_REACHED: Int = INPUT_REACHED + 4;

export const INPUT: Int = INPUT_REACHED + 64;
export const INPUT_SIZE: Int = 32768;

/** Loads reach a word or two past the input, for bits that are never used. */
export const OUTPUT: Int = INPUT + INPUT_SIZE + 64;

/** A stream touches only the first 320 KiB. The rest is for the whole output of one call. */
export const OUTPUT_END: Int = OUTPUT + (8 << 20);
export const WORKSPACE_END: Int = OUTPUT_END + COPY_OVERSHOOT;

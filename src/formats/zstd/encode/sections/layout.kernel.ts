// The fixed part of the zstd encoder's workspace. None of it lasts from one chunk to the next.
import { HUFFMAN_TABLE_END } from "../../../../codes/entropy/huffman/encode.kernel.js";
import { COUNTS_SIZE, LANES_SIZE } from "../../../../codes/entropy/models/count-bytes.kernel.js";
import type { Int } from "../../../../machine/operations.js";

/** Room for the codes, and for the states, of any of a sequence's three fields. */
export const FIELD_CAPACITY: Int = 64;
export const STATE_CAPACITY: Int = 512;

/** From these lengths up, each code spans one power of two. Matches count from the shortest. */
export const SHORT_LITERALS: Int = 64;
export const SHORT_MATCHES: Int = 128;

// How often each symbol occurs in the stretch that was gathered last.
export const LITERAL_COUNTS: Int = HUFFMAN_TABLE_END;
export const LITERALS_LENGTH_COUNTS: Int = LITERAL_COUNTS + COUNTS_SIZE;
export const OFFSET_COUNTS: Int = LITERALS_LENGTH_COUNTS + 4 * FIELD_CAPACITY;
export const MATCH_LENGTH_COUNTS: Int = OFFSET_COUNTS + 4 * FIELD_CAPACITY;
export const COUNTS_END: Int = MATCH_LENGTH_COUNTS + 4 * FIELD_CAPACITY;
export const COUNTING_LANES: Int = COUNTS_END;

// `code | extraBits << 24` of each short length.
export const LITERALS_LENGTH_CODES: Int = COUNTING_LANES + LANES_SIZE;
export const MATCH_LENGTH_CODES: Int = LITERALS_LENGTH_CODES + 4 * SHORT_LITERALS;

// The arrays of the three fields' `FseEncodingTable`s, side by side.
export const FIELD_NEXT_STATES: Int = MATCH_LENGTH_CODES + 4 * SHORT_MATCHES;
export const FIELD_DELTA_BITS: Int = FIELD_NEXT_STATES + 3 * 2 * STATE_CAPACITY;
export const FIELD_DELTA_STATES: Int = FIELD_DELTA_BITS + 3 * 4 * FIELD_CAPACITY;

/** The record of block-content.kernel.ts, and an earlier copy of it. */
export const CONTENT_SIZE: Int = 48;
export const CONTENT: Int = FIELD_DELTA_STATES + 3 * 4 * FIELD_CAPACITY;
export const MARKED_CONTENT: Int = CONTENT + CONTENT_SIZE;

/** From here on lie a stream's finder and window, and after those the scratch for a chunk. */
export const STATE_START: Int = MARKED_CONTENT + CONTENT_SIZE;

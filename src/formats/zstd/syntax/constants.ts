// The fixed numbers of RFC 8878.

export const FRAME_MAGIC = 0xfd2fb528;
/** The first of the sixteen that mark a skippable frame. */
export const SKIPPABLE_MAGIC = 0x184d2a50;
export const DICTIONARY_MAGIC = 0xec30a437;

/** No block holds or regenerates more than 128 KiB, nor more than the frame's window. */
export const MAX_BLOCK_SIZE = 131072;
export const MIN_MATCH_LENGTH = 3;

/** The repeat offsets that a frame starts with, unless a dictionary brings its own. */
export const START_REPEAT_OFFSETS: readonly number[] = [1, 4, 8];

/** One of a sequence's three numbers. It is sent as an FSE-coded code, and extra bits to add to the code's baseline. */
export interface SequenceField {
  readonly name: string;
  /** The baseline of code 0. Each further code starts where the one before it ends. */
  readonly firstBaseline: number;
  /** By code. */
  readonly extraBits: readonly number[];
  readonly maxAccuracyLog: number;
  /** The distribution of `Predefined_Mode`, in which −1 means "less than one". */
  readonly predefinedCounts: readonly number[];
  readonly predefinedAccuracyLog: number;
}

export const LITERALS_LENGTH: SequenceField = {
  name: "Literals_Length",
  firstBaseline: 0,
  extraBits: [
    0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 3, 3, 4, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16,
  ],
  maxAccuracyLog: 9,
  predefinedCounts: [
    4, 3, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 1, 1, 1, 2, 2, 2, 2, 2, 2, 2, 2, 2, 3, 2, 1, 1, 1, 1, 1, -1, -1, -1, -1,
  ],
  predefinedAccuracyLog: 6,
};

/** Gives `Offset_Value`: 1 to 3 for a repeat offset, and otherwise the offset plus 3. */
export const OFFSET: SequenceField = {
  name: "Offset",
  firstBaseline: 1,
  extraBits: [
    0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30,
    31,
  ],
  maxAccuracyLog: 8,
  predefinedCounts: [1, 1, 1, 1, 1, 1, 2, 2, 2, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, -1, -1, -1, -1, -1],
  predefinedAccuracyLog: 5,
};

export const MATCH_LENGTH: SequenceField = {
  name: "Match_Length",
  firstBaseline: 3,
  extraBits: [
    0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 3,
    3, 4, 4, 5, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16,
  ],
  maxAccuracyLog: 9,
  predefinedCounts: [
    1, 4, 3, 2, 2, 2, 2, 2, 2, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1,
    1, 1, 1, 1, 1, 1, 1, -1, -1, -1, -1, -1, -1, -1,
  ],
  predefinedAccuracyLog: 6,
};

/** In the order of a block's modes, tables and initial states. */
export const SEQUENCE_FIELDS: readonly SequenceField[] = [LITERALS_LENGTH, OFFSET, MATCH_LENGTH];

/** A new array of each code's least value. That of offset code 31 is 2^31, and wraps. */
export function baselinesOf(field: SequenceField): Int32Array {
  let next = field.firstBaseline;
  return Int32Array.from(field.extraBits, (bits) => {
    const baseline = next;
    next += 2 ** bits;
    return baseline;
  });
}

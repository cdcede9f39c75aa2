import type { Distribution } from "../../codes/entropy/distribution.js";
import { workspace } from "./workspace.js";

// V8 folds a module's own constants into optimised code, but not imported ones.
const shared = workspace;
const OFFSET_TABLE = 512;
const MATCH_LENGTH_TABLE = 1024;

/** The bits that one load is sure to give. */
const LOAD_WIDTH = 25;

/** What is left of a block as its sequences are read. A number below 0 is a fault. */
export interface SequenceBudget {
  /** The unread bits of the bitstream. */
  bits: number;
  literals: number;
  /** How many more bytes the matches may add. */
  room: number;
  /** Offsets of 2^31 and more are held as negative numbers, here and in the workspace's sequences. */
  repeatOffsets: readonly number[];
}

/** The 25 bits from `position` up, and more above them that must be masked. */
function load(view: DataView, position: number): number {
  return view.getInt32(position >> 3, true) >> (position & 7);
}

/** The 32 bits from `position` up. */
function loadWide(view: DataView, position: number): number {
  return (load(view, position) & 0xffff) | (load(view, (position + 16) | 0) << 16);
}

/** The low `width` bits of `word`. As in any shift, only the low five bits of `width` count. */
function lowBits(word: number, width: number): number {
  return word & ~(-1 << width);
}

/** The baseline of a table entry's code, plus its extra bits from `word`. */
function fieldValue(entry: number, word: number): number {
  return (((entry >> 11) & 63) << (entry >> 5)) | lowBits(word, entry >> 5);
}

/**
 * Reads `count` sequences into the workspace, from the backward stream that starts at its bit `start`, and resolves
 * their repeat offsets. It stops after a sequence that overdraws `budget`. Returns how many it read.
 */
export function readSequences(
  start: number,
  count: number,
  distributions: Distribution[],
  budget: SequenceBudget,
): number {
  const { view, tables, sequences } = shared;
  const floor = start | 0;
  const end = (count * 3) | 0;
  let literals = budget.literals | 0;
  let room = budget.room | 0;
  let repeat1 = budget.repeatOffsets[0] | 0;
  let repeat2 = budget.repeatOffsets[1] | 0;
  let repeat3 = budget.repeatOffsets[2] | 0;

  let position = (floor + budget.bits - distributions[0].accuracyLog) | 0;
  let literalsEntry = tables[lowBits(load(view, position), distributions[0].accuracyLog)];
  position = (position - distributions[1].accuracyLog) | 0;
  let offsetEntry = tables[OFFSET_TABLE + lowBits(load(view, position), distributions[1].accuracyLog)];
  position = (position - distributions[2].accuracyLog) | 0;
  let matchEntry = tables[MATCH_LENGTH_TABLE + lowBits(load(view, position), distributions[2].accuracyLog)];

  let at = 0;
  for (;;) {
    // The stream gives the offset's extra bits, then the match length's, then the literals length's. Going down
    // past all three and reading upwards takes one load, unless they are wide.
    const widths = (literalsEntry + offsetEntry + matchEntry) | 0;
    const extraBits = (widths >> 5) & 63;
    position = (position - extraBits) | 0;
    let word = load(view, position);
    const literalsLength = fieldValue(literalsEntry, word);
    let matchLength: number;
    if (extraBits <= LOAD_WIDTH) {
      word >>= literalsEntry >> 5;
      matchLength = fieldValue(matchEntry, word);
      word >>= matchEntry >> 5;
    } else {
      matchLength = fieldValue(matchEntry, load(view, (position + ((literalsEntry >> 5) & 31)) | 0));
      word = loadWide(view, (position + extraBits - ((offsetEntry >> 5) & 31)) | 0);
    }
    matchLength = (matchLength + 3) | 0;
    const offsetValue = (1 << (offsetEntry >> 5)) | lowBits(word, offsetEntry >> 5);

    if (offsetValue & ~3) {
      repeat3 = repeat2;
      repeat2 = repeat1;
      repeat1 = (offsetValue - 3) | 0;
    } else {
      // With no literals the latest offset would only extend the last match, so the choices move on by one.
      const choice = (offsetValue + ((literalsLength - 1) >>> 31)) | 0;
      if (choice > 1) {
        const offset = choice === 2 ? repeat2 : choice === 3 ? repeat3 : (repeat1 - 1) | 0;
        if (choice > 2) repeat3 = repeat2;
        repeat2 = repeat1;
        repeat1 = offset;
      }
    }
    sequences[at] = literalsLength;
    sequences[(at + 1) | 0] = matchLength;
    sequences[(at + 2) | 0] = repeat1;
    at = (at + 3) | 0;
    literals = (literals - literalsLength) | 0;
    room = (room - matchLength) | 0;
    if (at === end || ((position - floor) | literals | room) < 0) break;

    // The states are updated in the order literals length, match length, offset.
    position = (position - (widths & 31)) | 0;
    word = (widths & 31) <= LOAD_WIDTH ? load(view, position) : loadWide(view, position);
    const offsetState = (offsetEntry >> 17) + lowBits(word, offsetEntry);
    word >>= offsetEntry;
    const matchState = (matchEntry >> 17) + lowBits(word, matchEntry);
    word >>= matchEntry;
    literalsEntry = tables[((literalsEntry >> 17) + lowBits(word, literalsEntry)) | 0];
    offsetEntry = tables[(OFFSET_TABLE + offsetState) | 0];
    matchEntry = tables[(MATCH_LENGTH_TABLE + matchState) | 0];
  }
  budget.bits = position - floor;
  budget.literals = literals;
  budget.room = room;
  budget.repeatOffsets = [repeat1, repeat2, repeat3];
  return at / 3;
}

// RFC 8878, sections 3.1.1.3.2 and 3.1.1.5: a block's sequences, read and checked before any is executed.
import {
  entry32,
  type Int,
  isBelow,
  load32,
  loadWord,
  low32,
  setEntry32,
  shiftRight,
  store32,
  toInt,
  toWord,
  WORD_BITS,
  type Word,
} from "../../../machine/operations.js";
import { extraBitsOf, nextState, offsetValueOf, stateBitsOf, withExtraBits } from "./entries.kernel.js";
import {
  BIT_REACHED,
  HISTORY_LENGTH,
  LITERALS_LEFT,
  LITERALS_LENGTH,
  LITERALS_LENGTH_TABLE,
  MATCH_LENGTH,
  MATCH_LENGTH_TABLE,
  OFFSET,
  OFFSET_TABLE,
  REPEAT_OFFSETS,
  SEQUENCE_REACHED,
  SEQUENCE_SIZE,
  SEQUENCES,
  WINDOW_ROOM,
  WINDOW_SIZE,
  WORKSPACE_END,
} from "./workspace.kernel.js";

export { executeSequences } from "./execute.kernel.js";

export const WORKSPACE_SIZE: Int = WORKSPACE_END;

/** The bits that one load is sure to give. */
const LOAD_BITS: Int = WORD_BITS - 7;

const MIN_MATCH_LENGTH: Int = 3;

/** `LOAD_BITS` bits from `position` up, and more above them that must be masked. @inline */
function bitsFrom(position: Int): Word {
  return shiftRight(loadWord(position >> 3), position & 7);
}

/** The 32 bits from `position` up. @inline */
function wideBitsFrom(position: Int): Int {
  return WORD_BITS === 64
    ? low32(bitsFrom(position))
    : (low32(bitsFrom(position)) & 0xffff) | (low32(bitsFrom(position + 16)) << 16);
}

/** Whether a match after `produced` bytes of the block reaches too far. @inline */
function isTooFar(offset: Int, produced: Int): boolean {
  return produced > load32(WINDOW_ROOM)
    ? isBelow(load32(WINDOW_SIZE), offset)
    : isBelow(load32(HISTORY_LENGTH), offset) && isBelow(produced, offset - load32(HISTORY_LENGTH));
}

/**
 * Reads `count` sequences from the backward stream between the bits `floor` and `top`, and resolves their repeat
 * offsets. It stops at one that has too few bits or could not be executed. Returns the size of the block, as far as
 * the sequences before that make it. `logs` has the tables' accuracy logs, a byte each in the order of their states.
 */
export function readSequences(floor: Int, top: Int, logs: Int, count: Int, literalCount: Int, maxSize: Int): Int {
  let repeat1 = entry32(REPEAT_OFFSETS, 0);
  let repeat2 = entry32(REPEAT_OFFSETS, 1);
  let repeat3 = entry32(REPEAT_OFFSETS, 2);

  // An accuracy log reads as an entry with that many bits and a Baseline of 0.
  let literalsEntry = logs & 255;
  let offsetEntry = (logs >> 8) & 255;
  let matchEntry = logs >> 16;
  let position = top - literalsEntry - offsetEntry - matchEntry;
  const states = wideBitsFrom(position);
  literalsEntry = entry32(LITERALS_LENGTH_TABLE, nextState(literalsEntry, states >> (matchEntry + offsetEntry)));
  offsetEntry = entry32(OFFSET_TABLE, nextState(offsetEntry, states >> matchEntry));
  matchEntry = entry32(MATCH_LENGTH_TABLE, nextState(matchEntry, states));

  const end = SEQUENCES + count * SEQUENCE_SIZE;
  let sequence = SEQUENCES;
  let literalsLeft = literalCount;
  let size = literalCount;
  for (;;) {
    // The stream gives the offset's extra bits, then the match length's, then the literals length's. Going down
    // past all three and reading upwards takes one load, unless they are wide.
    const entries = literalsEntry + offsetEntry + matchEntry;
    position -= extraBitsOf(entries);
    if (position < floor) break;
    let bits = bitsFrom(position);
    const literalsLength = withExtraBits(literalsEntry, low32(bits));
    let matchLength = MIN_MATCH_LENGTH;
    if (extraBitsOf(entries) <= LOAD_BITS) {
      bits = shiftRight(bits, literalsEntry >> 5);
      matchLength += withExtraBits(matchEntry, low32(bits));
      bits = shiftRight(bits, matchEntry >> 5);
    } else {
      matchLength += withExtraBits(matchEntry, low32(bitsFrom(position + extraBitsOf(literalsEntry))));
      bits = toWord(wideBitsFrom(position + extraBitsOf(literalsEntry + matchEntry)));
    }
    const offsetValue = offsetValueOf(offsetEntry, low32(bits));
    store32(sequence + LITERALS_LENGTH, literalsLength);
    store32(sequence + MATCH_LENGTH, matchLength);

    if (isBelow(3, offsetValue)) {
      repeat3 = repeat2;
      repeat2 = repeat1;
      repeat1 = offsetValue - 3;
    } else {
      // With no literals the latest offset would only extend the last match, so the choices move on by one.
      const choice = offsetValue + toInt(literalsLength === 0);
      if (choice > 1) {
        const offset = choice === 2 ? repeat2 : choice === 3 ? repeat3 : repeat1 - 1;
        if (choice > 2) repeat3 = repeat2;
        repeat2 = repeat1;
        repeat1 = offset;
        if (offset === 0) break;
      }
    }
    store32(sequence + OFFSET, repeat1);

    if (literalsLength > literalsLeft || size + matchLength > maxSize) break;
    if (isTooFar(repeat1, size - literalsLeft + literalsLength)) break;
    literalsLeft -= literalsLength;
    size += matchLength;
    sequence += SEQUENCE_SIZE;
    if (sequence === end) break;

    // The states are updated in the order literals length, match length, offset.
    position -= stateBitsOf(entries);
    const updates =
      WORD_BITS === 64 || stateBitsOf(entries) <= LOAD_BITS ? low32(bitsFrom(position)) : wideBitsFrom(position);
    literalsEntry = entry32(LITERALS_LENGTH_TABLE, nextState(literalsEntry, updates >> (offsetEntry + matchEntry)));
    matchEntry = entry32(MATCH_LENGTH_TABLE, nextState(matchEntry, updates >> offsetEntry));
    offsetEntry = entry32(OFFSET_TABLE, nextState(offsetEntry, updates));
  }

  setEntry32(REPEAT_OFFSETS, 0, repeat1);
  setEntry32(REPEAT_OFFSETS, 1, repeat2);
  setEntry32(REPEAT_OFFSETS, 2, repeat3);
  store32(SEQUENCE_REACHED, sequence);
  store32(BIT_REACHED, position);
  store32(LITERALS_LEFT, literalsLeft);
  return size;
}

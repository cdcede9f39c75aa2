// RFC 8878, section 3.1.1.3.2: a block's sequences. They are read in one loop and executed in another, as a single
// loop has more variables than the processor has registers.
import { bitsBelow, bitsFrom, LOAD_BITS } from "../../../bitio/readers/get-bits.kernel.js";
import { entry32, type Int, low32, shiftRight, store32, toWord, WORD_BITS } from "../../../machine/operations.js";
import { extraBitsOf, nextState, stateBitsOf, valueAt, widthOf } from "./states.kernel.js";
import {
  BIT_REACHED,
  LITERALS_LENGTH,
  LITERALS_SUM,
  MATCH_LENGTH,
  MATCHES_SUM,
  MAX_BLOCK_SIZE,
  OFFSET_VALUE,
  SEQUENCE_REACHED,
  SEQUENCE_SIZE,
  SEQUENCES,
  STATES_PER_FIELD,
  STEPS,
  WORKSPACE_END,
} from "./workspace.kernel.js";

export { executeSequences } from "./execute.kernel.js";
export { completeStates } from "./states.kernel.js";

export const WORKSPACE_SIZE: Int = WORKSPACE_END;

/** The 32 bits from `position` up. @inline */
function wideBitsFrom(position: Int): Int {
  return WORD_BITS === 64
    ? low32(bitsFrom(position))
    : (low32(bitsFrom(position)) & 0xffff) | (low32(bitsFrom(position + 16)) << 16);
}

/** @inline */
function fieldAt(position: Int, width: Int): Int {
  return low32(bitsFrom(position)) & ((1 << width) - 1);
}

/**
 * Reads sequences from the backward stream between the bits `floor` and `top`, the last of them to `last`. It stops
 * after one that runs out of bits, or takes the block past any size. `logs` has the tables' accuracy logs, a byte each in the
 * order of their states.
 */
export function readSequences(floor: Int, top: Int, logs: Int, last: Int): void {
  let position = top - (logs & 255);
  let literalsState = fieldAt(position, logs & 255);
  position -= (logs >> 8) & 255;
  let offsetState = STATES_PER_FIELD + fieldAt(position, (logs >> 8) & 255);
  position -= logs >> 16;
  let matchState = 2 * STATES_PER_FIELD + fieldAt(position, logs >> 16);

  let literalsSum = 0;
  let matchesSum = 0;
  for (let sequence = SEQUENCES; ; sequence += SEQUENCE_SIZE) {
    const literalsStep = entry32(STEPS, literalsState);
    const offsetStep = entry32(STEPS, offsetState);
    const matchStep = entry32(STEPS, matchState);
    const steps = literalsStep + offsetStep + matchStep;

    // From the top down, a sequence has the extra bits of its offset, match length and literals length, and then the
    // updates of their states in the opposite order. They are read from the bottom up.
    let updates = 0;
    let extras = toWord(0);
    let matchExtra = 0;
    let offsetExtra = 0;
    if (WORD_BITS === 64 && widthOf(steps) <= LOAD_BITS) {
      // This load does not wait for the states.
      const bits = shiftRight(bitsBelow(position), -steps);
      position -= widthOf(steps);
      updates = low32(bits);
      extras = shiftRight(bits, stateBitsOf(steps));
      const rest = shiftRight(extras, extraBitsOf(literalsStep));
      matchExtra = low32(rest);
      offsetExtra = low32(shiftRight(rest, extraBitsOf(matchStep)));
    } else {
      const extrasAt = position - extraBitsOf(steps);
      position -= widthOf(steps);
      updates = stateBitsOf(steps) <= LOAD_BITS ? low32(bitsFrom(position)) : wideBitsFrom(position);
      extras = bitsFrom(extrasAt);
      if (WORD_BITS === 32 && extraBitsOf(steps) <= LOAD_BITS) {
        matchExtra = low32(extras) >> extraBitsOf(literalsStep);
        offsetExtra = matchExtra >> extraBitsOf(matchStep);
      } else {
        matchExtra = low32(bitsFrom(extrasAt + extraBitsOf(literalsStep)));
        offsetExtra = wideBitsFrom(extrasAt + extraBitsOf(literalsStep + matchStep));
      }
    }
    const literalsLength = valueAt(literalsState, low32(extras));
    const matchLength = valueAt(matchState, matchExtra);
    store32(sequence + LITERALS_LENGTH, literalsLength);
    store32(sequence + MATCH_LENGTH, matchLength);
    store32(sequence + OFFSET_VALUE, valueAt(offsetState, offsetExtra));
    literalsSum += literalsLength;
    matchesSum += matchLength;

    // The last sequence has no updates.
    const extrasEnd = position + stateBitsOf(steps);
    if (((extrasEnd - floor) | (last - 1 - sequence) | (MAX_BLOCK_SIZE - literalsSum - matchesSum)) < 0) {
      store32(SEQUENCE_REACHED, sequence);
      store32(BIT_REACHED, extrasEnd);
      store32(LITERALS_SUM, literalsSum);
      store32(MATCHES_SUM, matchesSum);
      return;
    }
    offsetState = nextState(offsetState, offsetStep, updates);
    updates >>= stateBitsOf(offsetStep);
    matchState = nextState(matchState, matchStep, updates);
    literalsState = nextState(literalsState, literalsStep, updates >> stateBitsOf(matchStep));
  }
}

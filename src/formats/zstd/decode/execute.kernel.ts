// RFC 8878, sections 3.1.1.4 and 3.1.1.5: sequence execution and repeat offsets.
import { copyLiterals, copyMatch } from "../../../codes/lz/copy-match.kernel.js";
import { entry32, type Int, isBelow, load32, min, setEntry32, store32, toInt } from "../../../machine/operations.js";
import {
  LITERAL_REACHED,
  LITERALS_LENGTH,
  MATCH_LENGTH,
  OFFSET_VALUE,
  REPEAT_OFFSETS,
  SEQUENCE_REACHED,
  SEQUENCE_SIZE,
} from "./workspace.kernel.js";

/**
 * Executes the sequences from the address `first` to `end`, whose lengths fit the block, and returns where their output
 * ends. It stops before a match whose offset is 0, above `maxOffset`, or reaches before `earliest`.
 */
export function executeSequences(
  first: Int,
  end: Int,
  firstLiteral: Int,
  output: Int,
  earliest: Int,
  maxOffset: Int,
): Int {
  let repeat1 = entry32(REPEAT_OFFSETS, 0);
  let repeat2 = entry32(REPEAT_OFFSETS, 1);
  let repeat3 = entry32(REPEAT_OFFSETS, 2);
  let literal = firstLiteral;
  let to = output;
  let reach = 0;
  let sequence = first;
  for (; sequence < end; sequence += SEQUENCE_SIZE) {
    const literalsLength = load32(sequence + LITERALS_LENGTH);
    copyLiterals(to, literal, literalsLength);
    literal += literalsLength;
    to += literalsLength;

    const offsetValue = load32(sequence + OFFSET_VALUE);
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
    if (isBelow(reach, repeat1)) {
      // The reach only grows, so it need not be kept up to date.
      reach = min(maxOffset, to - earliest);
      if (isBelow(reach, repeat1)) break;
    }
    const matchLength = load32(sequence + MATCH_LENGTH);
    copyMatch(to, matchLength, repeat1);
    to += matchLength;
  }
  setEntry32(REPEAT_OFFSETS, 0, repeat1);
  setEntry32(REPEAT_OFFSETS, 1, repeat2);
  setEntry32(REPEAT_OFFSETS, 2, repeat3);
  store32(SEQUENCE_REACHED, sequence);
  store32(LITERAL_REACHED, literal);
  return to;
}

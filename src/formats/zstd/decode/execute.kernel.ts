// RFC 8878, section 3.1.1.4: sequence execution.
import { copyAtLeast, copyMatch } from "../../../codes/lz/copy-match.kernel.js";
import { type Int, isBelow, load32, store32 } from "../../../machine/operations.js";
import {
  LITERAL_REACHED,
  LITERALS_LENGTH,
  MATCH_LENGTH,
  OFFSET,
  OUTPUT,
  SEQUENCE_REACHED,
  SEQUENCE_SIZE,
} from "./workspace.kernel.js";

/**
 * Executes the sequences from the address `first` to `end`, and returns where their output ends. It stops between the
 * literals and the match of one that reaches beyond the output in the workspace.
 */
export function executeSequences(first: Int, end: Int, firstLiteral: Int, output: Int): Int {
  let literal = firstLiteral;
  let to = output;
  let sequence = first;
  for (; sequence < end; sequence += SEQUENCE_SIZE) {
    const literalsLength = load32(sequence + LITERALS_LENGTH);
    const matchLength = load32(sequence + MATCH_LENGTH);
    const offset = load32(sequence + OFFSET);
    copyAtLeast(to, literal, literalsLength);
    literal += literalsLength;
    to += literalsLength;
    if (isBelow(to - OUTPUT, offset)) break;
    copyMatch(to, matchLength, offset);
    to += matchLength;
  }
  store32(SEQUENCE_REACHED, sequence);
  store32(LITERAL_REACHED, literal);
  return to;
}

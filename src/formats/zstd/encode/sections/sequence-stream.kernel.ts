// The bitstream of a sequences section: RFC 8878 section 3.1.1.3.2.1.2, backwards.
import { beginBits, closeBits, MAX_PUT_BITS, putBits } from "../../../../bitio/writers/put-bits.kernel.js";
import {
  bitsOfStep,
  indexAfterStep,
  indexOfFirstState,
  widthOfStep,
} from "../../../../codes/entropy/fse/step.kernel.js";
import { entry16, entry32, type Int, shiftLeft, toWord, WORD_BITS } from "../../../../machine/operations.js";
import { CODED_SIZE, CODES_CELL, LENGTH_BITS_CELL, OFFSET_VALUE_CELL } from "./block-content.kernel.js";
import {
  FIELD_CAPACITY,
  FIELD_DELTA_BITS,
  FIELD_DELTA_STATES,
  FIELD_NEXT_STATES,
  STATE_CAPACITY,
} from "./layout.kernel.js";

// The fields, in the order of their tables and of their codes' bytes.
const LITERALS_LENGTH: Int = 0;
const OFFSET: Int = 1;
const MATCH_LENGTH: Int = 2;

/** Where the tables have a field's code. @inline */
function symbolOf(field: Int, codes: Int): Int {
  return field * FIELD_CAPACITY + ((codes >> (8 * field)) & 63);
}

function firstState(field: Int, codes: Int): Int {
  const symbol = symbolOf(field, codes);
  const index = indexOfFirstState(entry32(FIELD_DELTA_BITS, symbol), entry32(FIELD_DELTA_STATES, symbol));
  return entry16(FIELD_NEXT_STATES, field * STATE_CAPACITY + index);
}

/** @inline */
function stateAfter(field: Int, state: Int, width: Int, symbol: Int): Int {
  return entry16(
    FIELD_NEXT_STATES,
    field * STATE_CAPACITY + indexAfterStep(state, width, entry32(FIELD_DELTA_STATES, symbol)),
  );
}

/** Puts up to 31 bits, and returns the position after them. */
function putField(position: Int, value: Int, width: Int): Int {
  putBits(position, toWord(value & 0xffff));
  if (width >= 16) putBits(position + 16, toWord(value >>> 16));
  return position + width;
}

/** Writes the coded sequences from `first` to `end`, one or more, at `output`. Returns the stream's end. */
export function putSequenceStream(
  first: Int,
  end: Int,
  output: Int,
  literalsLog: Int,
  offsetLog: Int,
  matchLog: Int,
): Int {
  let coded = end - CODED_SIZE;
  let codes = entry32(coded, CODES_CELL);
  let literalsState = firstState(LITERALS_LENGTH, codes);
  let offsetState = firstState(OFFSET, codes);
  let matchState = firstState(MATCH_LENGTH, codes);
  let position = beginBits(output);
  for (;;) {
    const lengthsWidth = codes >> 24;
    const offsetCode = (codes >> 8) & 31;
    const lengthBits = entry32(coded, LENGTH_BITS_CELL);
    const offsetBits = entry32(coded, OFFSET_VALUE_CELL) ^ (1 << offsetCode);
    if (lengthsWidth + offsetCode <= MAX_PUT_BITS) {
      putBits(position, toWord(lengthBits) | shiftLeft(toWord(offsetBits), lengthsWidth));
      position += lengthsWidth + offsetCode;
    } else {
      position = putField(putField(position, lengthBits, lengthsWidth), offsetBits, offsetCode);
    }
    if (coded === first) break;
    coded -= CODED_SIZE;
    codes = entry32(coded, CODES_CELL);

    const offsetSymbol = symbolOf(OFFSET, codes);
    const offsetWidth = widthOfStep(offsetState, entry32(FIELD_DELTA_BITS, offsetSymbol));
    let bits = bitsOfStep(offsetState, offsetWidth);
    let width = offsetWidth;
    offsetState = stateAfter(OFFSET, offsetState, offsetWidth, offsetSymbol);

    const matchSymbol = symbolOf(MATCH_LENGTH, codes);
    const matchWidth = widthOfStep(matchState, entry32(FIELD_DELTA_BITS, matchSymbol));
    bits |= bitsOfStep(matchState, matchWidth) << width;
    width += matchWidth;
    matchState = stateAfter(MATCH_LENGTH, matchState, matchWidth, matchSymbol);

    const literalsSymbol = symbolOf(LITERALS_LENGTH, codes);
    const literalsWidth = widthOfStep(literalsState, entry32(FIELD_DELTA_BITS, literalsSymbol));
    bits |= bitsOfStep(literalsState, literalsWidth) << width;
    width += literalsWidth;
    literalsState = stateAfter(LITERALS_LENGTH, literalsState, literalsWidth, literalsSymbol);

    if (WORD_BITS === 32 && width > MAX_PUT_BITS) putField(position, bits, width);
    else putBits(position, toWord(bits));
    position += width;
  }
  position = putField(position, bitsOfStep(matchState, matchLog), matchLog);
  position = putField(position, bitsOfStep(offsetState, offsetLog), offsetLog);
  return closeBits(putField(position, bitsOfStep(literalsState, literalsLog), literalsLog));
}

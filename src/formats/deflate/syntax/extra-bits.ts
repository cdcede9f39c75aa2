// The tables of RFC 1951 section 3.2.5 for users. The coders' loops take the same numbers from constants.ts.
import { ExtraBits } from "../../../codes/integer/extra-bits/extra-bits.js";
import {
  DISTANCE_SYMBOLS,
  distanceBase,
  distanceCode,
  distanceExtraBits,
  FIRST_LENGTH_SYMBOL,
  LITERAL_LENGTH_SYMBOLS,
  lengthBase,
  lengthCode,
  lengthExtraBits,
} from "./constants.js";

/**
 * Match lengths 3 to 258, as the symbols 257 to 285 of the literal/length alphabet.
 *
 * @example
 * const symbol = literalLengthCode.read(reader);
 * if (symbol > 256) length = deflateLengths.readExtra(reader, symbol);
 */
export const deflateLengths: ExtraBits = /* @__PURE__ */ lengths();

/** Distances 1 to 32,768, as the symbols 0 to 29. */
export const deflateDistances: ExtraBits = /* @__PURE__ */ distances();

function lengths(): ExtraBits {
  return ExtraBits.fromRule({
    firstSymbol: FIRST_LENGTH_SYMBOL,
    symbolCount: LITERAL_LENGTH_SYMBOLS - FIRST_LENGTH_SYMBOL,
    symbolOf: (length) => FIRST_LENGTH_SYMBOL + lengthCode(length),
    widthOf: (symbol) => lengthExtraBits(symbol - FIRST_LENGTH_SYMBOL),
    valueAt: (symbol, extra) => lengthBase(symbol - FIRST_LENGTH_SYMBOL) + extra,
  });
}

function distances(): ExtraBits {
  return ExtraBits.fromRule({
    symbolCount: DISTANCE_SYMBOLS,
    symbolOf: distanceCode,
    widthOf: distanceExtraBits,
    valueAt: (symbol, extra) => distanceBase(symbol) + extra,
  });
}

// RFC 1951, section 3.2.5: a compressed block's data.
import type { HuffmanCode } from "../../../codes/entropy/huffman/huffman-code.js";
import {
  DISTANCE_SYMBOLS,
  distanceBase,
  distanceCode,
  distanceExtraBits,
  END_OF_BLOCK,
  FIRST_LENGTH_SYMBOL,
  FIXED_DISTANCE_SYMBOLS,
  FIXED_LITERAL_LENGTH_SYMBOLS,
  LITERAL_LENGTH_SYMBOLS,
  lengthBase,
  lengthCode,
  lengthExtraBits,
  MAX_MATCH,
  MIN_MATCH,
  WINDOW_SIZE,
} from "../../../formats/deflate/syntax/constants.js";
import { checkStreamLength } from "../limits.js";
import { addPieces, readBytes } from "../plan-bytes.js";
import type { PlanFields, PlanValue } from "../plan-reader.js";
import type { Assembly, Disassembly } from "../work.js";
import type { LaxCode } from "./lax-code.js";
import type { DeflateToken } from "./plan.js";

/** A block's codes, and their counts, stand in this order. */
const LITERALS = 0;
const DISTANCES = 1;

/** A run of literals may be millions long, and they take less room as pieces. */
const MAX_HELD_LITERALS = 8000;

function extraBitsOf(code: number, symbol: number): number {
  if (code === DISTANCES) return symbol < DISTANCE_SYMBOLS ? distanceExtraBits(symbol) : 0;
  return isLength(symbol) ? lengthExtraBits(symbol - FIRST_LENGTH_SYMBOL) : 0;
}

const isLength = (symbol: number): boolean => symbol >= FIRST_LENGTH_SYMBOL && symbol < LITERAL_LENGTH_SYMBOLS;

/** Gives `onSymbol` each symbol that a token stands for. Returns the token's bare bits, if it is those. */
function readToken(token: PlanValue, onSymbol: (code: number, symbol: number, extra: number) => void): string {
  const { value } = token;
  if (Array.isArray(value)) {
    const [first, second] = token.tuple(2, "[length, distance]");
    const length = first.integer(MIN_MATCH, MAX_MATCH);
    const distance = second.integer(1, WINDOW_SIZE);
    onSymbol(LITERALS, FIRST_LENGTH_SYMBOL + lengthCode(length), length - lengthBase(lengthCode(length)));
    onSymbol(DISTANCES, distanceCode(distance), distance - distanceBase(distanceCode(distance)));
    return "";
  }
  if (typeof value === "number" && value > 255) throw token.outOfRange('a byte, or else { "symbol": … }');
  if (typeof value !== "object" || value === null || "hex" in value || ArrayBuffer.isView(value)) {
    for (const byte of readBytes(token)) onSymbol(LITERALS, byte, 0);
    return "";
  }
  return token.fields((fields: PlanFields<Record<"symbol" | "distanceSymbol" | "extra" | "bits", unknown>>) => {
    if (fields.has("bits")) return fields.get("bits").bits();
    if (!fields.has("symbol", "distanceSymbol"))
      throw token.wrongType("an object with hex, symbol, distanceSymbol or bits");
    const [code, symbol] = fields.has("symbol")
      ? [LITERALS, fields.get("symbol").integer(0, FIXED_LITERAL_LENGTH_SYMBOLS - 1)]
      : [DISTANCES, fields.get("distanceSymbol").integer(0, FIXED_DISTANCE_SYMBOLS - 1)];
    onSymbol(code, symbol, fields.get("extra").integer(0, 2 ** extraBitsOf(code, symbol) - 1, 0));
    return "";
  });
}

/** The histograms of both codes, with one end-of-block. */
export function countSymbols(tokens: readonly PlanValue[]): Int32Array[] {
  const counts = [new Int32Array(FIXED_LITERAL_LENGTH_SYMBOLS), new Int32Array(FIXED_DISTANCE_SYMBOLS)];
  counts[LITERALS][END_OF_BLOCK] = 1;
  const count = (code: number, symbol: number): number => counts[code][symbol]++;
  for (const token of tokens) readToken(token, count);
  return counts;
}

export function assembleTokens(tokens: readonly PlanValue[], codes: readonly LaxCode[], assembly: Assembly): void {
  const { writer, content } = assembly;
  let token: PlanValue;
  let matchLength = 0;
  const write = (code: number, symbol: number, extra: number): void => {
    if (!codes[code].write(writer, symbol)) {
      const lengths = code === LITERALS ? "literalLengths" : "distanceLengths";
      throw new RangeError(
        `${token.path} needs symbol ${symbol}, which has no codeword in the block's ${lengths}; lengths that are left out are worked out`,
      );
    }
    writer.writeBits(extra, extraBitsOf(code, symbol));
    checkStreamLength(writer.bytePosition);
    if (code === DISTANCES) content.addMatch(matchLength, distanceBase(symbol) + extra);
    else if (symbol < END_OF_BLOCK) content.addByte(symbol);
    matchLength = code === LITERALS && isLength(symbol) ? lengthBase(symbol - FIRST_LENGTH_SYMBOL) + extra : 0;
  };
  for (token of tokens) {
    const bits = readToken(token, write);
    checkStreamLength(writer.bytePosition + bits.length / 8);
    for (const bit of bits) writer.writeBit(Number(bit));
  }
}

export function disassembleTokens(codes: readonly HuffmanCode[], { reader, size }: Disassembly): DeflateToken[] {
  const tokens: DeflateToken[] = [];
  const literals: number[] = [];
  for (let matchCount = 1; ; matchCount++) {
    let symbol = codes[LITERALS].read(reader);
    for (; symbol < END_OF_BLOCK; symbol = codes[LITERALS].read(reader)) {
      if (literals.push(symbol) === MAX_HELD_LITERALS) addPieces(tokens, literals.splice(0));
    }
    addPieces(tokens, literals);
    literals.length = 0;
    if (symbol === END_OF_BLOCK) return tokens;

    const extra = reader.readBits(extraBitsOf(LITERALS, symbol));
    const distanceSymbol = codes[DISTANCES].read(reader);
    const distanceExtra = reader.readBits(distanceExtraBits(distanceSymbol));
    const length = lengthBase(symbol - FIRST_LENGTH_SYMBOL) + extra;
    // Decoders also take 258 from the last extra value of symbol 284.
    if (length === MAX_MATCH && extra > 0) tokens.push({ symbol, extra }, { distanceSymbol, extra: distanceExtra });
    else tokens.push([length, distanceBase(distanceSymbol) + distanceExtra]);
    size.foresee(tokens.length + 2 * matchCount);
  }
}

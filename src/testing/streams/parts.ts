// What streams of both families are made of.
import type { BytePiece, PlanBytes, PlanList } from "../../inspect/assemble/plan.js";
import { addPieces } from "../../inspect/assemble/plan-bytes.js";
import type { Draw } from "./draw.js";

/** Longer bytes repeat a pattern of this length, a prime, to keep the plan short. */
const PATTERN_LENGTH = 127;

export const range = (start: number, end: number): number[] =>
  Array.from({ length: end - start }, (_, at) => start + at);

/** Letters, any bytes, or a few of them. */
export function drawAlphabet(draw: Draw): number[] {
  const kind = draw.integer(3);
  if (kind === 0) return range(97, 100 + draw.integer(23));
  if (kind === 1) return range(0, 256);
  const bulk = draw.bulk();
  const top = 1 + bulk.size(254);
  return [...new Set(range(0, 1 + bulk.size(40)).map(() => bulk.integer(top)))];
}

/** At their simplest, they run through the alphabet. */
export function drawBytes(
  draw: Draw,
  length: number,
  alphabet: readonly number[] = draw.part(drawAlphabet),
): PlanBytes {
  const bulk = draw.bulk();
  const pattern = range(0, Math.min(length, PATTERN_LENGTH)).map(
    (at) => alphabet[(at + bulk.integer(alphabet.length - 1)) % alphabet.length],
  );
  const pieces: PlanList<BytePiece> = [];
  if (length >= PATTERN_LENGTH) {
    const of: BytePiece[] = [];
    addPieces(of, pattern);
    pieces.push({ repeat: Math.floor(length / PATTERN_LENGTH), of });
  }
  addPieces(pieces, pattern.slice(0, length % PATTERN_LENGTH));
  return pieces.length > 1 || length >= PATTERN_LENGTH ? pieces : ((pieces[0] as BytePiece) ?? "");
}

/** `required`, and others below `symbolCount`: at least `least` in all, and at most `most`. */
export function drawSymbols(
  draw: Draw,
  required: Iterable<number>,
  symbolCount: number,
  least: number,
  most: number = symbolCount,
): number[] {
  const symbols = new Set(required);
  const count = Math.min(most, Math.max(least, symbols.size + draw.size(symbolCount)));
  const bulk = draw.bulk();
  while (symbols.size < count) {
    let symbol = bulk.integer(symbolCount - 1);
    while (symbols.has(symbol)) symbol = (symbol + 1) % symbolCount;
    symbols.add(symbol);
  }
  return [...symbols];
}

/** The lengths of a complete code of any shape, often a deep one, in which each of `required` has a codeword. */
export function drawCompleteCode(
  draw: Draw,
  required: Iterable<number>,
  symbolCount: number,
  maxLength: number,
): number[] {
  const symbols = drawSymbols(draw, required, symbolCount, 2);
  const eagerness = draw.integer(4);
  const bulk = draw.bulk();
  const depths = [0];
  while (depths.length < symbols.length) {
    let leaf = bulk.integer(3) < eagerness ? depths.length - 1 : bulk.integer(depths.length - 1);
    while (depths[leaf] === maxLength) leaf = (leaf + 1) % depths.length;
    depths.push(++depths[leaf]);
  }
  const lengths = new Array<number>(Math.max(...symbols) + 1).fill(0);
  for (const symbol of symbols) lengths[symbol] = depths.splice(bulk.integer(depths.length - 1), 1)[0];
  return lengths;
}

/** The symbols whose entry is not 0. */
export function usedIn(entries: ArrayLike<number>): number[] {
  return range(0, entries.length).filter((symbol) => entries[symbol] !== 0);
}

/** Any value of `width` bits but `right`: at its simplest, that with the lowest bit flipped. */
export function drawOther(draw: Draw, right: number, width: number): number {
  return (right ^ (1 + draw.size(2 ** width - 2))) >>> 0;
}

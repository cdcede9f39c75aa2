// RFC 1951, section 3.2.7. The encoder may find better headers from one release to the next, so a plan's are made here.
import type { LsbWriter } from "../../../bitio/writers/lsb-writer.js";
import { HuffmanCode } from "../../../codes/entropy/huffman/huffman-code.js";
import {
  FIRST_LENGTH_SYMBOL,
  FIXED_DISTANCE_SYMBOLS,
  FIXED_LITERAL_LENGTH_SYMBOLS,
  LITERAL_LENGTH_SYMBOLS,
  MAX_CODE_LENGTH,
} from "../../../formats/deflate/syntax/constants.js";
import {
  CODE_LENGTH_ORDER,
  CODE_LENGTH_SYMBOLS,
  LONG_ZEROS,
  MAX_CODE_LENGTH_BITS,
  MIN_CODE_LENGTH_COUNT,
  REPEAT_PREVIOUS,
  repeatBase,
  repeatExtraBits,
  SHORT_ZEROS,
} from "../../../formats/deflate/syntax/dynamic-header.js";
import type { CodeLengthRun, DynamicHeader } from "../../../formats/deflate/syntax/dynamic-header-fields.js";
import { writeField } from "../headers.js";
import { unless } from "../plan.js";
import { describeBySymbol, withoutLastZeros } from "../plan-bytes.js";
import type { PlanFields, PlanValue } from "../plan-reader.js";
import { LaxCode } from "./lax-code.js";
import type { DeflateBlockPlan } from "./plan.js";

export const DYNAMIC_FIELDS = [
  "HLIT",
  "HDIST",
  "HCLEN",
  "codeLengthLengths",
  "literalLengths",
  "distanceLengths",
  "runs",
] as const;

export const longestRun = (symbol: number): number => repeatBase(symbol) + 2 ** repeatExtraBits(symbol) - 1;

/** The longest runs first, as zlib finds them. */
function runsOf(lengths: ArrayLike<number>): CodeLengthRun[] {
  const runs: CodeLengthRun[] = [];
  for (let at = 0; at < lengths.length; ) {
    const length = lengths[at];
    let same = 1;
    while (lengths[at + same] === length) same++;
    let symbol = length;
    if (same >= 3 && length === 0) symbol = same > longestRun(SHORT_ZEROS) ? LONG_ZEROS : SHORT_ZEROS;
    else if (same >= 3 && lengths[at - 1] === length) symbol = REPEAT_PREVIOUS;
    const count = Math.min(same, longestRun(symbol));
    runs.push({ symbol, count });
    at += count;
  }
  return runs;
}

/** As many of the lengths that `runs` send as two codes can have. */
function lengthsOf(runs: readonly CodeLengthRun[]): number[] {
  const lengths: number[] = [];
  for (const { symbol, count } of runs) {
    if (lengths.length >= FIXED_LITERAL_LENGTH_SYMBOLS + FIXED_DISTANCE_SYMBOLS) break;
    const length = symbol < REPEAT_PREVIOUS ? symbol : symbol === REPEAT_PREVIOUS ? (lengths.at(-1) ?? 0) : 0;
    for (let left = count; left > 0; left--) lengths.push(length);
  }
  return lengths;
}

function bestLengths(counts: ArrayLike<number>, maxLength: number): number[] {
  return withoutLastZeros(HuffmanCode.fromCounts(counts, { maxLength }).lengths);
}

function codeLengthLengthsFor(runs: readonly CodeLengthRun[]): number[] {
  const counts = new Int32Array(CODE_LENGTH_SYMBOLS);
  for (const { symbol } of runs) counts[symbol]++;
  // This code must be complete, which takes two codewords.
  while (counts.filter((count) => count > 0).length < 2) counts[counts.indexOf(0)] = 1;
  return bestLengths(counts, MAX_CODE_LENGTH_BITS);
}

const leastHlit = (lengths: readonly number[]): number => Math.max(0, lengths.length - FIRST_LENGTH_SYMBOL);
const leastHdist = (lengths: readonly number[]): number => Math.max(0, lengths.length - 1);

export function leastHclen(lengths: ArrayLike<number>): number {
  const sent = withoutLastZeros(CODE_LENGTH_ORDER.map((symbol) => lengths[symbol] ?? 0));
  return Math.max(0, sent.length - MIN_CODE_LENGTH_COUNT);
}

function readRun(run: PlanValue): CodeLengthRun {
  if (!Array.isArray(run.value)) return { symbol: run.integer(0, MAX_CODE_LENGTH), count: 1 };
  const [first, second] = run.tuple(2, "a code length, or [symbol, count]");
  const symbol = first.integer(REPEAT_PREVIOUS, LONG_ZEROS);
  return { symbol, count: second.integer(repeatBase(symbol), longestRun(symbol)) };
}

/** Each code's lengths: as given, or else as `runs` send them, or else the best for the tokens. */
function chooseLengths(
  block: PlanFields<DeflateBlockPlan>,
  runs: readonly CodeLengthRun[] | undefined,
  countSymbols: () => Int32Array[],
): number[][] {
  const literals = block.get("literalLengths").bySymbol(FIXED_LITERAL_LENGTH_SYMBOLS, 0, MAX_CODE_LENGTH);
  const distances = block.get("distanceLengths").bySymbol(FIXED_DISTANCE_SYMBOLS, 0, MAX_CODE_LENGTH);
  if (literals && distances) return [literals, distances];
  if (!runs) {
    const best = countSymbols().map((counts) => bestLengths(counts, MAX_CODE_LENGTH));
    return [literals ?? best[0], distances ?? best[1]];
  }
  const sent = lengthsOf(runs);
  const distanceCount = 1 + block.get("HDIST").unsigned(5, leastHdist(distances ?? []));
  const rest = sent.slice(0, Math.min(sent.length - distanceCount, LITERAL_LENGTH_SYMBOLS));
  const split = FIRST_LENGTH_SYMBOL + block.get("HLIT").unsigned(5, leastHlit(literals ?? rest));
  return [literals ?? sent.slice(0, split), distances ?? sent.slice(split, split + FIXED_DISTANCE_SYMBOLS)];
}

/** Returns the block's two codes. */
export function assembleDynamicHeader(
  block: PlanFields<DeflateBlockPlan>,
  writer: LsbWriter,
  countSymbols: () => Int32Array[],
): LaxCode[] {
  const listed = block.get("runs");
  const givenRuns = listed.isGiven ? listed.items().map(readRun) : undefined;
  const [literals, distances] = chooseLengths(block, givenRuns, countSymbols);
  const literalCount = FIRST_LENGTH_SYMBOL + writeField(writer, block, "HLIT", 5, leastHlit(literals));
  const distanceCount = 1 + writeField(writer, block, "HDIST", 5, leastHdist(distances));
  const first = (count: number, lengths: number[]): number[] =>
    Array.from({ length: count }, (_, at) => lengths[at] ?? 0);
  const runs = givenRuns ?? [...runsOf(first(literalCount, literals)), ...runsOf(first(distanceCount, distances))];

  const described = block.get("codeLengthLengths");
  const lengths = described.bySymbol(CODE_LENGTH_SYMBOLS, 0, MAX_CODE_LENGTH_BITS) ?? codeLengthLengthsFor(runs);
  const sentCount = MIN_CODE_LENGTH_COUNT + writeField(writer, block, "HCLEN", 4, leastHclen(lengths));
  for (const symbol of CODE_LENGTH_ORDER.slice(0, sentCount)) writer.writeBits(lengths[symbol] ?? 0, 3);
  const code = new LaxCode(lengths);
  for (const { symbol, count } of runs) {
    if (!code.write(writer, symbol)) throw described.outOfRange(`above 0 for symbol ${symbol}, which the runs use`, 0);
    writer.writeBits(count - repeatBase(symbol), repeatExtraBits(symbol));
  }
  return [new LaxCode(literals), new LaxCode(distances)];
}

/** It gives either the lengths or the runs, so that an edit cannot make the two disagree. */
export function describeDynamicHeader(header: DynamicHeader): DeflateBlockPlan {
  const { literalLengths, distanceLengths, runs } = header;
  const HLIT = literalLengths.length - FIRST_LENGTH_SYMBOL;
  const codeLengthLengths = withoutLastZeros(header.codeLengthLengths);
  const codeLengthCode = {
    HCLEN: unless(header.codeLengthCount - MIN_CODE_LENGTH_COUNT, leastHclen(codeLengthLengths)),
    codeLengthLengths: unless(codeLengthLengths, codeLengthLengthsFor(runs)),
  };
  if (unless(runs, [...runsOf(literalLengths), ...runsOf(distanceLengths)])) {
    return { HLIT, ...codeLengthCode, runs: runs.map(({ symbol, count }) => (count > 1 ? [symbol, count] : symbol)) };
  }
  return {
    HLIT: unless(HLIT, leastHlit(withoutLastZeros(literalLengths))),
    HDIST: unless(distanceLengths.length - 1, leastHdist(withoutLastZeros(distanceLengths))),
    ...codeLengthCode,
    literalLengths: describeBySymbol(literalLengths),
    distanceLengths: describeBySymbol(distanceLengths),
  };
}

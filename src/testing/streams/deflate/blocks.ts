// Valid deflate blocks.
import {
  DISTANCE_SYMBOLS,
  FIRST_LENGTH_SYMBOL,
  LITERAL_LENGTH_SYMBOLS,
  MAX_CODE_LENGTH,
  MAX_MATCH,
  MAX_STORED_LENGTH,
  MIN_MATCH,
} from "../../../formats/deflate/syntax/constants.js";
import {
  CODE_LENGTH_SYMBOLS,
  LONG_ZEROS,
  MAX_CODE_LENGTH_BITS,
  REPEAT_PREVIOUS,
  repeatBase,
  SHORT_ZEROS,
} from "../../../formats/deflate/syntax/dynamic-header.js";
import { leastHclen, longestRun } from "../../../inspect/assemble/deflate/dynamic-header.js";
import type { DeflateBlockPlan, DeflateToken } from "../../../inspect/assemble/deflate/plan.js";
import { countSymbols } from "../../../inspect/assemble/deflate/tokens.js";
import { givenOnly, type PlanList } from "../../../inspect/assemble/plan.js";
import { describeBySymbol } from "../../../inspect/assemble/plan-bytes.js";
import { PlanValue } from "../../../inspect/assemble/plan-reader.js";
import type { Draw } from "../draw.js";
import { drawBytes, drawCompleteCode, range, usedIn } from "../parts.js";

/** What a match may reach. `length` counts the dictionary too. */
export interface Past {
  length: number;
  window: number;
}

export type Tokens = PlanList<DeflateToken>;
export type Run = number | [symbol: number, count: number];

function drawMatch(draw: Draw, past: Past): [number, number] {
  const length = MIN_MATCH + draw.size(MAX_MATCH - MIN_MATCH);
  const distance = 1 + draw.size(Math.min(past.length, past.window) - 1);
  past.length += length;
  return [length, distance];
}

export function drawLiterals(draw: Draw, past: Past): Tokens {
  const length = 1 + draw.size(15);
  past.length += length;
  return [drawBytes(draw, length)].flat();
}

/** Enough tokens for a decoder's quick loop. */
function drawMany(draw: Draw, past: Past): Tokens {
  return draw.list(0, 100, (each) => {
    if (each.chance(2)) return drawMatch(each, past);
    past.length++;
    return (97 + each.integer(255)) % 256;
  });
}

/** Enough output for the longest distances, and for a window to slide. */
function drawFiller(draw: Draw, past: Past): Tokens {
  const repeat = 1 + draw.integer(300);
  const distance = 1 + draw.size(Math.min(past.length, past.window) - 1);
  past.length += repeat * (MAX_MATCH + 1);
  return [{ repeat, of: [[MAX_MATCH, distance], "."] }];
}

export function drawTokens(draw: Draw, past: Past): Tokens {
  return draw
    .list(0, 9, (each): Tokens => {
      const kind = each.integer(31);
      if (kind < 12 || past.length === 0) return drawLiterals(each, past);
      if (kind < 27) return [drawMatch(each, past)];
      return kind < 31 ? drawMany(each, past) : drawFiller(each, past);
    })
    .flat(1);
}

/** The symbols of each code that `tokens` need, end-of-block included. */
export function symbolsOf(tokens: Tokens): number[][] {
  return countSymbols(new PlanValue(tokens).items()).map(usedIn);
}

export function drawCompleteCodes(draw: Draw, [literals, distances]: number[][]): number[][] {
  return [
    draw.part((each) => drawCompleteCode(each, literals, LITERAL_LENGTH_SYMBOLS, MAX_CODE_LENGTH)),
    draw.part((each) => drawCompleteCode(each, distances, DISTANCE_SYMBOLS, MAX_CODE_LENGTH)),
  ];
}

/** Both codes' lengths. A code of one symbol or none may stay incomplete. */
function drawCodes(draw: Draw, used: number[][]): number[][] {
  const staysLone = used.map((symbols) => !draw.chance(2) && symbols.length < 2);
  const complete = drawCompleteCodes(draw, used);
  return used.map(([symbol], code) =>
    !staysLone[code] ? complete[code] : symbol === undefined ? [] : [...new Array(symbol).fill(0), 1],
  );
}

/** Codes in which the last literal/length symbol and the first two distances have one length, if they share any. */
function drawMeetingCodes(draw: Draw, used: number[][]): number[][] {
  const ends = [
    [LITERAL_LENGTH_SYMBOLS - 2, LITERAL_LENGTH_SYMBOLS - 1],
    [0, 1],
  ];
  const codes = drawCompleteCodes(
    draw,
    used.map((symbols, code) => [...symbols, ...ends[code]]),
  );
  const shared = codes[1].find(
    (length) => length > 0 && codes.every((code) => code.indexOf(length) < code.lastIndexOf(length)),
  );
  for (const [code, lengths] of codes.entries()) {
    for (const end of shared === undefined ? [] : ends[code]) {
      const other = lengths.findIndex((length, symbol) => length === shared && !ends[code].includes(symbol));
      if (lengths[end] !== shared) [lengths[end], lengths[other]] = [lengths[other], lengths[end]];
    }
  }
  return codes;
}

/** Any way to send `lengths`. */
export function drawRuns(draw: Draw, lengths: readonly number[]): Run[] {
  const bulk = draw.bulk();
  const runs: Run[] = [];
  for (let at = 0; at < lengths.length; ) {
    const length = lengths[at];
    let same = 1;
    while (lengths[at + same] === length) same++;
    const possible = [
      ...(length === 0 ? [LONG_ZEROS, SHORT_ZEROS] : []),
      ...(lengths[at - 1] === length ? [REPEAT_PREVIOUS] : []),
      length,
    ].filter((symbol) => repeatBase(symbol) <= same);
    const symbol = bulk.chance(3) ? bulk.pick(possible) : possible[0];
    const most = Math.min(same, longestRun(symbol));
    const count = bulk.chance(3) ? most - bulk.size(most - repeatBase(symbol)) : most;
    runs.push(count > 1 ? [symbol, count] : symbol);
    at += count;
  }
  return runs;
}

/** Both codes' lengths as they are sent, with or without zeros at their ends. */
export function drawSentLengths(
  draw: Draw,
  [literals, distances]: number[][],
): { HLIT: number; HDIST: number; sent: number[] } {
  const padded = (lengths: number[], least: number, most: number): number[] => {
    const count = Math.max(least, lengths.length);
    return range(0, count + draw.size(most - count)).map((symbol) => lengths[symbol] ?? 0);
  };
  const [first, second] = [
    padded(literals, FIRST_LENGTH_SYMBOL, LITERAL_LENGTH_SYMBOLS),
    padded(distances, 1, DISTANCE_SYMBOLS),
  ];
  return { HLIT: first.length - FIRST_LENGTH_SYMBOL, HDIST: second.length - 1, sent: [...first, ...second] };
}

export function drawCodeLengthCode(draw: Draw, runs: readonly Run[]): number[] {
  const used = runs.map((run) => (typeof run === "number" ? run : run[0]));
  return drawCompleteCode(draw, used, CODE_LENGTH_SYMBOLS, MAX_CODE_LENGTH_BITS);
}

function drawDynamicHeader(draw: Draw, tokens: Tokens): DeflateBlockPlan {
  const detail = draw.integer(4);
  if (detail === 0) return {};
  const codes = draw.part((each) => (detail === 4 ? drawMeetingCodes : drawCodes)(each, symbolsOf(tokens)));
  if (detail === 1) return { literalLengths: describeBySymbol(codes[0]), distanceLengths: describeBySymbol(codes[1]) };
  const { HLIT, sent } = drawSentLengths(draw, codes);
  const runs = drawRuns(draw, sent);
  const codeLengthCode = draw.maybe(2, (each) => {
    const codeLengthLengths = drawCodeLengthCode(each, runs);
    const least = leastHclen(codeLengthLengths);
    return { HCLEN: least + each.size(15 - least), codeLengthLengths };
  });
  return { HLIT, ...codeLengthCode, runs };
}

function drawStoredBlock(draw: Draw, past: Past): DeflateBlockPlan {
  const drawn = draw.rarelyLarge(40, MAX_STORED_LENGTH);
  const length = draw.chance(30) ? MAX_STORED_LENGTH : drawn;
  past.length += length;
  return givenOnly({ BTYPE: "stored", padding: draw.chance(3) ? "ones" : undefined, data: drawBytes(draw, length) });
}

export function drawBlock(draw: Draw, past: Past): DeflateBlockPlan {
  const type = draw.pick(["fixed", "stored", "dynamic", "dynamic"] as const);
  const tokens = draw.part((each) => (type === "stored" ? [] : drawTokens(each, past)));
  if (type === "stored") return drawStoredBlock(draw, past);
  return { BTYPE: type, ...(type === "dynamic" && drawDynamicHeader(draw, tokens)), tokens };
}

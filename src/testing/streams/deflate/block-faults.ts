// The rules of RFC 1951 that a block can break.
import {
  DISTANCE_SYMBOLS,
  END_OF_BLOCK,
  FIRST_LENGTH_SYMBOL,
  LITERAL_LENGTH_SYMBOLS,
  MAX_CODE_LENGTH,
  MAX_MATCH,
  MIN_MATCH,
  WINDOW_SIZE,
} from "../../../formats/deflate/syntax/constants.js";
import {
  LONG_ZEROS,
  MAX_CODE_LENGTH_BITS,
  REPEAT_PREVIOUS,
  SHORT_ZEROS,
} from "../../../formats/deflate/syntax/dynamic-header.js";
import type { DeflateBlockPlan } from "../../../inspect/assemble/deflate/plan.js";
import { describeBySymbol } from "../../../inspect/assemble/plan-bytes.js";
import type { Draw } from "../draw.js";
import { drawBytes, drawCompleteCode, drawOther, usedIn } from "../parts.js";
import {
  drawBlock,
  drawCodeLengthCode,
  drawCompleteCodes,
  drawLiterals,
  drawRuns,
  drawSentLengths,
  drawTokens,
  type Past,
  symbolsOf,
  type Tokens,
} from "./blocks.js";

type BlockMaker = (draw: Draw, past: Past) => DeflateBlockPlan;

export interface BlockFault {
  code: string;
  rule: string;
  block: BlockMaker;
  /** Set if the block must be its stream's first. */
  isFirst?: true;
}

/** Valid tokens on both sides of `faulty`, so that a decoder's quick loop meets it too. */
function amidTokens(draw: Draw, past: Past, faulty: Tokens): Tokens {
  return [...drawTokens(draw, past), ...faulty, ...drawTokens(draw, past)];
}

function withCodes(tokens: Tokens, [literals, distances]: number[][]): DeflateBlockPlan {
  return { literalLengths: describeBySymbol(literals), distanceLengths: describeBySymbol(distances), tokens };
}

/** A dynamic block whose codes are complete, and its lengths as they are sent. */
function drawSpelledOut(draw: Draw, past: Past): { HLIT: number; HDIST: number; sent: number[]; tokens: Tokens } {
  const tokens = drawTokens(draw, past);
  return { ...drawSentLengths(draw, drawCompleteCodes(draw, symbolsOf(tokens))), tokens };
}

/** Makes one codeword of a complete code a bit longer or shorter, or adds one if they all have a single bit. */
function unbalance(draw: Draw, lengths: number[], step: number, maxLength: number): number[] {
  const movable = usedIn(lengths).filter(
    (symbol) => lengths[symbol] + step >= 1 && lengths[symbol] + step <= maxLength,
  );
  const symbol = movable.length > 0 ? draw.pick(movable) : [...lengths, 0].indexOf(0);
  lengths[symbol] = Math.max(1, (lengths[symbol] ?? 0) + step);
  return lengths;
}

function unbalancedCodes(code: string, step: number, demand: string): BlockFault[] {
  return [
    ...["literal/length", "distance"].map((name, index) => ({
      code,
      rule: `the ${name} code ${demand}`,
      block(draw: Draw, past: Past) {
        const tokens = drawTokens(draw, past);
        const codes = drawCompleteCodes(draw, symbolsOf(tokens));
        unbalance(draw, codes[index], step, MAX_CODE_LENGTH);
        return withCodes(tokens, codes);
      },
    })),
    {
      code,
      rule: `the code length code ${demand}`,
      block(draw, past) {
        const { HLIT, sent, tokens } = drawSpelledOut(draw, past);
        const runs = drawRuns(draw, sent);
        return {
          HLIT,
          codeLengthLengths: unbalance(draw, drawCodeLengthCode(draw, runs), step, MAX_CODE_LENGTH_BITS),
          runs,
          tokens,
        };
      },
    },
  ];
}

/** A length symbol and then a bit that starts no distance, in a block whose distance code has these lengths. */
function withoutDistance(distanceLengths: number[]): BlockMaker {
  return (draw, past) => {
    const literals = (): Tokens => draw.list(1, 6, (each) => drawLiterals(each, past)).flat(1);
    return { distanceLengths, tokens: [...literals(), { symbol: FIRST_LENGTH_SYMBOL }, { bits: "1" }, ...literals()] };
  };
}

export function blockFaults(): BlockFault[] {
  return [
    {
      code: "bad-block-type",
      rule: "BTYPE must not be 3",
      block: (draw, past) => ({ ...drawBlock(draw, past), BTYPE: 3 }),
    },
    {
      code: "bad-stored-length",
      rule: "NLEN must be the complement of LEN",
      block(draw, past) {
        const length = draw.size(40);
        past.length += length;
        return { NLEN: drawOther(draw, length ^ 0xffff, 16), data: drawBytes(draw, length) };
      },
    },
    {
      code: "too-many-symbols",
      rule: "HLIT must be at most 29",
      block: (draw, past) => ({ HLIT: 30 + draw.integer(1), tokens: drawTokens(draw, past) }),
    },
    ...unbalancedCodes("over-subscribed-code", -1, "must not have more codewords than fit"),
    ...unbalancedCodes("incomplete-code", 1, "must be complete"),
    {
      code: "incomplete-code",
      rule: "a lone codeword must have one bit",
      block: (draw, past) => ({
        distanceLengths: [2 + draw.integer(MAX_CODE_LENGTH - 2)],
        tokens: drawLiterals(draw, past),
      }),
    },
    {
      code: "bad-repeat",
      rule: "code length symbol 16 must follow a length",
      block(draw, past) {
        past.length++;
        const count = 3 + draw.integer(3);
        const { HLIT, sent } = drawSentLengths(draw, [[...new Array(END_OF_BLOCK - 1).fill(0), 1, 1], []]);
        return {
          HLIT,
          runs: [[REPEAT_PREVIOUS, count], ...drawRuns(draw, sent.slice(count))],
          tokens: [END_OF_BLOCK - 1],
        };
      },
    },
    {
      code: "bad-repeat",
      rule: "a run of code lengths must not go past the last",
      block(draw, past) {
        const tokens = drawLiterals(draw, past);
        const literals = drawCompleteCode(draw, symbolsOf(tokens)[0], LITERAL_LENGTH_SYMBOLS, MAX_CODE_LENGTH);
        // Two or three distance lengths are due, and one is sent before the last run.
        const [symbol, count] = draw.pick([
          [SHORT_ZEROS, 3],
          [REPEAT_PREVIOUS, 3],
          [LONG_ZEROS, 11],
          [LONG_ZEROS, 138],
        ]);
        return {
          HLIT: literals.length - FIRST_LENGTH_SYMBOL,
          HDIST: 1 + draw.integer(1),
          runs: [...drawRuns(draw, [...literals, 0]), [symbol, count]],
          tokens,
        };
      },
    },
    {
      code: "missing-end-of-block",
      rule: "symbol 256 must have a codeword",
      block(draw, past) {
        const tokens = drawLiterals(draw, past);
        const literals = drawCompleteCode(draw, symbolsOf(tokens)[0].slice(0, -1), END_OF_BLOCK, MAX_CODE_LENGTH);
        return { ...withCodes(tokens, [literals, []]), endOfBlock: false };
      },
    },
    {
      code: "bad-symbol",
      rule: "literal/length symbols 286 and 287 must not be used",
      block: (draw, past) => ({
        tokens: amidTokens(draw, past, [{ symbol: LITERAL_LENGTH_SYMBOLS + draw.integer(1) }]),
      }),
    },
    {
      code: "bad-symbol",
      rule: "distance symbols 30 and 31 must not be used",
      block: (draw, past) => ({
        tokens: amidTokens(draw, past, [
          { symbol: FIRST_LENGTH_SYMBOL },
          { distanceSymbol: DISTANCE_SYMBOLS + draw.integer(1) },
        ]),
      }),
    },
    { code: "bad-codeword", rule: "a match needs a distance code", block: withoutDistance([]) },
    { code: "bad-codeword", rule: "a lone distance codeword is 0, not 1", block: withoutDistance([1]) },
    {
      code: "bad-codeword",
      rule: "a lone literal/length codeword is 0, not 1",
      block: () => ({ literalLengths: { [END_OF_BLOCK]: 1 }, tokens: [{ bits: "1" }] }),
    },
    {
      code: "distance-too-far",
      rule: "a match must not start before the output of its stream or member",
      isFirst: true,
      block(draw, past) {
        const before = draw.list(0, 8, (each) => drawLiterals(each, past)).flat(1);
        const length = MIN_MATCH + draw.size(MAX_MATCH - MIN_MATCH);
        const distance = past.length + 1 + draw.size(WINDOW_SIZE - past.length - 1);
        past.length += length;
        return {
          BTYPE: draw.pick(["fixed", "dynamic"] as const),
          tokens: [...before, [length, distance], ...drawTokens(draw, past)],
        };
      },
    },
  ];
}

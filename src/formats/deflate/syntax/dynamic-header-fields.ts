import { checkInteger, mustBe } from "../../../bitio/arguments.js";
import { writeBitRange } from "../../../bitio/copy.js";
import { DecodeError } from "../../../bitio/errors.js";
import { LsbReader } from "../../../bitio/readers/lsb-reader.js";
import { LsbWriter } from "../../../bitio/writers/lsb-writer.js";
import { DynamicHeaderPlan } from "../encode/dynamic-header-plan.js";
import {
  DISTANCE_SYMBOLS,
  END_OF_BLOCK,
  FIRST_LENGTH_SYMBOL,
  LITERAL_LENGTH_SYMBOLS,
  MAX_CODE_LENGTH,
} from "./constants.js";
import {
  CODE_LENGTH_ORDER,
  CODE_LENGTH_SYMBOLS,
  dynamicHeaderGrammar,
  LONG_ZEROS,
  MAX_CODE_LENGTH_BITS,
  MIN_CODE_LENGTH_COUNT,
  ReadDynamicHeader,
  repeatBase,
  repeatExtraBits,
} from "./dynamic-header.js";
import { checkHeaderWrite, readWhole } from "./fields.js";

/** One symbol of the code length alphabet, with its extra bits. */
export interface CodeLengthRun {
  /** 0 to 15 is that length, 16 repeats the one before, and 17 and 18 give zeros. */
  symbol: number;
  /** How many lengths it stands for: 1 for symbols 0 to 15, 3 to 6 for 16, 3 to 10 for 17, and 11 to 138 for 18. */
  count: number;
}

/** The description of a dynamic block's two codes, with every choice that its encoder made in sending them. */
export interface DynamicHeader {
  /** The literal/length code's lengths by symbol: HLIT + 257 of them. */
  literalLengths: Uint8Array;
  /** The distance code's lengths by symbol: HDIST + 1 of them. */
  distanceLengths: Uint8Array;
  /** The 19 lengths of the code length code, by symbol. */
  codeLengthLengths: Uint8Array;
  /** How many of those are sent: HCLEN + 4. */
  codeLengthCount: number;
  /** `literalLengths` and then `distanceLengths`, as they are sent. */
  runs: CodeLengthRun[];
}

/**
 * Reads the header that follows BTYPE in a dynamic block, and checks its codes. `writeDynamicHeader` gives the same
 * bits back.
 *
 * @example
 * if (readDeflateBlockHeader(reader).type === "dynamic") HuffmanCode.fromLengths(readDynamicHeader(reader).literalLengths);
 */
export function readDynamicHeader(reader: LsbReader): DynamicHeader {
  const packed = new ReadDynamicHeader();
  readWhole(reader, (source) => dynamicHeaderGrammar(source, packed));
  return unpack(packed);
}

/**
 * A compact header for two codes, given their lengths by symbol. Symbols past the end of an array have no codeword.
 * Codes that a decoder would refuse are a `RangeError`.
 */
export function makeDynamicHeader(
  literalLengths: ArrayLike<number>,
  distanceLengths: ArrayLike<number>,
): DynamicHeader {
  const plan = new DynamicHeaderPlan();
  const literals = new Uint8Array(LITERAL_LENGTH_SYMBOLS);
  const distances = new Uint8Array(DISTANCE_SYMBOLS);
  literals.set(checkLengths("literalLengths", literalLengths, 0, literals.length));
  distances.set(checkLengths("distanceLengths", distanceLengths, 0, distances.length));
  checkInteger("literalLengths[256], for end-of-block,", literals[END_OF_BLOCK], 1, MAX_CODE_LENGTH);
  plan.plan(literals, distances);
  return tryOut(plan, new LsbWriter());
}

/** Writes a dynamic header exactly as it is given. One that is invalid or contradicts itself is a `RangeError`. */
export function writeDynamicHeader(writer: LsbWriter, header: DynamicHeader): void {
  checkHeaderWrite(writer, header);
  const literals = checkLengths("literalLengths", header.literalLengths, FIRST_LENGTH_SYMBOL, LITERAL_LENGTH_SYMBOLS);
  const distances = checkLengths("distanceLengths", header.distanceLengths, 1, DISTANCE_SYMBOLS);
  const plan = new DynamicHeaderPlan();
  plan.literalCount = literals.length;
  plan.distanceCount = distances.length;
  packCodeLengthCode(plan, header);
  packRuns(plan, header.runs);

  const draft = new LsbWriter();
  const sent = tryOut(plan, draft);
  for (const name of ["literalLengths", "distanceLengths"] as const) {
    for (const [symbol, length] of sent[name].entries()) {
      const given = header[name][symbol];
      if (given !== length) throw new RangeError(mustBe(`${name}[${symbol}]`, `${length}, as runs has it`, given));
    }
  }
  writeBitRange(writer, draft.finish(), 0, draft.bitPosition);
}

function packCodeLengthCode(plan: DynamicHeaderPlan, { codeLengthLengths, codeLengthCount }: DynamicHeader): void {
  const all = CODE_LENGTH_SYMBOLS;
  const lengths = checkLengths("codeLengthLengths", codeLengthLengths, all, all, MAX_CODE_LENGTH_BITS);
  const needed = CODE_LENGTH_ORDER.reduce((count, symbol, index) => (lengths[symbol] ? index + 1 : count), 0);
  plan.codeLengthCount = checkInteger("codeLengthCount", codeLengthCount, Math.max(needed, MIN_CODE_LENGTH_COUNT), all);
  plan.codeLengthLengths.set(lengths);
}

function packRuns(plan: DynamicHeaderPlan, runs: CodeLengthRun[]): void {
  if (!Array.isArray(runs)) throw new TypeError(mustBe("runs", "an array", runs));
  let total = 0;
  for (const [index, run] of runs.entries()) {
    const symbol = checkInteger(`runs[${index}].symbol`, run?.symbol, 0, LONG_ZEROS);
    if (plan.codeLengthLengths[symbol] === 0) {
      throw new RangeError(mustBe(`runs[${index}].symbol`, "one that codeLengthLengths gives a codeword", symbol));
    }
    const base = repeatBase(symbol);
    total += checkInteger(`runs[${index}].count`, run.count, base, base + (1 << repeatExtraBits(symbol)) - 1);
    plan.addRun(symbol, run.count);
  }
  const expected = plan.literalCount + plan.distanceCount;
  if (total !== expected) throw new RangeError(mustBe("the sum of the counts in runs", `${expected}`, total));
}

function checkLengths(
  name: string,
  lengths: ArrayLike<number>,
  least: number,
  most: number,
  maxLength: number = MAX_CODE_LENGTH,
): Uint8Array {
  if (typeof lengths !== "object" || lengths === null) throw new TypeError(mustBe(name, "an array", lengths));
  checkInteger(`${name}.length`, lengths.length, least, most);
  return Uint8Array.from(lengths, (length, symbol) => checkInteger(`${name}[${symbol}]`, length, 0, maxLength));
}

/** Writes a header and reads it back. So the decoder's rules judge it, but breaking them is a `RangeError`. */
function tryOut(plan: DynamicHeaderPlan, draft: LsbWriter): DynamicHeader {
  plan.write(draft);
  try {
    return readDynamicHeader(new LsbReader(draft.finish()));
  } catch (error) {
    throw error instanceof DecodeError ? new RangeError(error.message) : error;
  }
}

function unpack(packed: ReadDynamicHeader): DynamicHeader {
  const { lengths, literalCount, distanceCount } = packed;
  return {
    literalLengths: lengths.slice(0, literalCount),
    distanceLengths: lengths.slice(literalCount, literalCount + distanceCount),
    codeLengthLengths: packed.codeLengthLengths.slice(),
    codeLengthCount: packed.codeLengthCount,
    runs: Array.from(packed.runs.subarray(0, packed.runCount), (run) => ({
      symbol: run & 255,
      count: repeatBase(run & 255) + (run >> 8),
    })),
  };
}

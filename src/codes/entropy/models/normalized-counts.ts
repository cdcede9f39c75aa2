import { checkBoolean, checkInteger, checkOptions, classOf, mustBe } from "../../../bitio/arguments.js";
import type { BitReader } from "../../../bitio/readers/reader.js";
import type { BitWriter } from "../../../bitio/writers/writer.js";
import { parseAhead } from "../embedded.js";
import {
  fseDescriptionBound,
  MAX_ACCURACY_LOG,
  MIN_ACCURACY_LOG,
  parseFseDescription,
  putFseDescription,
} from "../fse/description.js";
import { MAX_FSE_ACCURACY_LOG, MAX_FSE_SYMBOLS } from "../fse/spread.js";
import { type Distribution, emptyDistribution, LESS_THAN_ONE } from "./distribution.js";
import { normalizeInto } from "./normalize.js";
import { bitsToNumber, checkCounts, checkIntegers, MAX_SYMBOLS } from "./symbols.js";

/** Each symbol's share of a power of two: what `FseTable` and `StaticModel` are built from. */
export interface NormalizedCounts<Counts extends ArrayLike<number> = Int32Array> {
  /** The shares. −1 is FSE's "less than one": it takes one share, at the place that costs the other symbols least. */
  counts: Counts;
  /** The shares add up to `2 ** accuracyLog`. From 5 to 20. */
  accuracyLog: number;
}

/** How counts are normalised. */
export interface NormalizeOptions {
  /** 5 to 20, with a share for each symbol in use. The default is 12 for up to 256 such symbols, and more for more. */
  accuracyLog?: number;
  /** Whether a symbol too rare for a whole share gets −1 instead of 1, which suits FSE. The default is false. */
  lessThanOne?: boolean;
}

/** What `readNormalizedCounts` accepts. Anything beyond is a `DecodeError`. */
export interface DescriptionLimits {
  /** The number of symbols. The default is 256, and the most is 65,536. */
  alphabetSize?: number;
  /** The default is 20. `FseTable` takes up to 15. */
  maxAccuracyLog?: number;
}

/**
 * Scales a histogram so that it adds up to a power of two, losing as little as it can. No symbol in use drops to 0.
 * If none is in use, symbol 0 gets every share, so that empty input has a table too.
 *
 * @example
 * normalizeCounts([900, 99, 1], { accuracyLog: 5 }); // { counts: Int32Array [28, 3, 1], accuracyLog: 5 }
 */
export function normalizeCounts(counts: ArrayLike<number>, options?: NormalizeOptions): NormalizedCounts {
  const { used } = checkCounts(counts);
  const { accuracyLog = defaultAccuracyLog(used), lessThanOne = false } = checkOptions(options);
  checkInteger("accuracyLog", accuracyLog, Math.max(MIN_ACCURACY_LOG, bitsToNumber(used)), MAX_ACCURACY_LOG);
  checkBoolean("lessThanOne", lessThanOne);
  const weights = new Float64Array(Math.max(1, counts.length));
  weights.set(used === 0 ? [1] : counts);
  const distribution = emptyDistribution(weights.length);
  normalizeInto(distribution, weights, weights.length, accuracyLog, lessThanOne);
  return { counts: distribution.counts, accuracyLog };
}

/** Sixteen shares or more for each symbol, but never too many for an `FseTable` that could take the symbols. */
function defaultAccuracyLog(used: number): number {
  const most = used <= MAX_FSE_SYMBOLS ? MAX_FSE_ACCURACY_LOG : MAX_ACCURACY_LOG;
  return Math.min(most, Math.max(12, bitsToNumber(used) + 4));
}

/** A checked copy of the caller's counts, without the unused symbols at their end. */
export function toDistribution(
  normalized: NormalizedCounts<ArrayLike<number>>,
  maxSymbols: number = MAX_SYMBOLS,
  maxAccuracyLog: number = MAX_ACCURACY_LOG,
  mayFallShort: boolean = false,
): Distribution {
  if (classOf(normalized) !== "Object") {
    throw new TypeError(mustBe("normalized", "an object with counts and accuracyLog", normalized));
  }
  const { counts, accuracyLog } = normalized;
  const size = 1 << checkInteger("accuracyLog", accuracyLog, MIN_ACCURACY_LOG, maxAccuracyLog);
  checkIntegers("counts", counts, maxSymbols, LESS_THAN_ONE, size);
  let total = 0;
  let symbolCount = 0;
  for (let symbol = 0; symbol < counts.length; symbol++) {
    total += Math.abs(counts[symbol]);
    if (counts[symbol] !== 0) symbolCount = symbol + 1;
  }
  if (mayFallShort ? total < 1 || total > size : total !== size) {
    const allowed = `${mayFallShort ? "from 1 to " : ""}2^accuracyLog, which is ${size}`;
    throw new RangeError(mustBe("the sum of counts", allowed, total));
  }
  return { counts: new Int32Array(counts).subarray(0, symbolCount), symbolCount, accuracyLog };
}

/** Writes zstd's FSE table description (RFC 8878 section 4.1.1), which is a whole number of bytes. */
export function writeNormalizedCounts(writer: BitWriter, normalized: NormalizedCounts<ArrayLike<number>>): void {
  const distribution = toDistribution(normalized);
  const bytes = new Uint8Array(fseDescriptionBound(distribution.symbolCount, distribution.accuracyLog));
  writer.writeBytes(bytes.subarray(0, putFseDescription(bytes, 0, distribution)));
}

/** Reads what `writeNormalizedCounts` wrote. The counts end at the last symbol in use. */
export function readNormalizedCounts(reader: BitReader, limits?: DescriptionLimits): NormalizedCounts {
  const { alphabetSize = 256, maxAccuracyLog = MAX_ACCURACY_LOG } = checkOptions(limits);
  checkInteger("alphabetSize", alphabetSize, 1, MAX_SYMBOLS);
  checkInteger("maxAccuracyLog", maxAccuracyLog, MIN_ACCURACY_LOG, MAX_ACCURACY_LOG);
  const into = emptyDistribution(alphabetSize);
  // One symbol more, so that a description which goes too far is not taken for one that is cut short.
  parseAhead(reader, "normalised counts", fseDescriptionBound(alphabetSize + 1, maxAccuracyLog), (bytes) =>
    parseFseDescription(bytes, 0, bytes.length, alphabetSize - 1, maxAccuracyLog, into),
  );
  return { counts: into.counts.slice(0, into.symbolCount), accuracyLog: into.accuracyLog };
}

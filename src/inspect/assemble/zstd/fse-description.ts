// RFC 8878, section 4.1.1.
import type { LsbWriter } from "../../../bitio/writers/lsb-writer.js";
import { MAX_ACCURACY_LOG, MIN_ACCURACY_LOG, parseFseDescription } from "../../../codes/entropy/fse/description.js";
import { emptyDistribution, LESS_THAN_ONE } from "../../../codes/entropy/models/distribution.js";
import { normalizeCounts } from "../../../codes/entropy/models/normalized-counts.js";
import { bitsToNumber } from "../../../codes/entropy/models/symbols.js";
import type { FieldReader } from "../../../formats/zstd/syntax/fields.js";
import { FieldLog } from "../headers.js";
import { givenOnly, unless } from "../plan.js";
import { describeBySymbol, withoutLastZeros } from "../plan-bytes.js";
import type { PlanFields, PlanValue } from "../plan-reader.js";
import { CodeTable } from "./code-table.js";
import type { FseTablePlan } from "./plan.js";

const MAX_SYMBOLS = 256;
const MAX_REPEAT = 3;
/** Far above what any zstd table may have. Larger tables would only cost time. */
const MAX_BUILT_ACCURACY_LOG = 12;

const sumOf = (numbers: readonly number[]): number => numbers.reduce((sum, number) => sum + Math.abs(number), 0);

/** A description must have two symbols, so neighbours make up the number. */
function withTwoSymbols(histogram: ArrayLike<number>): number[] {
  const counts = [...Array.from(histogram), 0, 0];
  while (counts.filter((count) => count > 0).length < 2) counts[counts.indexOf(0)] = 1;
  return counts;
}

/** A table for symbols whose own is missing or cannot be built. No decoder gets as far as their bits. */
export function standInTable(histogram: ArrayLike<number>): CodeTable {
  const { counts, accuracyLog } = normalizeCounts(withTwoSymbols(histogram), { accuracyLog: 6 });
  return new CodeTable(counts, accuracyLog);
}

/** Writes a description, and returns its table. What is left out is worked out from `histogram`. */
export function assembleFseTable(
  plan: PlanValue,
  writer: LsbWriter,
  histogram: ArrayLike<number>,
  maxAccuracyLog: number,
): CodeTable {
  return plan.fields((fields: PlanFields<FseTablePlan>) => {
    let counts = fields.get("Probabilities").bySymbol(MAX_SYMBOLS, LESS_THAN_ONE, 2 ** MAX_ACCURACY_LOG);
    let accuracyLog: number;
    if (counts) {
      const least = Math.max(MIN_ACCURACY_LOG, bitsToNumber(sumOf(counts)));
      accuracyLog = fields.get("Accuracy_Log").integer(least, MAX_ACCURACY_LOG, least);
    } else {
      const seen = withTwoSymbols(histogram);
      const least = Math.max(MIN_ACCURACY_LOG, bitsToNumber(seen.filter((count) => count > 0).length));
      const fitting = Math.max(least, Math.min(maxAccuracyLog, bitsToNumber(sumOf(seen)) - 2));
      accuracyLog = fields.get("Accuracy_Log").integer(least, MAX_ACCURACY_LOG, fitting);
      counts = Array.from(normalizeCounts(seen, { accuracyLog }).counts);
    }
    counts = withoutLastZeros(counts);
    writer.writeBits(accuracyLog - MIN_ACCURACY_LOG, 4);
    writeProbabilities(writer, counts, accuracyLog, fields.get("Repeat_Flags"));
    const width = -writer.bitPosition & 7;
    writer.writeBits(fields.get("padding").padding(width), width);
    const isSound = sumOf(counts) === 2 ** accuracyLog && accuracyLog <= MAX_BUILT_ACCURACY_LOG;
    return isSound ? new CodeTable(counts, accuracyLog) : standInTable(histogram);
  });
}

function writeProbabilities(writer: LsbWriter, counts: readonly number[], accuracyLog: number, flags: PlanValue): void {
  const given = flags.items();
  let flagCount = 0;
  for (let symbol = 0, remaining = 2 ** accuracyLog; symbol < counts.length; ) {
    const count = counts[symbol++];
    // The values 0 to remaining + 1 are possible, and the smallest `shortValues` of them take one bit less.
    const width = 31 - Math.clz32(remaining + 1);
    const shortValues = (2 << width) - remaining - 2;
    const value = count + 1;
    writer.writeBits(value >> width ? value + shortValues : value, value < shortValues ? width : width + 1);
    remaining -= Math.abs(count);

    for (let repeat = MAX_REPEAT; count === 0 && repeat === MAX_REPEAT; symbol += repeat) {
      let zeros = 0;
      while (zeros < MAX_REPEAT && counts[symbol + zeros] === 0) zeros++;
      repeat = given[flagCount++]?.integer(0, zeros) ?? zeros;
      writer.writeBits(repeat, 2);
    }
  }
  if (given.length > flagCount) throw flags.outOfRange(`a list of at most ${flagCount} flags`, given.length);
}

export function disassembleFseTable(fields: FieldReader): [FseTablePlan, CodeTable] {
  const { bytes, position, end } = fields;
  const log = new FieldLog();
  const distribution = emptyDistribution(MAX_SYMBOLS);
  const next = parseFseDescription(bytes, position / 8, end / 8, MAX_SYMBOLS - 1, MAX_ACCURACY_LOG, distribution, log);
  const { bitOffset, bitLength } = log.fields[log.fields.length - 1];
  fields.position = bitOffset + bitLength;
  const isFlag = ({ name }: { name: string }): boolean => name === "Repeat_Flag";
  // A zero straight after a flag could have been part of it.
  const hasShortFlag = log.fields.some(
    (field, at) => isFlag(field) && !isFlag(log.fields[at + 1]) && log.fields[at + 1].value === 0,
  );
  const table = CodeTable.of(distribution);
  const plan = givenOnly({
    Accuracy_Log: distribution.accuracyLog,
    Probabilities: describeBySymbol(table.counts),
    Repeat_Flags: hasShortFlag ? log.fields.filter(isFlag).map(({ value }) => value) : undefined,
    padding: unless(fields.read("padding", next * 8 - fields.position), 0),
  });
  return [plan, table];
}

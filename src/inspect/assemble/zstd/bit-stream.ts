// RFC 8878, section 4.1: a stream that is read backwards, with whatever a plan does to its ends.
import { writeBitRange } from "../../../bitio/copy.js";
import { BackwardWriter } from "../../../bitio/writers/backward-writer.js";
import type { LsbWriter } from "../../../bitio/writers/lsb-writer.js";
import { checkStreamLength } from "../limits.js";
import { readBytes } from "../plan-bytes.js";
import type { PlanFields, PlanValue } from "../plan-reader.js";
import type { CodeTable } from "./code-table.js";
import type { BitStreamPlan } from "./plan.js";

/** Adds to `writer` the stream that `write` makes, last field first. */
export function assembleBitStream(
  plan: PlanValue,
  writer: LsbWriter,
  write: (stream: BackwardWriter, fields: PlanFields<BitStreamPlan>) => void,
): void {
  plan.fields((fields: PlanFields<BitStreamPlan>) => {
    const stream = new BackwardWriter();
    const unused = fields.get("unusedBits").bits();
    checkStreamLength(unused.length / 8);
    for (let at = unused.length - 1; at >= 0; at--) stream.writeBit(Number(unused[at]));
    write(stream, fields);
    const missing = fields.get("missingBits").integer(0, stream.bitPosition, 0);
    writeBitRange(writer, stream.finish(), missing, stream.bitPosition + 1 - missing);
    writer.align();
    writer.writeBytes(readBytes(fields.get("trailing")));
  });
}

/** The state that each table's decoder ends in, given its last symbol. */
export function readLastStates(
  fields: PlanFields<BitStreamPlan>,
  tables: readonly CodeTable[],
  symbols: readonly number[],
): number[] {
  const given = fields.get("lastStates");
  const ranks = given.isGiven ? given.tuple(tables.length, `a list of ${tables.length} numbers`) : [];
  return tables.map((table, index) => {
    const symbol = symbols[index];
    return table.stateOf(symbol, ranks[index]?.integer(0, table.stateCount(symbol) - 1) ?? 0);
  });
}

export function describeLastStates(tables: readonly CodeTable[], states: readonly number[]): number[] | undefined {
  const ranks = tables.map((table, index) => table.rankOf(states[index]));
  return ranks.some((rank) => rank > 0) ? ranks : undefined;
}

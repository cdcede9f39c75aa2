import { putFseDescription } from "../../../../codes/entropy/fse/description.js";
import {
  buildFseEncodingTable,
  emptyFseEncodingTable,
  type FseEncodingTable,
} from "../../../../codes/entropy/fse/spread.js";
import { type Distribution, emptyDistribution } from "../../../../codes/entropy/models/distribution.js";
import { normalizeInto } from "../../../../codes/entropy/models/normalize.js";
import type { SequenceField } from "../../syntax/constants.js";
import type { ZstdTableMode } from "../../syntax/sequences-header.js";
import { COST_SCALE, entropyCost, scaledLog2, usedLength, usedSymbols } from "./costs.js";
import { FIELD_CAPACITY } from "./layout.kernel.js";

const MIN_ACCURACY_LOG = 5;

/** A low guess at a table description's size, to spare building tables that cannot pay. */
const DESCRIPTION_BITS = 12;
const DESCRIPTION_BITS_PER_SYMBOL = 4;

/** A distribution, and the table made from it. */
export interface FieldTable {
  readonly distribution: Distribution;
  readonly encoding: FseEncodingTable;
  /** Its `nextStates`, in the units of a workspace's `int32s`. */
  readonly nextStatePairs: Int32Array;
}

/** The table of `distribution`, which it keeps. */
export function fieldTable(field: SequenceField, distribution: Distribution): FieldTable {
  const encoding = emptyFseEncodingTable(FIELD_CAPACITY, field.maxAccuracyLog);
  if (distribution.symbolCount > 0) buildFseEncodingTable(encoding, distribution);
  return { distribution, encoding, nextStatePairs: new Int32Array(encoding.nextStates.buffer) };
}

/** Chooses the tables of one of a sequence's three fields, and knows the one that the frame's decoder has. */
export class FieldEncoder {
  /** The latest choice. */
  mode: ZstdTableMode = "predefined";
  chosen: FieldTable;
  private known: FieldTable | undefined = undefined;
  private readonly maxAccuracyLog: number;
  private readonly predefined: FieldTable;
  /** A new table is built in the one of these that the decoder does not have. */
  private readonly own: readonly FieldTable[];

  constructor(field: SequenceField) {
    const counts = Int32Array.from(field.predefinedCounts);
    const distribution = { counts, symbolCount: counts.length, accuracyLog: field.predefinedAccuracyLog };
    this.chosen = this.predefined = fieldTable(field, distribution);
    this.own = [0, 1].map(() => fieldTable(field, emptyDistribution(FIELD_CAPACITY)));
    this.maxAccuracyLog = field.maxAccuracyLog;
  }

  /** Starts a frame, with a dictionary's table or with none. */
  reset(table: FieldTable | undefined): void {
    this.known = table;
  }

  /** The decoder will see the latest choice. */
  commit(): void {
    this.known = this.chosen;
  }

  /**
   * Picks the cheapest mode for `total` symbols with these counts, and returns the end of what that mode needs in
   * `output`. Without `mayDescribe`, it passes over `FSE_Compressed_Mode`.
   */
  choose(counts: Int32Array, total: number, output: Uint8Array, at: number, mayDescribe: boolean): number {
    const symbolCount = usedLength(counts);
    let cost = codedCost(this.predefined.distribution, counts, symbolCount);
    this.take("predefined", this.predefined);
    if (this.known && this.known !== this.predefined) {
      const repeatCost = codedCost(this.known.distribution, counts, symbolCount);
      if (repeatCost < cost) this.take("repeat", this.known);
      cost = Math.min(cost, repeatCost);
    }

    const table = this.own[this.known === this.own[0] ? 1 : 0];
    const { distribution } = table;
    let end = at + 1;
    if (counts[symbolCount - 1] === total) {
      if (cost <= 8 * COST_SCALE) return at;
      normalizeInto(distribution, counts, symbolCount, 0, false);
      output[at] = symbolCount - 1;
      this.take("rle", table);
    } else {
      const used = usedSymbols(counts, symbolCount);
      const leastDescription = (DESCRIPTION_BITS + DESCRIPTION_BITS_PER_SYMBOL * used) * COST_SCALE;
      if (!mayDescribe || entropyCost(counts, symbolCount, total) + leastDescription >= cost) return at;
      normalizeInto(distribution, counts, symbolCount, this.accuracyLogFor(total, used), true);
      end = putFseDescription(output, at, distribution);
      if (codedCost(distribution, counts, symbolCount) + 8 * (end - at) * COST_SCALE >= cost) return at;
      this.take("compressed", table);
    }
    buildFseEncodingTable(table.encoding, distribution);
    return end;
  }

  private take(mode: ZstdTableMode, table: FieldTable): void {
    this.mode = mode;
    this.chosen = table;
  }

  /** More states fit the counts better and take longer to describe. One for every two to four symbols is best. */
  private accuracyLogFor(total: number, used: number): number {
    const forSymbols = 32 - Math.clz32(used + (used >> 1));
    return Math.min(this.maxAccuracyLog, Math.max(MIN_ACCURACY_LOG, forSymbols, 30 - Math.clz32(total)));
  }
}

/** `Infinity` if a symbol has no state. */
function codedCost(distribution: Distribution, counts: Int32Array, symbolCount: number): number {
  if (symbolCount > distribution.symbolCount) return Infinity;
  const shares = distribution.counts;
  const wholeTable = distribution.accuracyLog * COST_SCALE;
  let cost = 0;
  for (let symbol = 0; symbol < symbolCount; symbol++) {
    if (counts[symbol] === 0) continue;
    if (shares[symbol] === 0) return Infinity;
    cost += counts[symbol] * (wholeTable - scaledLog2(Math.abs(shares[symbol])));
  }
  return cost;
}

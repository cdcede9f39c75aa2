import type { BackwardReader } from "../../../bitio/readers/backward-reader.js";
import type { BackwardWriter } from "../../../bitio/writers/backward-writer.js";
import { MIN_ACCURACY_LOG } from "../../../codes/entropy/fse/description.js";
import { FseTable } from "../../../codes/entropy/fse/fse-table.js";
import type { Distribution } from "../../../codes/entropy/models/distribution.js";
import { SEQUENCE_FIELDS } from "../../../formats/zstd/syntax/constants.js";

let predefinedTables: CodeTable[] | undefined;

/**
 * An FSE table, or the single code of RLE. An encoder may end in any state of its last symbol, and all the states before
 * follow from that. So a plan needs only that state's rank among the symbol's.
 */
export class CodeTable {
  readonly fse: FseTable;

  constructor(
    readonly counts: ArrayLike<number>,
    accuracyLog: number,
    private readonly stateBits: number = accuracyLog,
  ) {
    this.fse = new FseTable({ counts, accuracyLog });
  }

  static of({ counts, symbolCount, accuracyLog }: Distribution): CodeTable {
    return new CodeTable(counts.slice(0, symbolCount), accuracyLog);
  }

  /** A symbol that has every state stays in the first, and takes no bits. */
  static single(code: number): CodeTable {
    return new CodeTable(new Int32Array(code + 1).fill(2 ** MIN_ACCURACY_LOG, code), MIN_ACCURACY_LOG, 0);
  }

  /** The table of `SEQUENCE_FIELDS[index]` in `Predefined_Mode`. */
  static predefined(index: number): CodeTable {
    predefinedTables ??= SEQUENCE_FIELDS.map(
      (field) => new CodeTable(field.predefinedCounts, field.predefinedAccuracyLog),
    );
    return predefinedTables[index];
  }

  /** How many states `symbol` has. */
  stateCount(symbol: number): number {
    return this.stateBits === 0 ? Math.sign(this.counts[symbol] ?? 0) : Math.abs(this.counts[symbol] ?? 0);
  }

  stateOf(symbol: number, rank: number): number {
    let state = this.fse.startState(symbol);
    for (let left = rank; left > 0; ) if (this.fse.symbolOf(++state) === symbol) left--;
    return state;
  }

  rankOf(state: number): number {
    let rank = 0;
    for (let other = 0; other < state; other++) if (this.fse.symbolOf(other) === this.fse.symbolOf(state)) rank++;
    return rank;
  }

  writeState(writer: BackwardWriter, state: number): void {
    writer.writeBits(state, this.stateBits);
  }

  readState(reader: BackwardReader): number {
    return reader.readBits(this.stateBits);
  }
}

import { checkBoolean, checkInteger, checkOptions } from "../../../bitio/arguments.js";
import { NO_SYMBOL, type SymbolModel } from "./model.js";
import { type NormalizedCounts, toDistribution } from "./normalized-counts.js";

/** What a `StaticModel` takes beside its counts. */
export interface StaticModelOptions {
  /** Whether the counts may sum to less than the total. Input that points at a slot left over is refused. */
  allowUnusedSlots?: boolean;
}

/**
 * Fixed odds for up to 65,536 symbols, for rANS and the range coder. Any number of coders can share one.
 *
 * @example
 * const model = new StaticModel(normalizeCounts(histogram(symbols)));
 */
export class StaticModel implements SymbolModel {
  /** `2 ** accuracyLog`. */
  readonly total: number;
  /** @internal Up to the last symbol in use. */ readonly frequencies: Int32Array;
  /** @internal */ readonly starts: Int32Array;
  /** @internal The sum of the frequencies. */ readonly usedSlots: number;
  private owners: Uint8Array | Uint16Array | undefined = undefined;

  /** A count of −1 is taken as 1. */
  constructor(normalized: NormalizedCounts<ArrayLike<number>>, options?: StaticModelOptions) {
    const { allowUnusedSlots = false } = checkOptions(options);
    const mayFallShort = checkBoolean("allowUnusedSlots", allowUnusedSlots);
    const { counts, symbolCount, accuracyLog } = toDistribution(normalized, undefined, undefined, mayFallShort);
    this.total = 1 << accuracyLog;
    this.frequencies = counts;
    this.starts = new Int32Array(symbolCount);
    for (let symbol = 0, start = 0; symbol < symbolCount; start += counts[symbol++]) {
      counts[symbol] = Math.abs(counts[symbol]);
      this.starts[symbol] = start;
    }
    this.usedSlots = this.starts[symbolCount - 1] + counts[symbolCount - 1];
  }

  /** The first slot of `symbol`. */
  start(symbol: number): number {
    return this.starts[symbol] ?? this.total;
  }

  /** How many slots `symbol` has. */
  frequency(symbol: number): number {
    return typeof symbol === "number" ? (this.frequencies[symbol] ?? 0) : 0;
  }

  /** The symbol that owns `slot`, or −1 if none does. */
  symbolAt(slot: number): number {
    return checkInteger("slot", slot, 0, this.total - 1) < this.usedSlots ? this.slotOwners()[slot] : NO_SYMBOL;
  }

  /** @internal Only a decoder needs this table. */
  slotOwners(): Uint8Array | Uint16Array {
    return this.owners ?? this.makeOwners();
  }

  private makeOwners(): Uint8Array | Uint16Array {
    const { frequencies, starts } = this;
    const owners = new (starts.length <= 256 ? Uint8Array : Uint16Array)(this.total);
    for (let symbol = 0; symbol < starts.length; symbol++) {
      const end = starts[symbol] + frequencies[symbol];
      if (frequencies[symbol] > 32) owners.fill(symbol, starts[symbol], end);
      else for (let slot = starts[symbol]; slot < end; slot++) owners[slot] = symbol;
    }
    this.owners = owners;
    return owners;
  }
}

/** Whether the coders may read the model's tables, and skip its methods. A subclass may have changed those. */
export function isPlainStatic(model: SymbolModel): model is StaticModel {
  return !model.update && model.constructor === StaticModel;
}

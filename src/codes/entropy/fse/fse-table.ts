import { type ByteSource, checkInteger, type IntegerArray, toBytes } from "../../../bitio/arguments.js";
import type { BackwardReader } from "../../../bitio/readers/backward-reader.js";
import { inspecting } from "../../../bitio/watcher.js";
import type { BackwardWriter } from "../../../bitio/writers/backward-writer.js";
import { checkStates, type InterleaveOptions } from "../interleave.js";
import { checkCodable } from "../models/histogram.js";
import { type NormalizedCounts, toDistribution } from "../models/normalized-counts.js";
import { checkTarget, placeOf } from "../models/symbols.js";
import { decodeFseStream } from "./decode.js";
import { encodeFseStream, fseStreamBound } from "./encode.js";
import {
  buildFseDecodingTable,
  buildFseEncodingTable,
  emptyFseEncodingTable,
  type FseEncodingTable,
  firstFseState,
  MAX_FSE_ACCURACY_LOG,
  MAX_FSE_SYMBOLS,
} from "./spread.js";

/** A row of an FSE decoding table. The next state is `baseline` plus a field of `numberOfBits` bits. */
export interface FseRow {
  symbol: number;
  numberOfBits: number;
  baseline: number;
}

/**
 * zstd's finite state entropy code (tANS), for up to 4,096 symbols and an `accuracyLog` of up to 15.
 *
 * A state is a plain number below `2 ** accuracyLog` that stands for a symbol. The caller holds it, so any number of
 * states, tables and plain fields can share one backward stream.
 *
 * @example
 * const table = new FseTable(normalizeCounts(histogram(data), { lessThanOne: true }));
 * const coded = table.encodeArray(data);
 * table.decodeArray(coded, new Uint8Array(data.length));
 */
export class FseTable {
  /** The table has `2 ** accuracyLog` states. */
  readonly accuracyLog: number;

  private readonly counts: Int32Array;
  private readonly encodingTable: FseEncodingTable;
  private readonly decodingTable: Int32Array;

  constructor(normalized: NormalizedCounts<ArrayLike<number>>) {
    const distribution = toDistribution(normalized, MAX_FSE_SYMBOLS, MAX_FSE_ACCURACY_LOG);
    this.accuracyLog = distribution.accuracyLog;
    this.counts = distribution.counts;
    this.encodingTable = emptyFseEncodingTable(distribution.symbolCount, this.accuracyLog);
    this.decodingTable = new Int32Array(1 << this.accuracyLog);
    buildFseEncodingTable(this.encodingTable, distribution);
    buildFseDecodingTable(this.decodingTable, 0, distribution);
  }

  /** Codes all of `symbols` as one backward stream. A symbol whose count is 0 is a `RangeError`. */
  encodeArray(symbols: ArrayLike<number>, options?: InterleaveOptions): Uint8Array<ArrayBuffer> {
    const states = checkStates(options, 2);
    checkCodable(symbols, this.counts);
    const coded = new Uint8Array(fseStreamBound(symbols.length, this.accuracyLog));
    return coded.slice(0, encodeFseStream(this.encodingTable, states, symbols, coded, 0));
  }

  /** Fills `target` from `coded`, whose bits must be used up exactly. */
  decodeArray<T extends IntegerArray>(coded: ByteSource, target: T, options?: InterleaveOptions): T {
    const input = toBytes("coded", coded);
    inspecting.listener?.openedCoded("FSE stream", input);
    checkTarget(target, this.counts.length);
    decodeFseStream(this.decodingTable, checkStates(options, 2), input, 0, input.length, target);
    return target;
  }

  /** The state in which an encoder starts. It stands for `symbol`, the last one that the decoder will see. */
  startState(symbol: number): number {
    placeOf(this.counts, symbol);
    return firstFseState(this.encodingTable, symbol) - this.decodingTable.length;
  }

  /** Returns a state that stands for `symbol`, and writes the bits that lead a decoder from there to `state`. */
  encodeSymbol(writer: BackwardWriter, state: number, symbol: number): number {
    placeOf(this.counts, symbol);
    const { nextStates, deltaBits, deltaStates } = this.encodingTable;
    const wide = this.checkState(state) + nextStates.length;
    const bits = (wide + deltaBits[symbol]) >> 16;
    writer.writeBits(wide & ((1 << bits) - 1), bits);
    return nextStates[(wide >> bits) + deltaStates[symbol]] - nextStates.length;
  }

  /** Writes the state in which an encoder ends. */
  writeState(writer: BackwardWriter, state: number): void {
    writer.writeBits(this.checkState(state), this.accuracyLog);
  }

  /** Reads the state in which a decoder starts. */
  readState(reader: BackwardReader): number {
    return reader.readBits(this.accuracyLog);
  }

  /** The symbol that `state` stands for. */
  symbolOf(state: number): number {
    return (this.decodingTable[this.checkState(state)] >> 5) & 0xfff;
  }

  /** Reads the bits that lead from `state` to the state of the next symbol, and returns that. */
  nextState(reader: BackwardReader, state: number): number {
    const entry = this.decodingTable[this.checkState(state)];
    return (entry >>> 17) + reader.readBits(entry & 31);
  }

  /** The decoding table's row for `state`, as RFC 8878 prints them. */
  row(state: number): FseRow {
    const symbol = this.symbolOf(state);
    return { symbol, numberOfBits: this.decodingTable[state] & 31, baseline: this.decodingTable[state] >>> 17 };
  }

  private checkState(state: number): number {
    return checkInteger("state", state, 0, this.decodingTable.length - 1);
  }
}

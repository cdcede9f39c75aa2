import { checkInteger, checkOptions } from "../../../bitio/arguments.js";
import { DecodeError } from "../../../bitio/errors.js";
import type { BitReader } from "../../../bitio/readers/reader.js";
import { reverseBits } from "../../../bitio/widths.js";
import type { BitWriter } from "../../../bitio/writers/writer.js";
import type { Code } from "../../code.js";
import { bitsToNumber, checkCounts, checkIntegers, MAX_SYMBOLS, placeOf } from "../models/symbols.js";
import { buildCodeLengths } from "./code-lengths.js";
import { countLengths, longestLength, MAX_CODEWORD_LENGTH, unusedCodeSpace } from "./code-space.js";
import { assignCodewords } from "./codewords.js";
import { buildLookupTable, sortByLength } from "./lookup.js";

/** How a Huffman code is built from counts. */
export interface HuffmanOptions {
  /** The longest codeword allowed. The default is also the most: 32 for `HuffmanCode`, 11 for `HuffmanTable`. */
  maxLength?: number;
}

/**
 * What a set of codeword lengths makes. In a `"complete"` code every run of bits starts with a codeword. An
 * `"incomplete"` one leaves some runs without. `"over-subscribed"` lengths make no prefix code at all.
 */
export type Completeness = "complete" | "incomplete" | "over-subscribed";

/** The look-up table has at least this many index bits, if the code is that deep. */
const MIN_TABLE_BITS = 11;

/**
 * A canonical Huffman code, as in deflate, for up to 65,536 symbols. On every stream a codeword's first bit comes first.
 *
 * @example
 * const code = HuffmanCode.fromCounts([5, 1, 2], { maxLength: 15 });
 * code.lengths; // Uint8Array [1, 2, 2]
 * code.write(writer, 2); // the bits 11
 */
export class HuffmanCode implements Code {
  /** The length of each symbol's codeword, or 0 if it has none. The code is rebuilt from these alone. */
  readonly lengths: Uint8Array;
  /** Whether every run of bits starts with a codeword. Where none does, `read` throws `"bad-codeword"`. */
  readonly isComplete: boolean;

  /** A copy that the caller cannot change. */
  private readonly widths: Uint8Array;
  private readonly lengthCounts: Int32Array;
  private readonly longest: number;
  private readonly tableBits: number;
  private readonly lsbCodewords: Uint32Array;
  private readonly msbCodewords: Uint32Array;
  /** By the next `tableBits` bits: `symbol << 8 | length`, or 0 if no codeword is that short. Made on first use. */
  private lsbTable: Int32Array | undefined = undefined;
  private msbTable: Int32Array | undefined = undefined;
  private sortedSymbols: Uint16Array | undefined = undefined;

  private constructor(lengths: Uint8Array) {
    this.widths = lengths;
    this.lengths = lengths.slice();
    this.lengthCounts = countLengths(lengths, 0, lengths.length).slice();
    this.isComplete = unusedCodeSpace(this.lengthCounts) === 0;
    this.longest = longestLength(this.lengthCounts);
    // Two bits more than it takes to number the symbols, so that codewords beyond the table are rare.
    const used = this.lengthCounts.reduce((sum, count) => sum + count);
    this.tableBits = Math.min(this.longest, Math.max(MIN_TABLE_BITS, bitsToNumber(used) + 2));
    this.lsbCodewords = new Uint32Array(lengths.length);
    assignCodewords(lengths, lengths.length, this.lsbCodewords);
    this.msbCodewords = this.lsbCodewords.map((codeword, symbol) => reverseBits(codeword, lengths[symbol]));
  }

  /**
   * The code that takes the fewest bits for `counts`, each an integer up to 2^53, within `maxLength`.
   * A count of 0 gets no codeword. A lone symbol gets one of a single bit, which leaves the code incomplete.
   */
  static fromCounts(counts: ArrayLike<number>, options?: HuffmanOptions): HuffmanCode {
    const { maxLength = MAX_CODEWORD_LENGTH } = checkOptions(options);
    const { used } = checkCounts(counts);
    checkInteger("maxLength", maxLength, Math.max(1, bitsToNumber(used)), MAX_CODEWORD_LENGTH);
    const lengths = new Uint8Array(counts.length);
    buildCodeLengths(Float64Array.from(counts), counts.length, maxLength, lengths);
    return new HuffmanCode(lengths);
  }

  /**
   * The code with these lengths, each 0 to 32. It may be incomplete.
   *
   * @throws RangeError if the lengths are over-subscribed. For lengths from outside, ask `classify` first.
   */
  static fromLengths(lengths: ArrayLike<number>): HuffmanCode {
    if (HuffmanCode.classify(lengths) === "over-subscribed") {
      throw new RangeError("lengths must make a complete or incomplete code, got an over-subscribed one");
    }
    return new HuffmanCode(Uint8Array.from(lengths));
  }

  /** Whether `lengths` make a complete code, an incomplete one, or none. */
  static classify(lengths: ArrayLike<number>): Completeness {
    checkIntegers("lengths", lengths, MAX_SYMBOLS, 0, MAX_CODEWORD_LENGTH);
    const unused = unusedCodeSpace(countLengths(Uint8Array.from(lengths), 0, lengths.length));
    if (unused === 0) return "complete";
    return unused > 0 ? "incomplete" : "over-subscribed";
  }

  /** Writes the codeword of `symbol`. A symbol without one is a `RangeError`. */
  write(writer: BitWriter, symbol: number): void {
    const length = placeOf(this.widths, symbol);
    writer.writeBits((writer.order === "lsb" ? this.lsbCodewords : this.msbCodewords)[symbol], length);
  }

  /** Reads a codeword, and returns its symbol. */
  read(reader: BitReader): number {
    const table =
      reader.order === "lsb" ? (this.lsbTable ?? this.buildLsbTable()) : (this.msbTable ?? this.buildMsbTable());
    const entry = table[reader.peekBits(this.tableBits)] || this.findLongCodeword(reader);
    reader.skip(entry & 255);
    return reader.overflowed ? 0 : entry >> 8;
  }

  /** The length of the codeword of `symbol`. */
  bitLength(symbol: number): number {
    return placeOf(this.widths, symbol);
  }

  private buildLsbTable(): Int32Array {
    // Leaving out the longer codewords does not change the others.
    const short = this.widths.map((length) => (length > this.tableBits ? 0 : length));
    const values = new Int32Array(short.length).map((_, symbol) => symbol << 8);
    this.lsbTable = new Int32Array(1 << this.tableBits);
    buildLookupTable(this.lsbTable, 0, this.tableBits, short, 0, short.length, values);
    return this.lsbTable;
  }

  private buildMsbTable(): Int32Array {
    const lsbTable = this.lsbTable ?? this.buildLsbTable();
    this.msbTable = lsbTable.map((_, bits) => lsbTable[reverseBits(bits, this.tableBits)]);
    return this.msbTable;
  }

  /** The codewords of one length are consecutive numbers, so each length takes one comparison. Returns an entry. */
  private findLongCodeword(reader: BitReader): number {
    if (reader.overflowed) return 0;
    const { widths, lengthCounts, longest } = this;
    this.sortedSymbols ??= sortByLength(widths, 0, widths.length, lengthCounts, longest).slice();
    const peeked = reader.peekBits(longest);
    const bits = reader.order === "lsb" ? reverseBits(peeked, longest) : peeked;
    for (let length = 1, firstCodeword = 0, firstRank = 0; length <= longest; length++) {
      const offset = (bits >>> (longest - length)) - firstCodeword;
      if (offset < lengthCounts[length]) return (this.sortedSymbols[firstRank + offset] << 8) | length;
      firstRank += lengthCounts[length];
      firstCodeword = (firstCodeword + lengthCounts[length]) * 2;
    }
    throw new DecodeError("bad-codeword", "the bits match no codeword of this incomplete code", reader.bitOffset);
  }
}

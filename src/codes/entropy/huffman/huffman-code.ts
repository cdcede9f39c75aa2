import { checkBoolean, checkInteger, checkOptions } from "../../../bitio/arguments.js";
import { DecodeError } from "../../../bitio/errors.js";
import type { BitReader } from "../../../bitio/readers/reader.js";
import { powerOfTwo, reverseBits } from "../../../bitio/widths.js";
import type { BitWriter } from "../../../bitio/writers/writer.js";
import type { Code } from "../../code.js";
import { bitsToNumber, checkCounts, checkIntegers, MAX_SYMBOLS, placeOf } from "../models/symbols.js";
import { buildCodeLengths } from "./code-lengths.js";
import { countLengths, MAX_CODEWORD_LENGTH, unusedCodeSpace } from "./code-space.js";
import { type Codebook, type Codeword, canonicalCodebook, countedCodebook, explicitCodebook } from "./codebook.js";

/** How a Huffman code is built from counts. */
export interface HuffmanOptions {
  /** The longest codeword allowed. The default is also the most: 32 for `HuffmanCode`, 11 for `HuffmanTable`. */
  maxLength?: number;
}

/** What a `HuffmanCode` of just one symbol does. */
export interface LoneSymbolOptions {
  /** It takes no bits, as in Brotli and WebP. `lengths` still names it, so the same option rebuilds the code. */
  emptyLoneCodeword?: boolean;
}

/** How a `HuffmanCode` is built from counts. */
export interface HuffmanCodeOptions extends HuffmanOptions, LoneSymbolOptions {
  /** No codeword is all ones, as JPEG demands. The code is the best such, and is incomplete. */
  reserveAllOnes?: boolean;
}

/**
 * What a set of codeword lengths makes. In a `"complete"` code every run of bits starts with a codeword. An
 * `"incomplete"` one leaves some runs without. `"over-subscribed"` lengths make no prefix code at all.
 */
export type Completeness = "complete" | "incomplete" | "over-subscribed";

/** The look-up table has at least this many index bits, if the code is that deep. */
const MIN_TABLE_BITS = 11;

/** A table's entry is `symbol << 8 | FOUND | length`, or 0 if no codeword is short enough. */
const FOUND = 0x80;
const LENGTH_MASK = 0x3f;

/**
 * A prefix code for up to 65,536 symbols. On every stream a codeword's first bit comes first. From counts or lengths
 * it is canonical, as in deflate: shorter codewords come first, and by symbol within a length.
 *
 * @example
 * const code = HuffmanCode.fromCounts([5, 1, 2], { maxLength: 15 });
 * code.lengths; // Uint8Array [1, 2, 2]
 * code.write(writer, 2); // the bits 11
 */
export class HuffmanCode implements Code {
  /** The length of each symbol's codeword, or 0 if it has none. A canonical code is rebuilt from these alone. */
  readonly lengths: Uint8Array;
  /** Whether every run of bits starts with a codeword. Where none does, `read` throws `"bad-codeword"`. */
  readonly isComplete: boolean;

  private readonly book: Codebook;
  /** By symbol: one more than its codeword's length, or 0 if it has none. */
  private readonly places: Uint8Array;
  private readonly longest: number;
  private readonly tableBits: number;
  private readonly lsbCodewords: Uint32Array;
  private readonly msbCodewords: Uint32Array;
  /** By the next `tableBits` bits. Made on first use. */
  private lsbTable: Int32Array | undefined = undefined;
  private msbTable: Int32Array | undefined = undefined;

  private constructor(book: Codebook, options?: LoneSymbolOptions) {
    const { emptyLoneCodeword = false } = checkOptions(options);
    const { symbols, lengths, codewords, alphabetSize } = book;
    this.book = book;
    this.lengths = new Uint8Array(alphabetSize);
    this.places = new Uint8Array(alphabetSize);
    this.lsbCodewords = new Uint32Array(alphabetSize);
    this.msbCodewords = new Uint32Array(alphabetSize);
    const isEmpty = checkBoolean("emptyLoneCodeword", emptyLoneCodeword) && symbols.length === 1;
    let longest = 0;
    let space = 0;
    for (let rank = 0; rank < symbols.length; rank++) {
      const symbol = symbols[rank];
      this.lengths[symbol] = lengths[rank] || 1;
      if (isEmpty) lengths[rank] = 0;
      const length = lengths[rank];
      this.places[symbol] = length + 1;
      this.msbCodewords[symbol] = codewords[rank];
      this.lsbCodewords[symbol] = reverseBits(codewords[rank], length);
      longest = Math.max(longest, length);
      space += powerOfTwo(MAX_CODEWORD_LENGTH - length);
    }
    this.isComplete = space === 2 ** MAX_CODEWORD_LENGTH;
    this.longest = longest;
    // Two bits more than it takes to number the symbols, so that codewords beyond the table are rare.
    this.tableBits = Math.min(longest, Math.max(MIN_TABLE_BITS, bitsToNumber(symbols.length) + 2));
  }

  /**
   * The code that takes the fewest bits for `counts`, each an integer up to 2^53, within `maxLength`.
   * A count of 0 gets no codeword. A lone symbol gets one of a single bit, which leaves the code incomplete.
   */
  static fromCounts(counts: ArrayLike<number>, options?: HuffmanCodeOptions): HuffmanCode {
    const { maxLength = MAX_CODEWORD_LENGTH, reserveAllOnes = false } = checkOptions(options);
    const reserved = +checkBoolean("reserveAllOnes", reserveAllOnes);
    const { used } = checkCounts(counts);
    checkInteger("maxLength", maxLength, Math.max(1, bitsToNumber(used + reserved)), MAX_CODEWORD_LENGTH);
    // One more symbol keeps a codeword free, and a canonical code leaves the last one free. It weighs so little beside
    // the others that all its bits count for less than one of theirs.
    const scale = reserved ? 2 * MAX_CODEWORD_LENGTH : 1;
    const weights = new Float64Array(counts.length + reserved).fill(1);
    for (let symbol = 0; symbol < counts.length; symbol++) weights[symbol] = counts[symbol] * scale;
    const lengths = new Uint8Array(weights.length);
    buildCodeLengths(weights, weights.length, maxLength, lengths);
    return new HuffmanCode(canonicalCodebook(lengths.subarray(0, counts.length)), options);
  }

  /**
   * The code with these lengths, each 0 to 32. It may be incomplete.
   *
   * @throws RangeError if the lengths are over-subscribed. For lengths from outside, ask `classify` first.
   */
  static fromLengths(lengths: ArrayLike<number>): HuffmanCode;
  /** The same, with a choice for a lone symbol. */
  static fromLengths(lengths: ArrayLike<number>, options: LoneSymbolOptions | undefined): HuffmanCode;
  static fromLengths(lengths: ArrayLike<number>, options?: LoneSymbolOptions): HuffmanCode {
    if (HuffmanCode.classify(lengths) === "over-subscribed") {
      throw new RangeError("lengths must make a complete or incomplete code, got an over-subscribed one");
    }
    // `lists.map(HuffmanCode.fromLengths)` passes an index.
    return new HuffmanCode(canonicalCodebook(Uint8Array.from(lengths)), typeof options === "number" ? {} : options);
  }

  /**
   * The code in which `symbols`, in any order, take consecutive codewords: `counts[0]` of 1 bit, `counts[1]` of 2 bits,
   * and so on. These are JPEG's BITS and HUFFVAL.
   *
   * @throws RangeError if the counts are over-subscribed or do not add up to the symbols, or a symbol comes twice.
   */
  static fromLengthCounts(
    counts: ArrayLike<number>,
    symbols: ArrayLike<number>,
    options?: LoneSymbolOptions,
  ): HuffmanCode {
    return new HuffmanCode(countedCodebook(counts, symbols), options);
  }

  /**
   * The code with just these codewords, by symbol. None may start another.
   *
   * @example
   * HuffmanCode.fromCodewords({ 0: "00110101", 1: "000111", 64: { bits: 0b11011, length: 5 } });
   */
  static fromCodewords(codewords: { readonly [symbol: number]: Codeword | string | undefined }): HuffmanCode {
    return new HuffmanCode(explicitCodebook(codewords));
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
    const length = placeOf(this.places, symbol) - 1;
    writer.writeBits((writer.order === "lsb" ? this.lsbCodewords : this.msbCodewords)[symbol], length);
  }

  /** Reads a codeword, and returns its symbol. */
  read(reader: BitReader): number {
    const table = (reader.order === "lsb" ? this.lsbTable : this.msbTable) ?? this.buildTable(reader.order === "lsb");
    const entry = table[reader.peekBits(this.tableBits)] || this.findLongCodeword(reader);
    reader.skip(entry & LENGTH_MASK);
    return reader.overflowed ? 0 : entry >> 8;
  }

  /** The length of the codeword of `symbol`. */
  bitLength(symbol: number): number {
    return placeOf(this.places, symbol) - 1;
  }

  /** The codeword of `symbol`. */
  codeword(symbol: number): Codeword {
    const length = this.bitLength(symbol);
    return { bits: this.msbCodewords[symbol], length };
  }

  /**
   * What `fromLengthCounts` takes, with a count for each length from 1 to `maxLength`: by default, to the longest.
   *
   * @throws RangeError if codewords from `fromCodewords` are not consecutive.
   */
  toLengthCounts(maxLength?: number): { counts: number[]; symbols: number[] } {
    const { symbols, lengths, codewords } = this.book;
    const longest = Math.max(this.longest, Math.sign(symbols.length));
    const counts = new Array<number>(
      checkInteger("maxLength", maxLength ?? longest, longest, MAX_CODEWORD_LENGTH),
    ).fill(0);
    for (let rank = 0, next = 0; rank < symbols.length; next = codewords[rank++] + 1) {
      const growth = lengths[rank] - (rank === 0 ? 0 : lengths[rank - 1]);
      if (growth < 0 || codewords[rank] !== next * powerOfTwo(growth)) {
        throw new RangeError(`the codewords must be consecutive, shortest first, but that of ${symbols[rank]} is not`);
      }
      counts[(lengths[rank] || 1) - 1]++;
    }
    return { counts, symbols: Array.from(symbols) };
  }

  private buildTable(lowBitFirst: boolean): Int32Array {
    const { symbols, lengths, codewords } = this.book;
    const table = new Int32Array(1 << this.tableBits);
    for (let rank = 0; rank < symbols.length; rank++) {
      const length = lengths[rank];
      const spare = this.tableBits - length;
      if (spare < 0) continue;
      const entry = (symbols[rank] << 8) | FOUND | length;
      const first = lowBitFirst ? this.lsbCodewords[symbols[rank]] : codewords[rank] << spare;
      const stride = lowBitFirst ? 1 << length : 1;
      for (let index = 0; index < 1 << spare; index++) table[first + index * stride] = entry;
    }
    if (lowBitFirst) this.lsbTable = table;
    else this.msbTable = table;
    return table;
  }

  /** Looks the next bits up among the codewords, which are in dictionary order. Returns an entry. */
  private findLongCodeword(reader: BitReader): number {
    if (reader.overflowed) return 0;
    const { longest } = this;
    const { symbols, lengths, codewords } = this.book;
    const peeked = reader.peekBits(longest);
    const bits = reader.order === "lsb" ? reverseBits(peeked, longest) : peeked;
    let low = 0;
    for (let high = symbols.length; low < high; ) {
      const rank = (low + high) >> 1;
      const difference = (bits >>> (longest - lengths[rank])) - codewords[rank];
      if (difference === 0) return (symbols[rank] << 8) | lengths[rank];
      if (difference < 0) high = rank;
      else low = rank + 1;
    }
    // The zeros past the end match nothing, but other bits there might. The caller then meets the end.
    if (low < symbols.length && !reader.has(lengths[low])) {
      const left = reader.bitsLeft;
      if (left === 0 || codewords[low] >>> (lengths[low] - left) === bits >>> (longest - left)) return lengths[low];
    }
    throw new DecodeError("bad-codeword", "the bits match no codeword of this incomplete code", reader.bitOffset);
  }
}

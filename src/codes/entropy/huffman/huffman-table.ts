import {
  type ByteSource,
  checkChoice,
  checkInteger,
  checkOptions,
  classOf,
  type IntegerArray,
  mustBe,
  toBytes,
} from "../../../bitio/arguments.js";
import type { BitReader } from "../../../bitio/readers/reader.js";
import { inspecting } from "../../../bitio/watcher.js";
import { reverseBits } from "../../../bitio/widths.js";
import type { BitWriter } from "../../../bitio/writers/writer.js";
import type { Code } from "../../code.js";
import { parseAhead } from "../embedded.js";
import { checkCodable } from "../models/histogram.js";
import { bitsToNumber, checkCounts, checkIntegers, checkTarget, placeOf } from "../models/symbols.js";
import {
  buildHuffmanDecodingTable,
  decodeHuffmanStreams,
  emptyHuffmanDecodingTable,
  type HuffmanDecodingTable,
  MIN_FOUR_STREAM_SYMBOLS,
} from "./decode.js";
import { MAX_HUFFMAN_DESCRIPTION, parseHuffmanDescription, putHuffmanDescription } from "./description.js";
import {
  buildHuffmanEncodingTable,
  encodeHuffmanStreams,
  huffmanStreamsBound,
  MAX_FOUR_STREAM_SYMBOLS,
} from "./encode.js";
import type { HuffmanOptions } from "./huffman-code.js";
import { chooseHuffmanWeights, emptyHuffmanWeights, type HuffmanWeights, MAX_HUFFMAN_BITS } from "./weights.js";

/** How `HuffmanTable` lays out an array. Both sides must say the same. */
export interface HuffmanStreamOptions {
  /** The default is 1, for any length. 4 streams decode faster, and hold 6 to 131,072 bytes. */
  streams?: 1 | 4;
}

/**
 * zstd's Huffman code for bytes, made for coding whole arrays. It is complete, with codewords of up to 11 bits,
 * of which the longest are numbered first.
 *
 * @example
 * const table = HuffmanTable.fromCounts(histogram(data));
 * const coded = table.encodeArray(data, { streams: 4 });
 * table.decodeArray(coded, new Uint8Array(data.length), { streams: 4 });
 */
export class HuffmanTable implements Code {
  /** For each byte up to the last in use: 0 for no codeword, 1 for the longest, and one more for each bit less. */
  readonly weights: Uint8Array;

  private readonly encodingTable = new Int32Array(256);
  private readonly decodingTable: HuffmanDecodingTable = emptyHuffmanDecodingTable();

  private constructor(code: HuffmanWeights) {
    this.weights = code.weights.slice(0, code.symbolCount);
    buildHuffmanEncodingTable(this.encodingTable, code);
    buildHuffmanDecodingTable(this.decodingTable, code);
  }

  /** The best table for up to 256 counts. Where only one symbol is in use, a neighbour gets the other codeword. */
  static fromCounts(counts: ArrayLike<number>, options?: HuffmanOptions): HuffmanTable {
    const { maxLength = MAX_HUFFMAN_BITS } = checkOptions(options);
    const { used } = checkCounts(counts, 256);
    checkInteger("maxLength", maxLength, Math.max(1, bitsToNumber(used)), MAX_HUFFMAN_BITS);
    const padded = new Float64Array(256);
    padded.set(counts);
    for (let missing = 2 - used; missing > 0; missing--) padded[padded.indexOf(0)] = 1;
    const code = emptyHuffmanWeights();
    chooseHuffmanWeights(code, padded, 256, maxLength);
    return new HuffmanTable(code);
  }

  /** The table with these weights, the last one included. */
  static fromWeights(weights: ArrayLike<number>): HuffmanTable {
    return new HuffmanTable(toHuffmanWeights(weights));
  }

  /** Codes all of `symbols` as backward streams. A symbol without a codeword is a `RangeError`. */
  encodeArray(symbols: ArrayLike<number>, options?: HuffmanStreamOptions): Uint8Array<ArrayBuffer> {
    checkCodable(symbols, this.encodingTable);
    const streams = checkStreams("symbols", symbols.length, options);
    const bytes = classOf(symbols) === "Uint8Array" ? (symbols as Uint8Array) : new Uint8Array(symbols);
    const coded = new Uint8Array(huffmanStreamsBound(bytes.length));
    return coded.slice(0, encodeHuffmanStreams(this.encodingTable, streams, bytes, 0, bytes.length, coded, 0));
  }

  /** Fills `target` from `coded`, which must hold exactly that many symbols. */
  decodeArray<T extends IntegerArray>(coded: ByteSource, target: T, options?: HuffmanStreamOptions): T {
    const input = toBytes("coded", coded);
    inspecting.listener?.openedCoded("Huffman stream", input);
    checkTarget(target, this.weights.length);
    const streams = checkStreams("target", target.length, options);
    decodeHuffmanStreams(this.decodingTable, streams, input, 0, input.length, target, 0, target.length);
    return target;
  }

  /** Writes the codeword of one symbol. */
  write(writer: BitWriter, symbol: number): void {
    const length = this.bitLength(symbol);
    const codeword = this.encodingTable[symbol] >> 8;
    writer.writeBits(writer.order === "lsb" ? reverseBits(codeword, length) : codeword, length);
  }

  /** Reads one symbol. */
  read(reader: BitReader): number {
    const { entries, maxBits } = this.decodingTable;
    const bits = reader.peekBits(maxBits);
    const entry = entries[reader.order === "lsb" ? reverseBits(bits, maxBits) : bits];
    reader.skip(entry & 255);
    return reader.overflowed ? 0 : entry >> 8;
  }

  /** The length of the codeword of `symbol`. */
  bitLength(symbol: number): number {
    return placeOf(this.encodingTable, symbol) & 255;
  }
}

/** Writes zstd's Huffman tree description (RFC 8878 section 4.2.1): direct or FSE-compressed, whichever is shorter. */
export function writeHuffmanWeights(writer: BitWriter, weights: ArrayLike<number>): void {
  const bytes = new Uint8Array(MAX_HUFFMAN_DESCRIPTION);
  writer.writeBytes(bytes.subarray(0, putHuffmanDescription(bytes, 0, toHuffmanWeights(weights))));
}

/** Reads what `writeHuffmanWeights` wrote, for `HuffmanTable.fromWeights`. */
export function readHuffmanWeights(reader: BitReader): Uint8Array<ArrayBuffer> {
  const into = emptyHuffmanWeights();
  parseAhead(reader, "Huffman weights", MAX_HUFFMAN_DESCRIPTION, (bytes) =>
    parseHuffmanDescription(bytes, 0, bytes.length, into),
  );
  return into.weights.slice(0, into.symbolCount);
}

function toHuffmanWeights(weights: ArrayLike<number>): HuffmanWeights {
  checkIntegers("weights", weights, 256, 0, MAX_HUFFMAN_BITS);
  const code = emptyHuffmanWeights();
  code.weights.set(weights);
  let total = 0;
  for (let symbol = 0; symbol < weights.length; symbol++) {
    total += (1 << weights[symbol]) >> 1;
    if (weights[symbol] > 0) code.symbolCount = symbol + 1;
  }
  code.maxBits = bitsToNumber(total);
  if (total !== 1 << code.maxBits || code.maxBits < 1 || code.maxBits > MAX_HUFFMAN_BITS) {
    throw new RangeError(mustBe("the sum of 2^(weight - 1) over weights", "a power of 2 from 2 to 2048", total));
  }
  if (!code.weights.includes(1)) throw new RangeError("weights must have a 1 for the longest codewords, got none");
  return code;
}

function checkStreams(name: string, length: number, options: HuffmanStreamOptions | undefined): 1 | 4 {
  const { streams = 1 } = checkOptions(options);
  if (checkChoice("streams", streams, [1, 4]) === 4) {
    checkInteger(`for 4 streams, ${name}.length`, length, MIN_FOUR_STREAM_SYMBOLS, MAX_FOUR_STREAM_SYMBOLS);
  }
  return streams;
}

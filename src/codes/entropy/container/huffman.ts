import { type ByteSource, toBytes } from "../../../bitio/arguments.js";
import {
  buildHuffmanDecodingTable,
  decodeHuffmanStreams,
  emptyHuffmanDecodingTable,
  type HuffmanDecodingTable,
} from "../huffman/decode.js";
import { MAX_HUFFMAN_DESCRIPTION, parseHuffmanDescription, putHuffmanDescription } from "../huffman/description.js";
import {
  buildHuffmanEncodingTable,
  encodeHuffmanStreams,
  huffmanStreamsBound,
  MAX_FOUR_STREAM_SYMBOLS,
} from "../huffman/encode.js";
import { chooseHuffmanWeights, emptyHuffmanWeights, type HuffmanWeights } from "../huffman/weights.js";
import { HUFFMAN, MIN_INTERLEAVED_LENGTH } from "./format.js";
import { type ContainerOptions, readContainer } from "./read.js";
import type { Stretch } from "./split.js";
import { staticBlocks, writeContainer } from "./write.js";

const scratch = {} as {
  code: HuffmanWeights;
  encodingTable: Int32Array;
  decodingTable: HuffmanDecodingTable;
  body: Uint8Array;
};

/**
 * Compresses bytes with Huffman codes alone: the fastest of the four coders, at a whole number of bits for each byte.
 *
 * @example
 * huffmanDecompress(huffmanCompress(data));
 */
export function huffmanCompress(data: ByteSource): Uint8Array<ArrayBuffer> {
  const bytes = toBytes("data", data);
  return writeContainer(HUFFMAN, bytes, staticBlocks(bytes, MAX_FOUR_STREAM_SYMBOLS, encodeBody));
}

/** Opens what `huffmanCompress` wrote. Damaged input is a `DecodeError`. */
export function huffmanDecompress(data: ByteSource, options?: ContainerOptions): Uint8Array<ArrayBuffer> {
  return readContainer(HUFFMAN, data, options, decodeBody);
}

function streamsFor(length: number): 1 | 4 {
  return length < MIN_INTERLEAVED_LENGTH ? 1 : 4;
}

function encodeBody(bytes: Uint8Array, { counts }: Stretch): Uint8Array {
  scratch.code ??= emptyHuffmanWeights();
  scratch.encodingTable ??= new Int32Array(256);
  scratch.body ??= new Uint8Array(MAX_HUFFMAN_DESCRIPTION + huffmanStreamsBound(MAX_FOUR_STREAM_SYMBOLS));
  const { code, encodingTable, body } = scratch;
  chooseHuffmanWeights(code, counts, 256);
  buildHuffmanEncodingTable(encodingTable, code);
  const at = putHuffmanDescription(body, 0, code);
  return body.slice(0, encodeHuffmanStreams(encodingTable, streamsFor(bytes.length), bytes, 0, bytes.length, body, at));
}

function decodeBody(body: Uint8Array, target: Uint8Array): void {
  scratch.code ??= emptyHuffmanWeights();
  scratch.decodingTable ??= emptyHuffmanDecodingTable();
  const { code, decodingTable } = scratch;
  const at = parseHuffmanDescription(body, 0, body.length, code);
  buildHuffmanDecodingTable(decodingTable, code);
  decodeHuffmanStreams(decodingTable, streamsFor(target.length), body, at, body.length, target, 0, target.length);
}

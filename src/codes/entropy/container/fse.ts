import { type ByteSource, toBytes } from "../../../bitio/arguments.js";
import { decodeFseStream } from "../fse/decode.js";
import { encodeFseStream, fseStreamBound, MAX_PAIRED_ACCURACY_LOG } from "../fse/encode.js";
import {
  buildFseDecodingTable,
  buildFseEncodingTable,
  emptyFseEncodingTable,
  type FseEncodingTable,
} from "../fse/spread.js";
import { describeCounts, MAX_CONTAINER_ACCURACY_LOG, parseCounts } from "./counts.js";
import { FSE, MAX_CODED_LENGTH } from "./format.js";
import { type ContainerOptions, readContainer } from "./read.js";
import type { Stretch } from "./split.js";
import { staticBlocks, writeContainer } from "./write.js";

const STATES = 2;

const scratch = {} as { encodingTable: FseEncodingTable; decodingTable: Int32Array };

/**
 * Compresses bytes with FSE alone: nearly as fast as Huffman codes, and a common byte can take less than a bit.
 *
 * @example
 * fseDecompress(fseCompress(data));
 */
export function fseCompress(data: ByteSource): Uint8Array<ArrayBuffer> {
  const bytes = toBytes("data", data);
  return writeContainer(FSE, bytes, staticBlocks(bytes, MAX_CODED_LENGTH, encodeBody));
}

/** Opens what `fseCompress` wrote. Damaged input is a `DecodeError`. */
export function fseDecompress(data: ByteSource, options?: ContainerOptions): Uint8Array<ArrayBuffer> {
  return readContainer(FSE, data, options, decodeBody);
}

function encodeBody(bytes: Uint8Array, stretch: Stretch): Uint8Array {
  scratch.encodingTable ??= emptyFseEncodingTable(256, MAX_PAIRED_ACCURACY_LOG);
  const { distribution, description } = describeCounts(stretch, MAX_PAIRED_ACCURACY_LOG, true);
  buildFseEncodingTable(scratch.encodingTable, distribution);
  const body = new Uint8Array(description.length + fseStreamBound(bytes.length, distribution.accuracyLog));
  body.set(description);
  return body.slice(0, encodeFseStream(scratch.encodingTable, STATES, bytes, body, description.length));
}

function decodeBody(body: Uint8Array, target: Uint8Array): void {
  scratch.decodingTable ??= new Int32Array(1 << MAX_CONTAINER_ACCURACY_LOG);
  const { distribution, description } = parseCounts(body);
  const table = scratch.decodingTable.subarray(0, 1 << distribution.accuracyLog);
  buildFseDecodingTable(table, 0, distribution);
  decodeFseStream(table, STATES, body, description.length, body.length, target);
}

import { type ByteSource, checkBoolean, checkLimit, checkOptions, toBytes } from "../../../bitio/arguments.js";
import { atOffset, DecodeError } from "../../../bitio/errors.js";
import { LsbReader } from "../../../bitio/readers/lsb-reader.js";
import { asOneLeaf } from "../../../bitio/watcher.js";
import { leb128 } from "../../integer/leb128.js";
import { murmurHash3 } from "./checksum.js";
import {
  ADAPTIVE,
  CHECKSUM_SIZE,
  FORMAT_VERSION,
  MAX_CODED_LENGTH,
  MIN_BLOCK_LENGTH,
  RANGE,
  RUN,
  STATIC,
  STORED,
} from "./format.js";

/** What `huffmanDecompress`, `fseDecompress`, `ransDecompress` and `rangeDecompress` take. */
export interface ContainerOptions {
  /** More output than this is refused, before any is made; an exact fit passes. The default is 1 GiB. */
  maxOutputLength?: number;
  /** The default is `true`. */
  verifyChecksum?: boolean;
  /** Zero padding after the container always passes; other bytes pass only with this. The default is `false`. */
  allowTrailing?: boolean;
}

/** Fills `target` from the body of a static or adaptive block. Its errors count from the start of `body`. */
export type BodyDecoder = (body: Uint8Array, target: Uint8Array, type: number) => void;

/** By the coder's number, from 1. */
const CODER_NAMES = ["huffman", "fse", "rans", "range"];

export function readContainer(
  coder: number,
  data: ByteSource,
  options: ContainerOptions | undefined,
  decodeBody: BodyDecoder,
): Uint8Array<ArrayBuffer> {
  const bytes = toBytes("data", data);
  return asOneLeaf("entropy container", bytes, () => decodeContainer(coder, bytes, options, decodeBody));
}

/** Checks all of the framing, the length and the checksum, and only then makes room for the output and decodes. */
function decodeContainer(
  coder: number,
  bytes: Uint8Array,
  options: ContainerOptions | undefined,
  decodeBody: BodyDecoder,
): Uint8Array<ArrayBuffer> {
  const { maxOutputLength = 2 ** 30, verifyChecksum = true, allowTrailing = false } = checkOptions(options);
  checkLimit("maxOutputLength", maxOutputLength);
  checkBoolean("verifyChecksum", verifyChecksum);
  checkBoolean("allowTrailing", allowTrailing);

  const reader = new LsbReader(bytes);
  checkFirstByte(reader.readBits(8), coder);
  const outputLength = walkBlocks(reader, coder, maxOutputLength);
  const end = reader.bytePosition;
  const stated = reader.readBits(8 * CHECKSUM_SIZE);
  const computed = verifyChecksum ? murmurHash3(bytes.subarray(0, end)) : stated;
  if (computed !== stated) {
    const message = `the checksum is 0x${stated.toString(16)}, but the container's is 0x${computed.toString(16)}`;
    throw new DecodeError("checksum-mismatch", message, end * 8);
  }
  if (!allowTrailing) checkPadding(bytes, reader.bytePosition);

  const output = allocate(outputLength);
  reader.seek(8);
  walkBlocks(reader, coder, maxOutputLength, (type, start, length, bodyStart) => {
    const body = bytes.subarray(bodyStart, reader.bytePosition);
    if (type === STORED) output.set(body, start);
    else if (type === RUN) output.fill(body[0], start, start + length);
    else atOffset(bodyStart * 8, () => decodeBody(body, output.subarray(start, start + length), type));
  });
  return output;
}

function checkFirstByte(byte: number, coder: number): void {
  if (byte >> 4 !== FORMAT_VERSION) {
    throw new DecodeError("unsupported", `the format version is ${byte >> 4}; only ${FORMAT_VERSION} is known`, 4);
  }
  if ((byte & 15) === coder) return;
  const other = CODER_NAMES[(byte & 15) - 1];
  const hint = other ? `: use ${other}Decompress` : "";
  throw new DecodeError("bad-magic", `the coder's number is ${byte & 15}, not ${coder}${hint}`, 0);
}

/** Passes over the blocks, and returns the length of their output. `visit` is called at the end of each. */
function walkBlocks(
  reader: LsbReader,
  coder: number,
  maxOutputLength: number,
  visit?: (type: number, start: number, length: number, bodyStart: number) => void,
): number {
  let total = 0;
  for (let isLast = false; !isLast; ) {
    const { bitOffset } = reader;
    const header = leb128.read(reader);
    const length = Math.floor(header / 8);
    const type = (header % 8) >> 1;
    isLast = header % 2 === 1;
    if (type === ADAPTIVE && coder !== RANGE) {
      throw new DecodeError("reserved-bits", "the block type is 3, which only the range coder has", bitOffset);
    }
    if (total + length > maxOutputLength) {
      const message = `the output is longer than maxOutputLength, which is ${maxOutputLength}`;
      throw new DecodeError("output-limit", message, bitOffset);
    }
    if (!isLast && length < MIN_BLOCK_LENGTH) {
      const message = `a block before the last has a length of ${length}, below ${MIN_BLOCK_LENGTH}`;
      throw new DecodeError("bad-block-length", message, bitOffset);
    }
    if (type >= STATIC && length > MAX_CODED_LENGTH) {
      const message = `a coded block has a length of ${length}, above ${MAX_CODED_LENGTH}`;
      throw new DecodeError("bad-block-length", message, bitOffset);
    }
    let size = type === RUN ? 1 : length;
    if (type >= STATIC) size = leb128.read(reader);
    const bodyStart = reader.bytePosition;
    if (size * 8 > reader.bitsLeft) {
      const message = `a block's body has ${size} bytes, but ${reader.bitsLeft / 8} are left`;
      throw new DecodeError("truncated", message, bodyStart * 8);
    }
    reader.skip(size * 8);
    visit?.(type, total, length, bodyStart);
    total += length;
  }
  return total;
}

function checkPadding(bytes: Uint8Array, start: number): void {
  for (let at = start; at < bytes.length; at++) {
    if (bytes[at] === 0) continue;
    const message = `byte ${bytes[at]} follows the container; only zeros may, without allowTrailing`;
    throw new DecodeError("trailing-data", message, at * 8);
  }
}

/** With `maxOutputLength` raised, the engine's own limit may come first. */
function allocate(length: number): Uint8Array<ArrayBuffer> {
  try {
    return new Uint8Array(length);
  } catch {
    throw new DecodeError("output-limit", `the output has ${length} bytes, more than one array can hold here`, 8);
  }
}

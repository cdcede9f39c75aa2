import { type ByteSource, toBytes } from "../../../bitio/arguments.js";
import { joinBytes } from "../../../bitio/chunks.js";
import { atOffset } from "../../../bitio/errors.js";
import type { InterleaveOptions } from "../interleave.js";
import { StaticModel } from "../models/static-model.js";
import { RansDecoder } from "../rans/rans-decoder.js";
import { RansEncoder } from "../rans/rans-encoder.js";
import { describeCounts, parseCounts } from "./counts.js";
import { MAX_CODED_LENGTH, MIN_INTERLEAVED_LENGTH, RANS } from "./format.js";
import { type ContainerOptions, readContainer } from "./read.js";
import type { Stretch } from "./split.js";
import { staticBlocks, writeContainer } from "./write.js";

/** One below what the format allows, so that the decoder's table fits the processor's nearest cache. */
const ACCURACY_LOG = 14;

/**
 * Compresses bytes with rANS alone, to within a hair of their order-0 entropy.
 *
 * @example
 * ransDecompress(ransCompress(data));
 */
export function ransCompress(data: ByteSource): Uint8Array<ArrayBuffer> {
  const bytes = toBytes("data", data);
  return writeContainer(RANS, bytes, staticBlocks(bytes, MAX_CODED_LENGTH, encodeBody));
}

/** Opens what `ransCompress` wrote. Damaged input is a `DecodeError`. */
export function ransDecompress(data: ByteSource, options?: ContainerOptions): Uint8Array<ArrayBuffer> {
  return readContainer(RANS, data, options, decodeBody);
}

function statesFor(length: number): InterleaveOptions {
  return { states: length < MIN_INTERLEAVED_LENGTH ? 1 : 4 };
}

function encodeBody(bytes: Uint8Array, stretch: Stretch): Uint8Array {
  const { distribution, description } = describeCounts(stretch, ACCURACY_LOG, false);
  const encoder = new RansEncoder(statesFor(bytes.length));
  encoder.putArray(new StaticModel(distribution), bytes);
  return joinBytes([description, encoder.finish()]);
}

function decodeBody(body: Uint8Array, target: Uint8Array): void {
  const { distribution, description } = parseCounts(body);
  atOffset(description.length * 8, () => {
    const decoder = new RansDecoder(body.subarray(description.length), statesFor(target.length));
    decoder.decodeArray(new StaticModel(distribution), target);
    decoder.expectEnd();
  });
}

import { type ByteSource, checkChoice, checkOptions, toBytes } from "../../../bitio/arguments.js";
import { joinBytes } from "../../../bitio/chunks.js";
import { atOffset } from "../../../bitio/errors.js";
import { AdaptiveModel } from "../models/adaptive-model.js";
import type { SymbolModel } from "../models/model.js";
import { StaticModel } from "../models/static-model.js";
import { RangeDecoder } from "../range/range-decoder.js";
import { RangeEncoder } from "../range/range-encoder.js";
import { describeCounts, MAX_CONTAINER_ACCURACY_LOG, parseCounts } from "./counts.js";
import { ADAPTIVE, type Block, MAX_CODED_LENGTH, RANGE } from "./format.js";
import { type ContainerOptions, readContainer } from "./read.js";
import type { Stretch } from "./split.js";
import { addBlock, staticBlocks, writeContainer } from "./write.js";

/** How `rangeCompress` finds its odds. `rangeDecompress` needs no telling. */
export interface RangeCompressOptions {
  /** `"static"`, the default, stores tables. `"adaptive"` learns as it goes: slower, and smaller on most real files. */
  model?: "static" | "adaptive";
}

/**
 * Compresses bytes with the range coder alone.
 *
 * @example
 * rangeDecompress(rangeCompress(data, { model: "adaptive" }));
 */
export function rangeCompress(data: ByteSource, options?: RangeCompressOptions): Uint8Array<ArrayBuffer> {
  const bytes = toBytes("data", data);
  const { model = "static" } = checkOptions(options);
  const isStatic = checkChoice("model", model, ["static", "adaptive"]) === "static";
  const blocks = isStatic ? staticBlocks(bytes, MAX_CODED_LENGTH, encodeStaticBody) : adaptiveBlocks(bytes);
  return writeContainer(RANGE, bytes, blocks);
}

/** Opens what `rangeCompress` wrote. Damaged input is a `DecodeError`. */
export function rangeDecompress(data: ByteSource, options?: ContainerOptions): Uint8Array<ArrayBuffer> {
  return readContainer(RANGE, data, options, decodeBody);
}

/** These numbers are part of the format. */
function newAdaptiveModel(): AdaptiveModel {
  return new AdaptiveModel(256, { increment: 16, limit: 65536 });
}

function adaptiveBlocks(bytes: Uint8Array): Block[] {
  const blocks: Block[] = [];
  for (let start = 0; start < bytes.length; start += MAX_CODED_LENGTH) {
    const part = bytes.subarray(start, start + MAX_CODED_LENGTH);
    const isRun = part.every((byte) => byte === part[0]);
    addBlock(blocks, part, isRun, isRun ? undefined : adaptiveBlock(part));
  }
  return blocks;
}

function adaptiveBlock(bytes: Uint8Array): Block {
  const encoder = new RangeEncoder();
  encoder.encodeArray(newAdaptiveModel(), bytes);
  return { type: ADAPTIVE, length: bytes.length, body: encoder.finish() };
}

function encodeStaticBody(bytes: Uint8Array, stretch: Stretch): Uint8Array {
  const { distribution, description } = describeCounts(stretch, MAX_CONTAINER_ACCURACY_LOG, false);
  const encoder = new RangeEncoder();
  encoder.putArray(new StaticModel(distribution), bytes);
  return joinBytes([description, encoder.finish()]);
}

function decodeBody(body: Uint8Array, target: Uint8Array, type: number): void {
  if (type === ADAPTIVE) {
    decodeAll(body, newAdaptiveModel(), target);
  } else {
    const { distribution, description } = parseCounts(body);
    const model = new StaticModel(distribution);
    atOffset(description.length * 8, () => decodeAll(body.subarray(description.length), model, target));
  }
}

function decodeAll(coded: Uint8Array, model: SymbolModel, target: Uint8Array): void {
  const decoder = new RangeDecoder(coded);
  decoder.decodeArray(model, target);
  decoder.expectEnd();
}

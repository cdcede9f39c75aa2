// Shorthands for the plans that tests, fuzzing and benchmarks assemble most, and seeded samples of drawn streams.
import {
  assemble,
  type DeflateBlockPlan,
  type PlanBytes,
  type PlanFormat,
  type ZstdBlockPlan,
  type ZstdFramePlan,
  type ZstdSequence,
} from "bitloom/inspect";
import {
  type InvalidStream,
  type InvalidStreamOptions,
  invalidStreams,
  type ValidStream,
  type ValidStreamOptions,
  validStreams,
} from "bitloom/testing";
import fc from "fast-check";

export function deflateOf(...blocks: DeflateBlockPlan[]): Uint8Array {
  return assemble({ format: "deflate", blocks });
}

/** A frame whose window is the smallest of at least `windowSize` bytes. */
export function frameOf(windowSize: number, blocks: ZstdFramePlan["blocks"], header?: ZstdFramePlan): Uint8Array {
  let descriptor = 0;
  while ((8 + (descriptor & 7)) * 2 ** (7 + (descriptor >> 3)) < windowSize) descriptor++;
  return assemble({ format: "zstd", frames: [{ Window_Descriptor: descriptor, ...header, blocks }] });
}

export function rleBlock(byte: number, size: number): ZstdBlockPlan {
  return { Block_Type: "rle", Block_Size: size, data: byte };
}

/** RLE blocks for `length` bytes. */
export function runBlocks(byte: number, length: number): ZstdBlockPlan[] {
  return Array.from({ length: Math.ceil(length / 2 ** 17) }, (_, index) =>
    rleBlock(byte, Math.min(2 ** 17, length - index * 2 ** 17)),
  );
}

/** A frame of `length` zeros, which may be far more than a plan's content. */
export function zstdBomb(windowSize: number, length: number): Uint8Array {
  const frame = frameOf(windowSize, [rleBlock(0, 2 ** 17), rleBlock(0, length % 2 ** 17)]);
  const fullBlocks = Buffer.alloc(4 * Math.floor(length / 2 ** 17), frame.subarray(-8, -4));
  return Buffer.concat([frame.subarray(0, -8), fullBlocks, frame.subarray(-4)]);
}

/** Raw literals, and the same sequence `count` times over in `RLE_Mode`, so that only its extra bits are stored. */
export function sequenceBlock(literals: PlanBytes, sequence: ZstdSequence, count: number = 1): ZstdBlockPlan {
  const modes = { Literals_Lengths_Mode: "rle", Offsets_Mode: "rle", Match_Lengths_Mode: "rle" } as const;
  return { literals, ...modes, sequences: [{ repeat: count, of: [sequence] }] };
}

export function sampleValid(
  format: PlanFormat,
  count: number,
  seed: number,
  options?: ValidStreamOptions,
): ValidStream[] {
  return fc.sample(validStreams(format, options), { numRuns: count, seed });
}

export function sampleInvalid(
  format: PlanFormat,
  count: number,
  seed: number,
  options?: InvalidStreamOptions,
): InvalidStream[] {
  return fc.sample(invalidStreams(format, options), { numRuns: count, seed });
}

// The rules of RFC 8878, each with the streams that break it.
import { Xxh64 } from "../../../codes/checksums/xxh64.js";
import { FRAME_MAGIC, MAX_BLOCK_SIZE } from "../../../formats/zstd/syntax/constants.js";
import { windowSizeOf } from "../../../formats/zstd/syntax/frame-header.js";
import { assemble, assembleWithContent } from "../../../inspect/assemble/assemble.js";
import { leastWindowDescriptor } from "../../../inspect/assemble/zstd/frames.js";
import type { ZstdBlockPlan, ZstdFramePlan, ZstdPlan } from "../../../inspect/assemble/zstd/plan.js";
import type { Draw } from "../draw.js";
import type { Fault } from "../fault.js";
import { drawBytes, drawOther } from "../parts.js";
import { type BlockFault, blockFaults } from "./block-faults.js";
import { drawBlocks, drawPlainBlock } from "./blocks.js";
import { drawAnyFrame, drawFrame, noDictionary } from "./frames.js";
import { startPast } from "./past.js";
import { sequenceFaults } from "./sequence-faults.js";

const MAGIC_LENGTH = 4;

const streamOf = (...frames: ZstdFramePlan[]): ZstdPlan => ({ format: "zstd", frames });
const contentOf = (frame: ZstdFramePlan): Uint8Array => assembleWithContent(streamOf(frame)).content;
const someFrames = (draw: Draw, min: number, max: number): ZstdFramePlan[] =>
  draw.list(min, max, (each) => drawAnyFrame(each, noDictionary()));

/** A frame, perhaps after a valid one whose tables and output it must not see. */
function asLastFrame(fault: Fault<ZstdFramePlan>): Fault {
  return { ...fault, draw: (draw) => streamOf(...someFrames(draw, 0, 1), draw.part(fault.draw)) };
}

function inBlock({ code, rule, isStrict, isFirst, block }: BlockFault): Fault<ZstdFramePlan> {
  return {
    code,
    rule,
    isStrict,
    draw(draw) {
      const past = startPast(noDictionary());
      const blocks = [
        ...drawBlocks(draw, past, 0, isFirst ? 0 : 2),
        draw.part((each) => block(each, past)),
        ...draw.list(0, 1, (each) => drawPlainBlock(each, past)),
      ];
      // The window must hold whatever sizes the block claims.
      return { Window_Descriptor: leastWindowDescriptor(past.length + 2 * MAX_BLOCK_SIZE), blocks };
    },
  };
}

function inHeader(
  code: string,
  rule: string,
  change: (draw: Draw, frame: ZstdFramePlan) => ZstdFramePlan,
): Fault<ZstdFramePlan> {
  return {
    code,
    rule,
    draw(draw) {
      const frame = draw.part((each) => drawFrame(each, noDictionary()));
      return change(draw, frame);
    },
  };
}

/** After the window has filled twice, `block` gets its size and a number that passes it. */
function pastWindow(code: string, rule: string, block: (excess: number) => ZstdBlockPlan): Fault<ZstdFramePlan> {
  return {
    code,
    rule,
    isStrict: true,
    draw(draw) {
      const descriptor = draw.size(24);
      const size = windowSizeOf(descriptor);
      const filler = { data: drawBytes(draw, size) };
      return { Window_Descriptor: descriptor, blocks: [filler, filler, block(size + 1 + draw.size(size - 1))] };
    },
  };
}

function frameFaults(): Fault<ZstdFramePlan>[] {
  return [
    inHeader("reserved-bits", "Reserved_Bit must be 0", (_, frame) => ({ Reserved_Bit: 1, ...frame })),
    inHeader(
      "dictionary-missing",
      "Dictionary_ID needs the dictionary that it names",
      (draw, { Dictionary_ID_Flag, ...frame }) => ({
        ...frame,
        Dictionary_ID: 1 + draw.size(2 ** 32 - 2),
      }),
    ),
    inHeader("length-mismatch", "Frame_Content_Size must be the length of the frame's output", (draw, { blocks }) => ({
      Frame_Content_Size: drawOther(draw, contentOf({ blocks }).length, 17),
      blocks,
    })),
    inHeader("checksum-mismatch", "Content_Checksum must be that of the frame's output", (draw, frame) => ({
      ...frame,
      Content_Checksum: drawOther(draw, new Xxh64().update(contentOf(frame)).digest32(), 32),
    })),
    inHeader("truncated", "a frame's last block must have Last_Block set", (_, { blocks = [] }) => ({
      blocks: [...blocks, { Last_Block: 0, data: "" }],
    })),
    pastWindow("block-too-large", "a raw or RLE block must not pass the window", (size) => ({
      Block_Type: "rle",
      Block_Size: size,
      data: "a",
    })),
    pastWindow("block-too-large", "a block must not make more than the window", (size) => ({
      sequences: [[0, size, 1]],
    })),
    pastWindow("bad-offset", "a match must not reach past the window", (offset) => ({ sequences: [[0, 3, offset]] })),
  ];
}

export function zstdFaults(): Fault[] {
  return [
    ...[...frameFaults(), ...[...blockFaults(), ...sequenceFaults()].map(inBlock)].map(asLastFrame),
    {
      code: "bad-magic",
      rule: "a stream must start with a frame's Magic_Number",
      // The lowest byte tells the formats before 0.8 apart, which some decoders read.
      draw: (draw) =>
        streamOf({
          Magic_Number: (FRAME_MAGIC ^ (1 << (8 + draw.integer(23)))) >>> 0,
          ...drawFrame(draw, noDictionary()),
        }),
    },
    {
      code: "trailing-data",
      rule: "only a frame may follow a frame",
      draw: (draw) => ({
        ...streamOf(...someFrames(draw, 1, 2)),
        trailing: ["?", drawBytes(draw, draw.size(12))].flat(),
      }),
    },
    {
      code: "truncated",
      rule: "a frame must be whole",
      draw(draw) {
        const frames = someFrames(draw, 1, 2);
        // Part of a magic number after a frame is trailing data.
        const most = assemble(streamOf(...frames.slice(-1))).length - (frames.length > 1 ? MAGIC_LENGTH : 1);
        return { ...streamOf(...frames), cut: 1 + (draw.chance(2) ? draw.integer(most - 1) : draw.size(most - 1)) };
      },
    },
  ];
}

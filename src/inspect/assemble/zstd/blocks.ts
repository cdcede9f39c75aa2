// RFC 8878, section 3.1.1.2.
import { LsbWriter } from "../../../bitio/writers/lsb-writer.js";
import { BLOCK_TYPES, parseBlockHeader } from "../../../formats/zstd/syntax/block-header.js";
import type { Dictionary } from "../../../formats/zstd/syntax/dictionary.js";
import { type FieldReader, fieldsIn } from "../../../formats/zstd/syntax/fields.js";
import { nextOffsets } from "../../../formats/zstd/syntax/repeat-offsets.js";
import type { Content } from "../content.js";
import { writeField } from "../headers.js";
import { checkStreamLength, type PlanSize } from "../limits.js";
import { givenOnly } from "../plan.js";
import { describeBytes, readBytes, readRun } from "../plan-bytes.js";
import type { PlanFields, PlanValue } from "../plan-reader.js";
import { type FrameTables, startTables } from "./frame-tables.js";
import { assembleLiterals, disassembleLiterals } from "./literals.js";
import type { ZstdBlockPlan } from "./plan.js";
import { assembleSequences, disassembleSequences } from "./sequences.js";

const SIZE_WIDTH = 21;

/** A frame's blocks, and the most bytes that one of them holds or makes. They start a frame in `content`. */
export function assembleBlocks(
  plan: PlanValue,
  content: Content,
  dictionary: Dictionary,
): [Uint8Array, largest: number] {
  const writer = new LsbWriter();
  const frame = startTables(dictionary);
  const blocks = plan.items();
  let largest = 0;
  content.begin(dictionary.content);
  for (const [index, item] of blocks.entries()) {
    const before = content.currentLength;
    item.fields((block: PlanFields<ZstdBlockPlan>) => {
      writeField(writer, block, "Last_Block", 1, index === blocks.length - 1);
      const number = block.get("Block_Type").named(BLOCK_TYPES, block.has("data") ? "raw" : "compressed");
      writer.writeBits(number, 2);
      const [bytes, size = bytes.length] = assembleContent(block, BLOCK_TYPES[number], content, frame);
      writeField(writer, block, "Block_Size", SIZE_WIDTH, size);
      writer.writeBytes(bytes);
      largest = Math.max(largest, size, content.currentLength - before);
    });
    checkStreamLength(writer.bytePosition);
  }
  return [writer.finish(), largest];
}

function assembleContent(
  block: PlanFields<ZstdBlockPlan>,
  type: string | undefined,
  content: Content,
  frame: FrameTables,
): [Uint8Array, size?: number] {
  if (type === "rle") {
    const [byte, count] = readRun(block.get("data"), block.get("Block_Size"), SIZE_WIDTH);
    content.addRun(byte, count);
    return [Uint8Array.of(byte), count];
  }
  if (type === "raw" || block.has("data")) {
    const data = readBytes(block.get("data"));
    if (type !== "compressed") content.add(data);
    return [data];
  }
  const writer = new LsbWriter();
  const literals = assembleLiterals(block, writer, frame);
  let used = 0;
  for (const [literalsLength, offsetValue, matchLength] of assembleSequences(block, writer, frame)) {
    if (literalsLength > 0) content.add(literals.subarray(used, used + literalsLength));
    used += literalsLength;
    frame.repeatOffsets = nextOffsets(frame.repeatOffsets, offsetValue, literalsLength);
    content.addMatch(matchLength, Math.max(0, frame.repeatOffsets[0]));
  }
  content.add(literals.subarray(used));
  writer.writeBytes(readBytes(block.get("trailing")));
  return [writer.finish().subarray(0, writer.bytePosition - block.get("cut").integer(0, writer.bytePosition, 0))];
}

export function disassembleBlocks(fields: FieldReader, dictionary: Dictionary, planSize: PlanSize): ZstdBlockPlan[] {
  const frame = startTables(dictionary);
  const blocks: ZstdBlockPlan[] = [];
  for (let isLast = false; !isLast; ) {
    const { last, type, size } = parseBlockHeader(fields);
    const start = fields.skip("Block_Content", type === "rle" ? 8 : size * 8);
    const sections = fieldsIn(fields.bytes, start * 8, fields.position);
    const body =
      type === "compressed"
        ? { ...disassembleLiterals(sections, frame), ...disassembleSequences(sections, frame) }
        : {
            Block_Size: type === "rle" ? size : undefined,
            data: describeBytes(fields.bytes.subarray(start, fields.position / 8)),
          };
    blocks.push(planSize.addPart(givenOnly({ Block_Type: type, ...body })));
    isLast = last;
  }
  return blocks;
}

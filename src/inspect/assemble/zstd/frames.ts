// RFC 8878, sections 3.1.1.1 and 3.1.2.
import { viewOf } from "../../../bitio/arguments.js";
import { DecodeError } from "../../../bitio/errors.js";
import { Xxh64 } from "../../../codes/checksums/xxh64.js";
import { FRAME_MAGIC, SKIPPABLE_MAGIC } from "../../../formats/zstd/syntax/constants.js";
import { type Dictionary, parseDictionary } from "../../../formats/zstd/syntax/dictionary.js";
import { FieldReader } from "../../../formats/zstd/syntax/fields.js";
import {
  contentSizeFlag,
  contentSizeSize,
  dictionaryIdSize,
  isSkippableMagic,
  parseFrameHeader,
  TWO_BYTE_BIAS,
  windowSizeOf,
} from "../../../formats/zstd/syntax/frame-header.js";
import { FieldLog, writeField } from "../headers.js";
import { checkStreamLength } from "../limits.js";
import { givenOnly, unless } from "../plan.js";
import { describeBytes, readBytes } from "../plan-bytes.js";
import type { PlanFields } from "../plan-reader.js";
import type { Assembly, Disassembly } from "../work.js";
import { assembleBlocks, disassembleBlocks } from "./blocks.js";
import type { ZstdFramePlan, ZstdPlan } from "./plan.js";

type Frame = PlanFields<ZstdFramePlan>;

export function leastWindowDescriptor(windowSize: number): number {
  let descriptor = 0;
  while (windowSizeOf(descriptor) < windowSize) descriptor++;
  return descriptor;
}

export function assembleZstd(plan: PlanFields<ZstdPlan>, assembly: Assembly): void {
  const { writer } = assembly;
  const dictionary = readDictionary(assembly.dictionary);
  for (const item of plan.get("frames").items()) {
    item.fields((frame: Frame) => {
      if (!frame.has("User_Data", "Frame_Size")) return assembleFrame(frame, assembly, dictionary);
      const data = readBytes(frame.get("User_Data"));
      writeField(writer, frame, "Magic_Number", 32, SKIPPABLE_MAGIC);
      writeField(writer, frame, "Frame_Size", 32, data.length);
      writer.writeBytes(data);
    });
    checkStreamLength(writer.bytePosition);
  }
}

function readDictionary(bytes: Uint8Array = new Uint8Array(0)): Dictionary {
  try {
    return parseDictionary(bytes);
  } catch (error) {
    throw error instanceof DecodeError ? new RangeError(`plan.dictionary is invalid: ${error.message}`) : error;
  }
}

function assembleFrame(frame: Frame, { writer, content }: Assembly, dictionary: Dictionary): void {
  const [blocks, largestBlock] = assembleBlocks(frame.get("blocks"), content, dictionary);
  const id = frame.get("Dictionary_ID").unsigned(32, dictionary.id);
  const contentSize = frame.get("Frame_Content_Size").unsigned(64, content.currentLength);

  writeField(writer, frame, "Magic_Number", 32, FRAME_MAGIC);
  const leastIdFlag = id > 0xffff ? 3 : id > 0xff ? 2 : id > 0 || frame.has("Dictionary_ID");
  const idFlag = writeField(writer, frame, "Dictionary_ID_Flag", 2, leastIdFlag);
  const hasChecksum = writeField(writer, frame, "Content_Checksum_Flag", 1, frame.has("Content_Checksum"));
  writeField(writer, frame, "Reserved_Bit", 1, 0);
  writeField(writer, frame, "Unused_Bit", 1, 0);
  const isSingle = writeField(writer, frame, "Single_Segment_Flag", 1, 0);
  const leastSizeFlag = isSingle || frame.has("Frame_Content_Size") ? contentSizeFlag(contentSize, isSingle) : 0;
  const sizeFlag = writeField(writer, frame, "Frame_Content_Size_Flag", 2, leastSizeFlag);
  if (!isSingle || frame.has("Window_Descriptor")) {
    writeField(
      writer,
      frame,
      "Window_Descriptor",
      8,
      leastWindowDescriptor(Math.max(largestBlock, content.currentLength)),
    );
  }
  if (idFlag || frame.has("Dictionary_ID"))
    writeField(writer, frame, "Dictionary_ID", 8 * dictionaryIdSize(idFlag), id);
  const width = 8 * contentSizeSize(sizeFlag, isSingle);
  if (width > 0 || frame.has("Frame_Content_Size")) {
    const bias = width === 16 ? TWO_BYTE_BIAS : 0;
    const size = frame.get("Frame_Content_Size").integer(bias, bias + 2 ** width - 1, contentSize);
    writer.writeBigBits(BigInt(size - bias), width);
  }

  writer.writeBytes(blocks);
  if (hasChecksum || frame.has("Content_Checksum")) {
    writeField(writer, frame, "Content_Checksum", 32, new Xxh64().update(content.current).digest32());
  }
}

export function disassembleZstd({ input, reader, size, dictionary: preset }: Disassembly): Partial<ZstdPlan> {
  const dictionary = readDictionary(preset);
  const frames: ZstdFramePlan[] = [];
  while (reader.bitsLeft >= 32) {
    const magic = viewOf(input).getUint32(reader.bytePosition, true);
    if (magic !== FRAME_MAGIC && !isSkippableMagic(magic)) break;
    const log = new FieldLog();
    const header = parseFrameHeader(new FieldReader(reader, log));
    if (header.skippable) {
      const Magic_Number = unless(magic, SKIPPABLE_MAGIC) && (`0x${magic.toString(16)}` as const);
      frames.push(size.addPart(givenOnly({ Magic_Number, User_Data: describeBytes(reader.readBytes(header.size)) })));
      continue;
    }
    const { contentSize = 0, windowSize, dictionaryId = dictionary.id } = header;
    const frame = givenOnly({
      Dictionary_ID_Flag: log.unless("Dictionary_ID_Flag", dictionary.id === 0 ? 0 : undefined),
      Content_Checksum_Flag: log.unless("Content_Checksum_Flag", 0),
      Unused_Bit: log.unless("Unused_Bit", 0),
      Single_Segment_Flag: log.unless("Single_Segment_Flag", 0),
      Frame_Content_Size_Flag: log.unless("Frame_Content_Size_Flag", windowSize ? 0 : contentSizeFlag(contentSize, 1)),
      Window_Descriptor: log.unless("Window_Descriptor"),
      Dictionary_ID: unless(dictionaryId, dictionary.id),
    });
    frames.push({ ...size.addPart(frame), blocks: disassembleBlocks(new FieldReader(reader), dictionary, size) });
    if (header.hasChecksum) reader.skip(32);
  }
  return { frames };
}

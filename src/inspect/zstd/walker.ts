import { DecodeError } from "../../bitio/errors.js";
import type { Trace } from "../../bitio/trace.js";
import { readCompressedBlock } from "../../formats/zstd/decode/blocks.js";
import { ZstdDecoder } from "../../formats/zstd/decode/decoder.js";
import { type FrameState, startFrame } from "../../formats/zstd/decode/frame-state.js";
import type { ZstdDecoderCore } from "../../formats/zstd/decode/frames.js";
import { checkSequences } from "../../formats/zstd/decode/sequences.js";
import { parseBlockHeader } from "../../formats/zstd/syntax/block-header.js";
import { type Dictionary, parseDictionary } from "../../formats/zstd/syntax/dictionary.js";
import { type FieldReader, fieldsIn } from "../../formats/zstd/syntax/fields.js";
import { parseFrameHeader, TWO_BYTE_BIAS } from "../../formats/zstd/syntax/frame-header.js";
import { reportAfterStream, warnAfterStream } from "../after-stream.js";
import { drainAll } from "../drain.js";
import type { DecodingOptions, PullDecoder, Recorder, Walker } from "../walker.js";
import { counted } from "../words.js";
import { warnOfErrata } from "./errata.js";
import { type LiteralCost, reportLiterals } from "./literals.js";
import { CATEGORIES, explain } from "./meanings.js";
import { reportBytes, traced, unlessFaulty } from "./reading.js";
import { reportSequences, type SequenceListener } from "./sequences.js";

function verifier(options: DecodingOptions, trace: Trace): PullDecoder {
  const decoder = new ZstdDecoder(options);
  warnOfErrata(decoder.core as ZstdDecoderCore, trace);
  return warnAfterStream(decoder, trace);
}

/** What the decoder makes of `bytes`. A wrong checksum is no reason to stop listing fields. */
function judge(bytes: Uint8Array, options: DecodingOptions): { fault?: DecodeError; streamLength: number } {
  const decoder = new ZstdDecoder({ ...options, verifyChecksum: false });
  try {
    drainAll(decoder, bytes);
    return { streamLength: decoder.bytesRead };
  } catch (fault) {
    if (!(fault instanceof DecodeError)) throw fault;
    return { fault, streamLength: fault.code === "trailing-data" ? decoder.bytesRead : bytes.length };
  }
}

/** Lists frames up to the end of the header or block that holds the decoder's fault, and then throws that. */
class FrameLister {
  constructor(
    private readonly fields: FieldReader,
    private readonly recorder: Recorder,
    private readonly dictionary: Dictionary,
    private readonly fault: DecodeError | undefined,
  ) {}

  listFrame(): void {
    const { fields, recorder } = this;
    recorder.open("Frame");
    recorder.open("Frame_Header");
    const header = traced(
      fields,
      (name, bitOffset, bitLength, value) => {
        const size = Number(value) + (bitLength === 16 ? TWO_BYTE_BIAS : 0);
        recorder.field(
          name,
          bitOffset,
          bitLength,
          value,
          name === "Frame_Content_Size" ? counted(size, "byte") : undefined,
        );
      },
      parseFrameHeader,
    );
    recorder.close();
    this.stopAtFault();
    if (header.skippable) {
      reportBytes(fields, recorder, "User_Data", header.size);
      recorder.close(undefined, "skippable");
      return;
    }
    const frame = startFrame(header.windowSize ?? header.contentSize ?? 0, this.dictionary);
    let blocks = 1;
    while (!this.listBlock(frame)) blocks++;
    if (header.hasChecksum) fields.read("Content_Checksum", 32);
    recorder.close(undefined, `${counted(blocks, "block")}, ${counted(frame.length, "byte")} out`);
  }

  private stopAtFault(): void {
    if (this.fault && this.fault.bitOffset < this.fields.position) throw this.fault;
  }

  /** Returns whether it was the last. */
  private listBlock(frame: FrameState): boolean {
    const { fields, recorder } = this;
    recorder.open("Block");
    recorder.open("Block_Header");
    const { last, type, size } = parseBlockHeader(fields, frame.maxSize);
    recorder.close();
    const start = fields.position;
    if (type === "compressed") {
      // Of a block that is cut short, the literals may still show where its size went wrong.
      if (start + size * 8 > fields.end)
        reportLiterals(fieldsIn(fields.bytes, start, fields.end, recorder), frame, recorder, undefined);
      fields.skip("Block_Content", size * 8);
      this.listSections(fieldsIn(fields.bytes, start, fields.position, recorder), frame);
    } else {
      if (type === "rle") fields.read("RLE_Block", 8);
      else reportBytes(fields, recorder, "Raw_Block", size);
      this.stopAtFault();
      if (size > 0) recorder.produced(size, fields.position - start, start);
      frame.length += size;
    }
    recorder.closeBlock(undefined, type === "rle" ? "RLE" : type);
    return last;
  }

  private listSections(block: FieldReader, frame: FrameState): void {
    const { recorder, fault } = this;
    const { bytes, position: start, end } = block;
    // The decoder's own reading moves the frame on and gives the size. The listing starts from the state before it.
    const before = { ...frame, distributions: [...frame.distributions] };
    const size = unlessFaulty(() => {
      const read = readCompressedBlock(bytes.subarray(start / 8, end / 8), frame);
      if (read.sequenceCount > 0) frame.repeatOffsets = checkSequences(read, frame);
      return read.size;
    });
    const isSound = size !== undefined && !(fault && fault.bitOffset < end);

    const costs: LiteralCost[] | undefined = recorder.wantsSymbols() ? [] : undefined;
    let used = 0;
    const produceLiterals = (count: number): void => {
      for (const { bitLength, bitOffset } of costs?.slice(used, used + count) ?? [])
        recorder.produced(1, bitLength, bitOffset);
      used += count;
    };
    const onSequence: SequenceListener = (literalsLength, matchLength, bitOffset, bitLength) => {
      if (!isSound) return;
      produceLiterals(literalsLength);
      recorder.produced(matchLength, bitLength, bitOffset);
    };
    reportLiterals(block, before, recorder, costs);
    reportSequences(block, before, recorder, fault?.bitOffset ?? Infinity, costs && onSequence);
    if (!isSound) throw fault;
    if (costs) produceLiterals(costs.length - used);
    else if (size > 0) recorder.produced(size, end - start, start);
    frame.length += size;
  }
}

function walk(bytes: Uint8Array, recorder: Recorder, options: DecodingOptions): void {
  const { fault, streamLength } = judge(bytes, options);
  try {
    const fields = fieldsIn(bytes, 0, streamLength * 8, recorder);
    const lister = new FrameLister(fields, recorder, parseDictionary(options.dictionary ?? new Uint8Array(0)), fault);
    do lister.listFrame();
    while (fields.position < fields.end);
    reportAfterStream(bytes, streamLength, recorder);
  } catch (error) {
    // The listing gives up wherever it cannot go on. What is wrong is the decoder's to say.
    if (!(fault && error instanceof DecodeError)) throw error;
  }
  if (fault) throw fault;
}

export const zstdWalker: Walker = { bitOrder: "lsb", categories: CATEGORIES, explain, decoder: verifier, walk };

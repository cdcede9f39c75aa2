import type { LsbWriter } from "../../../bitio/writers/lsb-writer.js";
import { matchLength } from "../../../codes/lz/matching.js";
import type { Sequences } from "../../../codes/lz/sequences.js";
import { BLOCK_HEADER_SIZE, putBlockHeader } from "../syntax/block-header.js";
import { MAX_BLOCK_SIZE, SEQUENCE_FIELDS, START_REPEAT_OFFSETS } from "../syntax/constants.js";
import type { Dictionary } from "../syntax/dictionary.js";
import { BlockContent, blockScratch } from "./block-content.js";
import { startsNewBlock } from "./block-splitter.js";
import { fieldTable } from "./field-encoder.js";
import { LiteralsEncoder } from "./literals-section.js";
import { SequencesEncoder } from "./sequences-section.js";

/**
 * Turns parses into the blocks of one frame. It mirrors what the decoder carries from block to block, and changes
 * that only once a compressed block has been written.
 */
export class BlockEncoder {
  private readonly literals = new LiteralsEncoder();
  private readonly sequences = new SequencesEncoder();
  private readonly repeatOffsets = new Int32Array(3);
  private readonly content = new BlockContent();
  private readonly saved = new BlockContent();
  private isFirst = true;

  /** Starts a frame. */
  reset(dictionary: Dictionary | undefined): void {
    blockScratch();
    const entropy = dictionary?.entropy;
    this.literals.reset(entropy?.weights);
    this.sequences.reset(entropy?.distributions.map((shares, index) => fieldTable(SEQUENCE_FIELDS[index], shares)));
    this.repeatOffsets.set(dictionary?.repeatOffsets ?? START_REPEAT_OFFSETS);
    this.isFirst = true;
  }

  /**
   * Writes `bytes` from `start` to `end`, which `parse` must describe and one block must be able to hold. Every
   * `stretch` bytes, it considers beginning another block.
   */
  write(
    writer: LsbWriter,
    bytes: Uint8Array,
    view: DataView,
    start: number,
    end: number,
    parse: Sequences,
    last: boolean,
    stretch: number = MAX_BLOCK_SIZE,
  ): void {
    const { content, saved } = this;
    const { block, latest } = blockScratch();
    content.beginParse(start);
    content.beginBlock(this.repeatOffsets);
    do {
      saved.copyFrom(content);
      // A short remainder is too small a sample to judge.
      content.gather(bytes, view, parse, end - content.end < stretch + (stretch >> 1) ? end : content.end + stretch);
      if (saved.end === saved.start) {
        block.all.set(latest.all);
      } else if (startsNewBlock()) {
        // The stretch is gathered again, as its offset values depend on whether this block comes out compressed.
        content.copyFrom(saved);
        this.writeBlock(writer, bytes, view, false);
        content.beginBlock(this.repeatOffsets);
      } else {
        for (let index = 0; index < block.all.length; index++) block.all[index] += latest.all[index];
      }
    } while (content.end < end);
    this.writeBlock(writer, bytes, view, last);
  }

  /** Writes the gathered block in its smallest form, whole or not at all. */
  private writeBlock(writer: LsbWriter, bytes: Uint8Array, view: DataView, last: boolean): void {
    const { content } = this;
    const { output } = blockScratch();
    const { start, end } = content;
    const size = end - start;
    // The zstd command up to 1.4.3 refuses frames that start with an RLE block.
    const isRun = !this.isFirst && size > 1 && matchLength(view, start, start + 1, end) === size - 1;
    const codedSize = isRun
      ? size
      : this.sequences.write(content.sequenceCount, this.literals.write(content.literalCount));
    // Decoders up to 1.5.2 rely on a compressed block's being smaller than its content.
    const type = isRun ? "rle" : codedSize < size ? "compressed" : "raw";
    const body = type === "compressed" ? output.subarray(0, codedSize) : bytes.subarray(start, isRun ? start + 1 : end);
    if (!writer.reserve(8 * (BLOCK_HEADER_SIZE + body.length))) return;
    writer.at = putBlockHeader(writer.bytes, writer.at, last, type, isRun ? size : body.length);
    writer.writeBytes(body);
    this.isFirst = false;
    if (type !== "compressed") return;
    this.literals.commit();
    this.sequences.commit();
    this.repeatOffsets[0] = content.repeat1;
    this.repeatOffsets[1] = content.repeat2;
    this.repeatOffsets[2] = content.repeat3;
  }
}

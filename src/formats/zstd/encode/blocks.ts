import type { LsbWriter } from "../../../bitio/writers/lsb-writer.js";
import { PADDING } from "../../../codes/lz/base/matching.kernel.js";
import { storeSequences } from "../../../codes/lz/base/records.js";
import { SEQUENCE_SIZE } from "../../../codes/lz/base/records.kernel.js";
import type { Sequences } from "../../../codes/lz/sequences.js";
import { copyIn } from "../../../machine/workspace.js";
import { BLOCK_HEADER_SIZE, putBlockHeader } from "../syntax/block-header.js";
import { MAX_BLOCK_SIZE, SEQUENCE_FIELDS, START_REPEAT_OFFSETS } from "../syntax/constants.js";
import type { Dictionary } from "../syntax/dictionary.js";
import { startsNewBlock } from "./block-splitter.js";
import { kernel } from "./encode.compiled.js";
import { BlockContent } from "./sections/block-content.js";
import { fieldTable } from "./sections/field-encoder.js";
import { STATE_START } from "./sections/layout.kernel.js";
import { LiteralsEncoder } from "./sections/literals-section.js";
import { SequencesEncoder } from "./sections/sequences-section.js";

/** How hard the blocks of a chunk are worked at. */
export interface BlockEffort {
  /** How many bytes lie between the places where a block may end. */
  readonly stretch: number;
  /** Whether literals are stored without a look at them. */
  readonly rawLiterals?: boolean;
}

const ONE_BLOCK: BlockEffort = { stretch: MAX_BLOCK_SIZE };

/** Puts `bytes` from `start` to `end`, and the `sequences` that describe them, in the shared workspace. */
export function contentOf(bytes: Uint8Array, start: number, end: number, sequences: Sequences): BlockContent {
  const workspace = kernel.borrow();
  const inputEnd = STATE_START + copyIn(workspace, STATE_START, bytes, start, end);
  const parse = (inputEnd + PADDING) & -4;
  const open = storeSequences(workspace.int32s, parse, sequences);
  return new BlockContent(workspace, STATE_START, inputEnd, parse, open + SEQUENCE_SIZE);
}

/** Making an encoder's tables takes longer than compressing a short input, so the last one is kept. */
let spare: BlockEncoder | undefined;

/**
 * Turns parses into the blocks of one frame. It mirrors what the decoder carries from block to block, and changes
 * that only once a compressed block has been written.
 */
export class BlockEncoder {
  /** Those that the decoder has after the blocks so far. */
  readonly repeatOffsets = new Int32Array(3);
  private readonly literals = new LiteralsEncoder();
  private readonly sequences = new SequencesEncoder();
  private isFirst = true;

  /** An encoder at the start of a frame, which is the caller's alone until it is given back. */
  static borrow(dictionary: Dictionary | undefined): BlockEncoder {
    const blocks = spare ?? new BlockEncoder();
    const entropy = dictionary?.entropy;
    spare = undefined;
    blocks.literals.reset(entropy?.weights);
    blocks.sequences.reset(entropy?.distributions.map((shares, index) => fieldTable(SEQUENCE_FIELDS[index], shares)));
    blocks.repeatOffsets.set(dictionary?.repeatOffsets ?? START_REPEAT_OFFSETS);
    blocks.isFirst = true;
    return blocks;
  }

  giveBack(): void {
    spare = this;
  }

  /** Writes `bytes` from `start` to `end`, which `sequences` must describe, as exactly one block. */
  writeSequences(
    writer: LsbWriter,
    bytes: Uint8Array,
    start: number,
    end: number,
    sequences: Sequences,
    last: boolean,
  ): void {
    const content = contentOf(bytes, start, end, sequences);
    this.write(writer, content, content.start + end - start, last, ONE_BLOCK);
  }

  /** Writes the chunk of `content`, which ends at `end`, as one block or more. */
  write(writer: LsbWriter, content: BlockContent, end: number, last: boolean, effort: BlockEffort): void {
    const { stretch } = effort;
    const codesLiterals = !effort.rawLiterals;
    const { block, latest } = content;
    const { run } = content.workspace;
    // A short remainder is too small a sample to judge.
    const stretchEnd = (): number => (end - content.end < stretch + (stretch >> 1) ? end : content.end + stretch);
    content.beginBlock(this.repeatOffsets);
    content.gather(stretchEnd(), codesLiterals, block);
    while (content.end < end) {
      run.markContent();
      content.gather(stretchEnd(), codesLiterals, latest);
      if (startsNewBlock(block, latest)) {
        // The stretch is gathered again, as its offset values depend on whether this block comes out compressed.
        run.rewindContent();
        this.writeBlock(writer, content, false, codesLiterals);
        content.beginBlock(this.repeatOffsets);
        content.gather(stretchEnd(), codesLiterals, block);
      } else {
        for (let index = 0; index < block.all.length; index++) block.all[index] += latest.all[index];
      }
    }
    this.writeBlock(writer, content, last, codesLiterals);
  }

  /** Writes the gathered block in its smallest form, whole or not at all. */
  private writeBlock(writer: LsbWriter, content: BlockContent, last: boolean, codesLiterals: boolean): void {
    const { start, end, output } = content;
    const { run, bytes } = content.workspace;
    const size = end - start;
    // The zstd command up to 1.4.3 refuses frames that start with an RLE block.
    const isRun = !this.isFirst && size > 1 && run.matchEnd(start + 1, 1, end) === end;
    const codedSize = isRun
      ? size
      : this.sequences.write(content, this.literals.write(content, codesLiterals)) - output;
    // Decoders up to 1.5.2 rely on a compressed block's being smaller than its content.
    const type = isRun ? "rle" : codedSize < size ? "compressed" : "raw";
    const body =
      type === "compressed"
        ? bytes.subarray(output, output + codedSize)
        : bytes.subarray(start, isRun ? start + 1 : end);
    if (!writer.reserve(8 * (BLOCK_HEADER_SIZE + body.length))) return;
    writer.at = putBlockHeader(writer.bytes, writer.at, last, type, isRun ? size : body.length);
    writer.writeBytes(body);
    this.isFirst = false;
    if (type !== "compressed") return;
    this.literals.commit();
    this.sequences.commit();
    content.copyRepeatOffsetsTo(this.repeatOffsets);
  }
}

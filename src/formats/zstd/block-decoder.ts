import { DecodeError } from "../../bitio/errors.js";
import type { Trace } from "../../bitio/trace.js";
import { backwardBitLength, notConsumed } from "../../codes/entropy/closing-bit.js";
import { type Distribution, emptyDistribution } from "../../codes/entropy/distribution.js";
import { decodeHuffmanStreams } from "../../codes/entropy/huffman-decode.js";
import type { HuffmanWeights } from "../../codes/entropy/huffman-weights.js";
import { MAX_BLOCK_SIZE, SEQUENCE_FIELDS } from "./constants.js";
import { readDistribution, readWeights } from "./descriptions.js";
import type { Dictionary } from "./dictionary.js";
import { type Destination, executeSequences, type History, maxOffset } from "./execute-sequences.js";
import { FieldReader } from "./fields.js";
import { parseLiteralsHeader, type ZstdLiteralsHeader } from "./literals-header.js";
import { readSequences, type SequenceBudget } from "./read-sequences.js";
import { parseSequencesHeader, type ZstdSequencesHeader, type ZstdTableMode } from "./sequences-header.js";
import {
  BLOCK_AT,
  LITERALS_AT,
  loadHuffmanTable,
  loadSequenceTable,
  prepareWorkspace,
  workspace,
} from "./workspace.js";

const BITSTREAM = "Sequences_Section";

/**
 * Decodes one frame's compressed blocks, and keeps what each leaves to the next. Offsets, also those of errors, count
 * from the start of the workspace. The inspector overrides the steps, to report what they read.
 */
export class BlockDecoder implements History {
  readonly windowSize: number;
  /** `Block_Maximum_Size`. */
  readonly maxSize: number;
  readonly dictionaryContent: Uint8Array;
  length = 0;
  protected weights: HuffmanWeights | undefined;
  protected readonly distributions: Distribution[];
  protected repeatOffsets: readonly number[];

  // The block in hand.
  protected literalsAt = 0;
  protected literalCount = 0;
  protected sequenceCount = 0;
  /** The bit at which the sequences' bitstream starts, and its length below the closing bit. */
  protected streamStart = 0;
  protected streamBits = 0;
  private size = 0;
  private nextRepeatOffsets: readonly number[];

  constructor(windowSize: number, { content, repeatOffsets, entropy }: Dictionary) {
    this.windowSize = windowSize;
    this.maxSize = Math.min(windowSize, MAX_BLOCK_SIZE);
    this.dictionaryContent = content;
    this.repeatOffsets = this.nextRepeatOffsets = repeatOffsets;
    this.weights = entropy?.weights;
    this.distributions = entropy ? [...entropy.distributions] : [];
  }

  /** Reads a block's literals and sequences into the workspace. Returns the length of its output. */
  read(block: Uint8Array, trace?: Trace): number {
    prepareWorkspace();
    workspace.bytes.set(block, BLOCK_AT);
    const fields = new FieldReader(workspace.bytes, BLOCK_AT * 8, (BLOCK_AT + block.length) * 8, trace);
    this.readLiterals(fields, this.readLiteralsHeader(fields));
    const header = this.readSequencesHeader(fields);
    this.sequenceCount = header.sequenceCount;
    if (header.sequenceCount > 0) {
      this.readTable(fields, 0, header.literalsLengthsMode);
      this.readTable(fields, 1, header.offsetsMode);
      this.readTable(fields, 2, header.matchLengthsMode);
    }
    const { room, repeatOffsets } = this.readBitstream(fields);
    this.nextRepeatOffsets = repeatOffsets;
    this.size = this.maxSize - room;
    return this.size;
  }

  /** Writes the block that was just read, for which `destination` has room. */
  write(destination: Destination): void {
    const faulty = executeSequences(destination, this, this.sequenceCount, this.literalsAt, this.size);
    if (faulty >= 0) throw this.badOffset(faulty);
    this.repeatOffsets = this.nextRepeatOffsets;
  }

  protected readLiteralsHeader(fields: FieldReader): ZstdLiteralsHeader {
    return parseLiteralsHeader(fields, this.maxSize);
  }

  protected readLiterals(fields: FieldReader, header: ZstdLiteralsHeader): void {
    const { type, regeneratedSize, compressedSize = 0, streams = 4 } = header;
    this.literalsAt = LITERALS_AT;
    this.literalCount = regeneratedSize;
    if (type === "raw") {
      this.literalsAt = fields.skip("Raw_Literals_Block", regeneratedSize * 8);
    } else if (type === "rle") {
      workspace.bytes.fill(fields.read("RLE_Literals_Block", 8), LITERALS_AT, LITERALS_AT + regeneratedSize);
    } else {
      fields.position = fields.skip("Compressed_Literals_Block", compressedSize * 8) * 8;
      const end = fields.position / 8 + compressedSize;
      if (type === "compressed") this.weights = readWeights(fields, end);
      if (!this.weights) throw missingTable("Huffman", BLOCK_AT * 8);
      this.readStreams(fields, this.weights, streams, end);
    }
  }

  protected readStreams(fields: FieldReader, weights: HuffmanWeights, streams: 1 | 4, end: number): void {
    const { bytes, position } = fields;
    decodeHuffmanStreams(
      loadHuffmanTable(weights),
      streams,
      bytes,
      position / 8,
      end,
      bytes,
      LITERALS_AT,
      this.literalCount,
    );
    fields.position = end * 8;
  }

  protected readSequencesHeader(fields: FieldReader): ZstdSequencesHeader {
    return parseSequencesHeader(fields);
  }

  /** Sets up the table of `SEQUENCE_FIELDS[index]`. */
  protected readTable(fields: FieldReader, index: number, mode: ZstdTableMode | undefined): void {
    const field = SEQUENCE_FIELDS[index];
    let distribution = this.distributions[index];
    if (mode === "predefined") {
      distribution = workspace.predefined[index];
    } else if (mode === "compressed") {
      distribution = readDistribution(fields, field);
    } else if (mode === "rle") {
      const code = fields.read(`${field.name}_Code`, 8);
      const codes = field.extraBits.length;
      if (code >= codes) throw fields.fault("value-out-of-range", code, `below ${codes}`);
      // A table of one state, which reads no bits.
      distribution = emptyDistribution(code + 1);
      distribution.counts[code] = 1;
      distribution.symbolCount = code + 1;
      distribution.accuracyLog = 0;
    }
    if (!distribution) throw missingTable(field.name, fields.position);
    this.distributions[index] = distribution;
    loadSequenceTable(index, distribution);
  }

  /** Reads the sequences into the workspace, and checks that they use the rest of the block exactly. */
  protected readBitstream({ bytes, position, end }: FieldReader): SequenceBudget {
    const { sequenceCount } = this;
    this.streamStart = position;
    this.streamBits = sequenceCount ? backwardBitLength(BITSTREAM, bytes, position / 8, end / 8) : end - position;
    const budget = this.budget();
    const done = sequenceCount && readSequences(position, sequenceCount, this.distributions, budget);
    if (budget.bits < 0)
      throw this.fault("section-overrun", done, budget, `needs ${-budget.bits} more bits than are left`);
    if (budget.literals < 0) {
      throw this.fault("literals-overrun", done, budget, `needs ${-budget.literals} more literals than are left`);
    }
    if (budget.room < 0)
      throw this.fault("block-too-large", done, budget, `takes the block past ${this.maxSize} bytes`);
    if (budget.bits > 0) throw notConsumed(BITSTREAM, position / 8, budget.bits);
    return budget;
  }

  private budget(): SequenceBudget {
    const { streamBits, literalCount, repeatOffsets } = this;
    return { bits: streamBits, literals: literalCount, room: this.maxSize - literalCount, repeatOffsets };
  }

  /** The error for the last of `done` sequences, placed at its extra bits. */
  private fault(code: string, done: number, budget: SequenceBudget, problem: string): DecodeError {
    const message = `sequence ${done} of ${this.sequenceCount} ${problem}`;
    return new DecodeError(code, message, this.streamStart + Math.max(0, budget.bits));
  }

  private badOffset(index: number): DecodeError {
    // Reading up to the sequence again finds its bits and its place, which the loops are spared from keeping.
    const budget = this.budget();
    readSequences(this.streamStart, index + 1, this.distributions, budget);
    const before = this.maxSize - budget.room - budget.literals - workspace.sequences[index * 3 + 1];
    const allowed = maxOffset(this, this.length + before);
    const problem = `has the offset ${budget.repeatOffsets[0] >>> 0}, but 1 to ${allowed} are in reach`;
    return this.fault("bad-offset", index + 1, budget, problem);
  }
}

function missingTable(name: string, bitOffset: number): DecodeError {
  return new DecodeError("missing-table", `the ${name} table is to be repeated, but there has been none`, bitOffset);
}

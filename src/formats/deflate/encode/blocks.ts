import type { LsbWriter } from "../../../bitio/writers/lsb-writer.js";
import { assignCodewords } from "../../../codes/entropy/huffman/codewords.js";
import { type DeflateBlockHeader, writeDeflateBlockHeader } from "../syntax/block-header.js";
import { END_OF_BLOCK, MAX_STORED_LENGTH } from "../syntax/constants.js";
import { BlockPlan, storedBits } from "./block-plan.js";
import { codeEntry, codewordOf, widthOf } from "./token-stream.kernel.js";
import { leastBytes, type TokenRange, type Tokens } from "./tokens.js";
import { FIRST_DISTANCE_SLOT, NO_DISTANCE_SLOT, SLOTS } from "./tokens.kernel.js";

/** Writes `bytes` from `start` to `end` as one stored block, or as many as they need. */
export function writeStored(writer: LsbWriter, bytes: Uint8Array, start: number, end: number, last: boolean): void {
  writer.reserve(storedBits(end - start, writer.partialBitCount));
  let at = start;
  do {
    const length = Math.min(end - at, MAX_STORED_LENGTH);
    writeDeflateBlockHeader(writer, { last: last && at + length === end, type: "stored", length });
    writer.writeBytes(bytes.subarray(at, at + length));
    at += length;
  } while (at < end);
}

/** Writes blocks of tokens. It keeps nothing from one block to the next. The `LsbWriter` must be one that grows. */
export class BlockEncoder {
  readonly plan = new BlockPlan();
  private readonly codewords = new Int32Array(SLOTS);
  private readonly distanceCodewords = this.codewords.subarray(FIRST_DISTANCE_SLOT);
  private readonly dynamicTable = new Int32Array(SLOTS);
  private readonly fixedTable = new Int32Array(SLOTS);

  constructor() {
    // The two distance codewords that valid data never uses come last, so leaving them out moves no other.
    const { fixedLengths } = this.plan;
    this.fillTable(this.fixedTable, fixedLengths, fixedLengths.subarray(FIRST_DISTANCE_SLOT));
  }

  /**
   * Writes a block of `tokens`, the first of which stands for the bytes at `start`. `dynamicBits` is what `plan` has
   * just said of the block. With no `type`, the smallest is taken.
   */
  write(
    writer: LsbWriter,
    bytes: Uint8Array,
    start: number,
    tokens: Tokens,
    block: TokenRange,
    dynamicBits: number,
    last: boolean,
    type?: DeflateBlockHeader["type"],
  ): void {
    const { plan } = this;
    const fixedBits = plan.fixedBits(block.counts);
    const coded = type ?? (fixedBits <= dynamicBits ? "fixed" : "dynamic");
    const bits = coded === "fixed" ? fixedBits : dynamicBits;
    if (coded === "stored" || (type === undefined && 8 * leastBytes(block.counts) < bits)) {
      const from = start + tokens.offsetOf(block.start);
      const to = start + tokens.offsetOf(block.end);
      if (coded === "stored" || storedBits(to - from, writer.partialBitCount) <= bits) {
        writeStored(writer, bytes, from, to, last);
        return;
      }
    }
    writer.reserve(bits);
    writeDeflateBlockHeader(writer, { last, type: coded });
    let table = this.fixedTable;
    if (coded === "dynamic") {
      plan.header.write(writer);
      table = this.dynamicTable;
      this.fillTable(table, plan.lengths, plan.distanceLengths);
    }
    tokens.write(writer, block.start, block.end, table);
    writer.writeBits(codewordOf(table[END_OF_BLOCK]), widthOf(table[END_OF_BLOCK]));
  }

  private fillTable(table: Int32Array, lengths: Uint8Array, distanceLengths: Uint8Array): void {
    const { codewords } = this;
    const { extraBits } = this.plan;
    assignCodewords(lengths, FIRST_DISTANCE_SLOT, codewords);
    assignCodewords(distanceLengths, distanceLengths.length, this.distanceCodewords);
    for (let slot = 0; slot < NO_DISTANCE_SLOT; slot++) {
      table[slot] = codeEntry(codewords[slot], lengths[slot], lengths[slot] + extraBits[slot]);
    }
  }
}

let shared: BlockEncoder | undefined;

/** One serves all streams, as making it takes longer than compressing a short input. */
export function sharedBlockEncoder(): BlockEncoder {
  shared ??= new BlockEncoder();
  return shared;
}

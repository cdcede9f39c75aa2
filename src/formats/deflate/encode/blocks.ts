import type { LsbWriter } from "../../../bitio/writers/lsb-writer.js";
import { assignCodewords } from "../../../codes/entropy/huffman/codewords.js";
import { type DeflateBlockHeader, writeDeflateBlockHeader } from "../syntax/block-header.js";
import { END_OF_BLOCK, MAX_STORED_LENGTH } from "../syntax/constants.js";
import { BlockPlan, storedBits } from "./block-plan.js";
import * as fields from "./token-layout.js";
import { FIRST_DISTANCE_SLOT, NO_DISTANCE_SLOT, SLOTS } from "./token-layout.js";
import type { TokenRange, Tokens } from "./tokens.js";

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
export class BlockWriter {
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
    if (coded === "stored" || (type === undefined && 8 * tokens.leastBytes(block.counts) < bits)) {
      const from = start + tokens.offsetOf(block.start);
      const to = start + tokens.offsetOf(block.end);
      if (coded === "stored" || storedBits(to - from, writer.partialBitCount) <= bits) {
        writeStored(writer, bytes, from, to, last);
        return;
      }
    }
    // The last store of four bytes may begin at the very end.
    writer.reserve(bits + 32);
    writeDeflateBlockHeader(writer, { last, type: coded });
    let table = this.fixedTable;
    if (coded === "dynamic") {
      plan.header.write(writer);
      table = this.dynamicTable;
      this.fillTable(table, plan.lengths, plan.distanceLengths);
    }
    putTokens(writer, table, tokens.values, block.start, block.end);
    writer.writeBits(table[END_OF_BLOCK] & 0xffff, table[END_OF_BLOCK] >> 24);
  }

  /** An entry is the codeword, its length from bit 16, and its length with the extra bits from bit 24. */
  private fillTable(table: Int32Array, lengths: Uint8Array, distanceLengths: Uint8Array): void {
    const { codewords } = this;
    const { extraBits } = this.plan;
    assignCodewords(lengths, FIRST_DISTANCE_SLOT, codewords);
    assignCodewords(distanceLengths, distanceLengths.length, this.distanceCodewords);
    for (let slot = 0; slot < NO_DISTANCE_SLOT; slot++) {
      table[slot] = codewords[slot] | (lengths[slot] << 16) | ((lengths[slot] + extraBits[slot]) << 24);
    }
  }
}

/** `LsbWriter`'s fast path, with its state in locals. The room has been reserved. */
function putTokens(writer: LsbWriter, table: Int32Array, tokens: Int32Array, start: number, end: number): void {
  // An import is looked up at every use, and a local is not.
  const { literalSlot, lengthExtra, distanceSlot, distanceExtra } = fields;
  // After a gigabyte of output, a view from the position on keeps the index a 32-bit integer.
  const base = writer.at < 2 ** 30 ? 0 : writer.at;
  const view = base === 0 ? writer.view : new DataView(writer.bytes.buffer, base);
  let at = (writer.at - base) | 0;
  let bits = writer.pending | 0;
  let total = writer.pendingBits | 0;
  for (let index = start | 0; index < end; index++) {
    const token = tokens[index];
    // A shift takes only the low five bits of its count, so the lengths need no mask.
    const literal = table[literalSlot(token)];
    bits |= ((literal & 0xffff) | (lengthExtra(token) << (literal >> 16))) << total;
    total = (total + (literal >> 24)) | 0;
    view.setInt32(at, bits, true);
    at = (at + (total >> 3)) | 0;
    bits >>= total & 24;
    total &= 7;

    const distance = table[distanceSlot(token)];
    const field = (distance & 0xffff) | (distanceExtra(token) << (distance >> 16));
    const before = total;
    bits |= field << total;
    total = (total + (distance >> 24)) | 0;
    view.setInt32(at, bits, true);
    at = (at + (total >> 3)) | 0;
    // Up to 35 bits: a rare codeword with many extra bits spills out of the word.
    bits = total < 32 ? (bits >>> (total & 24)) | 0 : field >> (32 - before);
    total &= 7;
  }
  writer.at = base + at;
  writer.pending = bits;
  writer.pendingBits = total;
}

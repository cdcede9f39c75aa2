import type { LsbWriter } from "../../../bitio/writers/lsb-writer.js";
import { buildCodeLengths } from "../../../codes/entropy/huffman/code-lengths.js";
import { assignCodewords } from "../../../codes/entropy/huffman/codewords.js";
import { DISTANCE_SYMBOLS, FIRST_LENGTH_SYMBOL, LITERAL_LENGTH_SYMBOLS } from "../syntax/constants.js";
import {
  CODE_LENGTH_ORDER,
  CODE_LENGTH_SYMBOLS,
  LONG_ZEROS,
  MAX_CODE_LENGTH_BITS,
  MIN_CODE_LENGTH_COUNT,
  PackedDynamicHeader,
  REPEAT_PREVIOUS,
  repeatBase,
  repeatExtraBits,
  SHORT_ZEROS,
} from "../syntax/dynamic-header.js";

const MAX_REPEAT = 6;
const MAX_ZEROS = 138;

/** Makes, measures and writes dynamic headers, with no checks and no allocation. */
export class DynamicHeaderPlan extends PackedDynamicHeader {
  private readonly counts = new Int32Array(CODE_LENGTH_SYMBOLS);
  private readonly codewords = new Int32Array(CODE_LENGTH_SYMBOLS);

  /** Describes two codes. Returns the header's length in bits, without BFINAL and BTYPE. */
  plan(literalLengths: Uint8Array, distanceLengths: Uint8Array): number {
    const { lengths, counts, codeLengthLengths } = this;
    const literalCount = sentCount(literalLengths, FIRST_LENGTH_SYMBOL, LITERAL_LENGTH_SYMBOLS);
    const distanceCount = sentCount(distanceLengths, 1, DISTANCE_SYMBOLS);
    this.literalCount = literalCount;
    this.distanceCount = distanceCount;
    if (literalLengths.length <= lengths.length) lengths.set(literalLengths);
    else lengths.set(literalLengths.subarray(0, literalCount));
    for (let index = 0; index < distanceCount; index++) lengths[literalCount + index] = distanceLengths[index];

    this.findRuns();
    buildCodeLengths(counts, CODE_LENGTH_SYMBOLS, MAX_CODE_LENGTH_BITS, codeLengthLengths);
    let sent = CODE_LENGTH_SYMBOLS;
    while (sent > MIN_CODE_LENGTH_COUNT && codeLengthLengths[CODE_LENGTH_ORDER[sent - 1]] === 0) sent--;
    this.codeLengthCount = sent;

    let bits = 14 + 3 * sent;
    for (let symbol = 0; symbol < CODE_LENGTH_SYMBOLS; symbol++) {
      bits += counts[symbol] * (codeLengthLengths[symbol] + repeatExtraBits(symbol));
    }
    return bits;
  }

  /** Writes the header that was planned last. */
  write(writer: LsbWriter): void {
    const { codeLengthLengths, codewords, runs } = this;
    assignCodewords(codeLengthLengths, CODE_LENGTH_SYMBOLS, codewords);
    writer.writeBits(this.literalCount - FIRST_LENGTH_SYMBOL, 5);
    writer.writeBits(this.distanceCount - 1, 5);
    writer.writeBits(this.codeLengthCount - MIN_CODE_LENGTH_COUNT, 4);
    for (let index = 0; index < this.codeLengthCount; index++) {
      writer.writeBits(codeLengthLengths[CODE_LENGTH_ORDER[index]], 3);
    }
    for (let index = 0; index < this.runCount; index++) {
      const symbol = runs[index] & 255;
      const length = codeLengthLengths[symbol];
      writer.writeBits(codewords[symbol] | ((runs[index] >> 8) << length), length + repeatExtraBits(symbol));
    }
  }

  /** Adds one code length symbol, which stands for `count` lengths. */
  addRun(symbol: number, count: number): void {
    this.runs[this.runCount++] = symbol | ((count - repeatBase(symbol)) << 8);
    this.counts[symbol]++;
  }

  private findRuns(): void {
    const { lengths, counts } = this;
    const total = this.literalCount + this.distanceCount;
    for (let symbol = 0; symbol < CODE_LENGTH_SYMBOLS; symbol++) counts[symbol] = 0;
    this.runCount = 0;
    for (let at = 0; at < total; ) {
      const length = lengths[at];
      const start = at++;
      while (at < total && lengths[at] === length) at++;
      let left = at - start;
      if (length > 0) {
        this.addRun(length, 1);
        left--;
      }
      while (left >= 3) {
        const most = length > 0 ? MAX_REPEAT : MAX_ZEROS;
        // Leaving three for one more repeat symbol is cheaper than leaving two to be sent singly.
        const count = left === most + 2 ? left - 3 : Math.min(left, most);
        this.addRun(length > 0 ? REPEAT_PREVIOUS : count < repeatBase(LONG_ZEROS) ? SHORT_ZEROS : LONG_ZEROS, count);
        left -= count;
      }
      for (; left > 0; left--) this.addRun(length, 1);
    }
  }
}

/** How many lengths have to be sent: those up to the last that is not 0. */
function sentCount(lengths: Uint8Array, least: number, most: number): number {
  let count = Math.min(lengths.length, most);
  while (count > least && lengths[count - 1] === 0) count--;
  return count;
}

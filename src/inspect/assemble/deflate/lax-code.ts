import type { LsbWriter } from "../../../bitio/writers/lsb-writer.js";
import { assignCodewords } from "../../../codes/entropy/huffman/codewords.js";

/** Writes canonical codewords for any lengths. Those of an over-subscribed code wrap round. */
export class LaxCode {
  private readonly lengths: Uint8Array;
  private readonly codewords: Uint16Array;

  constructor(lengths: ArrayLike<number>) {
    this.lengths = Uint8Array.from(lengths);
    this.codewords = new Uint16Array(lengths.length);
    assignCodewords(this.lengths, lengths.length, this.codewords);
  }

  /** Returns whether `symbol` has a codeword. */
  write(writer: LsbWriter, symbol: number): boolean {
    const length = this.lengths[symbol];
    if (length) writer.writeBits(this.codewords[symbol], length);
    return length > 0;
  }
}

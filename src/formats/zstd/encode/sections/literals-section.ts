import { JUMP_TABLE_SIZE } from "../../../../codes/entropy/huffman/decode.js";
import { putHuffmanDescription } from "../../../../codes/entropy/huffman/description.js";
import { buildHuffmanEncodingTable } from "../../../../codes/entropy/huffman/encode.js";
import { HUFFMAN_TABLE } from "../../../../codes/entropy/huffman/encode.kernel.js";
import {
  chooseHuffmanWeights,
  emptyHuffmanWeights,
  type HuffmanWeights,
} from "../../../../codes/entropy/huffman/weights.js";
import { literalsHeaderSize, putLiteralsHeader, type ZstdLiteralsHeader } from "../../syntax/literals-header.js";
import type { BlockContent } from "./block-content.js";
import { COST_SCALE, entropyCost, usedLength, usedSymbols } from "./costs.js";

/** The header of a single stream has ten bits for each size. */
const MAX_SINGLE_STREAM = 1023;

/** Raw literals are quicker to write and to read, so Huffman coding must save one byte in 2^this. */
const LEAST_SAVING_SHIFT = 8;

/** A low guess at a tree description's size, to spare building trees that cannot pay. */
const DESCRIPTION_BITS_PER_SYMBOL = 3;

/** Writes the literals sections of one frame, and knows the tree that its decoder has. */
export class LiteralsEncoder {
  /** All zeros while the decoder has no tree. */
  private known = new Int32Array(256);
  private proposed = new Int32Array(256);
  private isProposing = false;
  private readonly weights = emptyHuffmanWeights();

  /** Starts a frame, with a dictionary's tree or with none. */
  reset(weights: HuffmanWeights | undefined): void {
    if (weights) buildHuffmanEncodingTable(this.known, weights);
    else this.known.fill(0);
  }

  /** The decoder will see the section written last. */
  commit(): void {
    if (!this.isProposing) return;
    const { known } = this;
    this.known = this.proposed;
    this.proposed = known;
  }

  /** Writes the block's literals at its output: raw if they were not counted, or else in their smallest form. Returns the end. */
  write(content: BlockContent, areCounted: boolean): number {
    const { literals, literalCount: count, output, block } = content;
    const { bytes } = content.workspace;
    const mayShrink = areCounted && count > 1;
    this.isProposing = false;
    if (mayShrink && block.literals[bytes[literals]] === count) {
      const at = putLiteralsHeader(bytes, output, { type: "rle", regeneratedSize: count });
      bytes[at] = bytes[literals];
      return at + 1;
    }
    const raw: ZstdLiteralsHeader = { type: "raw", regeneratedSize: count };
    const rawSize = literalsHeaderSize(raw) + count;
    const codedEnd = mayShrink ? this.writeHuffmanCoded(content, rawSize - (count >> LEAST_SAVING_SHIFT)) : 0;
    if (codedEnd > 0) return codedEnd;
    bytes.copyWithin(putLiteralsHeader(bytes, output, raw), literals, literals + count);
    return output + rawSize;
  }

  /** Returns the section's end, or 0 if its size would not be below `limit`. */
  private writeHuffmanCoded(content: BlockContent, limit: number): number {
    const { literals, literalCount: count, output, block } = content;
    const { run, bytes, int32s } = content.workspace;
    const counts = block.literals;
    const symbolCount = usedLength(counts);
    const streams = count <= MAX_SINGLE_STREAM ? 1 : 4;
    // The compressed size is below the count, so the count alone decides how long the header is.
    const header: ZstdLiteralsHeader = { type: "treeless", regeneratedSize: count, compressedSize: 0, streams };
    const headerSize = literalsHeaderSize(header);
    const availableBits = 8 * (limit - headerSize - (streams === 4 ? JUMP_TABLE_SIZE + 4 : 1));
    const treelessBits = codedBits(this.known, counts, symbolCount);
    const bitsToBeat = Math.min(availableBits, treelessBits);

    let at = output + headerSize;
    if (leastBitsWithTree(counts, symbolCount, count) < bitsToBeat) {
      chooseHuffmanWeights(this.weights, counts, symbolCount);
      buildHuffmanEncodingTable(this.proposed, this.weights);
      const treeEnd = putHuffmanDescription(bytes, at, this.weights);
      this.isProposing = 8 * (treeEnd - at) + codedBits(this.proposed, counts, symbolCount) < bitsToBeat;
      if (this.isProposing) at = treeEnd;
    }
    if (!this.isProposing && treelessBits >= availableBits) return 0;
    int32s.set(this.isProposing ? this.proposed : this.known, HUFFMAN_TABLE / 4);
    const end = run.putHuffmanStreams(streams, literals, literals + count, at);
    if (this.isProposing) header.type = "compressed";
    header.compressedSize = end - output - headerSize;
    putLiteralsHeader(bytes, output, header);
    return end;
  }
}

/** `Infinity` if a symbol has no codeword. */
function codedBits(table: Int32Array, counts: Int32Array, symbolCount: number): number {
  let bits = 0;
  for (let symbol = 0; symbol < symbolCount; symbol++) {
    if (table[symbol] === 0 && counts[symbol] > 0) return Infinity;
    bits += counts[symbol] * (table[symbol] & 255);
  }
  return bits;
}

function leastBitsWithTree(counts: Int32Array, symbolCount: number, total: number): number {
  const used = usedSymbols(counts, symbolCount);
  // The weights of a nearly full alphabet may be alike, and then cost next to nothing.
  const describedSymbols = Math.min(used, 256 - used);
  return entropyCost(counts, symbolCount, total) / COST_SCALE + DESCRIPTION_BITS_PER_SYMBOL * describedSymbols;
}

import { JUMP_TABLE_SIZE } from "../../../codes/entropy/huffman/decode.js";
import { putHuffmanDescription } from "../../../codes/entropy/huffman/description.js";
import { buildHuffmanEncodingTable, encodeHuffmanStreams } from "../../../codes/entropy/huffman/encode.js";
import {
  chooseHuffmanWeights,
  emptyHuffmanWeights,
  type HuffmanWeights,
} from "../../../codes/entropy/huffman/weights.js";
import { literalsHeaderSize, putLiteralsHeader, type ZstdLiteralsHeader } from "../syntax/literals-header.js";
import { blockScratch } from "./block-content.js";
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

  /** Writes the scratch's first `count` literals at the start of its output, in their smallest form. Returns the end. */
  write(count: number): number {
    const { literals, output, block } = blockScratch();
    this.isProposing = false;
    if (count > 1 && block.literals[literals[0]] === count) {
      const at = putLiteralsHeader(output, 0, { type: "rle", regeneratedSize: count });
      output[at] = literals[0];
      return at + 1;
    }
    const raw: ZstdLiteralsHeader = { type: "raw", regeneratedSize: count };
    const rawEnd = literalsHeaderSize(raw) + count;
    const codedEnd = count > 1 ? this.writeHuffmanCoded(count, rawEnd - (count >> LEAST_SAVING_SHIFT)) : 0;
    if (codedEnd > 0) return codedEnd;
    output.set(literals.subarray(0, count), putLiteralsHeader(output, 0, raw));
    return rawEnd;
  }

  /** Returns the section's end, or 0 if that would not be below `limit`. */
  private writeHuffmanCoded(count: number, limit: number): number {
    const { literals, output, block } = blockScratch();
    const counts = block.literals;
    const symbolCount = usedLength(counts);
    const streams = count <= MAX_SINGLE_STREAM ? 1 : 4;
    // The compressed size is below the count, so the count alone decides how long the header is.
    const header: ZstdLiteralsHeader = { type: "treeless", regeneratedSize: count, compressedSize: 0, streams };
    const headerSize = literalsHeaderSize(header);
    const availableBits = 8 * (limit - headerSize - (streams === 4 ? JUMP_TABLE_SIZE + 4 : 1));
    const treelessBits = codedBits(this.known, counts, symbolCount);
    const bitsToBeat = Math.min(availableBits, treelessBits);

    let at = headerSize;
    if (leastBitsWithTree(counts, symbolCount, count) < bitsToBeat) {
      chooseHuffmanWeights(this.weights, counts, symbolCount);
      buildHuffmanEncodingTable(this.proposed, this.weights);
      const treeEnd = putHuffmanDescription(output, at, this.weights);
      this.isProposing = 8 * (treeEnd - at) + codedBits(this.proposed, counts, symbolCount) < bitsToBeat;
      if (this.isProposing) at = treeEnd;
    }
    if (!this.isProposing && treelessBits >= availableBits) return 0;
    const end = encodeHuffmanStreams(
      this.isProposing ? this.proposed : this.known,
      streams,
      literals,
      0,
      count,
      output,
      at,
    );
    if (this.isProposing) header.type = "compressed";
    header.compressedSize = end - headerSize;
    putLiteralsHeader(output, 0, header);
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

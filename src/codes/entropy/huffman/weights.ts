import { buildCodeLengths } from "./code-lengths.js";

/** zstd's limit on the length of a codeword. */
export const MAX_HUFFMAN_BITS = 11;

/** A complete Huffman code for bytes, in zstd's terms. */
export interface HuffmanWeights {
  /** A byte's codeword has `maxBits + 1 − weight` bits. A weight of 0 means that it has none. */
  weights: Uint8Array;
  /** The last byte that has a codeword, plus one. Only so many of `weights` are in force. */
  symbolCount: number;
  /** The length of the longest codeword. */
  maxBits: number;
}

/** Room for any code, to be filled again and again. */
export function emptyHuffmanWeights(): HuffmanWeights {
  return { weights: new Uint8Array(256), symbolCount: 0, maxBits: 0 };
}

/** Fills `into` with the best code for `counts`, of which at least two must be above 0. */
export function chooseHuffmanWeights(
  into: HuffmanWeights,
  counts: ArrayLike<number>,
  symbolCount: number,
  maxBits: number = MAX_HUFFMAN_BITS,
): void {
  const { weights } = into;
  into.maxBits = buildCodeLengths(counts, symbolCount, maxBits, weights);
  for (let symbol = 0; symbol < symbolCount; symbol++) {
    if (weights[symbol] === 0) continue;
    weights[symbol] = into.maxBits + 1 - weights[symbol];
    into.symbolCount = symbol + 1;
  }
}

const scratch = {} as { starts: Int32Array };

/**
 * For each weight, where its codewords start among the 2^maxBits bit patterns. A codeword takes 2^(weight − 1) of
 * them, and zstd gives the lowest to the longest codewords. The result holds until the next call.
 */
export function weightStarts({ weights, symbolCount, maxBits }: HuffmanWeights): Int32Array {
  scratch.starts ??= new Int32Array(MAX_HUFFMAN_BITS + 2);
  const { starts } = scratch;
  for (let weight = 1; weight <= maxBits; weight++) starts[weight] = 0;
  for (let symbol = 0; symbol < symbolCount; symbol++) {
    const weight = weights[symbol];
    if (weight !== 0) starts[weight + 1] += 1 << (weight - 1);
  }
  for (let weight = 2; weight <= maxBits; weight++) starts[weight] += starts[weight - 1];
  return starts;
}

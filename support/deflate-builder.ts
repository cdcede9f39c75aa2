// Deflate streams built field by field, valid or not, for tests, fuzzing and benchmarks. The codewords and the
// tables of RFC 1951 are worked out here in the plainest way, so that they check the library's.
import { LsbWriter } from "bitloom";
import { makeDynamicHeader, writeDeflateBlockHeader, writeDynamicHeader } from "bitloom/deflate";
import type { Random } from "./random.js";

const LENGTH_EXTRA_BITS = [0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3, 3, 4, 4, 4, 4, 5, 5, 5, 5, 0];
const DISTANCE_EXTRA_BITS = [0, 0, ...Array.from({ length: 28 }, (_, index) => index >> 1)];

function basesOf(extraBits: number[], first: number): number[] {
  const bases = [first];
  for (const width of extraBits.slice(0, -1)) bases.push(bases[bases.length - 1] + 2 ** width);
  return bases;
}

const LENGTH_BASES = [...basesOf(LENGTH_EXTRA_BITS, 3).slice(0, -1), 258];
const DISTANCE_BASES = basesOf(DISTANCE_EXTRA_BITS, 1);

/** Each symbol's codeword as a string of bits, first bit first. */
export function codewordsOf(lengths: ArrayLike<number>): string[] {
  const codewords: string[] = [];
  for (let length = 1, next = 0; length <= 15; length++, next *= 2) {
    for (let symbol = 0; symbol < lengths.length; symbol++) {
      if (lengths[symbol] === length) codewords[symbol] = (next++).toString(2).padStart(length, "0");
    }
  }
  return codewords;
}

const FIXED_LITERALS = codewordsOf(
  Array.from({ length: 288 }, (_, symbol) => (symbol < 144 || symbol >= 280 ? 8 : symbol < 256 ? 9 : 7)),
);
const FIXED_DISTANCES = codewordsOf(new Array(32).fill(5));

/** An array of lengths from those that are not 0. */
export function sparse(lengths: Record<number, number>): number[] {
  return Array.from({ length: Math.max(...Object.keys(lengths).map(Number)) + 1 }, (_, at) => lengths[at] ?? 0);
}

/** A complete code of any shape, often a deep one, that has at least the `required` symbols. */
export function randomCodeLengths(random: Random, symbolCount: number, required: number[]): Uint8Array {
  const symbols = new Set(required);
  for (const size = Math.max(required.length, 2 + random(symbolCount - 1)); symbols.size < size; ) {
    symbols.add(random(symbolCount));
  }
  const depths = [0];
  const eagerness = random(4);
  while (depths.length < symbols.size) {
    const leaf = random(4) < eagerness ? depths.length - 1 : random(depths.length);
    if (depths[leaf] < 15) depths.push(++depths[leaf]);
  }
  const lengths = new Uint8Array(symbolCount);
  for (const symbol of symbols) lengths[symbol] = depths.splice(random(depths.length), 1)[0];
  return lengths;
}

export class DeflateBuilder {
  readonly writer: LsbWriter = new LsbWriter();
  private literalCodewords = FIXED_LITERALS;
  private distanceCodewords = FIXED_DISTANCES;

  field(value: number, width: number): this {
    this.writer.writeBits(value, width);
    return this;
  }

  bits(text: string): this {
    for (const digit of text) this.writer.writeBit(Number(digit));
    return this;
  }

  stored(bytes: Uint8Array, last: boolean = true): this {
    writeDeflateBlockHeader(this.writer, { last, type: "stored", length: bytes.length });
    this.writer.writeBytes(bytes);
    return this;
  }

  fixed(last: boolean = true): this {
    writeDeflateBlockHeader(this.writer, { last, type: "fixed" });
    this.literalCodewords = FIXED_LITERALS;
    this.distanceCodewords = FIXED_DISTANCES;
    return this;
  }

  dynamic(literalLengths: ArrayLike<number>, distanceLengths: ArrayLike<number>, last: boolean = true): this {
    writeDeflateBlockHeader(this.writer, { last, type: "dynamic" });
    writeDynamicHeader(this.writer, makeDynamicHeader(literalLengths, distanceLengths));
    this.literalCodewords = codewordsOf(literalLengths);
    this.distanceCodewords = codewordsOf(distanceLengths);
    return this;
  }

  symbol(symbol: number): this {
    return this.bits(this.literalCodewords[symbol]);
  }

  distanceSymbol(symbol: number): this {
    return this.bits(this.distanceCodewords[symbol]);
  }

  text(text: string): this {
    for (const character of text) this.symbol(character.charCodeAt(0));
    return this;
  }

  match(length: number, distance: number): this {
    const lengthCode = LENGTH_BASES.filter((base) => base <= length).length - 1;
    const distanceCode = DISTANCE_BASES.filter((base) => base <= distance).length - 1;
    this.symbol(257 + lengthCode).field(length - LENGTH_BASES[lengthCode], LENGTH_EXTRA_BITS[lengthCode]);
    return this.distanceSymbol(distanceCode).field(
      distance - DISTANCE_BASES[distanceCode],
      DISTANCE_EXTRA_BITS[distanceCode],
    );
  }

  end(): this {
    return this.symbol(256);
  }

  finish(): Uint8Array {
    return this.writer.finish();
  }

  /** Adds symbols of the block's codes, all equally often, and returns the length of the output after them. */
  randomSymbols(random: Random, count: number, outputLength: number): number {
    const literals = Object.keys(this.literalCodewords).map(Number);
    const distances = Object.keys(this.distanceCodewords).map(Number);
    let length = outputLength;
    for (let step = 0; step < count; step++) {
      const symbol = literals[random(literals.length)];
      const code = distances[random(distances.length)];
      const distance = DISTANCE_BASES[code] + random(2 ** DISTANCE_EXTRA_BITS[code]);
      if (symbol < 256) {
        this.symbol(symbol);
        length++;
      } else if (symbol > 256 && symbol < 286 && distance <= length) {
        const extra = random(2 ** LENGTH_EXTRA_BITS[symbol - 257]);
        this.symbol(symbol).field(extra, LENGTH_EXTRA_BITS[symbol - 257]);
        this.distanceSymbol(code).field(distance - DISTANCE_BASES[code], DISTANCE_EXTRA_BITS[code]);
        length += LENGTH_BASES[symbol - 257] + extra;
      }
    }
    return length;
  }
}

/** A valid stream of all three block types, with codes and matches that no encoder would choose. */
export function randomStream(random: Random, blockCount: number, maxSymbols: number): Uint8Array {
  const builder = new DeflateBuilder();
  let length = 0;
  for (let block = 1; block <= blockCount; block++) {
    const last = block === blockCount;
    const count = random(maxSymbols + 1);
    const type = random(4);
    if (type === 0) {
      builder.stored(
        Uint8Array.from({ length: count }, () => random(256)),
        last,
      );
      length += count;
      continue;
    }
    if (type === 1) builder.fixed(last);
    else builder.dynamic(randomCodeLengths(random, 286, [256]), randomCodeLengths(random, 30, []), last);
    length = builder.randomSymbols(random, count, length);
    builder.end();
  }
  return builder.finish();
}

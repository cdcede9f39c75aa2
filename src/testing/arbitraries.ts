import fc, { type Arbitrary } from "fast-check";
import { type ByteSource, checkInteger, checkOptions, toBytes } from "../bitio/arguments.js";
import { MAX_WIDTH, powerOfTwo } from "../bitio/widths.js";
import { damaged, damages } from "./damage.js";
import { fractions, seeds } from "./fractions.js";

/** The arguments of one `writeBits`. */
export interface BitField {
  value: number;
  width: number;
}

/** The size of generated arrays. */
export interface ByteArrayOptions {
  /** The default is 4,096. */
  maxLength?: number;
}

/** The size and the alphabet of generated symbol arrays. */
export interface SymbolOptions extends ByteArrayOptions {
  /** Symbols lie below this: 1 to 256, and 256 by default. */
  alphabetSize?: number;
}

/** Lists of fields from 0 to `maxWidth` bits wide. Many are all zeros, all ones, or the top bit alone. */
export function bitFields(maxWidth: number = MAX_WIDTH): Arbitrary<BitField[]> {
  const field = fc.nat(checkInteger("maxWidth", maxWidth, 0, MAX_WIDTH)).chain((width) => {
    const max = powerOfTwo(width) - 1;
    const values = fc.oneof(fc.constantFrom(0, max, Math.ceil(max / 2)), fc.integer({ min: 0, max }));
    return values.map((value) => ({ value, width }));
  });
  return fc.array(field, { maxLength: 64, size: "max" });
}

/** Symbols for an entropy coder: from flat to one symbol with rare strays, over any part of the alphabet. */
export function skewedSymbols(options?: SymbolOptions): Arbitrary<Uint8Array<ArrayBuffer>> {
  const { maxLength = 4096, alphabetSize = 256 } = checkOptions(options);
  const alphabet = Array.from({ length: checkInteger("alphabetSize", alphabetSize, 1, 256) }, (_, symbol) => symbol);
  const ranked = fc.shuffledSubarray(alphabet, { minLength: 1 });
  // Each rank is `decay` times as likely as the one before.
  const decays = fc.constantFrom(0.999, 0.9, 0.618, 0.5, 0.1, 0.002);
  return fc.tuple(lengths(maxLength), ranked, decays, seeds()).map(([length, symbols, decay, seed]) => {
    const random = fractions(seed);
    return Uint8Array.from(
      { length },
      () => symbols[Math.floor(Math.log(random()) / Math.log(decay)) % symbols.length],
    );
  });
}

/** Bytes made of noise, text-like stretches, runs and copies from near and far. The empty array is among them. */
export function compressibleBytes(options?: ByteArrayOptions): Arbitrary<Uint8Array<ArrayBuffer>> {
  const { maxLength = 4096 } = checkOptions(options);
  const stretch = fc.record({
    kind: fc.constantFrom("run", "text", "copy", "near copy", "noise"),
    length: lengths(Math.ceil(checkInteger("maxLength", maxLength, 0, 2 ** 30) / 4)),
    seed: seeds(),
  });
  return fc.array(stretch, { maxLength: 24, size: "max" }).map((stretches) => {
    const total = stretches.reduce((sum, { length }) => sum + length, 0);
    const bytes = new Uint8Array(Math.min(total, maxLength));
    let at = 0;
    for (const { kind, length, seed } of stretches) {
      const random = fractions(seed);
      const distance = Math.ceil(random() * (kind === "copy" ? at : Math.min(at, 9)));
      for (const end = Math.min(at + length, bytes.length); at < end; at++) {
        if (kind === "run") bytes[at] = seed;
        else if (kind === "text") bytes[at] = 97 + random() * random() * 26;
        else if (kind === "noise" || distance === 0) bytes[at] = random() * 256;
        else bytes[at] = bytes[at - distance];
      }
    }
    return bytes;
  });
}

/** Ways to cut `bytes` into chunks, each a copy: at a few places, with empty chunks, or evenly down to single bytes. */
export function chunkings(bytes: ByteSource): Arbitrary<Uint8Array<ArrayBuffer>[]> {
  const source = toBytes("bytes", bytes);
  const scattered = fc.array(fc.nat(source.length)).map((cuts) => [...cuts].sort((left, right) => left - right));
  const even = fc
    .constantFrom(1, 2, 3, 7, 64, 1000)
    .map((size) => Array.from({ length: Math.floor(source.length / size) }, (_, index) => (index + 1) * size));
  return fc
    .oneof(scattered, even)
    .map((cuts) => [0, ...cuts].map((start, index) => source.slice(start, cuts[index] ?? source.length)));
}

/** Copies of `bytes` with one fault: a bit flipped, a byte changed, added or dropped, or the end cut off. */
export function corruptions(bytes: ByteSource): Arbitrary<Uint8Array<ArrayBuffer>> {
  const source = toBytes("bytes", bytes);
  return damages(source.length).map((damage) => damaged(source, damage)[0]);
}

/** As many short as long. */
function lengths(maxLength: number): Arbitrary<number> {
  checkInteger("maxLength", maxLength, 0, 2 ** 30);
  return fc.oneof(fc.nat(Math.min(maxLength, 16)), fc.nat(Math.min(maxLength, 300)), fc.nat(maxLength));
}

// inflate, unzlib and gunzip against node:zlib, and their incremental forms against them. docs/deflate.md lists the
// deliberate differences, which `referenceOutput` undoes.
import * as native from "node:zlib";
import { DecodeError, LsbWriter } from "bitloom";
import {
  type DecodeOptions,
  type Decoder,
  DeflateDecoder,
  GzipDecoder,
  gunzip,
  inflate,
  unzlib,
  writeGzipHeader,
  ZlibDecoder,
} from "bitloom/deflate";
import type { PlanFormat } from "bitloom/inspect";
import { type Random, seededRandom, textLikeBytes } from "../../support/random.js";
import { drawnStreams } from "../drawn.js";
import { type FuzzTarget, outcome, verdictOf } from "../target.js";

interface Format {
  name: PlanFormat;
  decompress(input: Uint8Array, options?: DecodeOptions): Uint8Array;
  Incremental: new (options?: DecodeOptions) => Decoder;
  reference(input: Uint8Array, options: native.ZlibOptions): unknown;
}

function rawSeeds(random: Random): Uint8Array[] {
  const seeds: Uint8Array[] = [];
  for (let index = 0; index < 60; index++) {
    const text = textLikeBytes(random, random(2 ** (2 + random(9))));
    seeds.push(native.deflateRawSync(text, { level: random(10), strategy: random(5), memLevel: 1 + random(3) }));
  }
  return seeds;
}

/** zlib's output, or nothing if it refuses the input. */
function referenceOutput(
  format: Format,
  input: Uint8Array,
  dictionary: Uint8Array | undefined,
): Uint8Array | undefined {
  try {
    // With the header's own window, zlib's verdict on a match beyond it would depend on the size of its chunks.
    const options = { info: true, chunkSize: 4000, windowBits: 15, dictionary };
    const { buffer, engine } = format.reference(input, options) as {
      buffer: Uint8Array;
      engine: native.Zlib;
    };
    // node:zlib ignores what follows a stream, where we allow only zeros.
    return input.subarray(engine.bytesWritten).every((byte) => byte === 0) ? buffer : undefined;
  } catch (error) {
    if (String((error as { code?: string }).code).startsWith("Z_")) return undefined;
    throw error;
  }
}

function checkIncremental(decoder: Decoder, input: Uint8Array, whole: Uint8Array | DecodeError, random: Random): void {
  const pieces: Uint8Array[] = [];
  const longest = 2 ** random(10);
  const error = outcome(() => {
    for (let at = 0, end = 0; at < input.length; at = end) {
      end += 1 + random(longest);
      decoder.push(input.subarray(at, end));
      for (const piece of decoder) pieces.push(piece);
    }
    decoder.end();
    for (const piece of decoder) pieces.push(piece);
  });
  if (verdictOf(error) !== verdictOf(whole))
    throw new Error(`in chunks: ${verdictOf(error)}; whole: ${verdictOf(whole)}`);
  const expected = whole instanceof DecodeError ? whole.partialOutput : whole;
  if (!expected || !Buffer.concat(pieces).equals(expected)) throw new Error("the output in chunks differs");
  if (decoder.done === error instanceof DecodeError)
    throw new Error(`done is ${decoder.done}, but ${verdictOf(error)}`);
}

function target(
  name: string,
  format: Format,
  seeds: (random: Random) => Uint8Array[],
  dictionary?: Uint8Array,
): FuzzTarget {
  return {
    name,
    seeds: (random) => seeds(random).map((seed) => new Uint8Array(seed)),
    drawn: (seed) => drawnStreams(format.name, seed, dictionary),
    check(input, random) {
      const result = outcome(() => format.decompress(input, { dictionary }));
      const expected = referenceOutput(format, input, dictionary);
      if (result instanceof DecodeError) {
        if (expected) throw new Error(`zlib accepts what we refuse: ${result.message}`);
      } else if (!expected || Buffer.compare(result, expected) !== 0) {
        throw new Error(expected ? "the output differs from zlib's" : "we accept what zlib refuses");
      }
      checkIncremental(new format.Incremental({ dictionary }), input, result, random);
      return expected !== undefined;
    },
  };
}

const RAW: Format = {
  name: "deflate",
  decompress: inflate,
  Incremental: DeflateDecoder,
  reference: native.inflateRawSync,
};
const ZLIB: Format = { name: "zlib", decompress: unzlib, Incremental: ZlibDecoder, reference: native.inflateSync };
const GZIP: Format = { name: "gzip", decompress: gunzip, Incremental: GzipDecoder, reference: native.gunzipSync };

function zlibSeeds(random: Random): Uint8Array[] {
  return rawSeeds(random).map((raw) => {
    const adler = native.deflateSync(native.inflateRawSync(raw)).subarray(-4);
    return Buffer.concat([Uint8Array.of(0x78, 0x9c), raw, adler]);
  });
}

function gzipSeeds(random: Random): Uint8Array[] {
  const members = rawSeeds(random).map((raw) => {
    const header = new LsbWriter();
    const [name, comment, extra] = [random(2) ? "name" : undefined, random(3) ? undefined : "", random(4)];
    writeGzipHeader(header, { name, comment, extra: extra ? undefined : raw.subarray(0, 5), headerCrc: !random(3) });
    return Buffer.concat([header.finish(), raw, native.gzipSync(native.inflateRawSync(raw)).subarray(-8)]);
  });
  return members.map((member) => (random(3) ? member : Buffer.concat([member, members[random(members.length)]])));
}

const dictionary = textLikeBytes(seededRandom(1950), 300);

const withDictionary = (compress: typeof native.deflateSync) => (): Uint8Array[] =>
  [10, 100, 250].map((start) => compress(Buffer.concat([dictionary.subarray(start), dictionary]), { dictionary }));

const targets: FuzzTarget[] = [
  target("inflate", RAW, rawSeeds),
  target("unzlib", ZLIB, zlibSeeds),
  target("gunzip", GZIP, gzipSeeds),
  target("deflate with a dictionary", RAW, withDictionary(native.deflateRawSync), dictionary),
  target("zlib with a dictionary", ZLIB, withDictionary(native.deflateSync), dictionary),
];

export default targets;

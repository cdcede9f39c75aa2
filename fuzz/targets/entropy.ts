import { deepStrictEqual, ok, strictEqual } from "node:assert";
import {
  DecodeError,
  FseTable,
  HuffmanTable,
  histogram,
  LsbReader,
  LsbWriter,
  normalizeCounts,
  RangeDecoder,
  RangeEncoder,
  RansDecoder,
  RansEncoder,
  readHuffmanWeights,
  readNormalizedCounts,
  StaticModel,
  writeHuffmanWeights,
  writeNormalizedCounts,
} from "bitloom";
import { type Container, containers } from "../../support/entropy-containers.js";
import type { Random } from "../../support/random.js";
import { type FuzzTarget, outcome } from "../target.js";

const maxOutputLength = 1 << 16;

function skewedBytes(random: Random, length: number, alphabetSize: number): Uint8Array {
  return new Uint8Array(length).map(() => random(1 + random(1 + random(alphabetSize))));
}

/** Long enough for the interleaved layouts and for several blocks, yet small once coded. */
function samples(random: Random): Uint8Array[] {
  const short = [0, 1, 40, 90, 200, 400].flatMap((length) =>
    [4, 30, 256].map((size) => skewedBytes(random, length, size)),
  );
  const sparse = new Uint8Array(4100).map(() => (random(50) ? 0 : random(9)));
  return [...short, sparse, Uint8Array.from([...new Uint8Array(16384), ...short[10]])];
}

/** The checksum would stop nearly every case, so the decoders also get the input without it. */
function containerTarget({ name, compress, decompress }: Container): FuzzTarget {
  const originals = new Set<string>();
  return {
    name: `${name} container`,
    seeds(random) {
      const data = samples(random);
      for (const original of data) originals.add(original.join());
      return data.map((original) => compress(original));
    },
    check(input) {
      const unchecked = outcome(() => decompress(input, { maxOutputLength, verifyChecksum: false }));
      if (unchecked instanceof DecodeError) {
        ok(unchecked.bitOffset >= 0 && unchecked.bitOffset <= input.length * 8, "the offset lies outside the input");
        return false;
      }
      const checked = outcome(() => decompress(input, { maxOutputLength }));
      if (checked instanceof DecodeError) strictEqual(checked.code, "checksum-mismatch");
      else ok(originals.has(checked.join()), "a damaged container gave wrong output");
      return true;
    },
  };
}

function written(write: (writer: LsbWriter) => void): Uint8Array {
  const writer = new LsbWriter();
  write(writer);
  return writer.finish();
}

const histograms = (random: Random): Uint32Array[] =>
  samples(random).flatMap((data) => (data.length ? [histogram(data)] : []));

const countsTarget: FuzzTarget = {
  name: "FSE table description",
  seeds: (random) =>
    histograms(random).map((counts) => {
      const normalized = normalizeCounts(counts, { accuracyLog: 7 + random(3), lessThanOne: true });
      return written((writer) => writeNormalizedCounts(writer, normalized));
    }),
  check(input) {
    const normalized = outcome(() => readNormalizedCounts(new LsbReader(input)));
    if (normalized instanceof DecodeError) return false;
    // The bytes may differ, as a run of zeros can be split in more than one way.
    const again = written((writer) => writeNormalizedCounts(writer, normalized));
    deepStrictEqual(readNormalizedCounts(new LsbReader(again)), normalized);
    return true;
  },
};

const weightsTarget: FuzzTarget = {
  name: "Huffman tree description",
  seeds: (random) =>
    histograms(random).map((counts) =>
      written((writer) => writeHuffmanWeights(writer, HuffmanTable.fromCounts(counts).weights)),
    ),
  check(input) {
    const weights = outcome(() => readHuffmanWeights(new LsbReader(input)));
    if (weights instanceof DecodeError) return false;
    deepStrictEqual(
      readHuffmanWeights(new LsbReader(written((writer) => writeHuffmanWeights(writer, weights)))),
      weights,
    );
    return true;
  },
};

const STREAM_SYMBOLS = 101;

interface StreamCoder {
  encode(symbols: Uint8Array): Uint8Array;
  decode(coded: Uint8Array, target: Uint8Array): void;
  /** Whether some symbols have more than one stream. An FSE encoder may start in any state of its symbol. */
  isAmbiguous?: boolean;
}

/** A stream that is accepted must be the very one that the encoder writes for its symbols. */
function streamTarget(name: string, makeCoder: (counts: number[]) => StreamCoder): FuzzTarget {
  const { encode, decode, isAmbiguous } = makeCoder([900, 400, 90, 40, 9, 4, 1, 1]);
  return {
    name: `${name} stream`,
    seeds: (random) => Array.from({ length: 20 }, () => encode(skewedBytes(random, STREAM_SYMBOLS, 8))),
    check(input) {
      const symbols = new Uint8Array(STREAM_SYMBOLS);
      if (outcome(() => decode(input, symbols)) instanceof DecodeError) return false;
      const again = encode(symbols);
      if (!isAmbiguous) strictEqual(again.join(), input.join());
      const back = new Uint8Array(STREAM_SYMBOLS);
      decode(again, back);
      strictEqual(back.join(), symbols.join());
      return true;
    },
  };
}

function modelCoder(
  counts: number[],
  Encoder: typeof RansEncoder | typeof RangeEncoder,
  Decoder: typeof RansDecoder | typeof RangeDecoder,
): StreamCoder {
  const model = new StaticModel(normalizeCounts(counts, { accuracyLog: 10 }));
  return {
    encode(symbols) {
      const encoder = new Encoder();
      encoder.encodeArray(model, symbols);
      return encoder.finish();
    },
    decode(coded, target) {
      const decoder = new Decoder(coded);
      decoder.decodeArray(model, target);
      decoder.expectEnd();
    },
  };
}

export default [
  ...containers.map(containerTarget),
  countsTarget,
  weightsTarget,
  streamTarget("Huffman", (counts) => {
    const table = HuffmanTable.fromCounts(counts);
    return {
      encode: (symbols) => table.encodeArray(symbols, { streams: 4 }),
      decode: (coded, target) => table.decodeArray(coded, target, { streams: 4 }),
    };
  }),
  streamTarget("FSE", (counts) => {
    const table = new FseTable(normalizeCounts(counts, { accuracyLog: 8, lessThanOne: true }));
    return {
      encode: (symbols) => table.encodeArray(symbols),
      decode: (coded, target) => table.decodeArray(coded, target),
      isAmbiguous: true,
    };
  }),
  streamTarget("rANS", (counts) => modelCoder(counts, RansEncoder, RansDecoder)),
  streamTarget("range-coded", (counts) => modelCoder(counts, RangeEncoder, RangeDecoder)),
];

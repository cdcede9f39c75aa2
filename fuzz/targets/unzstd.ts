import { readFileSync } from "node:fs";
import { DecodeError, LsbReader } from "bitloom";
import {
  readZstdBlockHeader,
  readZstdFrameHeader,
  type ZstdDecodeOptions,
  ZstdDecoder,
  zstdDecompress,
} from "bitloom/zstd";
import { LibzstdError, libzstdCompress, libzstdDecompress, withChecksum } from "../../support/peers/libzstd.js";
import { type Random, textLikeBytes } from "../../support/random.js";
import { logLines } from "../../support/shapes.js";
import { drawnStreams } from "../drawn.js";
import { type FuzzTarget, outcome, verdictOf } from "../target.js";

const MAX_OUTPUT = 2 ** 20;
/** The largest window that a 32-bit libzstd takes. */
const LIMITS = { maxOutputLength: MAX_OUTPUT, maxWindowSize: 15 * 2 ** 27 };

const fixture = (name: string): Uint8Array =>
  new Uint8Array(readFileSync(new URL(`../../fixtures/${name}`, import.meta.url)));
const same = (left: Uint8Array, right: Uint8Array): boolean => Buffer.compare(left, right) === 0;

/** Clears the flag of a checksum and drops it. */
function withoutChecksum(frame: Uint8Array): Uint8Array {
  return frame.slice(0, -4).map((byte, at) => (at === 4 ? byte & ~4 : byte));
}

/** Swaps a single segment's content size for a window, so that a change of length is not a fault by itself. */
function withoutContentSize(frame: Uint8Array): Uint8Array {
  const reader = new LsbReader(frame);
  readZstdFrameHeader(reader);
  return new Uint8Array([...frame.subarray(0, 4), 0, 0x38, ...frame.subarray(reader.bytePosition)]);
}

function encodedSeeds(random: Random, dictionary?: Uint8Array): Uint8Array[] {
  return Array.from({ length: 60 }, (_, index) => {
    const length = random(1 + random(4000));
    const skewed = (): Uint8Array => new Uint8Array(length).map(() => random(1 + random(index * 3 + 2)));
    const data = [() => logLines(index, length), () => textLikeBytes(random, length), skewed][index % 3]();
    const frame = libzstdCompress(data, [-1, 1, 3, 9, 19][index % 5], dictionary);
    return index < 6 ? withChecksum(frame, data) : index < 12 ? frame : withoutContentSize(frame);
  });
}

function storedSeeds(): Uint8Array[] {
  const edgeCases: { format: string; hex: string; error?: boolean }[] = JSON.parse(
    new TextDecoder().decode(fixture("edge-cases.json")),
  );
  return [
    ...edgeCases
      .filter(({ format, error }) => format === "zstd" && !error)
      .map(({ hex }) => Uint8Array.from(Buffer.from(hex, "hex"))),
    withoutChecksum(fixture("zstd/small-blocks.zst")),
  ];
}

/** The window of the frame that holds `bitOffset`. */
function windowAt(input: Uint8Array, bitOffset: number): number {
  for (const reader = new LsbReader(input); ; ) {
    const header = readZstdFrameHeader(reader);
    if (header.skippable) {
      reader.skip(header.size * 8);
      continue;
    }
    for (let last = false; !last; ) {
      if (reader.bitPosition + 24 > bitOffset) return header.windowSize ?? header.contentSize ?? 0;
      const block = readZstdBlockHeader(reader);
      reader.skip((block.type === "rle" ? 1 : block.size) * 8);
      last = block.last;
    }
    if (reader.bitPosition > bitOffset) return header.windowSize ?? header.contentSize ?? 0;
    if (header.hasChecksum) reader.skip(32);
  }
}

/** Whether this is one of the rules, listed in docs/zstd.md, that libzstd does not enforce in one call. */
function isStricterOnPurpose(
  input: Uint8Array,
  { code, message, bitOffset }: DecodeError,
  reference: Uint8Array,
): boolean {
  const found = Number(/ is (\d+)/.exec(message)?.[1]);
  switch (code) {
    case "truncated":
      return input.length === 0;
    case "bad-offset":
      return found > windowAt(input, bitOffset) || reference.length > windowAt(input, bitOffset);
    case "block-too-large":
      return reference.length > Math.min(windowAt(input, bitOffset), 2 ** 17);
    case "value-out-of-range":
      return message.startsWith("Frame_Content_Size") && found >= 2 ** 53;
    case "bad-huffman-weights":
    case "too-many-symbols":
    case "bad-dictionary":
      return /12 bits|symbol 11$/.test(message);
    // libzstd's decoder of two symbols at a time forgives a stream that ends within a codeword of its last one.
    // It also finds an end for some FSE descriptions that are cut short.
    case "section-overrun":
      return /Huffman-coded stream ends|FSE_Table_Description is cut short/.test(message);
    case "unused-bits":
      return Number(/Huffman-coded stream has (\d+) bits/.exec(message)?.[1]) <= 11;
    default:
      return false;
  }
}

/** Pushes `input` in random chunks, and checks that it ends as it did in one call. Returns `bytesRead`. */
function checkStreaming(
  input: Uint8Array,
  options: ZstdDecodeOptions,
  expected: Uint8Array | DecodeError,
  random: Random,
): number {
  const decoder = new ZstdDecoder(options);
  const pieces: Uint8Array[] = [];
  const maxChunk = 1 + random(1 + random(input.length));
  const error = outcome(() => {
    for (let at = 0, end = 0; at < input.length; at = end) {
      end = at + 1 + random(maxChunk);
      decoder.push(input.subarray(at, end));
      for (const piece of decoder) pieces.push(piece);
    }
    decoder.end();
    for (const piece of decoder) pieces.push(piece);
  });
  if (verdictOf(error) !== verdictOf(expected))
    throw new Error(`streamed: ${verdictOf(error)}; in one call: ${verdictOf(expected)}`);
  const output = expected instanceof DecodeError ? expected.partialOutput : expected;
  if (!output || !same(Buffer.concat(pieces), output)) throw new Error("the streamed output differs");
  if (decoder.done === expected instanceof DecodeError) throw new Error(`done is ${decoder.done}`);
  return decoder.bytesRead;
}

function check(input: Uint8Array, dictionary: Uint8Array | undefined, random: Random): boolean {
  const options = { ...LIMITS, dictionary };
  const ours = outcome(() => zstdDecompress(input, options));
  const streamLength = checkStreaming(input, options, ours, random);
  const refused = ours instanceof DecodeError;
  let reference: Uint8Array;
  try {
    // libzstd allows no padding.
    reference = libzstdDecompress(refused ? input : input.subarray(0, streamLength), {
      dictionary,
      capacity: MAX_OUTPUT,
    });
  } catch (error) {
    if (refused && error instanceof LibzstdError) return false;
    throw error;
  }
  if (refused) {
    if (isStricterOnPurpose(input, ours, reference)) return false;
    throw new Error(`libzstd accepts this, but we say ${ours.code}: ${ours.message}`);
  }
  if (!same(ours, reference)) throw new Error("the output differs from libzstd's");
  if (input.subarray(streamLength).some((byte) => byte !== 0)) throw new Error("trailing data was accepted");
  return true;
}

const trained = fixture("zstd/trained.dict");
const usesTrained = withoutContentSize(libzstdCompress(logLines(9, 300), 19, trained));

export default [
  {
    name: "zstdDecompress",
    seeds: (random) => [...encodedSeeds(random), ...storedSeeds()],
    drawn: (seed) => drawnStreams("zstd", seed),
    check: (input, random) => check(input, undefined, random),
  },
  {
    name: "zstdDecompress with a dictionary",
    seeds: (random) => [...encodedSeeds(random, trained), withoutChecksum(fixture("zstd/with-dictionary.zst"))],
    drawn: (seed) => drawnStreams("zstd", seed, trained),
    check: (input, random) => check(input, trained, random),
  },
  {
    name: "zstd dictionaries",
    seeds: () => [trained],
    check: (dictionary, random) => check(usesTrained, dictionary, random),
  },
] satisfies FuzzTarget[];

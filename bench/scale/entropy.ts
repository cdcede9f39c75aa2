import { ok, strictEqual, throws } from "node:assert";
import {
  LsbWriter,
  leb128,
  RangeDecoder,
  RangeEncoder,
  RansEncoder,
  StaticModel,
  writeNormalizedCounts,
} from "bitloom";
import { containers } from "../../support/entropy-containers.js";
import { seededRandom } from "../../support/random.js";
import type { ScaleCase } from "../scale-run.js";

const shapes: Record<string, (length: number) => Uint8Array> = {
  noise(length) {
    const random = seededRandom(1);
    return new Uint8Array(length).map(() => random(256));
  },
  "a run with rare strays": (length) => new Uint8Array(length).map((_, at) => (at % 10007 ? 0 : at)),
  "new statistics every 16 KiB"(length) {
    const random = seededRandom(1);
    return new Uint8Array(length).map((_, at) => (at >> 14) * 101 + random(1 + random(90)));
  },
};

/** A container of `count` equal blocks and a last, empty one. Its checksum is not right. */
function repeatedBlock(firstByte: number, count: number, writeBlock: (writer: LsbWriter) => void): Uint8Array {
  const writer = new LsbWriter();
  writer.writeBits(firstByte, 8);
  for (let block = 0; block < count; block++) writeBlock(writer);
  writer.writeBits(1, 40);
  return writer.finish();
}

const roundTrips = containers.flatMap(({ name, compress, decompress }) =>
  Object.entries(shapes).map(
    ([shape, make]): ScaleCase => ({
      name: `${name}, both ways: ${shape}`,
      prepare(size) {
        const data = make(size);
        return () => strictEqual(Buffer.compare(decompress(compress(data)), data), 0);
      },
    }),
  ),
);

const [huffman, , rans] = containers;

const cases: ScaleCase[] = [
  ...roundTrips,
  {
    name: "rans: the largest table for each of the shortest blocks",
    prepare(size) {
      const normalized = { counts: [32767, 1], accuracyLog: 15 };
      const encoder = new RansEncoder();
      encoder.encodeArray(new StaticModel(normalized), new Uint8Array(4096));
      const body = new LsbWriter();
      writeNormalizedCounts(body, normalized);
      body.writeBytes(encoder.finish());
      const count = Math.floor(size / 4096);
      const input = repeatedBlock(0x13, count, (writer) => {
        leb128.write(writer, 4096 * 8 + 4);
        leb128.write(writer, body.bytePosition);
        writer.writeBytes(body.wholeBytes);
      });
      return () => strictEqual(rans.decompress(input, { verifyChecksum: false }).length, count * 4096);
    },
  },
  {
    name: "huffman: short runs that add up to more than the limit",
    prepare(size) {
      const input = repeatedBlock(0x11, size / 4, (writer) => {
        leb128.write(writer, 4096 * 8 + 2);
        writer.writeBits(0, 8);
      });
      return () => throws(() => huffman.decompress(input, { maxOutputLength: size * 1000 }), { code: "output-limit" });
    },
  },
  {
    name: "range coder: nothing but FF bytes",
    prepare(size) {
      const model = new StaticModel({ counts: new Array(256).fill(1), accuracyLog: 8 });
      const symbols = new Uint8Array(size).fill(255);
      return () => {
        const encoder = new RangeEncoder();
        encoder.encodeArray(model, symbols);
        ok(encoder.finish().length >= size);
      };
    },
  },
  {
    name: "range coder: a flush after each of nothing but FF bytes",
    prepare(size) {
      const model = new StaticModel({ counts: new Array(256).fill(1), accuracyLog: 8 });
      // The symbols of 80 00 00 … keep the encoder at 7F FF FF …, none of which is finished.
      const number = new Uint8Array(size + 8).fill(0x80, 1, 2);
      const symbols = new RangeDecoder(number).decodeArray(model, new Uint8Array(size));
      return () => {
        const encoder = new RangeEncoder();
        for (let at = 0; at < size; at++) {
          encoder.encodeSymbol(model, symbols[at]);
          encoder.flush(() => {});
        }
        ok(encoder.finish().length >= size);
      };
    },
  },
  ...[true, false].map(
    (keepsUp): ScaleCase => ({
      name: `range decoder: 16-byte chunks, ${keepsUp ? "used as they come" : "never used"}`,
      prepare: (size) => () => {
        const model = new StaticModel({ counts: new Array(256).fill(1), accuracyLog: 8 });
        const decoder = new RangeDecoder();
        const chunk = new Uint8Array(16);
        for (let given = 0; given < size; given += chunk.length) {
          decoder.append(chunk);
          while (keepsUp && decoder.bytesLeft >= 3) decoder.decodeSymbol(model);
        }
        strictEqual(decoder.bytesRead + decoder.bytesLeft, size);
      },
    }),
  ),
];

export default cases;

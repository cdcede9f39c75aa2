import {
  FseTable,
  HuffmanTable,
  histogram,
  LsbReader,
  LsbWriter,
  readHuffmanWeights,
  readNormalizedCounts,
  writeHuffmanWeights,
} from "bitloom";
import { checkCodeLaws } from "bitloom/testing";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { libzstdCompress, libzstdDecompress } from "../../../support/peers/libzstd.js";
import { concat, fromHex, refusal, sameBytes, toHex } from "../../support/bytes.js";
import { skewed, symbolArrays } from "../../support/entropy.js";

/** The example of RFC 8878 section 4.2.1. */
const example = HuffmanTable.fromWeights([4, 3, 2, 0, 1, 1]);

function described(weights) {
  const writer = new LsbWriter();
  writeHuffmanWeights(writer, weights);
  return writer.finish();
}

/** A zstd frame whose one block is `data` as Huffman-coded literals, and no sequences. */
function literalsFrame(table, data, streams) {
  const coded = concat([described(table.weights), table.encodeArray(data, { streams })]);
  const sizeWidth = streams === 1 ? 10 : 18;
  const writer = new LsbWriter();
  writer.writeBytes(fromHex("28 B5 2F FD 00 50"));
  writer.writeBits(0b101, 3);
  writer.writeBits((4 + 2 * sizeWidth) / 8 + coded.length + 1, 21);
  writer.writeBits(streams === 1 ? 0b0010 : 0b1110, 4);
  writer.writeBits(data.length, sizeWidth);
  writer.writeBits(coded.length, sizeWidth);
  writer.writeBytes(coded);
  writer.writeBits(0, 8);
  return writer.finish();
}

describe("HuffmanTable", () => {
  it("has zstd's codewords and direct weights", () => {
    // 1, 01, 0000, 0001 below the closing bit.
    expect(toHex(example.encodeArray(Uint8Array.of(0, 1, 4, 5)))).toBe("01 0D");
    expect(toHex(described(example.weights))).toBe("84 43 20 10");
    expect([...readHuffmanWeights(new LsbReader(fromHex("84 43 20 10")))]).toEqual([4, 3, 2, 0, 1, 1]);
  });

  it("is a code", () => checkCodeLaws(example, fc.constantFrom(0, 1, 2, 4, 5), { runs: 15 }));

  it("writes literals that libzstd and it both read", () => {
    const property = fc.property(symbolArrays(256), fc.nat(255), (symbols, mask) => {
      const data = Uint8Array.from(symbols, (symbol) => symbol ^ mask);
      const table = HuffmanTable.fromCounts(histogram(data));
      const streams = data.length < 30 ? 1 : 4;
      expect(sameBytes(libzstdDecompress(literalsFrame(table, data, streams)), data)).toBe(true);
      const read = HuffmanTable.fromWeights(readHuffmanWeights(new LsbReader(described(table.weights))));
      for (const options of [{ streams }, undefined]) {
        const target = read.decodeArray(table.encodeArray(data, options), new Uint8Array(data.length), options);
        expect(sameBytes(target, data)).toBe(true);
      }
    });
    fc.assert(property, { numRuns: 80 });
  });

  it("describes 255 equal weights, which leave FSE with one symbol", () => {
    const data = new Uint8Array(256).map((_, byte) => byte);
    const frame = literalsFrame(HuffmanTable.fromCounts(histogram(data)), data, 1);
    expect(sameBytes(libzstdDecompress(frame), data)).toBe(true);
  });

  it("reads the literals that libzstd wrote", () => {
    const data = new Uint8Array(skewed(1, 900, 256, 2));
    const reader = new LsbReader(libzstdCompress(data, 1));
    reader.skip(8 * 10);
    // Compressed literals in four streams, all of the block, with FSE-compressed weights.
    expect([reader.readBits(4), reader.readBits(10)]).toEqual([0b0110, data.length]);
    const section = reader.readBytes(reader.readBits(10));
    expect(section[0]).toBeLessThan(128);
    const table = HuffmanTable.fromWeights(readHuffmanWeights(new LsbReader(section)));
    const streams = section.subarray(1 + section[0]);
    // Those weights are also an array of FSE's, in two states.
    const description = new LsbReader(section.subarray(1, 1 + section[0]));
    const fse = new FseTable(readNormalizedCounts(description));
    expect(fse.encodeArray(table.weights.subarray(0, -1))).toEqual(description.readBytes(description.bitsLeft / 8));
    expect(sameBytes(table.decodeArray(streams, new Uint8Array(data.length), { streams: 4 }), data)).toBe(true);
    expect(sameBytes(table.encodeArray(data, { streams: 4 }), streams)).toBe(true);
  });

  it.each([6, 7, 9, 15997, 16000, 16001, 16005, 131072])("takes %i of the longest codewords", (length) => {
    const table = HuffmanTable.fromWeights([1, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11]);
    const data = new Uint8Array(skewed(length, length, 2, 0));
    for (const streams of [1, 4]) {
      const coded = table.encodeArray(data, { streams });
      expect(sameBytes(table.decodeArray(coded, new Uint8Array(length), { streams }), data)).toBe(true);
    }
  });

  it.each([
    ["", 1, 1, "truncated", 0],
    ["01 00", 1, 4, "no-closing-bit", 8],
    ["01 0D", 1, 5, "truncated", 0],
    ["01 0D", 1, 3, "trailing-data", 0],
    ["01 00 01 00 01", 4, 8, "truncated", 0],
    ["01 00 09 00 01 00 07 07 07 07", 4, 8, "bad-jump-table", 16],
    ["01 00 01 00 01 00 07 07 0F 07", 4, 8, "trailing-data", 64],
    ["01 00 01 00 01 00 07 07 07", 4, 8, "truncated", 72],
  ])("refuses %s as %i streams of %i symbols", (hex, streams, count, code, bitOffset) => {
    const error = refusal(() => example.decodeArray(fromHex(hex), new Uint8Array(count), { streams }));
    expect(error).toMatchObject({ code, bitOffset });
  });

  it.each([
    ["nothing", "", "truncated"],
    ["cut weights", "84 43 20", "truncated"],
    ["no weight of 1", "80 20", "bad-huffman-weights"],
    ["only zeros", "81 00", "bad-huffman-weights"],
    ["a rest of 3", "81 31", "bad-huffman-weights"],
    ["codewords of 12 bits", "8B CB A9 87 65 43 21", "bad-huffman-weights"],
    ["truncated first states", "04 20 7E 1F 02", "truncated"],
    ["states that read no bits", "04 F0 03 00 04", "too-many-symbols"],
    ["an Accuracy_Log of 7", "04 F2 0F 00 40", "bad-accuracy-log"],
  ])("refuses a description with %s", (_name, hex, code) => {
    expect(refusal(() => readHuffmanWeights(new LsbReader(fromHex(hex)))).code).toBe(code);
  });

  it.each([Array, Uint16Array, Int32Array])("takes one symbol from each element of %o", (Kind) => {
    const coded = example.encodeArray(Kind.of(0, 1, 4, 5));
    expect(toHex(coded)).toBe("01 0D");
    expect(example.decodeArray(coded, new Int32Array(4))).toEqual(Int32Array.of(0, 1, 4, 5));
  });

  it("names the caller's mistakes", () => {
    expect(() => example.encodeArray(Uint8Array.of(0, 3))).toThrow("symbols[1] must be one of the symbols in use");
    expect(() => example.encodeArray(new Uint8Array(5), { streams: 4 })).toThrow("from 6 to 131072, got 5");
    expect(() => example.encodeArray(new Uint8Array(9), { streams: 2 })).toThrow("streams");
    expect(() => example.decodeArray(Uint8Array.of(1), new Float32Array(0))).toThrow(TypeError);
    expect(() => example.encodeArray(Uint16Array.of(0, 256))).toThrow("symbols[1] must be an integer from 0 to 255");
    expect(() => HuffmanTable.fromCounts(histogram([0, 128])).decodeArray(Uint8Array.of(1), new Int8Array(0))).toThrow(
      "can hold the symbol 128",
    );
    for (const weights of [[], [1], [2, 2], [1, 2], [11, 11, 1, 1], [12]]) {
      expect(() => HuffmanTable.fromWeights(weights)).toThrow(RangeError);
    }
  });
});

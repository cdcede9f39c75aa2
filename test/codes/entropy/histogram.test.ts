import {
  entropy,
  FseTable,
  histogram,
  LsbReader,
  LsbWriter,
  normalizeCounts,
  RangeDecoder,
  RangeEncoder,
  RansDecoder,
  RansEncoder,
  readNormalizedCounts,
  StaticModel,
  writeNormalizedCounts,
} from "bitloom";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { fromHex, refusal, toHex } from "../../support/bytes.js";
import { skewed, symbolArrays } from "../../support/entropy.js";

describe("histogram", () => {
  it("sizes its result by the kind of array, or as told", () => {
    expect([...histogram([0, 2, 2])]).toEqual([1, 0, 2]);
    expect([...histogram(Uint8Array.of(1), 3)]).toEqual([0, 1, 0]);
    expect(histogram(Uint8Array.of(1)).length).toBe(256);
    expect(histogram(Uint8Array.of(1), 300).length).toBe(300);
    expect(histogram(Uint16Array.of(65535)).length).toBe(65536);
    expect(histogram([]).length).toBe(0);
  });

  it.each([0, 1023, 1024, 1027, 16385, 40002])("counts %i bytes of a Buffer at an odd offset", (length) => {
    const bytes = Buffer.from(skewed(length, length + 1, 256, 1)).subarray(1);
    const expected = new Array(256).fill(0);
    for (const byte of bytes) expected[byte]++;
    expect([...histogram(bytes)]).toEqual(expected);
  });

  it("names the symbol that it refuses", () => {
    expect(() => histogram(Uint8Array.of(0, 3), 3)).toThrow("symbols[1] must be an integer from 0 to 2, got 3");
    for (const bad of [-1, 0.5, 65536, Number.NaN]) expect(() => histogram([1, bad])).toThrow(RangeError);
    for (const bad of ["abc", undefined, new ArrayBuffer(1), ["1"]]) expect(() => histogram(bad)).toThrow(TypeError);
  });
});

describe("entropy", () => {
  it.each([
    [[2, 1, 0, 1], 1.5],
    [[7], 0],
    [[], 0],
    [[2 ** 53, 2 ** 53], 1],
  ])("of %j is %d bits", (counts, bits) => expect(entropy(counts)).toBe(bits));
});

describe("normalizeCounts", () => {
  it("marks the symbols that are too rare for a share, if asked", () => {
    expect([...normalizeCounts([900, 99, 0, 1], { accuracyLog: 5 }).counts]).toEqual([28, 3, 0, 1]);
    expect([...normalizeCounts([900, 99, 0, 1], { accuracyLog: 5, lessThanOne: true }).counts]).toEqual([28, 3, 0, -1]);
  });

  it("leaves no share that would be much better spent on another symbol", () => {
    const property = fc.property(symbolArrays(600), fc.nat(6), (symbols, slack) => {
      const counts = [...histogram(symbols)];
      const accuracyLog = Math.max(5, Math.ceil(Math.log2(counts.filter(Boolean).length))) + slack;
      const shares = [...normalizeCounts(counts, { accuracyLog }).counts];
      expect(shares.reduce((sum, share) => sum + share)).toBe(2 ** accuracyLog);
      expect(shares.map((share) => share > 0)).toEqual(counts.map(Boolean));
      const gains = shares.map((share, at) => share && counts[at] * Math.log(1 + 1 / share));
      const losses = shares.map((share, at) => (share > 1 ? -counts[at] * Math.log(1 - 1 / share) : Infinity));
      // 1.5 × ln 2 is the most by which 1 / (n + ½) differs from ln(1 + 1/n).
      expect(Math.max(...gains)).toBeLessThanOrEqual(Math.min(...losses) * 1.04);
    });
    fc.assert(property, { numRuns: 60 });
  });

  it("copes with one giant among 65,535 dwarfs", () => {
    const { counts, accuracyLog } = normalizeCounts(new Float64Array(65536).fill(1).fill(2 ** 53, 0, 1));
    expect([accuracyLog, counts[0], counts[1]]).toEqual([20, 2 ** 20 - 65535, 1]);
  });

  it("gives empty input a table that every coder takes", () => {
    expect([...normalizeCounts([0, 0], { accuracyLog: 5 }).counts]).toEqual([32, 0]);
    const normalized = normalizeCounts(histogram([]));
    expect([...normalized.counts]).toEqual([4096]);
    const table = new FseTable(normalized);
    expect(table.decodeArray(table.encodeArray([]), new Uint8Array(0))).toHaveLength(0);
    const model = new StaticModel(normalized);
    for (const [Encoder, Decoder] of [
      [RansEncoder, RansDecoder],
      [RangeEncoder, RangeDecoder],
    ]) {
      const encoder = new Encoder();
      encoder.encodeArray(model, []);
      const decoder = new Decoder(encoder.finish());
      expect(decoder.decodeArray(model, new Uint8Array(0))).toHaveLength(0);
      decoder.expectEnd();
    }
  });

  it("by default stays within what FseTable takes, for as many symbols as that does", () => {
    const flat = (used) => normalizeCounts(new Uint8Array(used).fill(1));
    expect([256, 257, 2048, 2049, 4096, 4097].map((used) => flat(used).accuracyLog)).toEqual([12, 13, 15, 15, 15, 17]);
    expect(new FseTable(flat(4096)).accuracyLog).toBe(15);
  });

  it("refuses what cannot be normalised", () => {
    expect(() => normalizeCounts([1, -1])).toThrow("counts[1]");
    expect(() => normalizeCounts(new Array(33).fill(1), { accuracyLog: 5 })).toThrow("from 6 to 20, got 5");
  });
});

describe("the table description", () => {
  const written = (normalized) => {
    const writer = new LsbWriter();
    writeNormalizedCounts(writer, normalized);
    return writer.finish();
  };

  it("has the fields of RFC 8878", () => {
    const fields = new LsbWriter();
    // Accuracy_Log; 30 of 32, in the long form; 0; four more zeros as 3 + 1; −1; and 1 of 1, in the long form.
    for (const [value, width] of [
      [0, 4],
      [31, 6],
      [1, 2],
      [3, 2],
      [1, 2],
      [0, 2],
      [3, 2],
    ])
      fields.writeBits(value, width);
    const counts = Int32Array.of(30, 0, 0, 0, 0, 0, -1, 1);
    expect(toHex(written({ counts, accuracyLog: 5 }))).toBe(toHex(fields.finish()));
    expect(readNormalizedCounts(new LsbReader(fields.finish()))).toEqual({ counts, accuracyLog: 5 });
  });

  it("comes back at any alignment, for any alphabet and accuracy", () => {
    const logs = fc.integer({ min: 14, max: 20 });
    const property = fc.property(symbolArrays(65536), logs, fc.nat(8), (symbols, accuracyLog, before) => {
      const normalized = normalizeCounts(histogram(symbols), { accuracyLog, lessThanOne: true });
      const writer = new LsbWriter();
      writer.writeBits(0, before);
      writeNormalizedCounts(writer, normalized);
      const reader = new LsbReader(writer.finish());
      reader.skip(before);
      const read = readNormalizedCounts(reader, { alphabetSize: normalized.counts.length });
      expect([read.accuracyLog, read.counts.join()]).toEqual([accuracyLog, normalized.counts.join()]);
      expect(reader.bitPosition).toBe(writer.bitPosition);
    });
    fc.assert(property, { numRuns: 40 });
  });

  it.each([
    ["FF", {}, "truncated", 8],
    ["FF F0 75", {}, "truncated", 8 + 16],
    ["FF F5 7F", { maxAccuracyLog: 9 }, "bad-accuracy-log", 8],
    ["FF F0 75 0C", { alphabetSize: 4 }, "too-many-symbols", 8 + 12],
    ["FF F0 75 0C", { alphabetSize: 7 }, "too-many-symbols", 8 + 18],
  ])("refuses %s after its first byte, with %j, and stays put", (hex, limits, code, bitOffset) => {
    const reader = new LsbReader(fromHex(hex));
    reader.skip(8);
    expect(refusal(() => readNormalizedCounts(reader, limits))).toMatchObject({ code, bitOffset });
    expect(reader.bitPosition).toBe(8);
  });

  it("only flags the end of a reader that asks for that", () => {
    const reader = new LsbReader(fromHex("F0 75"), { overflow: "flag" });
    readNormalizedCounts(reader);
    expect([reader.overflowed, reader.bitPosition]).toEqual([true, 0]);
  });

  it("is not written for counts with the wrong sum", () => {
    expect(() => written({ counts: [16, 15], accuracyLog: 5 })).toThrow("must be 2^accuracyLog, which is 32, got 31");
    expect(() => written([16, 16])).toThrow(TypeError);
  });
});

import {
  BackwardReader,
  BackwardWriter,
  HuffmanCode,
  LsbReader,
  LsbWriter,
  MsbReader,
  MsbWriter,
  StuffedReader,
  StuffedWriter,
} from "bitloom";
import { checkCodeLaws } from "bitloom/testing";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { refusal, toHex } from "../../support/bytes.js";

/** The example of RFC 1951 section 3.2.2. */
const example = HuffmanCode.fromLengths([3, 3, 3, 3, 3, 2, 4, 4]);
const deepest = HuffmanCode.fromLengths([...Array.from({ length: 32 }, (_, at) => at + 1), 32]);

describe("HuffmanCode", () => {
  it.each([
    [MsbWriter, "4E 5C 77 80"],
    [LsbWriter, "72 3A EE 01"],
  ])("writes 010 011 100 101 110 00 1110 1111, first bit first", (Writer, hex) => {
    const writer = new Writer();
    for (let symbol = 0; symbol < 8; symbol++) example.write(writer, symbol);
    expect(toHex(writer.finish())).toBe(hex);
  });

  it.each([
    ["a short code", example],
    ["codewords of 32 bits", deepest],
    ["an incomplete code", HuffmanCode.fromLengths([2, 0, 14, 20, 2])],
    ["a lone symbol", HuffmanCode.fromCounts([0, 9])],
  ])("keeps the laws of a code with %s", (_name, code) => {
    const used = [...code.lengths.keys()].filter((symbol) => code.lengths[symbol] > 0);
    checkCodeLaws(code, fc.constantFrom(...used), { runs: 20 });
  });

  it("codes all of 65,536 symbols on every stream", () => {
    const counts = new Float64Array(65536).map((_, symbol) => Math.ceil(2 ** 40 / (symbol + 1) ** 2));
    const code = HuffmanCode.fromCounts(counts, { maxLength: 22 });
    expect([code.isComplete, code.lengths[65535]]).toEqual([true, 22]);
    for (const [Writer, Reader] of [
      [LsbWriter, LsbReader],
      [MsbWriter, MsbReader],
      [StuffedWriter, StuffedReader],
    ]) {
      const writer = new Writer();
      for (const symbol of counts.keys()) code.write(writer, symbol);
      const reader = new Reader(writer.finish());
      expect(counts.every((_, symbol) => code.read(reader) === symbol)).toBe(true);
    }
    const stack = new BackwardWriter();
    for (const symbol of counts.keys()) stack.push(code, 65535 - symbol);
    const reader = new BackwardReader(stack.finish());
    expect(counts.every((_, symbol) => code.read(reader) === symbol)).toBe(true);
  });

  it("limits a Fibonacci tree, which is as deep as any", () => {
    const counts = [1, 1];
    while (counts.length < 78) counts.push(counts.at(-1) + counts.at(-2));
    expect(Math.max(...HuffmanCode.fromCounts(counts).lengths)).toBe(32);
    expect([...HuffmanCode.fromCounts(counts.slice(0, 6), { maxLength: 3 }).lengths]).toEqual([3, 3, 3, 3, 2, 2]);
  });

  it.each([
    [[1, 2, 2], "complete"],
    [[...deepest.lengths], "complete"],
    [[...deepest.lengths].slice(0, -1), "incomplete"],
    [[0, 1], "incomplete"],
    [[], "incomplete"],
    [[1, 1, 32], "over-subscribed"],
    [[1, 1, 1], "over-subscribed"],
  ])("classifies %j as %s", (lengths, kind) => {
    expect(HuffmanCode.classify(lengths)).toBe(kind);
    if (kind === "over-subscribed") expect(() => HuffmanCode.fromLengths(lengths)).toThrow(RangeError);
    else expect(HuffmanCode.fromLengths(lengths).isComplete).toBe(kind === "complete");
  });

  it.each([[[1, 2]], [[0, 0]]])("refuses bits that match no codeword of %j", (lengths) => {
    for (const Reader of [LsbReader, MsbReader]) {
      const reader = new Reader(Uint8Array.of(0xff));
      reader.skip(3);
      const error = refusal(() => HuffmanCode.fromLengths(lengths).read(reader));
      expect([error.code, error.bitOffset, reader.bitPosition]).toEqual(["bad-codeword", 3, 3]);
    }
  });

  it("names the caller's mistakes", () => {
    const code = HuffmanCode.fromCounts([1, 0, 1]);
    for (const symbol of [1, 3, -1, 0.5]) expect(() => code.write(new LsbWriter(), symbol)).toThrow(RangeError);
    expect(() => code.bitLength("0")).toThrow(TypeError);
    expect(() => HuffmanCode.fromCounts([1, 1, 1], { maxLength: 1 })).toThrow("maxLength must be an integer from 2");
    expect(() => HuffmanCode.fromCounts([1, 1], 15)).toThrow(TypeError);
    expect(() => HuffmanCode.fromCounts([1.5])).toThrow("counts[0]");
    expect(() => HuffmanCode.fromCounts(new Uint8Array(65537))).toThrow("counts.length");
    expect(() => HuffmanCode.fromLengths([33])).toThrow("lengths[0]");
  });

  it("does not change with the arrays that it was given or gave", () => {
    const lengths = Uint8Array.of(1, 1);
    const code = HuffmanCode.fromLengths(lengths);
    lengths.fill(5);
    code.lengths.fill(7);
    expect([code.bitLength(1), code.read(new MsbReader(Uint8Array.of(0x80)))]).toEqual([1, 1]);
  });
});

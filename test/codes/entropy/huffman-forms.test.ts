import { HuffmanCode, LsbReader, LsbWriter, MsbReader, MsbWriter, toBitString } from "bitloom";
import { checkCodeLaws } from "bitloom/testing";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { fromHex, refusal } from "../../support/bytes.js";

const spelt = (code, symbol) => {
  const { bits, length } = code.codeword(symbol);
  return length === 0 ? "" : bits.toString(2).padStart(length, "0");
};

describe("counts for each length", () => {
  it("gives T.81's table K.3, whatever the order of the symbols", () => {
    const counts = [0, 1, 5, 1, 1, 1, 1, 1, 1, 0, 0, 0, 0, 0, 0, 0];
    const symbols = [200, 5, 4, 3, 2, 1, 6, 7, 8, 9, 10, 0];
    const code = HuffmanCode.fromLengthCounts(counts, symbols);
    expect(symbols.map((symbol) => spelt(code, symbol)).join(" ")).toBe(
      "00 010 011 100 101 110 1110 11110 111110 1111110 11111110 111111110",
    );
    expect(code.toLengthCounts(16)).toEqual({ counts, symbols });
    expect(code.toLengthCounts().counts).toEqual(counts.slice(0, 9));
    expect(() => code.toLengthCounts(8)).toThrow("maxLength must be an integer from 9");
    checkCodeLaws(code, fc.constantFrom(...symbols), { runs: 10 });
  });

  it("lists a canonical code by length, and then by symbol", () => {
    expect(HuffmanCode.fromLengths([2, 0, 1, 2]).toLengthCounts()).toEqual({ counts: [1, 2], symbols: [2, 0, 3] });
    expect(HuffmanCode.fromLengthCounts([], []).toLengthCounts()).toEqual({ counts: [], symbols: [] });
  });

  it.each([
    [[3], [0, 1, 2], "over-subscribed"],
    [[1, 1], [0], "symbols.length must be 2, the sum of the counts, got 1"],
    [[2], [7, 7], "got 7 twice"],
    [[1], [65536], "symbols[0]"],
  ])("refuses %j with %j", (counts, symbols, message) => {
    expect(() => HuffmanCode.fromLengthCounts(counts, symbols)).toThrow(message);
  });
});

describe("explicit codewords", () => {
  /** Some white runs of T.4, and its end of line. */
  const white = { 0: "00110101", 1: "000111", 2: "0111", 64: "11011", 1728: "010011011", 4095: "000000000001" };
  const fax = HuffmanCode.fromCodewords({ ...white, 9: { bits: 2 ** 32 - 2, length: 32 } });

  it("writes them first bit first, in either order", () => {
    for (const Writer of [MsbWriter, LsbWriter]) {
      const writer = new Writer();
      for (const symbol of Object.keys(white)) fax.write(writer, +symbol);
      expect(toBitString(writer)).toBe(Object.values(white).join(""));
    }
    checkCodeLaws(fax, fc.constantFrom(0, 1, 2, 9, 64, 1728, 4095), { runs: 20 });
    expect([fax.isComplete, fax.lengths[1728], fax.lengths[3]]).toEqual([false, 9, 0]);
    expect(() => fax.toLengthCounts()).toThrow("consecutive");
  });

  it("tells a cut codeword from bits that start none", () => {
    for (const [Writer, Reader] of [
      [MsbWriter, MsbReader],
      [LsbWriter, LsbReader],
    ]) {
      for (let length = 0; length <= 10; length++) {
        for (let bits = 0; bits < 2 ** length; bits++) {
          const writer = new Writer();
          writer.writeBits(bits, length);
          const text = toBitString(writer);
          const words = [...Object.values(white), "1".repeat(31)];
          if (words.some((word) => text.startsWith(word))) continue;
          const { code } = refusal(() => fax.read(new Reader(writer.finish(), { bitLength: length })));
          expect(code).toBe(words.some((word) => word.startsWith(text)) ? "truncated" : "bad-codeword");
        }
      }
    }
  });

  it.each([
    [["0", "01"], "that of 0 starts that of 1"],
    [["10", "0", "10"], "that of 0 starts that of 2"],
    [["", "1"], "that of 0 starts that of 1"],
    [["012"], "codewords[0] must be up to 32 zeros and ones"],
    [[{ bits: 4, length: 2 }], "codewords[0].bits"],
    [[5], "a string of bits, or { bits, length }"],
    [{ eol: "1" }, 'got "eol"'],
    [new Map([[0, "1"]]), "got Map"],
  ])("refuses %j", (codewords, message) => {
    expect(() => HuffmanCode.fromCodewords(codewords)).toThrow(message);
  });
});

describe("a reserved codeword of all ones", () => {
  /** The fewest bits of any lengths that leave some of the code space free. */
  function fewestBits([count, ...rest], maxLength, space = 2 ** maxLength - 1) {
    if (space < 0) return Infinity;
    if (count === undefined) return 0;
    const lengths = Array.from({ length: maxLength }, (_, index) => index + 1);
    return Math.min(...lengths.map((n) => n * count + fewestBits(rest, maxLength, space - 2 ** (maxLength - n))));
  }

  it("costs as little as it can", () => {
    const someCounts = fc.array(fc.integer({ min: 1, max: 12 }), { minLength: 1, maxLength: 5 });
    fc.assert(
      fc.property(someCounts, fc.constantFrom(3, 4, 5), (counts, maxLength) => {
        const code = HuffmanCode.fromCounts(counts, { maxLength, reserveAllOnes: true });
        expect(counts.every((_, symbol) => spelt(code, symbol).includes("0"))).toBe(true);
        const bits = counts.reduce((sum, count, symbol) => sum + count * code.bitLength(symbol), 0);
        expect(bits).toBe(fewestBits(counts, maxLength));
      }),
    );
  });

  it("needs room, and takes the largest counts and alphabets", () => {
    const reserveAllOnes = true;
    expect(() => HuffmanCode.fromCounts([1, 1], { maxLength: 1, reserveAllOnes })).toThrow("from 2");
    expect([...HuffmanCode.fromCounts([1, 2 ** 53, 0], { reserveAllOnes }).lengths]).toEqual([2, 1, 0]);
    expect([...HuffmanCode.fromCounts([0], { reserveAllOnes }).lengths]).toEqual([0]);
    const { counts } = HuffmanCode.fromCounts(new Uint8Array(65536).fill(1), { reserveAllOnes }).toLengthCounts();
    expect(counts.slice(15)).toEqual([65535, 1]);
  });
});

describe("a lone symbol of no bits", () => {
  const option = { emptyLoneCodeword: true };

  it.each([
    [HuffmanCode.fromCounts([0, 0, 9], option), 2],
    [HuffmanCode.fromLengths([4, 0], option), 0],
    [HuffmanCode.fromLengthCounts([1], [300], option), 300],
    [HuffmanCode.fromCodewords({ 5: "" }), 5],
  ])("is written and read without moving (%#)", (code, symbol) => {
    const writer = new LsbWriter();
    code.write(writer, symbol);
    expect([writer.bitPosition, code.bitLength(symbol), spelt(code, symbol), code.isComplete]).toEqual([
      0,
      0,
      "",
      true,
    ]);
    expect([code.read(new LsbReader(fromHex(""))), code.read(new MsbReader(fromHex("FF")))]).toEqual([symbol, symbol]);
    expect(() => code.write(writer, 1)).toThrow(RangeError);
    expect(HuffmanCode.fromLengths(code.lengths, option).bitLength(symbol)).toBe(0);
    expect(code.toLengthCounts()).toEqual({ counts: [1], symbols: [symbol] });
  });

  it("changes no code of more symbols", () => {
    expect(HuffmanCode.fromCounts([1, 1], option).bitLength(0)).toBe(1);
    expect([[0, 1]].map(HuffmanCode.fromLengths)[0].bitLength(1)).toBe(1);
  });
});

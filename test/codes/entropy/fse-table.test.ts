import { BackwardReader, BackwardWriter, FseTable, histogram, normalizeCounts } from "bitloom";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { OFFSET } from "../../../src/formats/zstd/syntax/constants.js";
import { fromHex, refusal, toHex } from "../../support/bytes.js";
import { symbolArrays } from "../../support/entropy.js";

const offsets = new FseTable({ counts: OFFSET.predefinedCounts, accuracyLog: OFFSET.predefinedAccuracyLog });

function encodeOneByOne(table, symbols, stateCount) {
  const writer = new BackwardWriter();
  const states = [];
  for (let index = symbols.length - 1; index >= 0; index--) {
    const state = states[index % stateCount];
    const symbol = symbols[index];
    states[index % stateCount] =
      state === undefined ? table.startState(symbol) : table.encodeSymbol(writer, state, symbol);
  }
  for (const state of states.reverse()) table.writeState(writer, state);
  return writer.finish();
}

function decodeOneByOne(table, coded, count, stateCount) {
  const reader = new BackwardReader(coded);
  const states = Array.from({ length: Math.min(count, stateCount) }, () => table.readState(reader));
  const symbols = Array.from({ length: count }, (_, index) => {
    const state = states[index % stateCount];
    if (index + stateCount < count) states[index % stateCount] = table.nextState(reader, state);
    return table.symbolOf(state);
  });
  reader.expectEnd();
  return symbols;
}

describe("FseTable", () => {
  // The tests of zstd's constants hold the same builder to all three tables of the appendix.
  it("has the rows of RFC 8878 appendix A for the offset codes", () => {
    const rows = Array.from({ length: 32 }, (_, state) => offsets.row(state));
    expect(rows.map((row) => row.symbol).join(" ")).toBe(
      "0 6 9 15 21 3 7 12 18 23 5 8 14 20 2 7 11 17 22 4 8 13 19 1 6 10 16 28 27 26 25 24",
    );
    expect(rows.map((row) => row.numberOfBits).join("")).toBe("54555545555455545555455545555555");
    expect(rows.flatMap((row, state) => (row.baseline ? [state, row.baseline] : []))).toEqual([15, 16, 20, 16, 24, 16]);
  });

  it("lays two states out as zstd does", () => {
    // The closing bit; the states 00001 (symbol 6) and 11011 (28); 0010 to state 2 (9); 00000 to state 0 (0).
    expect(toHex(offsets.encodeArray([6, 28, 9, 0]))).toBe("40 76 08");
  });

  it("codes arrays exactly as it codes their symbols one by one", () => {
    const stateCounts = fc.constantFrom(1, 2, 2, 2, 3, 32);
    const property = fc.property(symbolArrays(4096), fc.nat(10), stateCounts, (symbols, slack, states) => {
      const counts = histogram(symbols);
      const accuracyLog = Math.min(15, Math.max(5, Math.ceil(Math.log2(counts.filter(Boolean).length))) + slack);
      const table = new FseTable(normalizeCounts(counts, { accuracyLog, lessThanOne: true }));
      const coded = table.encodeArray(slack & 1 ? symbols : [...symbols], { states });
      expect(coded.join()).toBe(encodeOneByOne(table, symbols, states).join());
      expect(table.decodeArray(coded, new Uint16Array(symbols.length), { states }).join()).toBe(symbols.join());
      expect(decodeOneByOne(table, coded, symbols.length, states).join()).toBe(symbols.join());
    });
    fc.assert(property, { numRuns: 80 });
  });

  it.each([12, 15])("takes nothing but the rarest symbols at an accuracy of %i", (accuracyLog) => {
    const table = new FseTable({ counts: [2 ** accuracyLog - 2, -1, 1], accuracyLog });
    const symbols = new Uint8Array(9001).map((_, at) => (at % 3 ? 1 : 2));
    expect(table.decodeArray(table.encodeArray(symbols), new Uint8Array(9001)).join()).toBe(symbols.join());
  });

  it("codes no symbols as the closing bit alone", () => {
    expect(toHex(offsets.encodeArray([]))).toBe("01");
    expect(offsets.decodeArray(fromHex("01"), new Uint8Array(0)).length).toBe(0);
  });

  it.each([
    ["", 0, "truncated"],
    ["40 76 00", 4, "no-closing-bit"],
    ["08", 4, "truncated"],
    ["40 76 08", 5, "truncated"],
    ["40 76 08", 3, "trailing-data"],
  ])("refuses %s as %i symbols", (hex, count, code) => {
    expect(refusal(() => offsets.decodeArray(fromHex(hex), new Uint8Array(count))).code).toBe(code);
  });

  it("names the caller's mistakes", () => {
    const wide = new FseTable(normalizeCounts(histogram([0, 300])));
    expect(() => wide.encodeArray([0, 1])).toThrow("symbols[1]");
    expect(() => wide.encodeArray([301])).toThrow("symbols[0]");
    expect(() => wide.startState(1)).toThrow(RangeError);
    expect(() => wide.symbolOf(4096)).toThrow("state");
    expect(() => wide.encodeArray([0], { states: 0 })).toThrow("states");
    expect(() => wide.decodeArray(fromHex("01"), new Uint8Array(0))).toThrow("can hold the symbol 300");
    expect(() => new FseTable({ counts: [2 ** 16], accuracyLog: 16 })).toThrow("accuracyLog");
  });
});

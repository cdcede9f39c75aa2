import { inflateRawSync } from "node:zlib";
import { ExtraBits, HuffmanCode, LsbWriter, MsbReader, MsbWriter, toBitString, truncatedBinary, unary } from "bitloom";
import { deflateDistances, deflateLengths } from "bitloom/deflate";
import { checkCodeLaws } from "bitloom/testing";
import { zstdLiteralsLengths, zstdMatchLengths, zstdOffsetValues } from "bitloom/zstd";
import fc from "fast-check";
import { expect, test } from "vitest";
import { seededRandom } from "../../../support/random.js";
import { fromHex, refusal, sameBytes } from "../../support/bytes.js";

const small = ExtraBits.fromTable({ bases: 3, widths: [0, 0, 1, 2] });

function bitsOf(code, value) {
  const writer = new MsbWriter();
  code.write(writer, value);
  return toBitString(writer);
}

test("a value is its symbol, and then its distance from the base", () => {
  const code = small.over(unary);
  expect([3, 4, 5, 6, 7, 9].map((value) => bitsOf(code, value)).join(" ")).toBe("1 01 0010 0011 000100 000110");
  expect([small.symbolOf(9), small.extraOf(9), small.widthOf(3), small.valueAt(3), small.valueAt(3, 2)]).toEqual([
    3, 2, 2, 7, 9,
  ]);
  checkCodeLaws(code, fc.integer({ min: 3, max: 10 }), { runs: 10 });
  for (const value of [2, 11, 3.5, Number.NaN]) expect(() => code.bitLength(value)).toThrow(RangeError);
  expect(() => code.bitLength("3")).toThrow(TypeError);
  expect(() => small.valueAt(2, 2)).toThrow("extra must be an integer from 0 to 1, got 2");
  expect(() => small.widthOf(4)).toThrow("symbol must be an integer from 0 to 3, got 4");
});

test("a symbol past the table is refused where it starts", () => {
  const reader = new MsbReader(fromHex("84 FF"));
  reader.skip(1);
  expect(refusal(() => small.over(unary).read(reader))).toMatchObject({ code: "value-out-of-range", bitOffset: 1 });
  expect(refusal(() => deflateLengths.readExtra(reader, 286)).message).toContain("only 257 to 285");
  expect(reader.bitPosition).toBe(1);
});

test("rows may be in any order, overlap, and leave gaps", () => {
  const table = { firstSymbol: 10, bases: [100, -8, 0, 0, 2 ** 52], widths: [0, 4, 1, 0, 52] };
  const rows = ExtraBits.fromTable(table);
  table.bases.fill(0);
  expect([100, -8, 0, 1, 2, 7, 2 ** 53 - 1].map((value) => rows.symbolOf(value))).toEqual([10, 11, 13, 12, 11, 11, 14]);
  for (const value of [-9, 8, 101]) expect(() => rows.symbolOf(value)).toThrow(RangeError);
});

test("a rule may put its extra bits anywhere, and is not trusted", () => {
  // As in Brotli's distances, the value's lowest bit goes into the symbol.
  const rule = {
    symbolCount: 2,
    symbolOf: (value) => value & 1,
    widthOf: () => 3,
    valueAt: (symbol, extra) => extra * 2 + symbol,
    extraOf: (value) => value >> 1,
  };
  const code = ExtraBits.fromRule(rule).over(truncatedBinary(2));
  expect(bitsOf(code, 13)).toBe("1110");
  checkCodeLaws(code, fc.nat(15), { runs: 10 });
  for (const value of [16, -1, 2 ** 32 + 1]) expect(() => bitsOf(code, value)).toThrow(RangeError);
});

test.each([
  [() => ExtraBits.fromTable({ bases: [1], widths: [0, 0] }), "bases.length"],
  [() => ExtraBits.fromTable({ bases: 1, widths: [54] }), "widths[0]"],
  [() => ExtraBits.fromTable({ bases: 1, widths: [53] }), "bases[0]"],
  [() => ExtraBits.fromTable({ widths: [0] }), "bases must be"],
  [() => ExtraBits.fromRule({ symbolCount: 1 }), "rule.symbolOf must be a function"],
  [() => small.over(5), "symbols must be an object with write"],
])("a mistake is named (%#)", (make, message) => expect(make).toThrow(message));

test("zlib follows every length and the ends of every distance code", () => {
  const literals = HuffmanCode.fromLengths(new Uint8Array(288).fill(8).fill(9, 144, 256).fill(7, 256, 280));
  const lengths = deflateLengths.over(literals);
  const distances = deflateDistances.over(HuffmanCode.fromLengths(new Uint8Array(32).fill(5)));
  const random = seededRandom(1);
  const expected = Array.from({ length: 32768 }, () => random(256));
  const writer = new LsbWriter();
  writer.writeBits(0b011, 3);
  for (const byte of expected) literals.write(writer, byte);
  for (let length = 3; length <= 258; length++) {
    const symbol = (length >> 1) % 30;
    const distance = deflateDistances.valueAt(symbol, length & 1 ? 2 ** deflateDistances.widthOf(symbol) - 1 : 0);
    lengths.write(writer, length);
    distances.write(writer, distance);
    for (let left = length; left > 0; left--) expected.push(expected.at(-distance));
  }
  literals.write(writer, 256);
  expect(sameBytes(inflateRawSync(writer.finish()), Uint8Array.from(expected))).toBe(true);
  expect(deflateLengths.symbolOf(258)).toBe(285);
});

test.each([
  ["deflate's lengths", deflateLengths, 3, 258, [269, 19, 2]],
  ["deflate's distances", deflateDistances, 1, 32768, [29, 24577, 13]],
  ["zstd's literals lengths", zstdLiteralsLengths, 0, 131071, [25, 64, 6]],
  ["zstd's match lengths", zstdMatchLengths, 3, 131074, [43, 131, 7]],
  ["zstd's offset values", zstdOffsetValues, 1, 2 ** 32 - 1, [31, 2 ** 31, 31]],
])("%s have the RFC's range and rows", (_name, table, least, most, [symbol, base, width]) => {
  expect([table.symbolOf(least), table.symbolOf(most)]).toEqual(
    [0, table.symbolCount - 1].map((row) => row + table.firstSymbol),
  );
  for (const value of [least - 1, most + 1]) expect(() => table.symbolOf(value)).toThrow(RangeError);
  expect([table.valueAt(symbol), table.widthOf(symbol)]).toEqual([base, width]);
});

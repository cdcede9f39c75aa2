import { readFileSync } from "node:fs";
import * as bitloom from "bitloom";
import { describe, expect, test } from "vitest";
import { CODES, encodeAll, ORDERS } from "../../../support/integer-catalogue.js";
import { fromHex, toHex } from "../../support/bytes.js";

const { eliasDelta, eliasGamma, eliasOmega, expGolomb, golomb, leb128, offset, rice, signedLeb128 } = bitloom;
const { fibonacci, signedExpGolomb, truncatedBinary, unary, unaryOnes, varint, zeta, zigzag } = bitloom;

function written(order, code, value) {
  const writer = new ORDERS[order].Writer();
  code.write(writer, value);
  expect(code.read(new ORDERS[order].Reader(writer.finish()))).toBe(value);
  return writer;
}

// Bits in stream order on an MSB stream, then the bytes on an LSB stream.
test.each([
  ["unary", unary, 3, "0001", "08"],
  ["unaryOnes", unaryOnes, 3, "1110", "07"],
  ["unary from 1", offset(unary, 1), 3, "001", "04"],
  ["eliasGamma", eliasGamma, 5, "00101", "0C"],
  ["eliasDelta", eliasDelta, 9, "00100001", "24"],
  ["eliasOmega", eliasOmega, 1, "0", "00"],
  ["eliasOmega", eliasOmega, 11, "1110110", "1F"],
  ["eliasOmega", eliasOmega, 100, "1011011001000", "35 09"],
  ["truncatedBinary(7)", truncatedBinary(7), 2, "011", "05"],
  ["truncatedBinary(7)", truncatedBinary(7), 0, "00", "00"],
  ["truncatedBinary(1)", truncatedBinary(1), 0, "", ""],
  ["golomb(7)", golomb(7), 9, "01011", "16"],
  ["golomb(1)", golomb(1), 2, "001", "04"],
  ["golomb(10) of ones", golomb(10, { polarity: "ones" }), 42, "11110010", "4F"],
  ["rice(2)", rice(2), 9, "00101", "0C"],
  ["rice(0)", rice(0), 2, "001", "04"],
  ["rice(2) of ones", rice(2, { polarity: "ones" }), 9, "11001", "0B"],
  ["expGolomb(2)", expGolomb(2), 5, "01001", "0A"],
  ["signedExpGolomb", signedExpGolomb, -1, "011", "06"],
  ["signedExpGolomb", signedExpGolomb, 2, "00100", "04"],
  ["zeta(3)", zeta(3), 9, "0100001", "06"],
  ["fibonacci", fibonacci, 1, "11", "03"],
  ["fibonacci", fibonacci, 11, "001011", "34"],
  ["fibonacci", fibonacci, 65, "0100100011", "12 03"],
  ["varint(3)", varint(3), 27, "10110011", "3B"],
  ["zigzag(eliasGamma)", zigzag(eliasGamma), 0, "1", "01"],
  ["zigzag(rice(2))", zigzag(rice(2)), -5, "00101", "0C"],
])("%s has its codeword (%#)", (_name, code, value, msbBits, lsbBytes) => {
  expect(bitloom.toBitString(written("msb", code, value))).toBe(msbBits);
  expect(toHex(written("lsb", code, value).finish())).toBe(lsbBytes);
});

test.each([
  [4294967294, "00 00 00 01 FF FF FF FE"],
  [40000, "00 01 38 82"],
])("exp-Golomb of %i is %s", (value, hex) => {
  expect(toHex(written("msb", expGolomb(), value).finish())).toBe(hex);
});

// The examples of DWARF 5, section 7.6, and of the Protocol Buffers encoding guide.
test.each([
  [leb128, { 2: "02", 127: "7F", 128: "80 01", 129: "81 01", 150: "96 01", 12857: "B9 64", 624485: "E5 8E 26" }],
  [
    signedLeb128,
    { 2: "02", "-2": "7E", 127: "FF 00", "-127": "81 7F", 128: "80 01", "-128": "80 7F", "-129": "FF 7E" },
  ],
  [zigzag(leb128), { 0: "00", "-1": "01", 1: "02", "-2": "03", "-2147483648": "FF FF FF FF 0F" }],
])("LEB128 has the same bytes in both orders (%#)", (code, examples) => {
  for (const [value, hex] of Object.entries(examples)) {
    for (const order of ["msb", "lsb"]) expect(toHex(written(order, code, Number(value)).finish())).toBe(hex);
  }
});

// The codewords that dsi-bitstream's regression tests expect for its 0 to 10, which are our 1 to 11.
test.each([
  ["gamma", eliasGamma, "80 40 60 20 28 30 38 10 12 14 16", "01 02 06 04 0C 14 1C 08 18 28 38"],
  ["delta", eliasDelta, "80 40 50 60 68 70 78 20 21 22 23", "01 02 0A 06 0E 16 1E 04 24 44 64"],
  ["zeta 2", zeta(2), "80 C0 E0 40 48 50 58 60 64 68 6C", "01 03 07 02 06 0A 0E 12 32 16 36"],
  ["zeta 3", zeta(3), "80 A0 B0 C0 D0 E0 F0 40 42 44 46", "01 03 0B 05 0D 07 0F 02 06 0A 0E"],
])("%s has dsi-bitstream's layout", (_name, code, msb, lsb) => {
  const codewords = (order) =>
    Array.from({ length: 11 }, (_, index) => toHex(written(order, code, index + 1).finish()));
  expect(codewords("msb").join(" ")).toBe(msb);
  expect(codewords("lsb").join(" ")).toBe(lsb);
});

describe("the pinned streams", () => {
  const pinned = JSON.parse(readFileSync("fixtures/integer-codes.json", "utf8"));
  const codes = { ...CODES, "interpolative(1000)": bitloom.interpolative(1000) };
  test.each(Object.keys(codes))("%s opens, and is written the same", (name) => {
    const { values, ...streams } = pinned[name];
    for (const [key, order] of Object.entries(ORDERS)) {
      const reader = new order.Reader(fromHex(streams[key]));
      expect(values.map(() => codes[name].read(reader))).toEqual(values);
      expect(toHex(encodeAll(order, codes[name], values))).toBe(streams[key]);
    }
  });
});

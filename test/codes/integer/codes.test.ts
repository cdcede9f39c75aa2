import * as bitloom from "bitloom";
import { checkCodeLaws, edgeValues } from "bitloom/testing";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { ORDERS } from "../../../support/integer-catalogue.js";
import { refusal } from "../../support/bytes.js";
import * as model from "./model.js";

const { eliasGamma, expGolomb, golomb, offset, rice, truncatedBinary, varint, zeta, zigzag } = bitloom;
const MAX = 2 ** 53 - 1;
const ones = { polarity: "ones" };

// Name, code, model, least value, and the greatest if the codewords stay short.
const cases = [
  ["unary", bitloom.unary, model.unary, 0],
  ["unaryOnes", bitloom.unaryOnes, (n) => model.unary(n, "ones"), 0],
  ["eliasGamma", eliasGamma, model.gamma, 1, MAX],
  ["eliasDelta", bitloom.eliasDelta, model.delta, 1, MAX],
  ["eliasOmega", bitloom.eliasOmega, model.omega, 1, MAX],
  ["fibonacci", bitloom.fibonacci, model.fibonacci, 1, MAX],
  ["leb128", bitloom.leb128, model.varint(7n), 0, MAX],
  ["signedLeb128", bitloom.signedLeb128, model.signedLeb128, -MAX, MAX],
  ["signedExpGolomb", bitloom.signedExpGolomb, model.signedExpGolomb, -MAX, MAX],
  ...[1, 7, 256, 2 ** 32 + 1, MAX, 2 ** 53].map((m) => {
    return [`truncatedBinary(${m})`, truncatedBinary(m), model.truncated(BigInt(m)), 0, m - 1];
  }),
  ...[1, 3, 2 ** 24 - 1, 2 ** 24 + 1].map((m) => [`golomb(${m})`, golomb(m), model.golomb(BigInt(m)), 0]),
  ...[10 ** 15, MAX, 2 ** 53].map((m) => [`golomb(${m})`, golomb(m), model.golomb(BigInt(m)), 0, MAX]),
  ["golomb(10) of ones", golomb(10, ones), model.golomb(10n, "ones"), 0],
  ...[0, 5, 24, 25].map((k) => [`rice(${k})`, rice(k), model.rice(BigInt(k)), 0]),
  ...[47, 53].map((k) => [`rice(${k})`, rice(k), model.rice(BigInt(k)), 0, MAX]),
  ["rice(3) of ones", rice(3, ones), model.rice(3n, "ones"), 0],
  ...[0, 1, 23, 24, 33, 53].map((k) => [`expGolomb(${k})`, expGolomb(k), model.expGolomb(BigInt(k)), 0, MAX]),
  ...[1, 3, 10, 52, 53].map((k) => [`zeta(${k})`, zeta(k), model.zeta(BigInt(k)), 1, MAX]),
  ...[1, 4, 31, 52].map((k) => [`varint(${k})`, varint(k), model.varint(BigInt(k)), 0, MAX]),
  ["zigzag(expGolomb())", zigzag(expGolomb()), model.zigzag(model.expGolomb(0n), 0n), -(2 ** 52), 2 ** 52 - 1],
  ["zigzag(eliasGamma)", zigzag(eliasGamma), model.zigzag(model.gamma, 1n), 1 - 2 ** 52, 2 ** 52 - 1],
  ["offset(eliasGamma, -1)", offset(eliasGamma, -1), (n) => model.gamma(n + 1n), 0, MAX - 1],
  ["offset(leb128, 5)", offset(bitloom.leb128, 5), (n) => model.varint(7n)(n - 5n), 5, MAX],
  ["offset(signedLeb128, -9)", offset(bitloom.signedLeb128, -9), (n) => model.signedLeb128(n + 9n), -MAX, MAX - 9],
];

describe.each(cases)("%s", (name, code, fieldsOf, min, max) => {
  const values = edgeValues(code, { min, maxBits: 130 });

  test("keeps the laws", () => {
    checkCodeLaws(code, values, { runs: 6 });
  });

  test("has the codewords of its definition", () => {
    const sample = [min, max ?? min, ...fc.sample(values, 250)];
    for (const order of ["msb", "lsb"]) {
      const expected = sample.map((value) => model.bitString(fieldsOf(BigInt(value)), order));
      const writer = new ORDERS[order].Writer();
      for (const value of sample) code.write(writer, value);
      expect(writer.finish()).toEqual(model.pack(expected.join(""), order));
      expect(sample.map(code.bitLength)).toEqual(expected.map(({ length }) => length));
      const reader = new ORDERS[order].Reader(writer.finish());
      expect(sample.map(() => code.read(reader))).toEqual(sample);
    }
  });

  test("refuses what is outside its range, and writes nothing", () => {
    const writer = new bitloom.MsbWriter();
    for (const value of [min - 1, (max ?? MAX) + 1, 1.5, Number.NaN, Infinity, 2 ** 32 + 0.5]) {
      expect(() => code.write(writer, value)).toThrow(RangeError);
      expect(() => code.bitLength(value)).toThrow(/^value must be/);
    }
    for (const value of ["1", 1n, null, undefined, true]) expect(() => code.write(writer, value)).toThrow(TypeError);
    expect(writer.bitPosition).toBe(0);
  });

  if (max === undefined || name.startsWith("truncatedBinary")) return;

  test("refuses the codewords just past its range", () => {
    const beyond = [1n, 2n, 3n].flatMap((step) => [BigInt(max) + step, ...(min < 0 ? [BigInt(min) - step] : [])]);
    for (const value of [...beyond, 2n ** 54n + 1n, 2n ** 60n - 1n]) {
      for (const order of ["msb", "lsb"]) {
        const reader = new ORDERS[order].Reader(model.pack(model.bitString(fieldsOf(value), order), order));
        expect(refusal(() => code.read(reader))).toMatchObject({ code: "value-out-of-range", bitOffset: 0 });
        expect(reader.bitPosition).toBe(0);
      }
    }
  });
});

import * as bitloom from "bitloom";
import { checkCodeLaws, edgeValues } from "bitloom/testing";
import { expect, test } from "vitest";
import { CODES, encodeAll, ORDERS } from "../../../support/integer-catalogue.js";
import { fromHex, refusal } from "../../support/bytes.js";

const { BackwardWriter, MsbReader, MsbWriter, eliasGamma, expGolomb, golomb, leb128, limitLength } = bitloom;
const { offset, rice, signedLeb128, truncatedBinary, unary, varint, zeta, zigzag } = bitloom;

test.each([
  ["eliasGamma", 0, "value-out-of-range"],
  ["eliasDelta", 0, "value-out-of-range"],
  ["expGolomb(3)", 0, "value-out-of-range"],
  ["signedExpGolomb", 0, "value-out-of-range"],
  ["zeta(3)", 0, "value-out-of-range"],
  ["fibonacci", 0, "value-out-of-range"],
  ["eliasOmega", 0xff, "value-out-of-range"],
  ["leb128", 0x80, "value-out-of-range"],
  ["signedLeb128", 0xff, "value-out-of-range"],
  ["unary", 0, "truncated"],
  ["rice(2, ones)", 0xff, "truncated"],
])("%s stops in 16 bytes of %i with %s", (name, byte, code) => {
  const reader = new MsbReader(new Uint8Array(16).fill(byte));
  expect(refusal(() => CODES[name].read(reader)).code).toBe(code);
  expect(reader.bitPosition).toBe(0);
});

test("unary goes up to 2^24 bits, and further on request", () => {
  const writer = new MsbWriter();
  expect(() => unary.write(writer, 2 ** 24)).toThrow(/at most 16777216 bits \(maxBits\), got 16777216/);
  expect(() => rice(3).write(writer, 2 ** 53 - 1)).toThrow(RangeError);
  expect(writer.bitPosition).toBe(0);
  const longer = rice(0, { maxBits: 2 ** 25 });
  unary.write(writer, 2 ** 24 - 1);
  longer.write(writer, 2 ** 24);
  const reader = new MsbReader(writer.finish());
  expect(unary.read(reader)).toBe(2 ** 24 - 1);
  expect(refusal(() => unary.read(reader))).toMatchObject({ code: "codeword-too-long", bitOffset: 2 ** 24 });
  expect(longer.read(reader)).toBe(2 ** 24);
});

test.each([6, 20, 48, 49, 60])("a limit of %i bits is exact on both sides", (maxBits) => {
  for (const [free, limited] of [
    [rice(2), rice(2, { maxBits })],
    [golomb(5), golomb(5, { maxBits })],
    [golomb(5), limitLength(golomb(5), maxBits)],
  ]) {
    let last = 0;
    while (free.bitLength(last + 1) <= maxBits) last++;
    const writer = new MsbWriter();
    limited.write(writer, last);
    expect(() => limited.write(writer, last + 1)).toThrow(RangeError);
    expect(() => bitloom.writeAll(writer, limited, new Uint16Array(99).fill(last + 1))).toThrow(RangeError);
    expect(writer.bitPosition).toBe(maxBits);
    const reader = new MsbReader(encodeAll(ORDERS.msb, free, [last, ...new Array(99).fill(last + 1)]));
    expect(limited.read(reader)).toBe(last);
    for (const read of [() => limited.read(reader), () => bitloom.readAll(reader, limited, new Uint32Array(40))]) {
      expect(refusal(read)).toMatchObject({ code: "codeword-too-long", bitOffset: maxBits });
      expect(reader.bitPosition).toBe(maxBits);
    }
  }
});

test("a limited code keeps the laws, and H.264's range", () => {
  const ue = limitLength(expGolomb(), 63);
  checkCodeLaws(ue, edgeValues(ue), { runs: 10 });
  expect(ue.bitLength(2 ** 32 - 2)).toBe(63);
  expect(() => ue.bitLength(2 ** 32 - 1)).toThrow(RangeError);
});

test.each([
  [leb128, "80 00"],
  [leb128, "FF 80 00"],
  [signedLeb128, "80 00"],
  [signedLeb128, "FF 7F"],
  [signedLeb128, "C0 FF 7F"],
  [varint(3), "90"],
])("a padded codeword is refused (%#)", (code, hex) => {
  const reader = new MsbReader(fromHex(hex));
  expect(refusal(() => code.read(reader))).toMatchObject({ code: "overlong-codeword", bitOffset: 0 });
  expect(reader.bitPosition).toBe(0);
});

test.each(Object.entries(CODES))("%s gives 0 for a flagged overflow, and sends a stack to push", (_name, code) => {
  for (const order of Object.values(ORDERS)) {
    const bitLength = code.bitLength(20) - 1;
    const reader = new order.Reader(encodeAll(order, code, [20]), { bitLength, overflow: "flag" });
    expect([code.read(reader), code.read(reader), reader.overflowed]).toEqual([0, 0, true]);
  }
  expect(() => code.write(new BackwardWriter(), 1)).toThrow(/through push/);
});

test("a codeword of two writes obeys an attempt's budget", () => {
  const writer = new MsbWriter();
  const write = () => eliasGamma.write(writer, 2 ** 20);
  expect([bitloom.attempt(writer, write, 40), writer.bitPosition]).toEqual([false, 0]);
  expect([bitloom.attempt(writer, write, 41), writer.bitPosition]).toEqual([true, 41]);
});

test("zigzag starts at the first codeword, through other adapters", () => {
  for (const code of [offset(eliasGamma, -1), offset(eliasGamma, 4), limitLength(eliasGamma, 99)]) {
    expect([0, -1, 1, -2].map(zigzag(code).bitLength)).toEqual([1, 3, 3, 5]);
  }
});

test("an adapter's errors name the caller's value, and it refuses what the inner code should not give", () => {
  expect(() => zigzag(truncatedBinary(8)).bitLength(-5)).toThrow(/takes after zigzag, got -5 \(there, .* got 9\)/);
  expect(refusal(() => zigzag(signedLeb128).read(new MsbReader(fromHex("7F")))).code).toBe("value-out-of-range");
});

test.each([
  [() => rice(54), RangeError, "k must be an integer from 0 to 53, got 54"],
  [() => rice(), TypeError, "k must be"],
  [() => rice(3, { maxBits: 3 }), RangeError, "maxBits must be an integer from 4"],
  [() => rice(3, { polarity: "one" }), RangeError, "polarity must be one of"],
  [() => golomb(0), RangeError, "m must be"],
  [() => golomb(3, "ones"), TypeError, "options must be"],
  [() => truncatedBinary(2.5), RangeError, "m must be"],
  [() => expGolomb(-1), RangeError, "k must be"],
  [() => zeta(0), RangeError, "k must be"],
  [() => varint(53), RangeError, "blockBits must be"],
  [() => zigzag(rice), TypeError, "code must be"],
  [() => offset(unary, 0.5), RangeError, "n must be"],
  [() => limitLength(unary), TypeError, "maxBits must be"],
])("a bad parameter is named (%#)", (make, ErrorClass, message) => {
  expect(make).toThrow(ErrorClass);
  expect(make).toThrow(message);
});

import { readFileSync } from "node:fs";
import { eliasGamma, HuffmanCode, LsbReader, LsbWriter, MsbReader, rice, toHexString } from "bitloom";
import * as m from "bitloom/message";
import { expect, test } from "vitest";
import makeFixtures, { cases } from "../../../fixtures/makers/messages.js";
import { fromHex } from "../../support/bytes.js";
import { bitsOf, hexBits, readBits } from "./support.js";

const command = m.union({ stop: m.struct({}), go: m.uint(3), say: m.bool });

test.each([
  ["bool", m.bool, true, "1"],
  ["uint", m.uint(10), 513, "1000000001"],
  ["uint(53)", m.uint(53), 2 ** 53 - 2, `${"1".repeat(52)}0`],
  ["int", m.int(4), -3, "1101"],
  ["int(53)", m.int(53), -(2 ** 52), `1${"0".repeat(52)}`],
  ["ranged", m.ranged(-10, 10), -7, "00011"],
  ["ranged of one value", m.ranged(42, 42), 42, ""],
  ["ranged far from 0", m.ranged(2 ** 53 - 4, 2 ** 53 - 1), 2 ** 53 - 2, "10"],
  ["enumeration", m.enumeration(["a", 7, null]), null, "10"],
  ["long enumeration", m.enumeration([..."abcdefghij"]), "j", "1001"],
  ["uint64", m.uint64, 2n ** 64n - 2n, hexBits("FF FF FF FF FF FF FF FE")],
  ["int64", m.int64, -(2n ** 63n), hexBits("80 00 00 00 00 00 00 00")],
  ["compactUint 0", m.compactUint(), 0, "00 00000000"],
  ["compactUint 256", m.compactUint(), 256, "01 00000001 00000000"],
  ["compactInt -128", m.compactInt(), -128, "00 10000000"],
  ["compactInt 128", m.compactInt(), 128, "01 00000000 10000000"],
  ["compactUint64", m.compactUint64, 255n, "000 11111111"],
  ["compactInt64", m.compactInt64, -129n, "001 11111111 01111111"],
  ["littleEndian", m.littleEndian(m.int(16)), -2, hexBits("FE FF")],
  ["bigEndian", m.bigEndian(m.uint(24)), 0x123456, hexBits("12 34 56")],
  ["littleEndian 64", m.littleEndian(m.uint64), 0x0102n, hexBits("02 01 00 00 00 00 00 00")],
  ["float16", m.float16, -2, hexBits("C0 00")],
  ["float32", m.float32, 0.15625, hexBits("3E 20 00 00")],
  ["float32 NaN", m.float32, Number.NaN, hexBits("7F C0 00 00")],
  ["float64", m.float64, -0, hexBits("80 00 00 00 00 00 00 00")],
  ["fixedPoint", m.fixedPoint(8, 8), 12.5, hexBits("0C 80")],
  ["signed fixedPoint", m.fixedPoint(2, 2, { signed: true }), -0.25, "1111"],
  ["quantized", m.quantized(-3, 4, 3), 1, "100"],
  ["UTF-8", m.string({ maxBytes: 7 }), "é€", `101 ${hexBits("C3 A9 E2 82 AC")}`],
  ["a byte-order mark", m.string({ maxBytes: 3 }), "\ufeff", `11 ${hexBits("EF BB BF")}`],
  ["Latin-1", m.string({ maxBytes: 9, terminated: true, encoding: "latin1" }), "\x80é", hexBits("80 E9 00")],
  ["UTF-16", m.string({ maxBytes: 9, terminated: true, encoding: "utf-16le" }), "Āa", hexBits("00 01 61 00 00 00")],
  ["fixed UTF-16", m.string({ fixedBytes: 6, encoding: "utf-16be" }), "🙂", hexBits("D8 3D DE 42 00 00")],
  ["bytes", m.bytes({ maxBytes: 9, lengthCode: eliasGamma }), fromHex("00 FF"), `010 ${hexBits("00 FF")}`],
  ["uuid", m.uuid, "0f000000-0001-0002-0003-0000000000f0", hexBits("0F000000 0001 0002 0003 0000000000F0")],
  ["struct", m.struct({ b: m.uint(2), a: rice(1) }), { b: 2, a: 3 }, "10 011"],
  ["a Huffman field", m.tuple(HuffmanCode.fromLengths([1, 2, 2]), m.bool), [2, false], "11 0"],
  ["array", m.array(m.uint(2), { maxLength: 4 }), [1, 2, 3], "011 01 10 11"],
  ["fixed array", m.array(m.bool, { length: 2 }), [false, true], "01"],
  ["optional", m.tuple(m.optional(m.uint(2)), m.optional(m.uint(2))), [undefined, 0], "0 100"],
  ["union", command, { type: "go", value: 5 }, "01 101"],
  ["constant", m.constant(m.string({ fixedBytes: 1 }), "A"), "A", "01000001"],
  ["padded", m.tuple(m.bool, m.padded(m.uint(3)), m.padded(m.uint(8))), [true, 7, 1], "1 11100000 00000001"],
  ["mapped", m.mapped(m.uint(4), { encode: (date) => +date, decode: (time) => new Date(time) }), new Date(9), "1001"],
  ["unitVector", m.unitVector({ bits: 4 }), [0, -1, 0], "01 1 0111 0111"],
  ["unitQuaternion", m.unitQuaternion({ bits: 4 }), [0, 0, 0, 1], "11 0 0111 0111 0111"],
  ["rotationMatrix", m.rotationMatrix({ bits: 4 }), [1, 0, 0, 0, -1, 0, 0, 0, -1], "00 0111 0111 0111"],
])("%s", (_name, code, value, spaced) => {
  const bits = spaced.replaceAll(" ", "");
  expect([bitsOf(code, value), code.bitLength(value)]).toEqual([bits, bits.length]);
  expect(readBits(code, bits)).toStrictEqual(value);
});

test("on an LSB stream a number is low byte first, unless it says otherwise", () => {
  const writer = new LsbWriter();
  const code = m.tuple(m.uint(32), m.float32, m.uint64, m.bigEndian(m.uint(16)), m.littleEndian(m.uint(16)));
  code.write(writer, [0x01020304, 1, 5n, 0x0607, 0x0809]);
  expect(toHexString(writer)).toBe("04 03 02 01 00 00 80 3F 05 00 00 00 00 00 00 00 06 07 09 08");
});

const pinned = JSON.parse(readFileSync("fixtures/messages.json", "utf8"));
const nearly = (value) => (typeof value === "number" ? expect.closeTo(value, 3) : value);

test.each(Object.keys(pinned))("the pinned bytes of %s still open", (name) => {
  const [code, value] = cases[name];
  const expected = Array.isArray(value) ? value.map(nearly) : value;
  expect(code.read(new LsbReader(fromHex(pinned[name].lsb)))).toEqual(expected);
  expect(code.read(new MsbReader(fromHex(pinned[name].msb)))).toEqual(expected);
});

test("the pinned bytes are still what is written", () => {
  // gzip may come to choose other bytes.
  expect(JSON.parse(makeFixtures()["messages.json"])).toEqual({ ...pinned, compressed: expect.anything() });
});

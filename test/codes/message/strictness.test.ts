import { atomic, attempt, BackwardWriter, DecodeError, eliasGamma, LsbReader, LsbWriter, MsbWriter } from "bitloom";
import { gunzip, gzip } from "bitloom/deflate";
import * as m from "bitloom/message";
import { expect, test } from "vitest";
import { refusal } from "../../support/bytes.js";
import { bitsOf, hexBits, readBits, refused, reread } from "./support.js";

const player = m.struct({ id: m.uint(10), health: m.ranged(0, 100), name: m.string({ maxBytes: 4 }) });
const world = m.struct({ tick: m.uint(8), players: m.array(player, { maxLength: 7 }) });
const someone = { id: 1, health: 100, name: "Ada" };

test("a value out of range names its path and writes nothing", () => {
  const writer = new LsbWriter();
  writer.writeBits(5, 3);
  const players = [someone, someone, someone, { ...someone, health: 101 }];
  const message = "players[3].health must be an integer from 0 to 100, got 101";
  expect(() => world.write(writer, { tick: 1, players })).toThrow(new RangeError(message));
  expect(() => world.bitLength({ tick: 1, players })).toThrow(message);
  expect(() =>
    m.delta(world, { tick: 1, players: Array(4).fill(someone) }).write(writer, { tick: 1, players }),
  ).toThrow(message);
  expect(writer.finish()).toEqual(Uint8Array.of(5));
});

test("bad input names its path and its bit, however much input follows", () => {
  const writer = new LsbWriter();
  writer.writeBits(1 << 8, 11);
  writer.writeBits(101 << 10, 17);
  writer.writeBytes(new Uint8Array(64));
  expect(refusal(() => world.read(new LsbReader(writer.finish())))).toMatchObject({
    code: "value-out-of-range",
    bitOffset: 21,
    message: "players[0].health must be an integer from 0 to 100, got 101",
  });
});

test.each([
  [m.uint(3), [8, -1, 0.5, Number.NaN, 2 ** 32], ["1", 1n, null, undefined, true]],
  [m.int(3), [4, -5], []],
  [m.ranged(2 ** 40, 2 ** 40 + 2), [2 ** 40 + 0.5, 0], []],
  [m.bool, [], [0, 1, "true", undefined]],
  [m.enumeration(["a", 1]), ["b", "1", undefined], []],
  [m.uint64, [-1n, 2n ** 64n], [1, "1"]],
  [m.int64, [2n ** 63n], []],
  [m.compactUint(2), [65536, -1, 1.5], ["1"]],
  [m.compactInt(1), [128, -129], []],
  [m.float16, [], ["1", undefined]],
  [m.float32, [], ["1", 1n]],
  [m.littleEndian(m.uint(8)), [256], ["1"]],
  [m.fixedPoint(2, 2), [3.76, -0.01, Number.NaN], []],
  [m.quantized(0, 1, 8), [1.0001, -0.0001, Number.NaN], [null]],
  [m.string({ maxBytes: 3 }), ["abcd", "éé", "\ud800", "\udc00a"], [1, null]],
  [m.string({ maxBytes: 8, encoding: "latin1" }), ["€"], []],
  [m.string({ maxBytes: 8, encoding: "utf-16le" }), ["a\ud800", "abcde"], []],
  [m.string({ maxBytes: 2, terminated: true }), ["a\0", "abc"], []],
  [m.string({ fixedBytes: 2 }), ["a\0", "abc"], []],
  [m.bytes({ fixedBytes: 2 }), [new Uint8Array(1), new Uint8Array(3)], [[1, 2]]],
  [m.bytes({ maxBytes: 2, terminated: true }), [Uint8Array.of(0)], []],
  [m.uuid, ["00000000-0000-0000-0000-00000000000g", "0".repeat(32)], [0]],
  [m.tuple(m.bool), [[], [true, true]], [{ 0: true }, "t"]],
  [m.array(m.uint(1), { maxLength: 1 }), [[0, 0], [2]], [null, ["0"]]],
  [m.struct({ a: m.bool }), [], [null, {}]],
  [m.optional(m.uint(1)), [2], [null]],
  [m.union({ a: m.bool }), [{ type: "b" }, { type: "toString" }], [null, { type: "a", value: 1 }]],
  [m.constant(m.uint(4), 3), [4, "3"], []],
  [
    m.unitVector(),
    [
      [0, 0, 0],
      [1, 1, 0],
      [1, 0],
      [Number.NaN, 0, 1],
    ],
    [null, [1, 0, "0"]],
  ],
  [
    m.directionAndLength(),
    [
      [1e39, 0, 0],
      [Infinity, 0, 0],
    ],
    [],
  ],
  [
    m.rotationMatrix(),
    [
      [1, 0, 0, 0, 1, 0, 0, 0, -1],
      [2, 0, 0, 0, 1, 0, 0, 0, 1],
    ],
    [],
  ],
  [m.compressed(m.uint(24), { maxBytes: 2, compress: gzip, decompress: gunzip }), [0], []],
])("code %# refuses what it cannot hold", (code, outOfRange, wrongType) => {
  const outer = m.struct({ field: code });
  for (const [values, kind] of [
    [outOfRange, RangeError],
    [wrongType, TypeError],
  ]) {
    for (const field of values) {
      expect(() => code.write(new MsbWriter(), field)).toThrow(kind);
      expect(() => outer.write(new MsbWriter(), { field })).toThrow(kind);
      expect(() => outer.bitLength({ field })).toThrow(/^field\b/);
    }
  }
});

test.each([
  [m.enumeration(["a", "b", "c"]), "11", "value-out-of-range"],
  [m.littleEndian(m.ranged(0, 200)), "11111111", "value-out-of-range"],
  [m.compactUint(), "01 00000000 11111111", "value-out-of-range"],
  [m.compactInt(), "01 11111111 10000000", "value-out-of-range"],
  [m.compactUint(3), "11", "value-out-of-range"],
  [m.compactInt64, "001 00000000 01111111", "value-out-of-range"],
  [m.string({ maxBytes: 4 }), "101", "length-limit"],
  [m.string({ maxBytes: 1, terminated: true }), hexBits("61 61 00"), "length-limit"],
  [m.string({ maxBytes: 3 }), `10 ${hexBits("C0 80")}`, "bad-text"],
  [m.string({ maxBytes: 3 }), `11 ${hexBits("ED A0 80")}`, "bad-text"],
  [m.string({ maxBytes: 3, encoding: "utf-16be" }), `10 ${hexBits("D8 00")}`, "bad-text"],
  [m.string({ maxBytes: 3, encoding: "utf-16be" }), `01 ${hexBits("00")}`, "bad-text"],
  [m.string({ fixedBytes: 3 }), hexBits("61 00 61"), "bad-padding"],
  [m.bytes({ maxBytes: 2 ** 32 - 1 }), "1".repeat(32), "truncated"],
  [m.array(m.bool, { maxLength: 2 ** 32 - 1 }), "1".repeat(40), "truncated"],
  [m.array(m.bool, { maxLength: 9, lengthCode: eliasGamma }), "0001010", "length-limit"],
  [m.array(m.bool, { maxLength: 9, lengthCode: m.int(2) }), "11", "length-limit"],
  [m.union({ a: m.bool, b: m.bool, c: m.bool }), "11 0", "value-out-of-range"],
  [m.constant(m.uint(2), 1), "10", "wrong-constant"],
  [m.padded(m.bool), "1 0000001", "bad-padding"],
  [m.mapped(m.string({ maxBytes: 1 }), { encode: String, decode: JSON.parse }), "0", "value-refused"],
  [m.unitVector({ bits: 4 }), "11 0 0111 0111", "value-out-of-range"],
  [m.unitVector({ bits: 4 }), "00 0 1111 0111", "value-out-of-range"],
  [m.unitQuaternion({ bits: 4 }), "00 0 0000 0000 0000", "value-out-of-range"],
  [m.directionAndLength({ bits: 4 }), `00 0 0111 0111 ${hexBits("7F C0 00 00")}`, "value-out-of-range"],
  [m.compressed(m.bool, { maxBytes: 1, compress: gzip, decompress: gunzip }), "1 1 00000000", "bad-compressed-field"],
  [m.compressed(m.bool, { maxBytes: 1, compress: gzip, decompress: () => new Uint8Array(2) }), "1 0", "length-limit"],
  [
    m.compressed(m.bool, { maxBytes: 3, compress: gzip, decompress: gunzip }),
    `0 10 ${hexBits("01 00")}`,
    "trailing-data",
  ],
])("code %# refuses bad input", (code, bits, expected) => {
  expect(refused(code, bits).code).toBe(expected);
});

test("a compressed bomb stops at maxBytes", () => {
  const options = { maxBytes: 4095, compress: () => gzip(new Uint8Array(1e6)), decompress: gunzip };
  const code = m.compressed(m.bytes({ fixedBytes: 4000 }), options);
  const { cause } = refused(code, bitsOf(code, new Uint8Array(4000)));
  expect([cause instanceof DecodeError, cause.code]).toEqual([true, "output-limit"]);
});

test("no name reaches a prototype", () => {
  expect(() => m.struct({ ["__proto__"]: m.bool })).toThrow(RangeError);
  expect(() => m.struct({ __proto__: m.bool })).toThrow(RangeError);
  const code = m.struct({ constructor: m.struct({ prototype: m.struct({ polluted: m.bool }) }) });
  expect(JSON.stringify(readBits(code, "1"))).toBe('{"constructor":{"prototype":{"polluted":true}}}');
  expect({}.polluted).toBeUndefined();
  expect(Object.getPrototypeOf(readBits(code, "1"))).toBe(Object.prototype);
});

test.each([
  () => m.uint(54),
  () => m.int(0),
  () => m.ranged(2, 1),
  () => m.ranged(-(2 ** 52), 2 ** 52),
  () => m.enumeration([]),
  () => m.enumeration(["a", "a"]),
  () => m.quantized(1, 1, 8),
  () => m.quantized(-1e308, 1e308, 8),
  () => m.fixedPoint(30, 24),
  () => m.littleEndian(m.uint(12)),
  () => m.bigEndian(m.compactUint()),
  () => m.string({}),
  () => m.string({ maxBytes: 1, fixedBytes: 1 }),
  () => m.string({ maxBytes: 1, encoding: "ascii" }),
  () => m.string({ fixedBytes: 3, encoding: "utf-16le" }),
  () => m.array(m.bool, { length: 1, maxLength: 1 }),
  () => m.struct({ a: m.uint }),
  () => m.struct({ b: m.bool, 1: m.bool }),
  () => m.union({}),
  () => m.constant(m.uint(1), 2),
  () => m.constant(m.array(m.bool, { length: 1 }), [true, true]),
  () => m.constant(m.unitVector(), [1, 1, 1]),
  () => m.unitVector({ bits: 3 }),
  () => m.delta(player, { id: 1 }),
])("%s is a mistake", (describe) => {
  expect(describe).toThrow(/ must /);
});

test("typed arrays are written like arrays, and a constant may be left out", () => {
  const code = m.struct({ magic: m.constant(m.uint(4), 9), at: m.array(m.float32, { length: 2 }) });
  expect(reread(code, { at: Float32Array.of(1, 2) })).toEqual({ magic: 9, at: [1, 2] });
});

test("a negative int32 in a field that would hold its bits gets a hint", () => {
  expect(() => bitsOf(m.struct({ crc: m.uint(32) }), { crc: 1 << 31 })).toThrow(/^crc .*, got -2147483648 \(`>>> 0`/);
  expect(() => bitsOf(m.ranged(0, 100), -1)).toThrow(/got -1$/);
});

test("a length that its code cannot hold is named as the length", () => {
  const code = m.struct({ items: m.array(m.bool, { maxLength: 9, lengthCode: m.uint(1) }) });
  expect(() => bitsOf(code, { items: [true, true] })).toThrow("items.length must be an integer from 0 to 1, got 2");
});

test("a wide number that is cut short is refused, or flagged as 0, as one field", () => {
  const bytes = Uint8Array.of(1, 2, 3);
  expect(() => m.uint(32).read(new LsbReader(bytes))).toThrow("32 bits needed, 24 left");
  expect(m.int(32).read(new LsbReader(bytes, { overflow: "flag" }))).toBe(0);
});

test("a code that measures a part of itself is not charged for that", () => {
  const part = m.uint(8);
  const write = (writer, value) => attempt(writer, () => writer.writeBits(part.bitLength(value), 4), 4);
  const code = m.tuple({ write, read: (reader) => reader.readBits(4), bitLength: () => 4 });
  expect([bitsOf(code, [1]), code.bitLength([1])]).toEqual(["1000", 4]);
});

test("a backward writer is refused, as the fields would come off it in the wrong order", () => {
  const code = m.tuple(m.uint(3), m.uint(5));
  for (const each of [code, atomic(code)]) expect(() => each.write(new BackwardWriter(), [1, 2])).toThrow("push");
});

test("a UUID is written from either case", () => {
  const hex = "0123456789abcdefABCDEF0a1B2c3D4e";
  expect(bitsOf(m.uuid, "01234567-89ab-cdef-ABCD-EF0a1B2c3D4e")).toBe(hexBits(hex));
});

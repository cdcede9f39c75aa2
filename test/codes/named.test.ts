import {
  eliasGamma,
  HuffmanCode,
  labelled,
  MsbReader,
  MsbWriter,
  named,
  readAll,
  rice,
  toBitString,
  writeAll,
  zigzag,
} from "bitloom";
import * as m from "bitloom/message";
import { expect, test } from "vitest";
import { refusal } from "../support/bytes.js";
import { bitsOf, readBits, refused } from "./message/support.js";

test.each([
  [rice(2), 5, "0101"],
  [HuffmanCode.fromLengths([1, 2, 2]), 2, "11"],
  [m.tuple(m.bool, m.uint(2)), [true, 1], "101"],
])("named code %# is the same code", (inner, value, bits) => {
  const code = named("x", inner);
  expect([bitsOf(code, value), code.bitLength(value), readBits(code, bits)]).toEqual([bits, bits.length, value]);
  expect(bitsOf(m.tuple(code), [value])).toBe(bits);
});

test("adapters and bulk functions treat it as they treat the code", () => {
  const values = Int16Array.from({ length: 300 }, (_, index) => (index % 41) - 20);
  const [plain, withName] = [new MsbWriter(), new MsbWriter()];
  const code = zigzag(named("x", eliasGamma));
  writeAll(plain, zigzag(eliasGamma), values);
  writeAll(withName, code, values);
  expect(toBitString(withName)).toBe(toBitString(plain));
  expect(readAll(new MsbReader(withName.finish()), named("y", code), new Int16Array(300))).toEqual(values);
  expect(bitsOf(m.littleEndian(named("x", m.uint(16))), 1)).toBe("0000000100000000");
});

test("errors carry the name", () => {
  const health = named("health", m.ranged(0, 100));
  const rule = "must be an integer from 0 to 100, got 127";
  expect(() => bitsOf(health, 127)).toThrow(new RangeError(`health ${rule}`));
  expect(() => health.bitLength(127)).toThrow(`health ${rule}`);
  expect(refused(health, "1111111")).toMatchObject({ code: "value-out-of-range", message: `health ${rule}` });
  const lists = m.tuple(named("all", m.array(named("outer", health), { length: 1 })));
  expect(() => bitsOf(lists, [[127]])).toThrow(`value[0].all[0].outer.health ${rule}`);
  expect(refused(lists, "1111111").message).toBe(`value[0].all[0].outer.health ${rule}`);
  const pair = named("pair", m.tuple(m.bool, health));
  expect(() => bitsOf(pair, [true, 127])).toThrow(`pair[1].health ${rule}`);
  expect(() => bitsOf(m.delta(pair, [true, 1]), [true, 127])).toThrow(`pair[1].health ${rule}`);
  expect(refused(pair, "1 1111111")).toMatchObject({ bitOffset: 1, message: `pair[1].health ${rule}` });
});

test("labelled gives its function's result, and names its errors", () => {
  const reader = new MsbReader(Uint8Array.of(0xa0));
  expect(labelled(reader, "kind", (same) => same.readBits(3))).toBe(5);
  const readHeader = () => labelled(reader, "width", () => reader.readBits(9));
  expect(refusal(() => labelled(reader, "header", readHeader))).toMatchObject({
    code: "truncated",
    bitOffset: 3,
    message: expect.stringMatching(/^header\.width: the input ends/),
  });
});

test("a wrong argument is named", () => {
  expect(() => named(rice(1), "x")).toThrow("name must be a string");
  expect(() => named("x", rice)).toThrow("code must be");
  expect(() => labelled(new MsbReader(new Uint8Array(1)), () => 1)).toThrow("name must be a string");
});

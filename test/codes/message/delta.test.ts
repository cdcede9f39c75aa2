import * as m from "bitloom/message";
import { expect, test } from "vitest";
import { bitsOf, readBits } from "./support.js";

const state = m.struct({
  id: m.uint(4),
  body: m.struct({ at: m.tuple(m.uint(3), m.uint(3)), tag: m.bytes({ maxBytes: 1 }) }),
  list: m.array(m.uint(2), { maxLength: 3 }),
  pet: m.optional(m.tuple(m.bool, m.bool)),
  order: m.union({ wait: m.bool, go: m.tuple(m.bool, m.bool) }),
});
const baseline = {
  id: 9,
  body: { at: [1, 2], tag: Uint8Array.of(7) },
  list: [1, 2],
  pet: [true, true],
  order: { type: "go", value: [false, false] },
};

test.each([
  ["nothing", {}, "0"],
  ["a field", { id: 3 }, "1 10011 0 0 0 0"],
  ["a deep field", { body: { ...baseline.body, at: [1, 5] } }, "1 0 1 1 0 1101 0 0 0 0"],
  ["a longer array", { list: [1, 3, 0] }, "1 0 0 1 11 0 111 00 0 0"],
  ["a shorter array", { list: [1] }, "1 0 0 1 01 0 0 0"],
  ["inside an optional", { pet: [true, false] }, "1 0 0 0 1 1 0 10 0"],
  ["an optional that left", { pet: undefined }, "1 0 0 0 1 0 0"],
  ["inside a variant", { order: { type: "go", value: [true, false] } }, "1 0 0 0 0 1 1 11 0"],
  ["another variant", { order: { type: "wait", value: true } }, "1 0 0 0 0 1 0 1"],
])("a change of %s", (_name, change, bits) => {
  const value = { ...structuredClone(baseline), ...change };
  expect(bitsOf(m.delta(state, baseline), value)).toBe(bits.replaceAll(" ", ""));
  expect(readBits(m.delta(state, baseline), bits)).toEqual(value);
});

test("what is read shares nothing with the baseline", () => {
  const { body, list, pet, order } = readBits(m.delta(state, baseline), "0");
  const before = structuredClone(baseline);
  for (const array of [body.at, body.tag, list, pet, order.value]) array.fill(0);
  expect(baseline).toEqual(before);
});

test("a change too small to store is no change, and the sign of zero is one", () => {
  const code = m.delta(m.quantized(0, 15, 4), 3.2);
  expect([bitsOf(code, 2.9), bitsOf(code, 3.6), readBits(code, "0")]).toEqual(["0", "10100", 3]);
  expect(m.delta(m.float32, 0).bitLength(-0)).toBe(33);
  expect(m.delta(m.float32, Number.NaN).bitLength(Number.NaN)).toBe(1);
});

test.each([
  ["ranged", m.ranged(-2, 2), [-2, -0, 0, 1]],
  ["enumeration", m.enumeration([0, "0", false]), [-0, 0, "0", false]],
  ["float32", m.float32, [0, -0, 1e-50, -1e-50, 0.1, Math.fround(0.1), 1e39, Infinity, Number.NaN]],
  ["fixedPoint", m.fixedPoint(2, 1, { signed: true }), [-2, -0.75, -0.5, -0.26, -0.25, -0, 0, 0.24, 0.25, 1.5]],
  ["quantized", m.quantized(-0.1, 0.7, 2), [-0.1, 0, 0.04, 0.3, 0.56, 0.57, 0.7]],
  ["string", m.string({ maxBytes: 3 }), ["", "é", "e\u0301"]],
])("a delta of %s goes by the bits that would be written", (_name, code, values) => {
  for (const baseline of values) {
    const change = m.delta(code, baseline);
    for (const value of values) {
      const bits = bitsOf(code, value);
      expect(bitsOf(change, value)).toBe(bits === bitsOf(code, baseline) ? "0" : `1${bits}`);
      expect(readBits(change, bitsOf(change, value))).toBe(readBits(code, bits));
    }
    for (const wrong of [null, [baseline]]) expect(() => bitsOf(change, wrong)).toThrow("value must be");
  }
});

test("a value out of range is refused, even if it rounds to the baseline", () => {
  expect(() => bitsOf(m.delta(m.quantized(0, 15, 4), 15), 15.1)).toThrow(RangeError);
});

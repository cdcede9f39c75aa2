import { eliasDelta, LsbReader, LsbWriter, MsbReader, MsbWriter } from "bitloom";
import { deflate, inflate } from "bitloom/deflate";
import * as m from "bitloom/message";
import { checkCodeLaws } from "bitloom/testing";
import fc from "fast-check";
import { expect, test } from "vitest";
import { bitsOf, readBits } from "./support.js";

const between = (min, max) => fc.oneof(fc.constantFrom(min, max), fc.integer({ min, max }));
const text = fc.string({ unit: "binary", maxLength: 6 }).filter((value) => !value.includes("\0"));

const scalars = {
  bool: [m.bool, fc.boolean()],
  uint: [m.uint(24), between(0, 2 ** 24 - 1)],
  word: [m.uint(32), between(0, 2 ** 32 - 1)],
  nearWord: [m.int(29), between(-(2 ** 28), 2 ** 28 - 1)],
  wideUint: [m.uint(53), between(0, 2 ** 53 - 1)],
  int: [m.int(7), between(-64, 63)],
  wideInt: [m.int(33), between(-(2 ** 32), 2 ** 32 - 1)],
  ranged: [m.ranged(-3, 1000), between(-3, 1000)],
  farRanged: [m.ranged(2 ** 31, 2 ** 31 + 9), between(2 ** 31, 2 ** 31 + 9)],
  empty: [m.ranged(5, 5), fc.constant(5)],
  choice: [m.enumeration(["a", 0, true, null, 2n]), fc.constantFrom("a", 0, true, null, 2n)],
  compact: [m.compactInt(6), between(-(2 ** 47), 2 ** 47 - 1)],
  uint64: [m.compactUint64, fc.bigInt(0n, 2n ** 64n - 1n)],
  int64: [m.bigEndian(m.int64), fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n)],
  float32: [m.float32, fc.float()],
  float64: [m.float64, fc.double()],
  fixed: [m.fixedPoint(3, 5, { signed: true }), between(-128, 127).map((step) => step / 32)],
  quantized: [m.quantized(-8, 7, 4), between(-8, 7).map((step) => -8 + 15 * ((step + 8) / 15))],
  maybe: [m.optional(m.padded(m.float32)), fc.option(fc.float(), { nil: undefined })],
};

const others = {
  foreign: [m.tuple(eliasDelta), fc.tuple(between(1, 2 ** 40))],
  utf8: [m.string({ maxBytes: 24 }), text],
  longText: [m.string({ maxBytes: 200, encoding: "latin1" }), fc.string({ minLength: 60, maxLength: 70 })],
  terminated: [m.string({ maxBytes: 24, terminated: true, encoding: "utf-16le" }), text],
  fixedText: [m.string({ fixedBytes: 24 }), text],
  bytes: [m.bytes({ maxBytes: 100 }), fc.uint8Array({ maxLength: 80 })],
  uuid: [m.uuid, fc.uuid()],
  constant: [m.constant(m.uint(5), 9), fc.constant(9)],
  mapped: [
    m.mapped(m.tuple(m.uint(4)), { encode: ({ n }) => [n], decode: ([n]) => ({ n }) }),
    between(0, 15).map((n) => ({ n })),
  ],
  compressed: [
    m.compressed(m.string({ maxBytes: 60 }), { maxBytes: 61, compress: deflate, decompress: inflate }),
    fc.nat(60).map((count) => "a".repeat(count)),
  ],
};

test.each(Object.entries({ ...scalars, ...others }))("%s keeps the laws", (_name, [code, values]) => {
  checkCodeLaws(code, values, { runs: 3 });
});

/** A code with an arbitrary of its values, nested up to `depth`. */
function schemas(depth) {
  const leaf = fc.constantFrom(...Object.values(scalars), ...Object.values(others));
  if (depth === 0) return leaf;
  const inner = fc.oneof(leaf, leaf, schemas(depth - 1));
  const named = (parts, pick) => Object.fromEntries(parts.map((part, index) => [`f${index}`, part[pick]]));
  return fc.oneof(
    fc
      .array(inner, { maxLength: 9 })
      .map((parts) => [m.struct(named(parts, 0)), fc.record(named(parts, 1), { noNullPrototype: true })]),
    inner.map(([code, values]) => [m.array(code, { maxLength: 3 }), fc.array(values, { maxLength: 3 })]),
    inner.map(([code, values]) => [m.optional(m.padded(code)), fc.option(values, { nil: undefined })]),
    fc
      .array(inner, { minLength: 1, maxLength: 3 })
      .map((parts) => [
        m.union(named(parts, 0)),
        fc.oneof(...parts.map(([, values], index) => values.map((value) => ({ type: `f${index}`, value })))),
      ]),
  );
}

test("nested messages and their deltas keep the laws", () => {
  for (const [code, values] of fc.sample(schemas(2), 8)) {
    checkCodeLaws(code, values, { runs: 1 });
    const [baseline] = fc.sample(values, { numRuns: 1, seed: 5 });
    checkCodeLaws(m.delta(code, baseline), values, { runs: 1 });
  }
});

test("a delta reads back any value from any baseline", () => {
  const cases = schemas(3).chain(([code, values]) => fc.tuple(fc.constant(code), values, values));
  fc.assert(
    fc.property(cases, ([code, baseline, value]) => {
      const change = m.delta(code, baseline);
      expect(readBits(change, bitsOf(change, value))).toEqual(value);
      expect(bitsOf(change, structuredClone(baseline))).toBe("0");
    }),
    { numRuns: 150 },
  );
});

test.each([
  [LsbWriter, LsbReader],
  [MsbWriter, MsbReader],
])("a busy struct on %o writes what its fields write alone", (Writer, Reader) => {
  const small = [
    "bool",
    "uint",
    "word",
    "nearWord",
    "int",
    "ranged",
    "empty",
    "choice",
    "float32",
    "fixed",
    "quantized",
  ];
  const [fields, smallFields] = [Object.keys(scalars), small].map((names) =>
    fc.array(fc.constantFrom(...names.map((name) => scalars[name])), { minLength: 1, maxLength: 14 }),
  );
  for (const parts of fc.sample(fc.oneof(fields, smallFields), 40)) {
    const code = m.struct(Object.fromEntries(parts.map(([field], index) => [`f${index}`, field])));
    const rows = fc.sample(fc.tuple(...parts.map(([, values]) => values)), 120);
    const values = rows.map((row) => Object.fromEntries(row.map((value, index) => [`f${index}`, value])));
    const [whole, apart] = [new Writer(), new Writer()];
    for (const value of values) code.write(whole, value);
    for (const row of rows) for (const [index, [field]] of parts.entries()) field.write(apart, row[index]);
    expect(whole.finish()).toEqual(apart.finish());
    const reader = new Reader(whole.finish());
    expect(values.map(() => code.read(reader))).toStrictEqual(values);
  }
});

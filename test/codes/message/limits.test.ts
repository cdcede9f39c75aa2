import { LsbReader, limitLength, MsbReader } from "bitloom";
import * as m from "bitloom/message";
import { expect, test } from "vitest";
import { refusal } from "../../support/bytes.js";
import { bitsOf, readBits, refused, reread } from "./support.js";

const ones = (count) => new Uint8Array(count).fill(0xff);
const five = m.ranged(5, 5);
const ANY = { maxLength: 2 ** 32 - 1 };

test.each([
  ["numbers", five],
  ["objects", m.struct({})],
  ["fixed arrays", m.array(five, { length: 1000 })],
  ["a code of the user's", { write() {}, read: () => 0, bitLength: () => 0 }],
])("four bytes do not make 2^32 %s", (_name, element) => {
  expect(refusal(() => m.array(element, ANY).read(new LsbReader(ones(4))))).toMatchObject({
    code: "length-limit",
    bitOffset: 32,
    message: "value must bring a message to at most 4194304 elements of no bits (maxEmptyElements)",
  });
});

test("the arrays of a message share one allowance, and the next message has its own", () => {
  const row = m.array(five, { maxLength: 7, maxEmptyElements: 10 });
  const rows = m.array(limitLength(row, 3), { maxLength: 3 });
  const list = m.recursive((self) => m.tuple(row, m.optional(self)));
  const fives = (count) => Array(count).fill(5);
  for (let message = 0; message < 2; message++) expect(readBits(rows, "10 111 011")).toEqual([fives(7), fives(3)]);
  expect(refused(rows, "10 111 100")).toMatchObject({ code: "length-limit", bitOffset: 8 });
  expect(refused(list, "111 1 100 0").code).toBe("length-limit");
  expect(() => bitsOf(list, [fives(7), [fives(4), undefined]])).toThrow("at most 10 elements of no bits");
});

test("long arrays within the limits are read whole", () => {
  expect(reread(m.array(five, ANY), Array(200_000).fill(5))).toHaveLength(200_000);
  const reader = new MsbReader(ones(20_000));
  expect(m.array(m.bool, { length: 160_000 }).read(reader)).toEqual(Array(160_000).fill(true));
});

const listOf = (options) => m.recursive((self) => m.struct({ next: m.optional(self) }), options);
const chain = (depth) => ({ next: depth > 1 ? chain(depth - 1) : undefined });

test("a recursive description adds no bits, whole or as a delta", () => {
  const tree = m.recursive((self) => m.struct({ id: m.uint(2), children: m.array(self, { maxLength: 3 }) }));
  const leaf = (id) => ({ id, children: [] });
  const value = { id: 1, children: [leaf(2), { id: 3, children: [leaf(0)] }] };
  expect(bitsOf(tree, value)).toBe("0110100011010000");
  expect(readBits(tree, "01 10 10 00 11 01 00 00")).toEqual(value);
  const change = m.delta(tree, { id: 1, children: [leaf(2), leaf(3)] });
  expect(bitsOf(change, value)).toBe("1 0 1 10 0 1 0 1 01 00 00".replaceAll(" ", ""));
  expect(reread(change, value)).toEqual(value);
});

test("it has 100 levels, or maxDepth, in both directions", () => {
  expect(reread(listOf(), chain(100))).toEqual(chain(100));
  expect(() => bitsOf(listOf(), chain(101))).toThrow(RangeError);
  expect(refusal(() => listOf().read(new LsbReader(ones(1000))))).toMatchObject({
    code: "depth-limit",
    bitOffset: 100,
  });
  const short = listOf({ maxDepth: 2 });
  expect(refused(short, "110").message).toBe("next.next must be nested at most 2 deep (maxDepth)");
  expect(refused(m.delta(short, chain(2)), "1 1 1 1 1 0").code).toBe("depth-limit");
  expect(() => bitsOf(m.delta(short, chain(2)), chain(3))).toThrow("next.next must be nested at most 2 deep");
  expect(reread(short, chain(2))).toEqual(chain(2));
});

test("a cycle is refused, with a short message", () => {
  const cycle = {};
  cycle.next = cycle;
  expect(() => listOf().bitLength(cycle)).toThrow(/^next\.next.{150,200} must be nested at most 100 deep/);
});

test("depth counts on inside a compressed field, and afresh in a getter", () => {
  const options = { maxBytes: 15, compress: (bytes) => bytes, decompress: (bytes) => bytes };
  const packed = (maxDepth) =>
    m.recursive((self) => m.struct({ next: m.optional(m.compressed(self, options)) }), { maxDepth });
  expect(() => bitsOf(packed(2), chain(3))).toThrow("maxDepth");
  expect(refused(packed(2), bitsOf(packed(3), chain(3))).code).toBe("depth-limit");
  const short = listOf({ maxDepth: 2 });
  const last = {
    get next() {
      return void short.bitLength(chain(2));
    },
  };
  expect(bitsOf(short, { next: last })).toBe("10");
});

test("a delta counts the levels above a compressed field, as its reader does", () => {
  const options = { maxBytes: 15, compress: (bytes) => bytes, decompress: (bytes) => bytes };
  const node = m.recursive((self) => m.struct({ next: m.optional(m.compressed(self, options)) }), { maxDepth: 2 });
  const changed = m.delta(node, {});
  expect(readBits(changed, bitsOf(changed, chain(2)))).toEqual(chain(2));
  expect(() => bitsOf(m.delta(node, chain(2)), chain(3))).toThrow("maxDepth");
});

test("the zeros after a flagged overflow end a recursion", () => {
  const tree = m.recursive((self) => m.union({ pair: m.tuple(self, self), leaf: m.bool }));
  const reader = new LsbReader(new Uint8Array(1), { overflow: "flag" });
  tree.read(reader);
  expect([reader.overflowed, reader.bitPosition]).toEqual([true, 0]);
});

test("nesting that exhausts the stack is a DecodeError, however it was described", () => {
  const byHand = m.struct({
    next: m.optional({ write() {}, read: (reader) => byHand.read(reader), bitLength: () => 0 }),
  });
  for (const code of [byHand, listOf({ maxDepth: 1e6 })]) {
    const reader = new LsbReader(ones(100_000));
    expect(refusal(() => code.read(reader)).code).toBe("depth-limit");
    expect(reader.bitPosition).toBe(0);
  }
});

test.each([
  () => m.recursive(m.bool),
  () => m.recursive(() => 1),
  () => m.recursive((self) => m.delta(self, 1)),
  () => listOf({ maxDepth: 0 }),
  () => m.array(five, { length: 1, maxEmptyElements: -1 }),
])("%s is a mistake", (describe) => {
  expect(describe).toThrow(/ must /);
});

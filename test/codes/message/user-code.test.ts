// Getters, mappers and codes of the user's own run in the middle of a message.
import { DecodeError, named } from "bitloom";
import * as m from "bitloom/message";
import { expect, test } from "vitest";
import { bitsOf, readBits, refused, reread } from "./support.js";

/** `value`, with `onRead(path)` before each read of a member at any depth. */
function spied(value, onRead, path = "") {
  if (typeof value !== "object" || ArrayBuffer.isView(value)) return value;
  return new Proxy(value, {
    get(target, key) {
      if (!Object.hasOwn(target, key)) return target[key];
      if (key !== "length") onRead(`${path}.${key}`);
      return spied(target[key], onRead, `${path}.${key}`);
    },
  });
}

const unchanged = (bytes) => bytes;
const world = m.struct({
  id: m.uint(8),
  time: m.uint64,
  boost: m.optional(m.float32),
  name: m.string({ maxBytes: 7 }),
  at: m.tuple(m.float64, m.littleEndian(m.int(16))),
  trail: m.array(m.optional(m.uint(4)), { maxLength: 7 }),
  order: m.union({ go: m.tuple(m.bool, m.bool), wait: m.bool }),
  facing: m.unitVector(),
  speed: m.directionAndLength(),
  turn: m.rotationMatrix(),
  magic: m.constant(m.tuple(m.uint(2), m.uint(2)), [1, 2]),
  own: m.mapped(m.uint(4), { encode: (own) => own.count, decode: (count) => ({ count }) }),
  packed: m.compressed(m.struct({ a: m.uint(3) }), { maxBytes: 3, compress: unchanged, decompress: unchanged }),
  last: m.padded(named("inner", m.struct({ only: m.bool }))),
});
const one = {
  id: 7,
  time: 5n,
  boost: undefined,
  name: "Ada",
  at: [0.5, -2],
  trail: [1, undefined, 3],
  order: { type: "go", value: [true, false] },
  facing: [0.6, 0, 0.8],
  speed: [1, 2, 3],
  turn: [1, 0, 0, 0, 1, 0, 0, 0, 1],
  magic: [1, 2],
  own: { count: 3 },
  packed: { a: 5 },
  last: { only: true },
};
const other = {
  id: 99,
  time: 6n,
  boost: 2,
  name: "Bob",
  at: [1.5, 9],
  trail: [2, 2],
  order: { type: "go", value: [false, false] },
  facing: [0, 1, 0],
  speed: [-4, 0, 1],
  turn: [0, 1, 0, 0, 0, 1, 1, 0, 0],
  magic: [1, 2],
  own: { count: 4 },
  packed: { a: 1 },
  last: { only: false },
};
const codes = [
  ["whole", world],
  ["as a change", m.delta(world, other)],
  ["as no change", m.delta(world, one)],
];

test("a getter that measures its own struct leaves the other members alone", () => {
  const code = m.struct({ id: m.uint(8), size: m.uint(8) });
  const value = {
    id: 7,
    get size() {
      return code.bitLength({ id: 99, size: 0 });
    },
  };
  // Past the number of uses at which a struct gets accessors of its own.
  for (let use = 0; use < 120; use++) expect(bitsOf(code, value)).toBe("0000011100010000");
});

test.each(codes)("each member is read once, %s", (_name, code) => {
  const [expected, reads] = [[], []];
  JSON.stringify(
    spied(one, (path) => expected.push(path)),
    (_, value) => (typeof value === "bigint" ? 0 : value),
  );
  bitsOf(
    code,
    spied(one, (path) => reads.push(path)),
  );
  expect(reads.sort()).toEqual(expected.sort());
});

test("a member that does not fit is read once too", () => {
  const reads = [];
  expect(() =>
    bitsOf(
      m.struct({ a: m.bool, b: m.uint(1) }),
      spied({ a: true, b: 2 }, (path) => reads.push(path)),
    ),
  ).toThrow("b must be an integer from 0 to 1, got 2");
  expect(reads).toEqual([".a", ".b"]);
});

test.each(codes)("any getter may write and read the same code, %s", (_name, code) => {
  expect(
    bitsOf(
      code,
      spied(one, () => reread(code, other)),
    ),
  ).toBe(bitsOf(code, one));
});

test.each([
  ["string", (lengthCode) => m.string({ maxBytes: 9, lengthCode }), m.uint(4), "Ada", "Robert"],
  ["directionAndLength", (lengthCode) => m.directionAndLength({ lengthCode }), m.float32, [2, 0, 0], [0, -3, 0]],
])("the lengthCode of %s may use the code that it serves", (_name, describe, plain, value, another) => {
  let isInside = false;
  const reenter = (length) => {
    if (isInside) return length;
    isInside = true;
    expect(reread(code, another)).toEqual(another);
    isInside = false;
    return length;
  };
  const code = describe(m.mapped(plain, { encode: reenter, decode: reenter }));
  expect(bitsOf(code, value)).toBe(bitsOf(describe(plain), value));
  expect(reread(code, value)).toEqual(value);
});

test.each([new RangeError("no", { cause: 1 }), new TypeError("no"), new DecodeError("own", "no", 0)])(
  "a mapper's %s is kept as the cause, at any depth",
  (own) => {
    const fail = () => {
      throw own;
    };
    const code = m.struct({ list: m.tuple(m.mapped(m.bool, { encode: fail, decode: fail })) });
    expect(refused(code, "1").cause).toBe(own);
    expect(() => bitsOf(code, { list: [1] })).toThrow(
      expect.objectContaining({ message: "list[0]: no", cause: expect.toSatisfy((cause) => cause === own) }),
    );
  },
);

const HALF = Math.SQRT1_2;
const THIRD = Math.sqrt(1 / 3);
const radians = { encode: (degrees) => degrees * 0.0174, decode: (stored) => stored * (1 / 0.0174) };

test.each([
  [m.unitQuaternion(), [0.5, 0.5, 0.5, 0.5]],
  [m.unitQuaternion({ bits: 5 }), [HALF, 0, -HALF, 0]],
  [m.unitVector(), [THIRD, THIRD, THIRD]],
  [m.directionAndLength(), [1, 1, 1]],
  [m.rotationMatrix(), [0, 0, 1, 1, 0, 0, 0, 1, 0]],
  [m.struct({ turn: m.unitQuaternion() }), { turn: [0.5, -0.5, 0.5, 0.5] }],
  ...[3, 7, 11, 13, 100].map((degrees) => [m.mapped(m.float64, radians), degrees]),
])("constant %# takes its value, its own output, and what it read from that", (inner, value) => {
  const code = m.constant(inner, value);
  const bits = bitsOf(code, undefined);
  expect(bitsOf(code, structuredClone(value))).toBe(bits);
  expect(bitsOf(code, readBits(code, bits))).toBe(bits);
});

test("a constant that rounds still refuses another value", () => {
  const code = m.constant(m.unitQuaternion(), [0.5, 0.5, 0.5, 0.5]);
  expect(bitsOf(code, undefined)).toBe(bitsOf(m.unitQuaternion(), [0.5, 0.5, 0.5, 0.5]));
  expect(() => bitsOf(code, [1, 0, 0, 0])).toThrow(RangeError);
  expect(refused(code, bitsOf(m.unitQuaternion(), [0.5, 0.5, 0.5, -0.5])).code).toBe("wrong-constant");
});

import { runInNewContext } from "node:vm";
import {
  byteShuffle,
  deltas,
  inverseByteShuffle,
  inverseDeltas,
  inverseMoveToFront,
  inverseRunLengths,
  moveToFront,
  runLengths,
} from "bitloom/transforms";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { SHAPES } from "../../../support/shapes.js";
import { refusal, sameBytes, utf8 } from "../../support/bytes.js";

const KINDS = [
  Uint8Array,
  Uint8ClampedArray,
  Int8Array,
  Uint16Array,
  Int16Array,
  Uint32Array,
  Int32Array,
  BigInt64Array,
  BigUint64Array,
];

/** Elements of every size and sign, in a view that starts inside its buffer. */
const noiseOf = (Kind) => new Kind(SHAPES["random bytes"](320).buffer).subarray(1);

describe("move-to-front", () => {
  test("agrees with a plain list, for any alphabet", () => {
    const alphabets = fc.shuffledSubarray([...new Array(256).keys()], { minLength: 1 });
    const property = fc.property(alphabets, fc.uint8Array({ maxLength: 200, size: "max" }), (alphabet, noise) => {
      const data = noise.map((byte) => alphabet[byte % alphabet.length]);
      const list = [...alphabet];
      const expected = data.map((byte) => {
        const place = list.indexOf(byte);
        list.unshift(...list.splice(place, 1));
        return place;
      });
      expect(moveToFront(data, { alphabet }).join()).toBe(expected.join());
      expect(inverseMoveToFront(expected, { alphabet }).join()).toBe(data.join());
    });
    fc.assert(property, { numRuns: 60 });
  });

  test("starts from 0 to 255", () => {
    expect([...moveToFront(Uint8Array.of(255, 255, 0, 254))]).toEqual([255, 0, 1, 255]);
  });

  test("refuses what is outside the alphabet", () => {
    const alphabet = utf8("abc");
    expect(() => moveToFront(utf8("abd"), { alphabet })).toThrow("data[2] must be a byte of the alphabet, got 100");
    expect(() => moveToFront(utf8("a\0"), { alphabet })).toThrow("data[1]");
    expect(() => moveToFront(alphabet, { alphabet: [0, 1, 0] })).toThrow("alphabet[2] must be unlike");
    expect(() => moveToFront(alphabet, { alphabet: [256] })).toThrow("alphabet[0]");
    const error = refusal(() => inverseMoveToFront(Uint8Array.of(2, 3), { alphabet }));
    expect(error).toMatchObject({ code: "value-out-of-range", bitOffset: 8 });
  });
});

describe("deltas", () => {
  test.each(KINDS)("of %o wrap round, at any stride", (Kind) => {
    const values = noiseOf(Kind);
    const wrap = Kind === Uint8ClampedArray ? (value) => value & 255 : (value) => value;
    for (const stride of [1, 3, 1000]) {
      for (const xor of [false, true]) {
        const step = (value, other) => (xor ? value ^ other : wrap(value - other));
        const expected = values.map((value, at) => (at < stride ? value : step(value, values[at - stride])));
        expect(deltas(values, { stride, xor })).toEqual(expected);
        expect(inverseDeltas(expected, { stride, xor })).toEqual(noiseOf(Kind));
      }
    }
  });

  test("of a plain array are exact, or refused", () => {
    const times = [2 ** 50, 2 ** 50 + 60, 2 ** 50 + 120, 2 ** 50 + 179];
    expect(deltas(deltas(times)).slice(2)).toEqual([0, -1]);
    expect(inverseDeltas([2 ** 50, 60, 60, 59])).toEqual(times);
    expect(() => deltas([-(2 ** 52), 2 ** 52])).toThrow("values[1] must be within");
    expect(refusal(() => inverseDeltas([2 ** 52, 2 ** 52, -5])).code).toBe("value-out-of-range");
  });

  test("take a Buffer and another realm's array, and name mistakes", () => {
    expect(deltas(Buffer.from([5, 3]))).toStrictEqual(Uint8Array.of(5, 254));
    expect(deltas(runInNewContext("Int16Array.of(5, 3)"))).toStrictEqual(Int16Array.of(5, -2));
    for (const values of [new Float32Array(1), new ArrayBuffer(1), "12", undefined]) {
      expect(() => deltas(values)).toThrow("values must be an array or a typed array of integers");
    }
    expect(() => deltas([0.5])).toThrow("values[0]");
    expect(() => deltas([1], { xor: true })).toThrow("a typed array when xor is true");
    expect(() => deltas([1], { stride: 0 })).toThrow("stride");
  });
});

describe("run lengths", () => {
  test.each(KINDS)("of %o", (Kind) => {
    const [a, b] = noiseOf(Kind);
    const data = Kind.of(a, a, b, ...new Array(100).fill(a));
    expect(runLengths(data)).toEqual({ values: Kind.of(a, b, a), lengths: Uint32Array.of(2, 1, 100) });
    const { values, lengths } = runLengths(data, { maxLength: 50 });
    expect([...lengths]).toEqual([2, 1, 50, 50]);
    expect(inverseRunLengths(values, lengths)).toEqual(data);
  });

  test("of plain and empty arrays, and of no elements", () => {
    expect(runLengths([-(2 ** 40), -(2 ** 40), 1]).values).toEqual([-(2 ** 40), 1]);
    expect(runLengths([])).toEqual({ values: [], lengths: new Uint32Array(0) });
    expect(inverseRunLengths([0, 1, 0], [0, 2, 1])).toEqual([1, 1, 0]);
  });

  test("are held to a limit before they are expanded", () => {
    const values = Uint8Array.of(1, 2);
    expect(inverseRunLengths(values, [2, 3], { maxOutputLength: 5 }).length).toBe(5);
    const error = refusal(() => inverseRunLengths(values, [2, 3], { maxOutputLength: 4 }));
    expect(error).toMatchObject({ code: "output-limit", bitOffset: 32 });
    expect(refusal(() => inverseRunLengths(values, [2 ** 30, 1])).code).toBe("output-limit");
    expect(refusal(() => inverseRunLengths(values, [2 ** 52, 1], { maxOutputLength: Infinity })).code).toBe(
      "output-limit",
    );
    expect(() => inverseRunLengths(values, [1])).toThrow("lengths.length must be that of values, 2, got 1");
    expect(() => inverseRunLengths(values, [1, -1])).toThrow("lengths[1]");
    expect(() => runLengths(values, { maxLength: 0 })).toThrow("maxLength");
  });
});

describe("byte shuffle", () => {
  test("gathers each element's bytes, and leaves the rest", () => {
    expect(byteShuffle(utf8("abcABC123xy"), 3)).toEqual(utf8("aA1bB2cC3xy"));
    expect(() => byteShuffle(utf8("ab"), 0)).toThrow("elementSize");
  });

  test.each([1, 2, 8, 256, 257, 30_000, 80_001, 2 ** 50])("of %i-byte elements", (size) => {
    const data = SHAPES["random bytes"](80_001);
    const count = Math.floor(data.length / size);
    const expected = data.map((byte, at) =>
      at < count * size ? data[(at % count) * size + Math.floor(at / count)] : byte,
    );
    expect(sameBytes(byteShuffle(data, size), expected)).toBe(true);
    expect(sameBytes(inverseByteShuffle(expected, size), data)).toBe(true);
  });
});

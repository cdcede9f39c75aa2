import { LsbReader, LsbWriter } from "bitloom";
import * as m from "bitloom/message";
import fc from "fast-check";
import { expect, test } from "vitest";
import { seededRandom } from "../../../support/random.js";

const writer = new LsbWriter();
const reader = new LsbReader(new Uint8Array(0));
const memory = new Uint8Array(16);

function convert(from, to, value) {
  writer.reset();
  from.write(writer, value);
  memory.set(writer.finish());
  reader.reset(memory);
  return to.read(reader);
}

const word = m.uint(16);
const halfBits = (value) => convert(m.float16, word, value);

test("float16 reads every pattern, and rounds between neighbours to even", () => {
  // IEEE 754 section 3.4.
  const exact = (bits) => (bits < 1024 ? bits * 2 ** -24 : (1 + (bits % 1024) / 1024) * 2 ** ((bits >> 10) - 15));
  const wrong = [];
  for (let bits = 0; bits < 0x7c00; bits++) {
    const middle = (exact(bits) + exact(bits + 1)) / 2;
    const found = [
      convert(word, m.float16, bits | 0x8000),
      halfBits(-exact(bits)),
      halfBits(middle),
      // Closer to the middle than a float32 can tell, which rounding twice would get wrong.
      halfBits(middle * (1 - 2 ** -50)),
      halfBits(middle * (1 + 2 ** -50)),
    ];
    const expected = [-exact(bits), bits | 0x8000, bits + (bits & 1), bits, bits + 1];
    if (!found.every((value, index) => Object.is(value, expected[index]))) wrong.push(bits);
  }
  expect(wrong).toEqual([]);
  expect([Infinity, -1e300, 65536, Number.NaN, 1e-300].map(halfBits)).toEqual([0x7c00, 0xfc00, 0x7c00, 0x7e00, 0]);
  expect([0x7c00, 0xfc00, 0x7c01].map((bits) => convert(word, m.float16, bits))).toEqual([
    Infinity,
    -Infinity,
    Number.NaN,
  ]);
});

test("quantized hits both ends, and is within half a step", () => {
  const bound = fc.double({ min: -1e6, max: 1e6, noNaN: true });
  const share = fc.double({ min: 0, max: 1, noNaN: true });
  fc.assert(
    fc.property(bound, bound, fc.integer({ min: 1, max: 32 }), share, (a, b, bits, where) => {
      const [min, max] = [Math.min(a, b) + 0, Math.max(a, b) + 0];
      fc.pre(max - min > 1e-3);
      const code = m.tuple(m.quantized(min, max, bits));
      const value = Math.min(max, min + (max - min) * where);
      const [low, high, middle] = [min, max, value].map((each) => convert(code, code, [each])[0]);
      expect([low, high]).toEqual([min, max]);
      expect(Math.abs(middle - value)).toBeLessThanOrEqual((max - min) / (2 ** bits - 1) / 2 + 1e-9);
    }),
  );
});

const random = seededRandom(11);
const SAMPLES = Number(process.env.BITLOOM_GEOMETRY_SAMPLES ?? 20_000);

/** Half of these have components of nearly one size, where the error is greatest. */
function unit(size) {
  const spread = random(2) ? 1 : 0.01;
  const point = Array.from({ length: size }, () => (1 - (spread * random(2 ** 30)) / 2 ** 30) * (random(2) ? 1 : -1));
  const length = Math.hypot(...point);
  return point.map((component) => component / length);
}

/** By Rodrigues' formula, which the library does not use. */
function rotation() {
  const [w, ...vector] = unit(4);
  const axis = vector.map((component) => component / Math.hypot(...vector));
  const [cos, sin] = [Math.cos(2 * Math.acos(w)), Math.sin(2 * Math.acos(w))];
  const cross = [0, -axis[2], axis[1], axis[2], 0, -axis[0], -axis[1], axis[0], 0];
  return cross.map(
    (entry, at) => (at % 4 ? 0 : cos) + sin * entry + (1 - cos) * axis[Math.floor(at / 3)] * axis[at % 3],
  );
}

// The bounds are those in docs/messages.md.
test.each([
  ["unitVector", m.unitVector(), 35, () => unit(3), 2.2e-5],
  ["unitVector of 10 bits", m.unitVector({ bits: 10 }), 23, () => unit(3), 1.4e-3],
  ["directionAndLength", m.directionAndLength(), 67, () => unit(3).map((each) => each * 1e20), 2.2e-5],
  ["unitQuaternion", m.unitQuaternion(), 51, () => unit(4), 3.3e-5],
  ["rotationMatrix", m.rotationMatrix(), 47, rotation, 1.1e-4],
])("%s", (name, code, bits, make, bound) => {
  let worst = 0;
  for (let count = 0; count < SAMPLES; count++) {
    const value = make();
    const scale = name === "directionAndLength" ? Math.hypot(...value) : 1;
    worst = Math.max(worst, ...convert(code, code, value).map((each, at) => Math.abs(each - value[at]) / scale));
  }
  if (process.env.BITLOOM_GEOMETRY_SAMPLES) console.log(name, worst);
  expect(code.bitLength(make())).toBe(bits);
  expect(worst).toBeLessThan(bound);
  expect(worst).toBeGreaterThan(bound * 0.8);
});

test("axes, diagonals and the zero vector survive", () => {
  const diagonal = [Math.SQRT1_2, 0, -Math.SQRT1_2];
  expect(convert(m.unitVector(), m.unitVector(), diagonal)).toEqual(diagonal.map((each) => expect.closeTo(each, 12)));
  const vector = m.directionAndLength({ lengthCode: m.float64 });
  for (const value of [
    [0, 0, 0],
    [0, -1e-200, 0],
    [0, 0, 1e200],
  ])
    expect(convert(vector, vector, value)).toEqual(value);
});

test("a vector at the end of its length's range can be written, and written again", () => {
  const code = m.directionAndLength({ lengthCode: m.quantized(3, 70, 8) });
  for (let count = 0; count < 200; count++) {
    const length = count % 2 ? 3 : 70;
    const once = convert(
      code,
      code,
      unit(3).map((each) => each * length),
    );
    expect(Math.hypot(...convert(code, code, once))).toBeCloseTo(length, 9);
  }
  expect(() => code.bitLength([0, 70.001, 0])).toThrow("value must be of length up to 70, got 70.001");
});

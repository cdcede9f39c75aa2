import { MqContexts, MqDecoder, MqEncoder } from "bitloom";
import fc from "fast-check";
import { expect, test } from "vitest";
import { seededRandom } from "../../../support/random.js";
import { fromHex, toHex } from "../../support/bytes.js";

// The test sequence of ITU-T T.88 H.2. JBIG2 closes the codeword with the marker FF AC, and JPEG 2000 does not.
const DATA = fromHex("00020051 000000C0 0352872A AAAAAAAA 82C02000 FCD79EF6 BF7FED90 4F46A3BF");
const CODEWORD = "84 C7 3B FC E1 A1 43 04 02 20 00 00 41 0D BB 86 F4 31 7F FF 88 FF 37 47 1A DB 6A DF";
const BITS = [...DATA].flatMap((byte) => [7, 6, 5, 4, 3, 2, 1, 0].map((shift) => (byte >> shift) & 1));

/** `[bit, context]` pairs, in which each context has its own odds. */
function randomDecisions(seed, length) {
  const random = seededRandom(seed);
  const odds = [500, random(1000), random(30), 1000 - random(5)];
  return Array.from({ length }, () => random(4)).map((context) => [random(1000) < odds[context] ? 1 : 0, context]);
}

function decodesTo(bytes, decisions) {
  const decoder = new MqDecoder(bytes, new MqContexts(4));
  return decisions.every(([bit, context]) => decoder.decode(context) === bit);
}

test("encodes the published test sequence", () => {
  const encoder = new MqEncoder();
  for (const bit of BITS) encoder.encode(bit);
  expect(toHex(encoder.finish())).toBe(CODEWORD);
});

test.each(["", "FF AC", "FF 90 12 34"])("decodes the published test sequence before [%s]", (after) => {
  const decoder = new MqDecoder(fromHex(CODEWORD + after));
  expect(BITS.map(() => decoder.decode())).toEqual(BITS);
});

test("decodes what it encodes, and writes no marker", () => {
  fc.assert(
    fc.property(fc.integer(), fc.nat(3000), (seed, length) => {
      const decisions = randomDecisions(seed, length);
      const encoder = new MqEncoder(new MqContexts(4));
      for (const [bit, context] of decisions) encoder.encode(bit, context);
      const codeword = encoder.finish();
      expect(decodesTo(codeword, decisions)).toBe(true);
      expect(toHex(codeword)).not.toMatch(/FF( [9A-F]|$)/);
    }),
  );
});

test("a codeword cut at a sufficient length still gives the decisions before the cut", () => {
  for (let seed = 0; seed < 40; seed++) {
    const decisions = randomDecisions(seed, 400);
    const encoder = new MqEncoder(new MqContexts(4));
    const lengths = decisions.map(([bit, context]) => {
      encoder.encode(bit, context);
      return encoder.sufficientLength;
    });
    const codeword = encoder.finish();
    expect(
      lengths.filter((length, at) => !decodesTo(codeword.subarray(0, length), decisions.slice(0, at + 1))),
    ).toEqual([]);
  }
});

test("comes within 8% of the entropy of a skewed source", () => {
  const random = seededRandom(1);
  const encoder = new MqEncoder();
  for (let index = 0; index < 100_000; index++) encoder.encode(random(10) === 0 ? 1 : 0);
  expect((encoder.finish().length * 8) / 100_000).toBeLessThan(0.469 * 1.08);
});

test("survives a surprise after a long run, which shifts out the most bits", () => {
  const decisions = Array.from({ length: 150_000 }, (_, index) => [index % 50_000 === 49_999 ? 1 : 0, 0]);
  const encoder = new MqEncoder(new MqContexts([45]));
  for (const [bit] of decisions) encoder.encode(bit);
  const decoder = new MqDecoder(encoder.finish(), new MqContexts([45]));
  expect(decisions.every(([bit]) => decoder.decode() === bit)).toBe(true);
});

test("contexts carry over to the next codeword until they are reset", () => {
  const contexts = new MqContexts(1);
  const encoder = new MqEncoder(contexts);
  const encode = () => {
    for (const bit of BITS) encoder.encode(bit);
    return encoder.finish();
  };
  const codewords = [encode(), encode()];
  contexts.reset();
  expect(toHex(encode())).toBe(CODEWORD);
  expect(codewords.map((codeword) => toHex(codeword) === CODEWORD)).toEqual([true, false]);
  contexts.reset();
  for (const codeword of codewords) {
    const decoder = new MqDecoder(codeword, contexts);
    expect(BITS.map(() => decoder.decode())).toEqual(BITS);
  }
});

test.each([
  [() => new MqContexts(0), RangeError, "contexts must be"],
  [() => new MqContexts([0, 47]), RangeError, "contexts[1] must be an integer from 0 to 46, got 47"],
  [() => new MqEncoder(19), TypeError, "contexts must be an MqContexts, got 19"],
  [() => new MqEncoder().encode(2), RangeError, "bit must be"],
  [() => new MqEncoder().encode(0, 1), RangeError, "context must be"],
  [() => new MqDecoder("84"), TypeError, "bytes must be"],
  [() => new MqDecoder(DATA).decode(-1), RangeError, "context must be"],
])("names a caller's mistake (%#)", (call, type, message) => {
  expect(call).toThrow(type);
  expect(call).toThrow(message);
});

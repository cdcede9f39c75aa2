import { LsbReader } from "bitloom";
import { expandSequences, findMatches, OutputBuffer, Sequences } from "bitloom/lz";
import { compressibleBytes } from "bitloom/testing";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { refusal, sameBytes, utf8 } from "../../support/bytes.js";

const text = (bytes) => new TextDecoder().decode(bytes);

/** Of "abcabcabc-ca" and then `trailing` literals. */
function parse(trailing) {
  const sequences = new Sequences();
  sequences.addLiterals(3);
  sequences.addMatch(6, 3);
  sequences.addLiterals(1);
  sequences.addMatch(2, 5);
  sequences.addLiterals(trailing);
  return sequences;
}

describe("Sequences", () => {
  test("iterates, with trailing literals as a sequence of no match", () => {
    const matches = [
      { start: 0, literalLength: 3, matchLength: 6, distance: 3 },
      { start: 9, literalLength: 1, matchLength: 2, distance: 5 },
    ];
    expect([...parse(0)]).toEqual(matches);
    expect([...parse(2)]).toEqual([...matches, { start: 12, literalLength: 2, matchLength: 0, distance: 0 }]);
    expect([...new Sequences()]).toEqual([]);
  });

  test("gathers the literals, from any start", () => {
    expect(text(parse(2).gatherLiterals(utf8("abcabcabc-ca!?")))).toBe("abc-!?");
    expect(text(parse(1).gatherLiterals(utf8("..abcabcabc-ca!?"), 2))).toBe("abc-!");
    expect(() => parse(2).gatherLiterals(utf8("abcabcabc-ca!?"), 1)).toThrow(/data's length .* from 15/);
  });
});

describe("expandSequences", () => {
  test("undoes any parse", () => {
    fc.assert(
      fc.property(compressibleBytes(), fc.nat(300), (bytes, cut) => {
        const [dictionary, data] = [bytes.subarray(0, cut), bytes.subarray(cut)];
        const sequences = findMatches(data, { dictionary, windowSize: 200 });
        const options = { dictionary, windowSize: 200, length: data.length };
        expect(sameBytes(expandSequences(sequences, sequences.gatherLiterals(data), options), data)).toBe(true);
      }),
    );
  });

  const one = (run, length, distance) => ({ literalLengths: [run], matchLengths: [length], distances: [distance] });

  test("repeats a period of any length", () => {
    for (const length of [1, 23, 24, 25, 100]) {
      expect(text(expandSequences(one(3, length, 3), utf8("abc!")))).toBe(`${"abc".repeat(40).slice(0, length + 3)}!`);
    }
  });

  test.each([
    ["a distance of 0", one(2, 3, 0), {}, "value-out-of-range"],
    ["a length of 0", one(2, 0, 1), {}, "value-out-of-range"],
    ["a negative run", one(-1, 3, 1), {}, "value-out-of-range"],
    ["a match before the start", one(2, 3, 3), {}, "distance-too-far"],
    ["a match before the dictionary", one(2, 3, 5), { dictionary: utf8("xy") }, "distance-too-far"],
    ["a match beyond the window", one(3, 3, 3), { windowSize: 2 }, "distance-too-far"],
    ["too few literals", one(4, 3, 1), {}, "literals-overrun"],
    ["more than is declared", one(3, 3, 1), { length: 5 }, "length-mismatch"],
    ["less than is declared", one(3, 3, 1), { length: 2 ** 60 }, "length-mismatch"],
    ["more than the limit", one(3, 3, 1), { maxOutputLength: 5 }, "output-limit"],
    ["more than 1 GiB", one(3, 2 ** 30, 1), {}, "output-limit"],
    ["more than there is memory for", one(3, 2 ** 60, 1), { maxOutputLength: Infinity }, "output-limit"],
  ])("refuses %s, where the reader stands", (_, sequences, options, code) => {
    const reader = new LsbReader(new Uint8Array(2));
    reader.skip(11);
    const error = refusal(() => expandSequences(sequences, utf8("abc"), { ...options, reader }));
    expect([error.code, error.bitOffset]).toEqual([code, 11]);
  });

  test.each([
    [undefined, {}, TypeError, "sequences.literalLengths"],
    [{ ...one(1, 3, 1), distances: [1, 1] }, {}, RangeError, "sequences.distances.length"],
    [{ ...one(1, 3, 1), count: 2 }, {}, RangeError, "sequences.literalLengths.length"],
    [one(1, 3.5, 1), {}, RangeError, "length"],
    [one(1, 3, "1"), {}, TypeError, "distance"],
    [one(1, 3, 1), { reader: 5 }, TypeError, "reader"],
    [one(1, 3, 1), { windowSize: -1 }, RangeError, "windowSize"],
  ])("names the caller's mistake %#", (sequences, options, kind, name) => {
    const expand = () => expandSequences(sequences, utf8("abc"), options);
    expect(expand).toThrow(kind);
    expect(expand).toThrow(`${name} must be`);
  });
});

describe("OutputBuffer", () => {
  test("shows earlier bytes, and forgets them on request", () => {
    const output = new OutputBuffer({ dictionary: Uint8Array.of(7) });
    output.addLiteral(8);
    expect([1, 2, 3].map((distance) => output.byteBack(distance))).toEqual([8, 7, 0]);
    output.forgetHistory();
    output.addLiteral(9);
    expect(refusal(() => output.addMatch(1, 2)).code).toBe("distance-too-far");
    output.addMatch(2, 1);
    expect([output.length, ...output.finish()]).toEqual([4, 8, 9, 9, 9]);
  });

  test("takes exactly as much as its limit, and a refusal adds nothing", () => {
    const output = new OutputBuffer({ maxOutputLength: 1000, dictionary: utf8("a") });
    output.addMatch(999, 1);
    expect(refusal(() => output.addLiterals(utf8("bc"))).code).toBe("output-limit");
    output.addLiterals(utf8("b"));
    expect(text(output.finish())).toBe(`${"a".repeat(999)}b`);
  });
});

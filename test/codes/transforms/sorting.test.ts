import { bwt, inverseBwt, inverseSuffixArray, suffixArray } from "bitloom/transforms";
import { describe, expect, test } from "vitest";
import { outcome } from "../../../fuzz/target.js";
import { SHAPES } from "../../../support/shapes.js";
import { refusal, sameBytes, utf8 } from "../../support/bytes.js";

/** Every text of up to `maxLength` of the first `letters` byte values. */
function* allTexts(letters, maxLength) {
  for (let length = 0; length <= maxLength; length++) {
    for (let number = 0; number < letters ** length; number++) {
      yield Uint8Array.from({ length }, (_, at) => Math.floor(number / letters ** at) % letters);
    }
  }
}

const samples = [...allTexts(2, 10), ...allTexts(3, 6), ...Object.values(SHAPES).map((shape) => shape(1500))];

const sortedBy = (text, rowAt) => [...text.keys()].sort((a, b) => Buffer.compare(rowAt(a), rowAt(b)));

const plainBwt = {
  suffix(text) {
    const rows = [text.length, ...sortedBy(text, (at) => text.subarray(at))];
    return { bytes: rows.filter((at) => at > 0).map((at) => text[at - 1]), index: rows.indexOf(0) };
  },
  rotation(text) {
    const twice = Buffer.concat([text, text]);
    const rows = sortedBy(text, (at) => twice.subarray(at, at + text.length));
    return { bytes: rows.map((at) => text.at(at - 1)), index: Math.max(0, rows.indexOf(0)) };
  },
};

test("banana", () => {
  expect([...suffixArray(utf8("banana"))]).toEqual([5, 3, 1, 0, 4, 2]);
  expect([...inverseSuffixArray([5, 3, 1, 0, 4, 2])]).toEqual([3, 2, 5, 1, 4, 0]);
  expect(bwt(utf8("banana"))).toEqual({ bytes: utf8("annbaa"), index: 4 });
  expect(bwt(utf8("banana"), { form: "rotation" })).toEqual({ bytes: utf8("nnbaaa"), index: 3 });
});

test("the suffix array is that of a plain sort", () => {
  const differs = (text) => suffixArray(text).join() !== sortedBy(text, (at) => text.subarray(at)).join();
  expect(samples.filter(differs)).toEqual([]);
});

test.each([[[0, 0]], [[0, 2]], [[0, -1]], [[0, 0.5]], [[0, "1"]]])("%j is no suffix array", (suffixes) => {
  expect(refusal(() => inverseSuffixArray(suffixes))).toMatchObject({ code: "bad-permutation", bitOffset: 32 });
});

describe.each(["suffix", "rotation"])("the BWT in its %s form", (form) => {
  test("is that of a plain sort, and is undone", () => {
    const differs = (text) => {
      const { bytes, index } = bwt(text, { form });
      const plain = plainBwt[form](text);
      return (
        `${index}:${bytes}` !== `${plain.index}:${plain.bytes}` || !sameBytes(inverseBwt(bytes, index, { form }), text)
      );
    };
    expect(samples.filter(differs)).toEqual([]);
  });

  test("is undone for just the bytes and indices that some text has", () => {
    const texts = [...allTexts(3, 6)].filter((text) => text.length === 6);
    const found = new Set();
    for (const column of texts) {
      for (let index = 0; index <= 7; index++) {
        const text = outcome(() => inverseBwt(column, index, { form }));
        if (text instanceof Error) {
          const inRange = form === "suffix" ? index >= 1 && index <= 6 : index < 6;
          expect(text.code).toBe(inRange ? "bad-permutation" : "value-out-of-range");
          continue;
        }
        // Equal rotations have neighbouring rows, and an encoder may name any of them.
        const again = bwt(text, { form });
        const copies = form === "rotation" ? 6 / Buffer.concat([text, text]).indexOf(text, 1) : 1;
        expect(`${again.index}:${again.bytes}`).toBe(`${index - (index % copies)}:${column}`);
        found.add(text.join());
      }
    }
    expect(found.size).toBe(texts.length);
  });
});

test("mistakes are named", () => {
  expect(() => suffixArray("banana")).toThrow(TypeError);
  expect(() => bwt(utf8("a"), { form: "cyclic" })).toThrow('form must be one of "suffix", "rotation"');
  expect(() => inverseBwt(utf8("a"))).toThrow("index must be");
  expect(refusal(() => inverseBwt(utf8(""), 1)).code).toBe("value-out-of-range");
});

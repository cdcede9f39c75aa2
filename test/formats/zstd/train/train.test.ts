import { useWebAssembly } from "bitloom";
import { trainZstdDictionary, zstdCompress, zstdDecompress } from "bitloom/zstd";
import { describe, expect, onTestFinished, test } from "vitest";
import { parseDictionary } from "../../../../src/formats/zstd/syntax/dictionary.js";
import { libzstdCompress, libzstdDecompress } from "../../../../support/peers/libzstd.js";
import { cutInto, RECORD_KINDS, records } from "../../../../support/records.js";
import { SHAPES } from "../../../../support/shapes.js";
import { sameBytes, utf8 } from "../../../support/bytes.js";

const samples = records("JSON events", 1, 300);
const unseen = records("JSON events", 2, 40);
const dictionary = trainZstdDictionary(samples, { size: 4096 });

const sizeWith = (dictionary, list) =>
  list.reduce((sum, record) => sum + libzstdCompress(record, 3, dictionary).length, 0);

function expectBothWays(dictionary, record) {
  expect(sameBytes(libzstdDecompress(zstdCompress(record, { dictionary }), { dictionary }), record)).toBe(true);
  expect(sameBytes(zstdDecompress(libzstdCompress(record, 3, dictionary), { dictionary }), record)).toBe(true);
}

describe("the dictionary", () => {
  test("has the magic number, an ID that is not reserved, and the first repeat offsets before its content", () => {
    const { id, content } = parseDictionary(dictionary);
    expect(dictionary).toHaveLength(4096);
    expect([...dictionary.subarray(0, 4)]).toEqual([0x37, 0xa4, 0x30, 0xec]);
    expect([...dictionary.subarray(-content.length - 12, -content.length)]).toEqual([
      1, 0, 0, 0, 4, 0, 0, 0, 8, 0, 0, 0,
    ]);
    expect(id >= 2 ** 15 && id < 2 ** 31).toBe(true);
    expect(parseDictionary(trainZstdDictionary(unseen, { size: 4096 })).id).not.toBe(id);
  });

  test("has tables that save libzstd more than its content alone", () => {
    expect(sizeWith(dictionary, unseen)).toBeLessThan(0.95 * sizeWith(parseDictionary(dictionary).content, unseen));
  });

  test("serves each kind of record, though the samples come sorted by kind", () => {
    const mixed = trainZstdDictionary(
      RECORD_KINDS.flatMap((kind) => records(kind, 1, 100)),
      { size: 4096 },
    );
    for (const kind of RECORD_KINDS) {
      const others = records(kind, 2, 20);
      expect(sizeWith(mixed, others)).toBeLessThan(0.7 * sizeWith(undefined, others));
    }
  });

  test("has a codeword for every byte and a state for every code that a first block can need", () => {
    const { weights, distributions } = parseDictionary(dictionary).entropy;
    expect(weights.weights.filter(Boolean)).toHaveLength(256);
    expect(distributions.map(({ counts }) => counts.filter(Boolean).length)).toEqual([36, 18, 53]);
    expectBothWays(dictionary, SHAPES["random bytes"](500));
  });

  test("prefers what many samples share to what one repeats", () => {
    const noise = cutInto(SHAPES["random bytes"](60_000), 600);
    const shared = noise.map((bytes, index) => (index % 4 ? bytes : Buffer.concat([bytes, utf8("in one of four")])));
    const trained = Buffer.from(trainZstdDictionary([...shared, utf8("only here, ".repeat(500))], { size: 256 }));
    expect([trained.includes("in one of four"), trained.includes("only here")]).toEqual([true, false]);
  });

  test("is shorter than asked for if the samples have no more to give", () => {
    const least = trainZstdDictionary(Array(5).fill(utf8("12345678")));
    expect(least.length).toBeLessThan(256);
    expectBothWays(least, utf8("12345678"));
  });

  test.each(Object.keys(SHAPES))("of %s works with libzstd, even at the least size", (shape) => {
    const pieces = cutInto(SHAPES[shape](6000), 300);
    const trained = trainZstdDictionary(pieces, { size: 256 });
    expect(trained.length).toBeLessThanOrEqual(256);
    expectBothWays(trained, pieces[3]);
  });
});

describe("the same samples give the same bytes", () => {
  test("after other work, and without WebAssembly", () => {
    zstdCompress(SHAPES.text(50_000));
    expect(sameBytes(trainZstdDictionary(samples, { size: 4096 }), dictionary)).toBe(true);
    onTestFinished(() => useWebAssembly(true));
    useWebAssembly(false);
    expect(sameBytes(trainZstdDictionary(samples, { size: 4096 }), dictionary)).toBe(true);
  });

  test("from a generator that reuses its buffer, with useless samples in between", () => {
    function* reused() {
      const buffer = new Uint8Array(1000);
      for (const sample of samples) {
        buffer.set(sample);
        yield new DataView(buffer.buffer, 0, sample.length);
        yield new ArrayBuffer(7);
      }
    }
    expect(sameBytes(trainZstdDictionary(reused(), { size: 4096 }), dictionary)).toBe(true);
  });

  test("whatever follows a sample's first 128 KiB", () => {
    const long = SHAPES.text(140_000);
    const [whole, cut] = [long, long.subarray(0, 131072)].map((first) =>
      trainZstdDictionary([first, ...unseen], { size: 256 }),
    );
    expect(sameBytes(whole, cut)).toBe(true);
  });
});

test.each([
  [[], undefined, RangeError, "too few samples: training needs at least 5, got 0"],
  [samples.slice(0, 4), undefined, RangeError, "too few samples: training needs at least 5, got 4"],
  [
    [samples[0], ...Array(9).fill(utf8("1234567"))],
    undefined,
    RangeError,
    /too short: .* 8 bytes or more, got 1 among 10/,
  ],
  [samples, { size: 255 }, RangeError, "size must be an integer from 256 to 8388608, got 255"],
  [samples, 4096, TypeError, "options must be an object, got 4096"],
  [samples[0], undefined, TypeError, "samples must be a list with the bytes of each record, got Uint8Array"],
  [null, undefined, TypeError, "samples must be a list"],
  [[samples[0], "text"], undefined, TypeError, "samples[1] must be a Uint8Array"],
])("wrong call %# is refused", (given, options, kind, message) => {
  expect(() => trainZstdDictionary(given, options)).toThrow(kind);
  expect(() => trainZstdDictionary(given, options)).toThrow(message);
});

import * as b from "bitloom";
import { gunzip, gzip } from "bitloom/deflate";
import { inspectWith } from "bitloom/inspect";
import * as m from "bitloom/message";
import { describe, expect, test } from "vitest";
import { cases } from "../../../fixtures/makers/messages.js";
import { concat, fromHex, utf8 } from "../../support/bytes.js";
import { allFields, expectExactCover, leavesOf } from "../../support/inspection.js";

const { labelled, named, subReader } = b;
const MSB = { order: "msb" };

function written(code, value, Writer = b.MsbWriter) {
  const writer = new Writer();
  code.write(writer, value);
  return writer.finish();
}

/** `name offset+length=value`, with a group's children in brackets. */
const outline = (fields) =>
  fields
    .map(({ name, bitOffset, bitLength, value, children }) =>
      children
        ? `${name}(${outline(children)})`
        : `${name} ${bitOffset}+${bitLength}${value === undefined ? "" : `=${value}`}`,
    )
    .join(", ");

function covered(decode, bytes, options) {
  const inspection = inspectWith(decode, bytes, options);
  expectExactCover(inspection.fields, bytes.length);
  return inspection;
}

function listed(decode, bytes, options = MSB) {
  const { fields, problems } = covered(decode, typeof bytes === "string" ? fromHex(bytes) : bytes, options);
  expect(problems).toEqual([]);
  return outline(fields);
}

const player = m.struct({ id: m.uint(4), health: m.ranged(0, 100), name: m.string({ maxBytes: 3 }) });
const world = m.struct({ tick: b.eliasGamma, players: m.array(player, { maxLength: 3 }) });
const ada = { tick: 2, players: [{ id: 9, health: 100, name: "Ada" }] };

describe("a message", () => {
  test("is listed by its members' names", () => {
    expect(listed(world, written(world, ada))).toBe(
      "tick 0+3=2, players(length 3+2=1, [0](id 5+4=9, health 9+7=100, name 16+26=Ada)), unread 42+6",
    );
  });

  test("shows its flags, variants and named elements", () => {
    const code = m.struct({
      none: m.optional(m.bool),
      pair: m.optional(m.tuple(named("x", m.int(3)), m.uint64)),
      order: m.padded(m.union({ go: m.float16, stop: m.bool })),
    });
    const value = { pair: [-1, 7n], order: { type: "go", value: Infinity } };
    expect(listed(code, written(code, value))).toBe(
      "none 0+1, pair(present 1+1=1, x 2+3=-1, [1] 5+64=7), order(type 69+1=go, go 70+16=Infinity, padding 86+7=0), unread 93+3",
    );
  });

  test("shows what a delta changed", () => {
    const code = m.delta(player, ada.players[0]);
    const { fields } = covered(code, written(code, { id: 9, health: 5, name: "Ada" }), MSB);
    expect(outline(fields)).toBe("changed 0+1=1, id 1+1=9, health 2+8=5, name 10+1=Ada, unread 11+5");
    expect(fields[1].meaning).toBe("changed = 0");
  });

  test.each(Object.entries(cases))("%s is covered whole, and cut short anywhere", (_name, [code, value]) => {
    for (const [order, Writer] of Object.entries({ lsb: b.LsbWriter, msb: b.MsbWriter })) {
      const bytes = written(code, value, Writer);
      const { ok, fields } = covered(code, concat([bytes, new Uint8Array(40)]), { order });
      expect([ok, fields.at(-1).name, fields.at(-1).bitOffset]).toEqual([true, "unread", code.bitLength(value)]);
      for (let length = 0; length < bytes.length; length++) {
        expect(covered(code, bytes.subarray(0, length), { order }).problems[0].code).toBe("truncated");
      }
    }
  });
});

describe("a fault", () => {
  test("keeps all that was read, and gives the path", () => {
    const { ok, fields, problems } = covered(world, fromHex("4cffff"), MSB);
    expect([ok, outline(fields)]).toEqual([
      false,
      "tick 0+3=2, players(length 3+2=1, [0](id 5+4=9, health 9+7)), unread 16+8",
    ]);
    const message = "players[0].health must be an integer from 0 to 100, got 127";
    expect(problems).toEqual([
      { severity: "error", code: "value-out-of-range", message, bitOffset: 9, path: "players[0].health" },
    ]);
    const unfinished = allFields(fields).filter(({ meaning }) => meaning === "unfinished");
    expect(unfinished.map(({ name }) => name)).toEqual(["players", "[0]", "health"]);
  });

  test("at the end of the input lists the field that is missing", () => {
    expect(outline(covered(world, fromHex("4c"), MSB).fields)).toBe(
      "tick 0+3=2, players(length 3+2=1, id 5+0), unread 5+3",
    );
  });

  test("may be any exception", () => {
    const readHeader = (reader) => {
      reader.readBits(3);
      if (reader.readBits(2) !== 0) throw new Error("reserved bits are set");
    };
    expect(covered((reader) => labelled(reader, "header", readHeader), fromHex("ff"), MSB).problems).toEqual([
      {
        severity: "error",
        code: "decoder-threw",
        message: "header: reserved bits are set",
        bitOffset: 3,
        path: "header",
      },
    ]);
  });

  test("that the decoder catches leaves no trace", () => {
    const decode = (reader) => {
      expect(() => world.read(reader)).toThrow("health");
      named("other", m.uint(6)).read(reader);
    };
    expect(listed(decode, "4cffff")).toBe("other 0+6=19, unread 6+18");
  });

  test.each([
    ["a reader of a view", (_, bytes) => new b.MsbReader(bytes.subarray(2)).skip(9), 16],
    ["the same under atOffset", (_, bytes) => b.atOffset(8, () => new b.LsbReader(bytes.subarray(1)).skip(99)), 8],
    ["a reader of a copy", (reader) => new b.MsbReader(reader.readBytes(reader.readBits(4) + 1)).skip(9), 4],
    ["a range decoder", (reader) => new b.RangeDecoder(reader.readBytes(reader.readBits(8) + 1)), 16],
    ["gunzip under atOffset", (_, bytes) => b.atOffset(16, () => gunzip(bytes.subarray(2))), 16],
  ])("in %s is placed in the whole input", (_name, decode, bitOffset) => {
    expect(covered(decode, fromHex("000102"), MSB).problems[0].bitOffset).toBe(bitOffset);
  });

  test("of depth still gives a tree", () => {
    const endless = (reader) => labelled(reader, "next", () => reader.readBit() && endless(reader));
    const { fields, problems } = inspectWith(endless, new Uint8Array(100_000).fill(255));
    expect(problems[0].message).toContain("call stack");
    expect(JSON.stringify(fields).split('"children"').length).toBe(501);
  });
});

describe("a function", () => {
  test("has a leaf for each read, and for each codeword", () => {
    const decode = (reader) => {
      reader.readSigned(4);
      b.expGolomb().read(reader);
      reader.align();
      reader.skip(8);
      reader.readBytes(2);
      reader.readArray(new Int8Array(2), 4);
      b.HuffmanCode.fromLengths([1, 2, 2]).read(reader);
    };
    expect(listed(decode, `f2 80 00 abcd 1f c0 ${"00".repeat(20)}`)).toBe(
      "unnamed 0+4=-1, unnamed 4+5=4, padding 9+7, skipped 16+8, unnamed 24+16=ab cd, unnamed 40+8=[1, -1], unnamed 48+2, unread 50+166",
    );
  });

  test("has one leaf for a label that gives one value, and else a group", () => {
    const decode = (reader) => {
      labelled(reader, "size", () => reader.readBits(2) * 4 + reader.readBits(2));
      labelled(reader, "point", () => ({ x: reader.readBits(1), y: reader.readBits(3) }));
      labelled(reader, "implied", () => 7);
    };
    expect(listed(decode, "9d")).toBe("size 0+4=9, point(unnamed 4+1=1, unnamed 5+3=5), implied 8+0=7");
  });

  test.each([
    ["lsb", b.LsbWriter],
    ["msb", b.MsbWriter],
  ])("lists each value of a bulk read on an %s stream", (order, Writer) => {
    const values = Array.from({ length: 3000 }, (_, index) => ((index * 7) % 41) - 20);
    for (const code of [b.zigzag(b.rice(3)), b.signedExpGolomb]) {
      const writer = new Writer();
      b.writeAll(writer, code, values);
      const target = new Int16Array(values.length);
      const { fields } = covered((reader) => b.readAll(reader, named("sample", code), target), writer.finish(), {
        order,
      });
      const samples = fields.filter(({ name }) => name === "sample");
      expect(samples.map(({ value, bitLength }) => [value, bitLength])).toEqual(
        values.map((each) => [each, code.bitLength(each)]),
      );
      expect([...target]).toEqual(values);
    }
  });

  test("is followed into sub-readers", () => {
    const decode = (reader) => {
      const body = subReader(reader, 16);
      labelled(reader, "after", () => reader.readBits(8));
      labelled(reader, "body", () => named("deep", m.uint(3)).read(subReader(body, 5)) + body.readBits(4));
    };
    expect(listed(decode, "a78099")).toBe("after 16+8=153, body(deep 0+3=5, unread 3+2, unnamed 5+4=15), unread 9+7");
  });

  test("may look ahead, and jump", () => {
    const decode = (reader) => {
      b.onlyMarkerLeft(reader);
      reader.seek(16);
      const at = named("pointer", m.uint(8)).read(reader);
      reader.seek(at);
      named("target", m.uint(4)).read(reader);
      reader.seek(at);
      reader.readBits(6);
    };
    expect(listed(decode, "805008")).toBe("pointer 16+8=8, target 8+4=5, unnamed 12+2, unread 0+8, unread 14+2");
  });

  test("is followed into readers of its own, in any order", () => {
    const decode = (reader, bytes) => {
      named("low", m.uint(3)).read(new b.LsbReader(reader.readBytes(1)));
      named("stacked", m.uint(3)).read(new b.BackwardReader(bytes.subarray(1)));
      new b.MsbReader(Uint8Array.of(1)).readBits(8);
    };
    const { fields } = covered(decode, fromHex("050d"), MSB);
    expect(outline(fields)).toBe("unnamed 3+5, low 0+3=5, closing bit 11+5, stacked 8+3=5");
    expect(fields.map(({ bitOrder }) => bitOrder)).toEqual(["lsb", "lsb", "lsb", "lsb"]);
  });

  test("leaves the readers that it used as they were", () => {
    const kept = new b.MsbReader(new Uint8Array(0));
    const bytes = new Uint8Array(20).fill(1);
    const decode = (_, input) => {
      kept.reset(input);
      kept.readBits(8);
    };
    expect(listed(decode, bytes)).toBe("unnamed 0+8=1, unread 8+152");
    expect(kept.readBits(8)).toBe(1);
    const fresh = new b.MsbReader(bytes);
    fresh.skip(16);
    expect({ ...kept }).toEqual({ ...fresh });
  });
});

test.each([
  ["backward", "ff0d", "closing bit 11+5, first 5+6=47, second 1+4=15, unread 0+1"],
  ["jpeg", "ff0080", "first 0+6=63, second 6+12=14, unread 18+6"],
  ["jpeg2000", "ff40", "first 0+6=63, second 6+5=14, unread 11+5"],
  ["h264", "000003", "first 0+6=0, second 6+4=0, unread 10+14"],
])("a %s stream is listed as it is stored", (order, hex, expected) => {
  expect(listed(m.struct({ first: m.uint(6), second: m.uint(4) }), hex, { order })).toBe(expected);
});

describe("an arithmetic or ANS stream", () => {
  const text = utf8("abracadabra ".repeat(20));
  const encoder = new b.RangeEncoder();
  encoder.encodeArray(new b.AdaptiveModel(256), text);
  const coded = encoder.finish();
  const decodeText = (decoder) => decoder.decodeArray(new b.AdaptiveModel(256), new Uint8Array(text.length));

  test("is one leaf, as far as its decoder went", () => {
    const decode = (_, bytes) => decodeText(new b.RangeDecoder(bytes.subarray(1)));
    expect(listed(decode, concat([fromHex("07"), coded, fromHex("0102")]))).toBe(
      `unread 0+8, range-coded stream 8+${coded.length * 8}, unread ${8 + coded.length * 8}+16`,
    );
  });

  test.each([
    ["a range decoder", coded, (bytes) => decodeText(new b.RangeDecoder(bytes))],
    ["rANS", b.ransCompress(text), b.ransDecompress],
    ["FSE", b.fseCompress(text), b.fseDecompress],
  ])("of %s is one leaf, with or without a name", (_name, bytes, decompress) => {
    const read = (reader) => decompress(reader.readBytes(bytes.length));
    expect(covered(read, bytes).fields).toHaveLength(1);
    expect(listed((reader) => labelled(reader, "text", read), bytes)).toBe(
      `text 0+${bytes.length * 8}=61 62 72 61 63 61 64 61 …`,
    );
  });
});

test("one of our own formats inside a label is one leaf", () => {
  const packed = gzip(utf8("abc"));
  const decode = (reader) => labelled(reader, "text", () => gunzip(reader.readBytes(packed.length)));
  expect(listed(decode, packed)).toBe(`text 0+${packed.length * 8}=61 62 63`);
});

describe("the field limit", () => {
  const rows = m.array(m.struct({ a: m.uint(3), b: m.ranged(0, 20) }), { length: 20_000 });

  test("folds the rest into few leaves", () => {
    const { ok, fields, problems } = covered(rows, new Uint8Array(20_000), { maxFields: 100 });
    expect(leavesOf(fields).slice(99)).toMatchObject([{ name: "b" }, { name: "not listed", bitOffset: 400 }]);
    expect([ok, problems]).toMatchObject([true, [{ severity: "warning", code: "field-limit", bitOffset: 400 }]]);
  });

  test("keeps the fields before a fault", () => {
    const { fields, problems } = covered(rows, new Uint8Array(20_000).fill(255, 19_000), { maxFields: 100 });
    expect(problems[0].path).toBe("[19000].b");
    expect(outline(fields.slice(-3))).toBe(
      "[18999](a 151992+3=0, b 151995+5=0), [19000](a 152000+3=7, b 152003+5), unread 152008+7992",
    );
    expect(fields.length).toBeLessThan(3000);
  });
});

test("values are plain data, and no getter runs", () => {
  const values = [
    Number.NaN,
    5n,
    null,
    new Date(0),
    [[1, [2]], "a"],
    {
      get trap() {
        throw new Error("ran");
      },
    },
  ];
  const { fields } = inspectWith(
    (reader) => values.map((value) => labelled(reader, "v", () => value)),
    new Uint8Array(0),
  );
  expect(fields.map(({ value }) => value)).toEqual([
    "NaN",
    "5",
    "null",
    "1970-01-01T00:00:00.000Z",
    '[[1, …], "a"]',
    "{ trap: undefined }",
  ]);
});

test.each([
  [() => inspectWith({}, new Uint8Array(1)), "decode must be a Code or a function"],
  [() => inspectWith(m.bool, "00"), "bytes must be"],
  [() => inspectWith(m.bool, new Uint8Array(1), { order: "big" }), 'order must be one of "lsb"'],
  [() => inspectWith(m.bool, new Uint8Array(1), { maxFields: 0 }), "maxFields must be"],
  [() => inspectWith(async (reader) => reader.readBits(9), new Uint8Array(1)), "decode must be synchronous"],
])("%s is a mistake", (call, message) => {
  expect(call).toThrow(message);
});

describe("input in chunks", () => {
  const field = named("field", m.uint(12));

  /** Fields of 12 bits in sub-blocks, each of which follows its size, as in GIF. */
  function readSubBlocks(reader) {
    const fields = new b.MsbReader(new Uint8Array(0));
    for (;;) {
      const size = labelled(reader, "size", () => reader.readBits(8));
      if (size === 0) return fields.expectEnd();
      fields.append(reader.readBytes(size));
      while (fields.bitsLeft >= 12) field.read(fields);
    }
  }

  test("a field is listed where its bits lie, in as many parts as that takes", () => {
    expect(listed(readSubBlocks, "02 12 34 04 56 78 9a bc 00")).toBe(
      "size 0+8=2, field 8+12=291, size 24+8=4, field(unnamed 20+4=1110, unnamed 32+8), " +
        "field 40+12=1929, field 52+12=2748, size 64+8=0",
    );
  });

  test("an error's offset counts in the input", () => {
    const { problems } = covered(readSubBlocks, fromHex("02 12 34 03 56 78 9a 00"), MSB);
    expect(problems).toMatchObject([{ code: "trailing-data", bitOffset: 52 }]);
  });

  test.each([
    ["msb", (bytes) => new b.MsbReader(bytes), "12 34 56 78 9a bc"],
    ["lsb", (bytes) => new b.LsbReader(bytes), "12 34 56 78 9a bc"],
    ["h264", (bytes) => new b.StuffedReader(bytes, { stuffing: "h264" }), "00 00 03 01 78 9a bc"],
  ])("chunks that adjoin are listed as one stream is: %s", (order, open, hex) => {
    const inChunks = (_, bytes) => {
      const reader = open(new Uint8Array(0));
      for (let at = 0; at < bytes.length; at++) {
        reader.append(bytes.subarray(at, at + 1));
        while (reader.bitsLeft >= 12) field.read(reader);
      }
    };
    expect(listed(inChunks, hex, { order })).toBe(
      listed((reader) => b.readAll(reader, field, [0, 0, 0, 0]), hex, { order }),
    );
  });

  test("a chunk from elsewhere takes no bits, and does not shift the next", () => {
    const decode = (_, bytes) => {
      const reader = new b.MsbReader(bytes.subarray(0, 1));
      reader.append(Uint8Array.of(7));
      reader.append(bytes.subarray(1));
      for (let count = 0; count < 3; count++) reader.readBits(8);
    };
    expect(listed(decode, "01 02")).toBe("unnamed 0+8=1, unnamed 8+8=2");
  });

  test("a range decoder's chunks are a leaf each", () => {
    const decode = (_, bytes) => {
      const decoder = new b.RangeDecoder();
      for (const chunk of [bytes.subarray(0, 2), bytes.subarray(2)]) decoder.append(chunk);
    };
    expect(listed(decode, "00 00 00 00 00")).toBe("range-coded stream 0+16, range-coded stream 16+24");
  });
});

describe("what the library reads for a decoder is not listed as skipped", () => {
  const counts = b.normalizeCounts([9, 3, 0, 1], { accuracyLog: 5 });
  const described = written({ write: b.writeNormalizedCounts }, counts);

  test("table descriptions go by their kind, or by the user's name", () => {
    expect(listed((reader) => b.readNormalizedCounts(reader), described)).toBe("normalised counts 0+24");
    expect(listed(b.readHuffmanWeights, "80 10")).toBe("Huffman weights 0+16");
    const inLabel = (reader) => labelled(reader, "table", () => b.readNormalizedCounts(reader).accuracyLog);
    expect(listed(inLabel, described)).toBe("table 0+24=5");
  });

  test("bits that are copied", () => {
    expect(listed((reader) => b.copyBits(new b.LsbWriter(), reader, 12), "12 34")).toBe("unnamed 0+12, unread 12+4");
  });

  test("a labelled gzip stream is one leaf", () => {
    const stream = gzip(utf8("abracadabra, ".repeat(20)));
    const decode = (reader, bytes) => labelled(reader, "payload", () => gunzip(bytes).length);
    expect(listed(decode, stream, {})).toBe(`payload 0+${stream.length * 8}=260`);
  });
});

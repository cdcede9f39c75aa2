import { readFileSync } from "node:fs";
import * as native from "node:zlib";
import { assemble, verify } from "bitloom/inspect";
import { describe, expect, test } from "vitest";
import { libzstdDecompress } from "../../../support/peers/libzstd.js";
import { fromHex, utf8 } from "../../support/bytes.js";

const deflate = (...blocks) => ({ format: "deflate", blocks });
const zstd = (...blocks) => ({ format: "zstd", frames: [{ blocks }] });

const [PLANS, BYTES] = ["", "-bytes"].map((part) =>
  JSON.parse(readFileSync(`fixtures/plans/version-1${part}.json`, "utf8")),
);

test.each(Object.keys(PLANS))("the pinned plan keeps its bytes: %s", (name) => {
  expect(assemble(PLANS[name])).toEqual(fromHex(BYTES[name]));
});

describe("what is left out is worked out", () => {
  const blocks = [{ tokens: ["abc"] }];

  test.each([
    [{ format: "deflate", blocks }, "4b4c4a0600"],
    [{ format: "zlib", blocks }, "789c 4b4c4a0600 024d0127"],
    [
      { format: "gzip", members: [{ name: "a", blocks }] },
      "1f8b 08 08 00000000 00 ff 6100 4b4c4a0600 c2412435 03000000",
    ],
    [deflate({ data: "a" }, { data: [0, { hex: "ff 10" }] }), "00 0100 feff 61  01 0300 fcff 00ff10"],
    [zstd({ data: "a" }, { Block_Type: "rle", data: "bbb" }), "28b52ffd 00 00 080000 61 1b0000 62"],
    [
      { format: "zstd", frames: [{ Single_Segment_Flag: true, Content_Checksum_Flag: 1, blocks: [{ data: "" }] }] },
      "28b52ffd 24 00 010000 99e9d851",
    ],
    [{ format: "zstd", frames: [{ User_Data: "é" }] }, "502a4d18 02000000 c3a9"],
  ])("literal bytes %#", (plan, hex) => {
    expect(assemble(plan)).toEqual(fromHex(hex));
  });

  test.each([
    { BTYPE: "dynamic" },
    { literalLengths: { 33: 2, 97: 2, 98: 2, 256: 3, 260: 3 } },
    { distanceLengths: [1, 1], HLIT: 29, HCLEN: 15 },
    { HLIT: 4, runs: [[18, 33], 2, [18, 63], 2, 2, [18, 138], [18, 19], 3, [17, 3], 3, 0, 1] },
  ])("zlib reads a dynamic block of %j", (header) => {
    const stream = assemble(deflate({ ...header, tokens: ["ab", [6, 2], 33] }));
    expect([stream[0] & 7, String(native.inflateRawSync(stream))]).toEqual([5, "abababab!"]);
  });

  test.each([
    {},
    { Literals_Block_Type: "compressed" },
    { Huffman_Tree_Description: { FSE_Table: {} }, Size_Format: 3 },
    { Offsets_Mode: "compressed", Literals_Length_Table: { Accuracy_Log: 9 }, Match_Lengths_Mode: "rle" },
  ])("libzstd reads a compressed block of %j", (fields) => {
    const sequences = [
      [2, 6, 2],
      [3, 6, "repeat1"],
    ];
    const frame = assemble(zstd({ ...fields, literals: "abcde!", sequences }));
    expect(libzstdDecompress(frame)).toEqual(utf8("ababababcdededede!"));
  });

  test("a dictionary is named, reached into and summed over", () => {
    const stream = assemble({ format: "zlib", dictionary: "hello", blocks: [{ tokens: [[7, 5]] }] });
    expect(String(native.inflateSync(stream, { dictionary: utf8("hello") }))).toBe("hellohe");
  });

  test("any list may repeat its items", () => {
    const twice = (...of) => ({ repeat: 2, of });
    const plan = deflate(
      twice({ data: twice("ab", twice(33)) }, { tokens: [twice("c", [3, 1]), { repeat: 0, of: ["x"] }] }),
    );
    expect(String(native.inflateRawSync(assemble(plan)))).toBe("ab!!ab!!cccccccc".repeat(2));
  });
});

test.each([
  [deflate({ tokens: ["a", { symbol: 286 }] }), "bad-symbol", 11],
  [deflate({ literalLengths: { 97: 1, 98: 1, 256: 1 }, tokens: ["ab"] }), "over-subscribed-code", 71],
  [{ format: "zlib", blocks: [{}], ADLER32: "0xdeadbeef" }, "checksum-mismatch", 32],
  [{ format: "gzip", members: [{ blocks: [{}], ISIZE: 1 }] }, "length-mismatch", 128],
  [{ ...deflate({ data: "abc" }), cut: 1 }, "truncated", 56],
  [zstd({ literals: "a", Offsets_Mode: "repeat", sequences: [[1, 3, 1]] }), "missing-table", 100],
  [zstd({ literals: "a", Offset_Table: { Accuracy_Log: 20 }, sequences: [[1, 3, 1]] }), "bad-accuracy-log", 104],
])("what is given is written as given %#", (plan, code, bitOffset) => {
  expect(verify(assemble(plan), { format: plan.format }).problems[0]).toMatchObject({ code, bitOffset });
});

test.each([
  [
    deflate({}, { tokens: ["a", [259, 1]] }),
    RangeError,
    "plan.blocks[1].tokens[1][0] must be an integer from 3 to 258, got 259",
  ],
  [
    deflate({ tokens: [{ repeat: 2, of: [{ symbol: 288 }] }] }),
    RangeError,
    "plan.blocks[0].tokens[0].of[0].symbol must be",
  ],
  [deflate({ tokens: [286] }), RangeError, '{ "symbol": … }, got 286'],
  [deflate({ HLIT: 32 }), RangeError, "plan.blocks[0].HLIT must be an integer from 0 to 31, got 32"],
  [deflate({ literalLengths: { 97: 16 } }), RangeError, "plan.blocks[0].literalLengths[97] must be"],
  [deflate({ literalLengths: { 256: 1 }, tokens: ["a"] }), RangeError, "plan.blocks[0].tokens[0] needs symbol 97"],
  [deflate({ data: { repeat: 65536, of: [0] } }), RangeError, "plan.blocks[0].LEN, as worked out, must be"],
  [deflate({ data: { hex: "abc" } }), RangeError, "plan.blocks[0].data.hex must be pairs of hexadecimal digits"],
  [deflate({ data: "\ud800" }), RangeError, "plan.blocks[0].data must be text without half of a surrogate pair"],
  [deflate({ data: "", padding: 32 }), RangeError, "plan.blocks[0].padding must be an integer from 0 to 31"],
  [deflate({ BTYPE: "static" }), RangeError, '"stored", "fixed", "dynamic" or a number, got "static"'],
  [
    deflate({ token: ["a"] }),
    TypeError,
    'plan.blocks[0] has no place for "token"; here it takes note, BFINAL, BTYPE, tokens',
  ],
  [deflate({ BTYPE: "fixed", HLIT: 0 }), TypeError, 'has no place for "HLIT"'],
  [deflate({ tokens: "abc" }), TypeError, 'plan.blocks[0].tokens must be a list, got "abc"'],
  [deflate(null), TypeError, "plan.blocks[0] must be an object, got null"],
  [zstd({ sequences: [[0, 2, 1]] }), RangeError, "plan.frames[0].blocks[0].sequences[0][1] must be an integer from 3"],
  [
    zstd({
      Offsets_Mode: "rle",
      sequences: [
        [0, 3, 1],
        [0, 3, 9],
      ],
    }),
    RangeError,
    "sequences[1] needs Offset code 3",
  ],
  [zstd({ Block_Type: "rle", data: "ab" }), RangeError, "plan.frames[0].blocks[0].data must be the byte 97 throughout"],
  [zstd({ Huffman_Tree_Description: { Weights: [1, 1, 1] } }), RangeError, "Weights must be 2 for its last symbol"],
  [
    { format: "zstd", frames: [{ Frame_Content_Size_Flag: 1 }] },
    RangeError,
    "Frame_Content_Size, as worked out, must be an integer from 256",
  ],
  [{ ...deflate(), version: 2 }, RangeError, "plan.version must be 1"],
  [{ format: "brotli" }, RangeError, "plan.format must be"],
  ["{}", TypeError, "plan must be an object"],
])("a mistake is named with its path %#", (plan, type, message) => {
  expect(() => assemble(plan)).toThrow(type);
  expect(() => assemble(plan)).toThrow(message);
});

test("a plan past a limit is refused", () => {
  const endless = deflate();
  endless.blocks.push({ repeat: 1, of: endless.blocks });
  const many = (repeat, ...of) => ({ repeat, of });
  for (const [plan, limit] of [
    [deflate({ tokens: [many(1e6, many(1e6, "a"))] }), /at most 16,777,216 values/],
    [deflate(many(2 ** 18 + 1, {})), /at most 262,144 blocks/],
    [deflate(many(129, { data: new Uint8Array(65535) })), /stream may have at most 8.0 MiB/],
    [zstd(many(65, { Block_Type: "rle", Block_Size: 2 ** 21 - 1 })), /content may have at most 128.0 MiB/],
    [endless, /32 levels deep/],
  ]) {
    expect(() => assemble(plan)).toThrow(limit);
  }
});

import * as native from "node:zlib";
import { assemble, disassemble } from "bitloom/inspect";
import { expect, test } from "vitest";
import { parsePlan } from "../../../src/inspect/assemble/parse-plan.js";
import { planLines } from "../../../src/inspect/assemble/plan-text.js";
import { libzstdCompress, libzstdDecompress, withChecksum } from "../../../support/peers/libzstd.js";
import { zstdBomb } from "../../../support/plans.js";
import { logLines } from "../../../support/shapes.js";
import { concat, fromHex, refusal, sameBytes, utf8 } from "../../support/bytes.js";
import { EDGE_CASES } from "../../support/deflate.js";
import { edgeCases, fixture } from "../../support/zstd.js";

const TEXT = logLines(1, 3000);

function expectBitForBit(bytes, options) {
  const plan = disassemble(bytes, options);
  const lines = [...planLines(plan)];
  expect(parsePlan(lines.join(""))).toStrictEqual(plan);
  expect(Math.max(...lines.map((line) => line.length))).toBeLessThan(140);
  expect(sameBytes(assemble(plan), bytes)).toBe(true);
}

test("a plan has the specification's names, and leaves out what is worked out", () => {
  expect(disassemble(fromHex("1f8b 08 08 05000000 00 03 6100 4b040200 45e598ad 04000000 00"))).toStrictEqual({
    version: 1,
    format: "gzip",
    members: [{ MTIME: 5, OS: 3, name: "a", blocks: [{ BTYPE: "fixed", tokens: ["a", [3, 1]] }] }],
    trailing: 0,
  });
  expect(disassemble(fromHex("28b52ffd 00 00 450000 08 61 01 54 01 00 00 01")).frames[0].blocks).toStrictEqual([
    {
      Block_Type: "compressed",
      Literals_Block_Type: "raw",
      literals: "a",
      Literals_Lengths_Mode: "rle",
      Offsets_Mode: "rle",
      Match_Lengths_Mode: "rle",
      sequences: [[1, 3, "repeat1"]],
    },
  ]);
});

test("other encoders' streams and the edge cases come back bit for bit", () => {
  const dictionary = fixture("trained.dict");
  for (const level of [0, 1, 9]) expectBitForBit(native.gzipSync(TEXT, { level, memLevel: 1 }));
  for (const level of [-5, 3, 19]) expectBitForBit(libzstdCompress(TEXT, level));
  expectBitForBit(native.deflateSync(TEXT, { dictionary }), { dictionary });
  expectBitForBit(native.deflateSync(TEXT), { dictionary });
  expectBitForBit(fixture("with-dictionary.zst"), { dictionary });
  expectBitForBit(concat([native.gzipSync("a"), utf8("more")]), { allowTrailing: true });
  for (const { format, hex, error } of [...EDGE_CASES, ...edgeCases])
    if (!error) expectBitForBit(fromHex(hex), { format });
});

test.each([
  { format: "deflate", blocks: [{ tokens: ["a", { symbol: 284, extra: 31 }, { distanceSymbol: 0 }] }], padding: 2 },
  { format: "zlib", CINFO: 0, blocks: [{ tokens: ["a", [258, 1], [3, 259]] }] },
  ...[
    { Offset_Table: { Probabilities: [0, 0, 32], padding: 1 }, sequences: [[1, 3, 1]] },
    { Huffman_Tree_Description: { Weights: { 95: 1, 97: 1 }, bitStream: { unusedBits: "101" } } },
  ].map((block) => ({ format: "zstd", frames: [{ blocks: [{ literals: "a", ...block }] }] })),
])("so does a form that only decoders allow, or that hides spare bits %#", (plan) => {
  expectBitForBit(assemble(plan));
});

test("sizes and checksums follow an edit", () => {
  const gzip = disassemble(native.gzipSync("hello"));
  gzip.members[0].blocks[0].tokens.push([5, 5]);
  expect(String(native.gunzipSync(assemble(gzip)))).toBe("hellohello");
  const zstd = disassemble(withChecksum(libzstdCompress(utf8("hello")), utf8("hello")));
  zstd.frames[0].blocks[0].data = "goodbye";
  expect(libzstdDecompress(assemble(zstd))).toEqual(utf8("goodbye"));
});

test("a stream that is invalid or past a limit is refused", () => {
  expect(refusal(() => disassemble(fromHex("789c 4b4c4a0600 024d0128")))).toMatchObject({
    code: "checksum-mismatch",
    bitOffset: 56,
  });
  expect(refusal(() => disassemble(new Uint8Array(2 ** 23 + 1))).code).toBe("input-limit");
  expect(refusal(() => disassemble(zstdBomb(2 ** 17, 2 ** 32))).message).toMatch(/at most 128.0 MiB/);
  expect(refusal(() => disassemble(fromHex("ff4fff51"))).code).toBe("unsupported");
  expect(() => disassemble(fromHex("0300"), { format: "jpeg2000" })).toThrow(RangeError);
});

test.each([
  ["", "line 1, column 1: a plan is JSON, which has a value here, not the end"],
  ['{\r\n  "a": [1,],\r\n}', 'line 2, column 11: a plan is JSON, which has a value here, not "],"'],
  ["{ a: 1 }", "column 3: a plan is JSON, which has a name in double quotes"],
  ['{"a": 0x1f}', 'column 8: a plan is JSON, which has "," or the closing bracket here'],
  ['{"a": 1, "a": 2}', 'column 10: "a" is given twice'],
  ['["\\x41"]', "column 3: this is no escape"],
  ['["a\n"]', "column 4: the string has no closing quote"],
  ['["\ufffd"]', "column 3: the text is not UTF-8"],
  ["[1}", "column 3"],
  ["{} {}", "column 4: a plan is JSON, which has the end here"],
])("the text %j is refused with its place", (text, message) => {
  expect(() => parsePlan(text)).toThrow(message);
});

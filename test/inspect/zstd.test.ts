import { zstdDecompress } from "bitloom/zstd";
import { describe, expect, test } from "vitest";
import { mutate } from "../../fuzz/mutate.js";
import { outcome } from "../../fuzz/target.js";
import { zstdWalker } from "../../src/inspect/zstd/walker.js";
import { libzstdCompress, libzstdDecompress } from "../../support/peers/libzstd.js";
import { frameOf, rleBlock, sequenceBlock } from "../../support/plans.js";
import { seededRandom, textLikeBytes } from "../../support/random.js";
import { logLines } from "../../support/shapes.js";
import { concat, fromHex, utf8 } from "../support/bytes.js";
import { allFields, decodeWith, expectWalkerAgrees, leavesOf, walkWith } from "../support/inspection.js";
import { edgeCases, fixture, outputOfFields } from "../support/zstd.js";

const random = seededRandom(1);
const dictionary = fixture("trained.dict");
const inBlock = (hex) => frameOf(1024, [{ Block_Type: "compressed", data: { hex } }]);
const symbolsOf = (bytes, options) => walkWith(zstdWalker, bytes, { depth: "symbols", ...options }).fields;
const rows = (fields) =>
  leavesOf(fields).map(({ name, bitOffset, bitLength, value }) => `${bitOffset}+${bitLength} ${name} ${value}`);

const samples = {
  "small blocks": fixture("small-blocks.zst"),
  "four streams": libzstdCompress(textLikeBytes(random, 3000), 19),
  "direct weights": libzstdCompress(new Uint8Array(300).map(() => random(1 + random(6)))),
  "predefined tables": libzstdCompress(logLines(1, 200)),
  "RLE literals": inBlock("29 61 01 54 02 00 00 01"),
  "every kind of block": frameOf(
    1024,
    [
      { data: logLines(1, 20) },
      rleBlock(7, 300),
      { data: "" },
      sequenceBlock("", [0, 3, "repeat2"], 2),
      sequenceBlock("", [0, 3, "repeat3"]),
    ],
    { Frame_Content_Size: 329 },
  ),
  "frames and padding": concat([
    fromHex("502a4d18 01000000 ff"),
    libzstdCompress(utf8("abc")),
    libzstdCompress(logLines(2, 400)),
    new Uint8Array(3),
  ]),
};

describe("fields", () => {
  test("a frame with Huffman-coded literals and one sequence, bit by bit", () => {
    const fields = symbolsOf(inBlock("22 C0 00 80 10 05 01 54 02 02 20 08"));
    expect(rows(fields)).toEqual([
      "0+32 Magic_Number 4247762216",
      "32+2 Dictionary_ID_Flag 0",
      "34+1 Content_Checksum_Flag 0",
      "35+1 Reserved_Bit 0",
      "36+1 Unused_Bit 0",
      "37+1 Single_Segment_Flag 0",
      "38+2 Frame_Content_Size_Flag 0",
      "40+8 Window_Descriptor 0",
      "48+1 Last_Block 1",
      "49+2 Block_Type 2",
      "51+21 Block_Size 12",
      "72+2 Literals_Block_Type 2",
      "74+2 Size_Format 0",
      "76+10 Regenerated_Size 2",
      "86+10 Compressed_Size 3",
      "96+8 headerByte 128",
      "108+4 Weight 1",
      "104+4 padding undefined",
      "112+0 implied Weight 1",
      "115+5 padding 0",
      "114+1 closing bit 1",
      "113+1 literal 0",
      "112+1 literal 1",
      "120+8 Number_of_Sequences 1",
      "128+2 Reserved 0",
      "130+2 Match_Lengths_Mode 1",
      "132+2 Offsets_Mode 1",
      "134+2 Literals_Lengths_Mode 1",
      "136+8 Literals_Length code 2",
      "144+8 Offset code 2",
      "152+8 Match_Length code 32",
      "164+4 padding 0",
      "163+1 closing bit 1",
      "163+0 Literals_Length_State 0",
      "163+0 Offset_State 0",
      "163+0 Match_Length_State 0",
      "161+2 Offset_Value 4",
      "160+1 Match_Length 35",
      "160+0 Literals_Length 2",
    ]);
    const meaningOf = (name) => allFields(fields).find((field) => field.name === name).meaning;
    expect(meaningOf("sequence")).toBe("2 literals, then 35 bytes from 1 back");
    expect(meaningOf("Block")).toBe("compressed; 120 bits in, 37 bytes out");
  });

  test.each(Object.entries(samples))("%s: every bit is covered, and the symbols spell the output", (_name, bytes) => {
    expect(expectWalkerAgrees(zstdWalker, bytes).error).toBeUndefined();
    expect(outputOfFields(symbolsOf(bytes), bytes)).toEqual(zstdDecompress(bytes));
  });

  test("a dictionary's tables and offsets are followed", () => {
    const bytes = fixture("with-dictionary.zst");
    expect(expectWalkerAgrees(zstdWalker, bytes, { dictionary }).error).toBeUndefined();
    expect(outputOfFields(symbolsOf(bytes, { dictionary }), bytes, dictionary)).toEqual(logLines(2, 3000));
    expect(expectWalkerAgrees(zstdWalker, bytes).error.code).toBe("dictionary-missing");
    expect(expectWalkerAgrees(zstdWalker, bytes, { dictionary: dictionary.subarray(0, 20) }).error.code).toBe(
      "bad-dictionary",
    );
  });

  test("the header depth has weights that make a whole code and tables that add up, but no symbols", () => {
    const fields = allFields(walkWith(zstdWalker, samples["four streams"]).fields);
    const named = (pattern, among = fields) => among.filter(({ name }) => pattern.test(name));
    expect(named(/^(literal|sequence)$/)).toEqual([]);
    const space = named(/Weight$/).reduce((sum, { value }) => sum + ((1 << value) >> 1), 0);
    expect(Math.log2(space) % 1).toBe(0);
    const tables = named(/(Length|Offset)_Table|FSE_Table/);
    expect(tables.length).toBeGreaterThan(2);
    for (const { children } of tables) {
      expect(named(/Probability/, children).reduce((sum, { value }) => sum + Math.abs(value), 0)).toBe(
        32 << children[0].value,
      );
    }
  });

  test("the listing ends with the sequence at fault", () => {
    const bytes = frameOf(1024, [sequenceBlock("abc", [1, 3, 1], 9)]);
    const { fields, error } = walkWith(zstdWalker, bytes, { depth: "symbols" });
    const sequences = allFields(fields).filter(({ name }) => name === "sequence");
    expect(error.message).toBe("Literals_Length of sequence 4 is 1, but must be at most 0");
    expect([sequences.length, sequences[3].bitOffset]).toEqual([4, error.bitOffset]);
  });

  test("a block that is cut short shows its literals", () => {
    const { fields, error } = walkWith(zstdWalker, inBlock("08 61 00").subarray(0, -1));
    expect([error.code, rows(fields).at(-1)]).toEqual(["truncated", "80+8 Raw_Literals_Block undefined"]);
  });

  test("weights that make no code are still listed", () => {
    const { fields, error } = walkWith(zstdWalker, inBlock("22 C0 00 80 20 05 00"));
    expect(error.code).toBe("bad-huffman-weights");
    expect(rows(fields)).toContain("108+4 Weight 2");
  });
});

describe("agreement with the decoder", () => {
  test.each(edgeCases)("the edge case $name", ({ hex, error }) => {
    expect(expectWalkerAgrees(zstdWalker, fromHex(hex)).error !== undefined).toBe(error === true);
  });

  test("on corrupted streams", () => {
    const seeds = Object.values(samples).filter((bytes) => bytes.length < 1000);
    const codes = new Set();
    for (let run = 0; run < 1500; run++) {
      const bytes = mutate(seeds, random);
      const options = { maxOutputLength: 1e6, allowTrailing: run % 4 === 0 };
      const { error } = expectWalkerAgrees(zstdWalker, bytes, options);
      expect(error?.code).toBe(outcome(() => zstdDecompress(bytes, options)).code);
      codes.add(error?.code);
    }
    expect(codes.size).toBeGreaterThan(12);
  });
});

describe("warnings", () => {
  const full = concat([fromHex("CC FF 1F"), new Uint8Array(131068), fromHex("00")]);
  test.each([
    ["long-zero-sequences", inBlock("08 61 80 00"), 88],
    ["empty-compressed-block", inBlock("00 00"), 72],
    ["full-compressed-block", frameOf(2 ** 17, [{ Block_Type: "compressed", data: full }]), 48],
    ["rle-first-block", fromHex("28b52ffd a001000200 020010 00 0b0000 00"), 72],
    ["short-last-table", inBlock("08 61 01 58 01 00 F0 03 20"), 120],
  ])("%s", (code, bytes, bitOffset) => {
    libzstdDecompress(bytes);
    for (const chunkLength of [1, 2 ** 20]) {
      expect(decodeWith(zstdWalker, bytes, { chunkLength })).toMatchObject({
        error: undefined,
        warnings: [{ code, bitOffset }],
      });
    }
  });

  test("padding is the only warning on what libzstd writes", () => {
    const codes = Object.values(samples).flatMap((bytes) =>
      decodeWith(zstdWalker, bytes).warnings.map(({ code }) => code),
    );
    expect(codes).toEqual(["trailing-padding"]);
  });
});

import { assemble } from "bitloom/inspect";
import { zstdDecompress } from "bitloom/zstd";
import { describe, expect, test } from "vitest";
import { startHistory } from "../../../src/formats/codec/recent-output.js";
import { readCompressedBlock } from "../../../src/formats/zstd/decode/blocks.js";
import { executeSequences } from "../../../src/formats/zstd/decode/execute.js";
import { startFrame } from "../../../src/formats/zstd/decode/frame-state.js";
import { baselinesOf, LITERALS_LENGTH, MATCH_LENGTH } from "../../../src/formats/zstd/syntax/constants.js";
import { parseDictionary } from "../../../src/formats/zstd/syntax/dictionary.js";
import { libzstdCompress, libzstdDecompress } from "../../../support/peers/libzstd.js";
import { frameOf, rleBlock, runBlocks, sequenceBlock } from "../../../support/plans.js";
import { seededRandom } from "../../../support/random.js";
import { logLines } from "../../../support/shapes.js";
import { concat, refusal, sameBytes, utf8 } from "../../support/bytes.js";
import { decodeInChunks, fixture } from "../../support/zstd.js";

const NONE = new Uint8Array(0);
const random = seededRandom(1);
const noise = new Uint8Array(2 ** 17).map(() => random(256));

/** Without the headers of the frame and the block. */
const contentOf = (block) => frameOf(1024, [block]).subarray(9);

function expectAsLibzstd(frame, options) {
  const expected = libzstdDecompress(frame, options);
  expect(sameBytes(zstdDecompress(frame, options), expected)).toBe(true);
  expect(sameBytes(decodeInChunks(frame, 1000, options), expected)).toBe(true);
}

describe("sequences", () => {
  test("every length code, at both ends of its range", () => {
    const blocks = [{ data: noise }];
    for (const field of [LITERALS_LENGTH, MATCH_LENGTH]) {
      for (const [code, baseline] of baselinesOf(field).entries()) {
        const bits = field.extraBits[code];
        for (const extra of [0, Math.min(2 ** bits - 1, 65_000)]) {
          const [length, offset] = [baseline + extra, 100_000 + code];
          blocks.push(
            field === MATCH_LENGTH
              ? sequenceBlock("", [0, length, offset])
              : sequenceBlock(noise.subarray(0, length), [length, 3, offset]),
          );
        }
      }
    }
    expectAsLibzstd(frameOf(2 ** 17, blocks));
  });

  test("matches that overlap themselves, at every short offset and length", () => {
    const blocks = [];
    for (let offset = 1; offset <= 20; offset++) {
      for (const matchLength of [...Array.from({ length: 32 }, (_, code) => 3 + code), 231, 516]) {
        blocks.push(sequenceBlock(noise.subarray(offset, offset + 21), [20, matchLength, offset]));
      }
    }
    expectAsLibzstd(frameOf(1024, blocks));
  });

  test("every three repeat offsets in a row, with and without literals, across other blocks", () => {
    const blocks = [{ data: noise.subarray(0, 900) }];
    for (let choices = 0; choices < 6 ** 3; choices++) {
      for (const offset of [100, 300, 700]) blocks.push(sequenceBlock("", [0, 3, offset]));
      blocks.push({ data: noise.subarray(choices * 400, choices * 400 + 400) }, rleBlock(choices, 2));
      for (const digit of choices.toString(6).padStart(3, "0")) {
        blocks.push(sequenceBlock("x", [digit % 2, 6, `repeat${1 + (digit >> 1)}`]));
      }
    }
    expectAsLibzstd(frameOf(1024, blocks));
  });

  test("the most sequences that a block can hold", () => {
    expectAsLibzstd(frameOf(2 ** 17, [{ data: "abcdefgh" }, sequenceBlock("", [0, 3, "repeat1"], 43_690)]));
  });

  test("offsets beyond 2^25 and 2^26, at every bit alignment, up to the window's last byte", () => {
    const windowSize = 2 ** 26 + 2 ** 23;
    const blocks = [];
    const expected = [];
    // Noise lies at each of these distances from the end of the filler.
    const distances = [windowSize, 2 ** 26 + 0x55555, 2 ** 25 + 0x1aaaaaa, 2 ** 25 + 1, 2 ** 24 + 0x333333, 0];
    for (const [index, distance] of distances.slice(0, -1).entries()) {
      blocks.push(
        { data: noise.subarray(index * 1000, index * 1000 + 1000) },
        ...runBlocks(0, distance - distances[index + 1] - 1000),
      );
    }
    for (const [index, distance] of distances.slice(0, -1).entries()) {
      // One extra bit each for the two lengths, or only for the match's: in one of the two the sequences have an odd width.
      for (const literalsLength of [0, 16]) {
        const stride = literalsLength + 35;
        const done = expected.reduce((sum, part) => sum + part.length, 0);
        const from = index === 0 ? done : 0;
        blocks.push(sequenceBlock(new Uint8Array(literalsLength * 8), [literalsLength, 35, distance + done - from], 8));
        for (let at = from; at < from + 8 * stride; at += stride) {
          expected.push(
            new Uint8Array(stride - 35),
            noise.subarray(index * 1000 + at + stride - 35, index * 1000 + at + stride),
          );
        }
      }
    }
    const frame = frameOf(windowSize, blocks);
    expect(zstdDecompress(frame).slice(windowSize)).toEqual(concat(expected));
    expect(decodeInChunks(frame, 1000).slice(windowSize)).toEqual(concat(expected));
  });

  test("positions and offsets past 2^31", () => {
    // The steps are called directly, so that only a few pages of the buffer are ever touched.
    const output = new Uint8Array(2 ** 31 + 2 ** 16);
    const outputAt = 2 ** 31 + 1000;
    const frame = { ...startFrame(2 ** 32, parseDictionary(NONE)), length: outputAt };
    for (const offset of [2 ** 31 + 1002, 2 ** 31, 2 ** 30 + 100, 2 ** 30 - 100, 50]) {
      const match = noise.subarray(offset % 9973).slice(0, 34);
      output.set(match, outputAt + 2 - offset);
      const block = readCompressedBlock(contentOf(sequenceBlock("abc", [2, 34, offset])), frame);
      executeSequences({ output, outputAt, outputLength: outputAt }, startHistory(0, 2 ** 32), frame, block);
      expect(output.slice(outputAt, outputAt + 37)).toEqual(concat([utf8("ab"), match, utf8("c")]));
    }
  });
});

describe("faults", () => {
  // The block's content starts at bit 72.
  const inBlock = (hex) => frameOf(1024, [{ Block_Type: "compressed", data: { hex } }]);
  const single = (size, blocks) =>
    assemble({ format: "zstd", frames: [{ Single_Segment_Flag: 1, Frame_Content_Size: size, blocks }] });

  test.each([
    ["an empty block", inBlock(""), "section-overrun", 72],
    ["raw literals past the block", inBlock("18 61 00"), "section-overrun", 80],
    ["no sequences section", inBlock("08 61"), "section-overrun", 88],
    ["bytes after no sequences", inBlock("08 61 00 00"), "unused-bits", 96],
    ["treeless literals first", inBlock("23 40 00 05 00"), "missing-table", 72],
    ["a Huffman stream with bits left", inBlock("22 C0 00 80 10 09 00"), "unused-bits", 112],
    ["a Huffman stream that runs out", inBlock("22 C0 00 80 10 02 00"), "section-overrun", 112],
    ["a repeated table first", inBlock("08 61 01 C0 01"), "missing-table", 102],
    ["a code that does not exist", inBlock("08 61 01 54 24 00 00 01"), "value-out-of-range", 104],
    ["no closing bit", inBlock("08 61 01 54 01 00 00 00"), "no-closing-bit", 128],
    ["sequence bits left", inBlock("08 61 01 54 01 00 00 02"), "unused-bits", 128],
    ["sequence bits missing", inBlock("08 61 01 54 01 02 00 01"), "section-overrun", 128],
    ["more literals than there are", inBlock("08 61 01 54 02 00 00 01"), "literals-overrun", 128],
    ["an offset before the frame", inBlock("08 61 01 54 01 02 00 05"), "bad-offset", 128],
    ["an offset of 0", inBlock("00 01 54 00 01 00 03"), "bad-offset", 120],
    ["the largest offset", inBlock("08 61 01 54 01 1F 00 FF FF FF FF"), "bad-offset", 128],
    ["too little content", single(2, [rleBlock(0, 1)]), "length-mismatch", 48],
    ["too much content", single(2, [rleBlock(0, 2), rleBlock(0, 1)]), "length-mismatch", 80],
  ])("%s", (_name, frame, code, bitOffset) => {
    expect(refusal(() => zstdDecompress(frame))).toMatchObject({ code, bitOffset });
    expect(refusal(() => decodeInChunks(frame, 1))).toMatchObject({ code, bitOffset });
    expect(() => libzstdDecompress(frame)).toThrow(/refused/);
  });

  test("an offset of 0 is refused also where more than 4 GiB are in reach", () => {
    const frame = { ...startFrame(2 ** 33, parseDictionary(NONE)), length: 2 ** 32 };
    const content = contentOf(sequenceBlock("", [0, 3, "repeat3"]));
    const core = { output: NONE, outputAt: 0, outputLength: 0 };
    const block = readCompressedBlock(content, frame);
    expect(refusal(() => executeSequences(core, startHistory(0, 2 ** 33), frame, block)).code).toBe("bad-offset");
  });

  test("a Huffman code of 12 bits is refused, although libzstd takes it", () => {
    // The weights 12 down to 1, and twice the codeword of the first.
    const frame = inBlock("22 00 02 8B CB A9 87 65 43 21 07 00");
    expect(libzstdDecompress(frame)).toEqual(new Uint8Array(2));
    expect(refusal(() => zstdDecompress(frame)).code).toBe("bad-huffman-weights");
  });

  test("a match cannot reach into the frame before", () => {
    const frames = concat([frameOf(1024, [rleBlock(1, 100)]), inBlock("08 61 01 54 01 02 00 05")]);
    expect(refusal(() => zstdDecompress(frames)).code).toBe("bad-offset");
  });

  const full = [rleBlock(1, 1024), rleBlock(2, 1024)];
  test.each([
    ["an offset", (excess) => frameOf(1024, [...full, sequenceBlock("", [0, 3, 1024 + excess])]), "bad-offset"],
    ["an RLE block", (excess) => frameOf(1024, [rleBlock(1, 1024 + excess)]), "block-too-large"],
    ["a raw block", (excess) => frameOf(1024, [{ data: noise.subarray(0, 1024 + excess) }]), "block-too-large"],
    [
      "a block's output",
      (excess) => frameOf(1024, [...full, sequenceBlock("ab", [1, 1022 + excess, "repeat1"])]),
      "block-too-large",
    ],
  ])("%s may be as large as the window, and no larger, though libzstd lets that pass", (_name, build, code) => {
    expectAsLibzstd(build(0));
    expect(refusal(() => zstdDecompress(build(1))).code).toBe(code);
    expect(libzstdDecompress(build(1)).length).toBeGreaterThan(1024);
  });
});

describe("dictionaries", () => {
  const trained = fixture("trained.dict");
  const frame = fixture("with-dictionary.zst");

  test("a formatted one gives each frame its tables, offsets and content", () => {
    const data = logLines(2, 3000);
    expect(zstdDecompress(concat([frame, frame]), { dictionary: trained })).toEqual(concat([data, data]));
    for (const level of [1, 5, 19])
      expectAsLibzstd(libzstdCompress(logLines(4, 200), level, trained), { dictionary: trained });
  });

  test("a missing or wrong one is told by its ID", () => {
    expect(refusal(() => zstdDecompress(frame))).toMatchObject({ code: "dictionary-missing", bitOffset: 48 });
    for (const dictionary of [trained.with(4, 0), noise]) {
      expect(refusal(() => zstdDecompress(frame, { dictionary })).code).toBe("dictionary-mismatch");
    }
  });

  test("one that is cut in its tables is refused", () => {
    for (let length = 8; length < 100; length++) {
      expect(refusal(() => zstdDecompress(frame, { dictionary: trained.subarray(0, length) })).code).toBe(
        "bad-dictionary",
      );
    }
  });

  test("a match may run from a raw one into the output, and over itself", () => {
    const blocks = [sequenceBlock("x", [1, 10, 4])];
    expect(zstdDecompress(frameOf(1024, blocks), { dictionary: utf8("abc") })).toEqual(utf8("xabcxabcxab"));
    expect(refusal(() => zstdDecompress(frameOf(1024, blocks), { dictionary: utf8("bc") })).code).toBe("bad-offset");
  });

  test("all of it is in reach until the output has passed the window", () => {
    const build = (excess) => frameOf(1024, [rleBlock(0, 1024), sequenceBlock("x", [excess, 8, 1024 + noise.length])]);
    expectAsLibzstd(build(0), { dictionary: noise });
    expect(refusal(() => zstdDecompress(build(1), { dictionary: noise })).code).toBe("bad-offset");
  });
});

// The rules of RFC 8878 that a block can break, and those of its literals section.
import { MIN_FOUR_STREAM_SYMBOLS } from "../../../codes/entropy/huffman/decode.js";
import { MAX_WEIGHTS_ACCURACY_LOG } from "../../../codes/entropy/huffman/description.js";
import { MAX_HUFFMAN_BITS } from "../../../codes/entropy/huffman/weights.js";
import { MAX_BLOCK_SIZE } from "../../../formats/zstd/syntax/constants.js";
import { describeBySymbol } from "../../../inspect/assemble/plan-bytes.js";
import type { BitStreamPlan, HuffmanTreePlan, ZstdBlockPlan } from "../../../inspect/assemble/zstd/plan.js";
import type { Draw } from "../draw.js";
import { drawBytes, range, usedIn } from "../parts.js";
import { drawLiterals } from "./literals.js";
import type { Past } from "./past.js";
import { drawWeights } from "./tables.js";

export interface BlockFault {
  code: string;
  rule: string;
  isStrict?: true;
  /** Set if the block must be its frame's first. */
  isFirst?: true;
  block(draw: Draw, past: Past): ZstdBlockPlan;
}

/** Huffman-coded literals alone, with at least 24 in each stream. */
function drawCoded(draw: Draw, past: Past, streams: 1 | 4): ZstdBlockPlan {
  const count = 24 * streams + 4 * draw.size(100);
  return {
    ...draw.part((each) => drawLiterals(each, past, count, "compressed")),
    Size_Format: streams === 1 ? 0 : 1 + draw.integer(2),
  };
}

function inStream(
  code: string,
  rule: string,
  streams: 1 | 4,
  flaw: (draw: Draw) => BitStreamPlan,
  isStrict?: true,
): BlockFault {
  return {
    code,
    rule: `${streams === 1 ? "a single Huffman stream" : "each of four Huffman streams"} ${rule}`,
    isStrict,
    block: (draw, past) => ({
      ...drawCoded(draw, past, streams),
      [`Stream${1 + draw.integer(streams - 1)}`]: flaw(draw),
    }),
  };
}

export function drawUnusedBits(draw: Draw, least: number): BitStreamPlan {
  return { unusedBits: "0".repeat(least + draw.size(40)) };
}

function streamFaults(streams: 1 | 4): BlockFault[] {
  // libzstd forgives a codeword too many or too few, and its quickest loop for four streams any number.
  const isStrict = streams === 4 || undefined;
  return [
    inStream("no-closing-bit", "must end in a byte that is not 0", streams, () => ({ trailing: 0 })),
    inStream(
      "unused-bits",
      "must not hold more codewords than literals",
      streams,
      (draw) => drawUnusedBits(draw, 24),
      isStrict,
    ),
    inStream("unused-bits", "must not have a bit left over", streams, (draw) => drawUnusedBits(draw, 1), true),
    inStream(
      "section-overrun",
      "must hold all its literals",
      streams,
      (draw) => ({ missingBits: 1 + draw.integer(23) }),
      true,
    ),
  ];
}

/** A few literals under a tree of these weights. */
function underTree(draw: Draw, weights: number[], form?: HuffmanTreePlan): ZstdBlockPlan {
  const alphabet = usedIn(weights).filter((symbol) => symbol < 256);
  return {
    Huffman_Tree_Description: { Weights: describeBySymbol(weights), ...form },
    literals: drawBytes(draw, 1 + draw.size(30), alphabet),
  };
}

/** The weights of a code whose longest codewords have `bits` bits. */
const ladder = (bits: number): number[] => [1, ...range(1, bits + 1)];

const fewWeights = (draw: Draw): number[] => drawWeights(draw, [0, 1, 2], 20, MAX_HUFFMAN_BITS - 1);

function treeFaults(): BlockFault[] {
  return [
    {
      code: "bad-huffman-weights",
      rule: "the weights must leave a power of 2 for the last",
      // Five shares leave three.
      block: (draw) => underTree(draw, [...range(0, draw.size(100)).fill(0), 1, 3, 2]),
    },
    {
      code: "bad-huffman-weights",
      rule: "the longest codewords must have the weight 1",
      block: (draw) =>
        underTree(
          draw,
          fewWeights(draw).map((weight) => weight && weight + 1),
        ),
    },
    {
      code: "bad-huffman-weights",
      rule: "a Huffman codeword must not have 12 bits",
      isStrict: true,
      block: (draw) => underTree(draw, ladder(12)),
    },
    {
      code: "bad-huffman-weights",
      rule: "a Huffman codeword must not have 13 bits or more",
      block: (draw) => underTree(draw, ladder(13 + draw.integer(2))),
    },
    {
      code: "bad-accuracy-log",
      rule: "the weights' Accuracy_Log must be at most 6",
      block: (draw) =>
        underTree(draw, fewWeights(draw), { FSE_Table: { Accuracy_Log: MAX_WEIGHTS_ACCURACY_LOG + 1 + draw.size(5) } }),
    },
    {
      code: "too-many-symbols",
      rule: "a tree must not list more than 255 weights",
      block: (draw) => underTree(draw, [1, ...range(0, 255 + draw.size(40)).fill(0), 1]),
    },
    {
      code: "section-overrun",
      rule: "compressed weights must hold both initial states",
      isStrict: true,
      block: (draw) => underTree(draw, [1, 1, 2], { bitStream: { missingBits: 1 + draw.integer(9) } }),
    },
    {
      code: "section-overrun",
      rule: "a tree must lie within its literals section",
      block: (draw) => underTree(draw, fewWeights(draw), { headerByte: draw.pick([127, 255]) }),
    },
    {
      code: "section-overrun",
      rule: "compressed literals must have a tree",
      block: (draw) => ({ ...underTree(draw, [1, 1]), Compressed_Size: 0 }),
    },
  ];
}

export function blockFaults(): BlockFault[] {
  const excess = (draw: Draw): number => MAX_BLOCK_SIZE + 1 + draw.size(1000);
  return [
    {
      code: "bad-block-type",
      rule: "Block_Type must not be 3",
      block: (draw) => ({ Block_Type: 3, data: drawBytes(draw, draw.size(40)) }),
    },
    {
      code: "block-too-large",
      rule: "a raw or RLE block must not pass 128 KiB",
      isStrict: true,
      block: (draw) =>
        draw.chance(2)
          ? { data: drawBytes(draw, excess(draw)) }
          : { Block_Type: "rle", Block_Size: excess(draw), data: "a" },
    },
    {
      code: "block-too-large",
      rule: "a compressed block must not hold more than 128 KiB",
      block: (draw) => ({ literals: drawBytes(draw, MAX_BLOCK_SIZE - draw.integer(3)) }),
    },
    {
      code: "block-too-large",
      rule: "a block must not have more than 128 Ki literals",
      block: (draw) => ({ Literals_Block_Type: "rle", Regenerated_Size: excess(draw), literals: "a" }),
    },
    {
      code: "block-too-large",
      rule: "a block must not make more than 128 KiB",
      isStrict: true,
      block: (draw) => ({
        literals: "a",
        sequences: [
          [1, 2 ** 16, 1],
          [0, excess(draw) - 2 ** 16 - 1, 1],
        ],
      }),
    },
    {
      code: "section-overrun",
      rule: "raw literals must lie within their block",
      block(draw) {
        const count = draw.size(100);
        return { Regenerated_Size: count + 2 + draw.size(900), literals: drawBytes(draw, count) };
      },
    },
    {
      code: "section-overrun",
      rule: "Huffman-coded literals must lie within their block",
      block: (draw, past) => ({ ...drawCoded(draw, past, 1), Compressed_Size: 1023 - draw.size(100) }),
    },
    {
      code: "missing-table",
      rule: "treeless literals need a tree earlier in their frame",
      isFirst: true,
      block: (draw) => ({ Literals_Block_Type: "treeless", literals: drawBytes(draw, 1 + draw.size(40)) }),
    },
    {
      code: "too-few-literals",
      rule: "four Huffman streams need at least 6 literals",
      block: (draw) => ({
        Literals_Block_Type: "compressed",
        Size_Format: 1 + draw.integer(2),
        literals: drawBytes(draw, 1 + draw.integer(MIN_FOUR_STREAM_SYMBOLS - 2)),
      }),
    },
    {
      code: "bad-jump-table",
      rule: "the Jump_Table must not go past its literals section",
      block: (draw, past) => ({ ...drawCoded(draw, past, 4), Jump_Table: [1000 + draw.size(2 ** 16 - 1001), 1, 1] }),
    },
    {
      code: "section-overrun",
      rule: "a Huffman stream must have a byte",
      block: (draw, past) => ({ ...drawCoded(draw, past, 4), Jump_Table: [0, 1, 1] }),
    },
    {
      code: "section-overrun",
      rule: "the Jump_Table must lie within its literals section",
      // The tree takes two bytes.
      block: (draw) => ({
        ...underTree(draw, [1, 1]),
        Size_Format: 1,
        Compressed_Size: 2 + draw.integer(5),
        literals: drawBytes(draw, 8, [0, 1]),
      }),
    },
    ...streamFaults(1),
    ...streamFaults(4),
    ...treeFaults(),
  ];
}

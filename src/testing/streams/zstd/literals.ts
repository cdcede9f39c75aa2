// Valid literals sections.

import { MIN_FOUR_STREAM_SYMBOLS } from "../../../codes/entropy/huffman/decode.js";
import { MAX_HUFFMAN_BITS } from "../../../codes/entropy/huffman/weights.js";
import type { ZstdLiteralsType } from "../../../formats/zstd/syntax/literals-header.js";
import { givenOnly } from "../../../inspect/assemble/plan.js";
import { CODED_SIZE_WIDTHS, PLAIN_SIZE_WIDTHS } from "../../../inspect/assemble/zstd/literals.js";
import type { ZstdBlockPlan } from "../../../inspect/assemble/zstd/plan.js";
import type { Draw } from "../draw.js";
import { drawAlphabet, drawBytes } from "../parts.js";
import type { Past } from "./past.js";
import { drawTree } from "./tables.js";

/** What a tree, a jump table and the streams' closing bits take at most. */
const MAX_OVERHEAD = 140;

/** `count` literals. They are treeless only if there is a tree. */
export function drawLiterals(draw: Draw, past: Past, count: number, type: ZstdLiteralsType): ZstdBlockPlan {
  if (type === "raw" || type === "rle") {
    const Size_Format = draw.pick([undefined, ...[1, 3].filter((format) => count < 2 ** PLAIN_SIZE_WIDTHS[format])]);
    if (type === "raw") return givenOnly({ Size_Format, literals: drawBytes(draw, count) });
    return givenOnly({ Literals_Block_Type: type, Size_Format, Regenerated_Size: count, literals: drawBytes(draw, 1) });
  }
  const longest = MAX_OVERHEAD + (count * MAX_HUFFMAN_BITS) / 8;
  const formats =
    count < MIN_FOUR_STREAM_SYMBOLS ? [] : [1, 2, 3].filter((format) => longest < 2 ** CODED_SIZE_WIDTHS[format]);
  const Size_Format = draw.chance(2) ? draw.pick([undefined, ...formats]) : undefined;
  if (type === "treeless" && past.alphabet) {
    return givenOnly({ Literals_Block_Type: type, Size_Format, literals: drawBytes(draw, count, past.alphabet) });
  }
  const alphabet = draw.part(drawAlphabet);
  const [tree, known] = draw.part((each) => (each.integer(3) > 0 ? drawTree(each, alphabet) : []));
  // A tree that is worked out has only the literals that happen to be drawn.
  past.alphabet = known;
  const literals = drawBytes(draw, count, known && draw.chance(2) ? known : alphabet);
  return givenOnly({ Literals_Block_Type: "compressed", Size_Format, Huffman_Tree_Description: tree, literals });
}

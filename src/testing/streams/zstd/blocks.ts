// Valid zstd blocks.
import { MAX_BLOCK_SIZE, MIN_MATCH_LENGTH } from "../../../formats/zstd/syntax/constants.js";
import { LITERALS_TYPES, type ZstdLiteralsType } from "../../../formats/zstd/syntax/literals-header.js";
import { THREE_BYTE_BIAS, type ZstdTableMode } from "../../../formats/zstd/syntax/sequences-header.js";
import type { PlanList } from "../../../inspect/assemble/plan.js";
import type { ZstdBlockPlan } from "../../../inspect/assemble/zstd/plan.js";
import type { Draw } from "../draw.js";
import { drawBytes } from "../parts.js";
import { drawLiterals } from "./literals.js";
import type { Past } from "./past.js";
import { drawModes, drawSequenceList, drawSequences, MAX_LITERALS } from "./sequences.js";

/** The output stays under this, the window that every decoder should support. */
const MAX_WINDOW_SIZE = 8388608;

/** What a fault needs of a compressed block. */
export interface Wishes {
  literalsType?: ZstdLiteralsType;
  modes?: ZstdTableMode[];
  leastSequences?: number;
}

export function drawCompressedBlock(draw: Draw, past: Past, wishes: Wishes = {}): ZstdBlockPlan {
  const { literalsType = draw.pick(LITERALS_TYPES), modes = drawModes(draw), leastSequences = 0 } = wishes;
  const list = drawSequenceList(draw, past, modes, leastSequences);
  const lastLiterals = draw.rarelyLarge(40, Math.min(list.room, MAX_LITERALS - list.literalCount));
  past.length += lastLiterals;
  return {
    ...draw.part((each) => drawLiterals(each, past, list.literalCount + lastLiterals, literalsType)),
    ...draw.part((each) => drawSequences(each, past, list)),
  };
}

export function drawPlainBlock(draw: Draw, past: Past): ZstdBlockPlan {
  const isRun = draw.chance(2);
  const size = draw.rarelyLarge(60, MAX_BLOCK_SIZE);
  past.length += size;
  return isRun ? { Block_Type: "rle", Block_Size: size, data: drawBytes(draw, 1) } : { data: drawBytes(draw, size) };
}

/** Forms that chance would seldom find: the largest, and those of doc/decompressor_errata.md in facebook/zstd. */
function drawRareBlocks(draw: Draw, past: Past): PlanList<ZstdBlockPlan> {
  // So many sequences take as long as a hundred other streams.
  const form = draw.chance(16)
    ? "many sequences"
    : draw.pick(["empty", "short table", "full", "full literals", "full runs"]);
  if (form === "empty") return [{ literals: "" }];
  if (form === "full") {
    // The sections' headers take four bytes.
    past.length += MAX_BLOCK_SIZE - 4;
    return [{ literals: drawBytes(draw, MAX_BLOCK_SIZE - 4) }];
  }
  if (form === "full literals") {
    past.length += MAX_BLOCK_SIZE;
    return [{ Literals_Block_Type: "rle", Regenerated_Size: MAX_BLOCK_SIZE, literals: "a" }];
  }
  if (form === "full runs") {
    const repeat = 1 + draw.rarelyLarge(3, past.length < MAX_WINDOW_SIZE / 8 ? 40 : 0);
    past.length += repeat * MAX_BLOCK_SIZE;
    return [{ repeat, of: [{ Block_Type: "rle", Block_Size: MAX_BLOCK_SIZE, data: "a" }] }, { data: "" }];
  }
  const repeat =
    form === "short table" ? 0 : THREE_BYTE_BIAS - 2 + draw.size(Math.floor(MAX_BLOCK_SIZE / 3) - THREE_BYTE_BIAS);
  past.length += 1 + (1 + repeat) * MIN_MATCH_LENGTH;
  past.repeatOffsets = [1, ...(repeat > 0 ? [1, 1] : past.repeatOffsets.slice(0, 2))];
  past.counts = [];
  if (repeat > 0) return [{ literals: "a", sequences: [[1, 3, 1], { repeat, of: [[0, 3, 1]] }] }];
  const Match_Length_Table = { Probabilities: [31, 1] };
  return [
    { literals: "a", Literals_Lengths_Mode: "rle", Offsets_Mode: "rle", Match_Length_Table, sequences: [[1, 3, 1]] },
  ];
}

export function drawBlocks(draw: Draw, past: Past, min: number, max: number): PlanList<ZstdBlockPlan> {
  return draw
    .list(min, max, (each) => {
      const kind = each.integer(39);
      if (kind === 39) return drawRareBlocks(each, past);
      return [kind < 10 ? drawPlainBlock(each, past) : drawCompressedBlock(each, past)];
    })
    .flat(1);
}

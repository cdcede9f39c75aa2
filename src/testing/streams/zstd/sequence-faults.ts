// The rules of RFC 8878 that a sequences section can break.
import { MAX_ACCURACY_LOG } from "../../../codes/entropy/fse/description.js";
import { SEQUENCE_FIELDS } from "../../../formats/zstd/syntax/constants.js";
import type { ZstdTableMode } from "../../../formats/zstd/syntax/sequences-header.js";
import { assemble } from "../../../inspect/assemble/assemble.js";
import type { BitStreamPlan, ZstdBlockPlan, ZstdSequence } from "../../../inspect/assemble/zstd/plan.js";
import { MODE_NAMES, TABLE_NAMES } from "../../../inspect/assemble/zstd/sequences.js";
import type { Draw } from "../draw.js";
import { drawBytes } from "../parts.js";
import { type BlockFault, drawUnusedBits } from "./block-faults.js";
import { drawCompressedBlock } from "./blocks.js";
import type { Past } from "./past.js";
import { drawModes, SequenceList } from "./sequences.js";
import { drawFseTable } from "./tables.js";

/** A frame's header and its block's. */
const HEADER_LENGTH = 9;

/** A block with sequences, whose field `index` has the predefined table and ends in its first state. */
function drawSequenced(draw: Draw, past: Past, index: number = 0): ZstdBlockPlan {
  const modes = drawModes(draw).map((mode, at): ZstdTableMode => (at === index ? "predefined" : mode));
  const { bitStream, ...block } = draw.part((each) => drawCompressedBlock(each, past, { modes, leastSequences: 1 }));
  return block;
}

function inBitStream(code: string, rule: string, flaw: (draw: Draw) => BitStreamPlan): BlockFault {
  return {
    code,
    rule: `the sequences' bitstream ${rule}`,
    block: (draw, past) => ({ ...drawSequenced(draw, past), bitStream: flaw(draw) }),
  };
}

/** Valid sequences on both sides of those that `faulty` draws, for which one literal is left. */
function amidSequences(draw: Draw, past: Past, faulty: (draw: Draw) => ZstdSequence[]): ZstdBlockPlan {
  const list = new SequenceList(past, []);
  draw.list(0, 20, (each) => list.add(each, 100));
  past.length++;
  const sequences = [...list.sequences, ...draw.part(faulty), ...draw.list(0, 20, (): ZstdSequence => [0, 3, 1])];
  return { literals: drawBytes(draw, list.literalCount + 1), sequences };
}

function tableFaults(index: number): BlockFault[] {
  const { name, extraBits, maxAccuracyLog } = SEQUENCE_FIELDS[index];
  const codeCount = extraBits.length;
  const table = TABLE_NAMES[index];
  return [
    {
      code: "missing-table",
      rule: `Repeat_Mode needs a ${name} table earlier in its frame`,
      isFirst: true,
      block: (draw, past) => ({ ...drawSequenced(draw, past, index), [MODE_NAMES[index]]: "repeat" }),
    },
    {
      code: "bad-accuracy-log",
      rule: `the Accuracy_Log of the ${name} table must be at most ${maxAccuracyLog}`,
      block: (draw, past) => ({
        ...drawSequenced(draw, past, index),
        [table]: { Accuracy_Log: maxAccuracyLog + 1 + draw.rarelyLarge(1, MAX_ACCURACY_LOG - maxAccuracyLog - 1) },
      }),
    },
    {
      code: "too-many-symbols",
      rule: `the ${name} table must not go past code ${codeCount - 1}`,
      block(draw) {
        const required = [0, 1, 2, codeCount + draw.size(8)];
        const [description] = drawFseTable(draw, required, codeCount, maxAccuracyLog);
        return { literals: "a", [table]: description, sequences: [[1, 3, 1]] };
      },
    },
    {
      code: "value-out-of-range",
      rule: `the ${name} code of RLE_Mode must be at most ${codeCount - 1}`,
      block: (draw) => ({ literals: "a", [table]: codeCount + draw.size(255 - codeCount), sequences: [[1, 3, 1]] }),
    },
  ];
}

export function sequenceFaults(): BlockFault[] {
  return [
    {
      code: "reserved-bits",
      rule: "the two bits after the modes must be 0",
      block: (draw, past) => ({ ...drawSequenced(draw, past), Reserved: 1 + draw.integer(2) }),
    },
    ...SEQUENCE_FIELDS.flatMap((_, index) => tableFaults(index)),
    inBitStream("no-closing-bit", "must end in a byte that is not 0", () => ({ trailing: 0 })),
    inBitStream("unused-bits", "must not have a bit left over", (draw) => drawUnusedBits(draw, 1)),
    // The predefined table's initial state has six bits.
    inBitStream("section-overrun", "must hold all its sequences", (draw) => ({ missingBits: 1 + draw.integer(5) })),
    {
      code: "unused-bits",
      rule: "nothing may follow a Number_of_Sequences of 0",
      block: (draw) => ({ literals: drawBytes(draw, draw.size(40)), trailing: drawBytes(draw, 1 + draw.size(4)) }),
    },
    {
      code: "section-overrun",
      rule: "a block must hold all the headers and tables of its sections",
      // libzstd finds an end for some FSE descriptions that are cut short.
      isStrict: true,
      block(draw) {
        const [Offset_Table] = draw.part((each) => drawFseTable(each, [2], 20, 8));
        const block: ZstdBlockPlan = { literals: "a", Literals_Length_Table: 1, Offset_Table, sequences: [[1, 3, 1]] };
        const length = (sequences?: ZstdSequence[]): number =>
          assemble({ format: "zstd", frames: [{ blocks: [{ ...block, Number_of_Sequences: 1, sequences }] }] }).length -
          HEADER_LENGTH;
        // Without sequences, the bitstream is one byte.
        return { ...block, cut: length([[1, 3, 1]]) - draw.integer(length() - 1) };
      },
    },
    {
      code: "literals-overrun",
      rule: "the sequences must not take more literals than there are",
      block: (draw, past) => amidSequences(draw, past, (each) => [[2 + each.size(1000), 3, 1]]),
    },
    {
      code: "bad-offset",
      rule: "a match must not start before the output of its frame",
      block: (draw, past) =>
        amidSequences(draw, past, (each) => [[1, 3, past.length + 1 + each.rarelyLarge(100, 2 ** 32 - 2 ** 24)]]),
    },
    {
      code: "bad-offset",
      rule: "a repeat offset must not come to 0",
      block: (draw, past) =>
        amidSequences(draw, past, () => [
          [1, 3, 1],
          [0, 3, "repeat3"],
        ]),
    },
  ];
}

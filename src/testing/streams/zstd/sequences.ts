// Valid sequences sections.
import { MAX_BLOCK_SIZE, MIN_MATCH_LENGTH, SEQUENCE_FIELDS } from "../../../formats/zstd/syntax/constants.js";
import { nextOffsets } from "../../../formats/zstd/syntax/repeat-offsets.js";
import { TABLE_MODES, type ZstdTableMode } from "../../../formats/zstd/syntax/sequences-header.js";
import type { ZstdBlockPlan, ZstdSequence } from "../../../inspect/assemble/zstd/plan.js";
import {
  CODINGS,
  LITERALS,
  MATCH,
  MODE_NAMES,
  OFFSET,
  REPEAT_NAMES,
  TABLE_NAMES,
} from "../../../inspect/assemble/zstd/sequences.js";
import type { Draw } from "../draw.js";
import { usedIn } from "../parts.js";
import type { Past } from "./past.js";
import { drawFseTable } from "./tables.js";

/** Enough for the last literals length code, and few enough to fit a block at 11 bits each. */
export const MAX_LITERALS = 80000;

/** The `Offset_Value` of the distance 1. */
const NEAREST = 4;

/** A block's sequences as they are drawn. They keep to the codes that their modes allow, where they can. */
export class SequenceList {
  readonly sequences: ZstdSequence[] = [];
  /** By field. */
  readonly codes: number[][] = [[], [], []];
  literalCount = 0;
  /** What the block may still make. */
  room = MAX_BLOCK_SIZE;

  constructor(
    private readonly past: Past,
    readonly modes: readonly ZstdTableMode[],
  ) {}

  add(draw: Draw, usualLength: number = Infinity): void {
    const { past } = this;
    const literalRoom = Math.min(MAX_LITERALS - this.literalCount, this.room - MIN_MATCH_LENGTH, usualLength);
    if (literalRoom < 1) return;
    const wantedLiterals = draw.chance(3) ? 0 : 1 + draw.rarelyLarge(20, literalRoom - 1);
    const literalsLength = Math.max(
      this.fit(LITERALS, wantedLiterals, literalRoom),
      past.length + past.presetLength > 0 ? 0 : 1,
    );
    const matchRoom = Math.min(this.room - literalsLength, usualLength + MIN_MATCH_LENGTH);
    const matchLength = this.fit(
      MATCH,
      MIN_MATCH_LENGTH + draw.rarelyLarge(60, matchRoom - MIN_MATCH_LENGTH),
      matchRoom,
    );

    const position = past.length + literalsLength;
    const reach = position + past.presetLength;
    const wantedOffset = draw.chance(3) ? 1 + draw.integer(2) : NEAREST + draw.size(reach - 1);
    let offsetValue = this.fit(OFFSET, wantedOffset, NEAREST + reach - 1);
    const [repeated] = nextOffsets(past.repeatOffsets, offsetValue, literalsLength);
    if (repeated < 1 || repeated > reach) offsetValue = NEAREST;
    past.repeatOffsets = nextOffsets(past.repeatOffsets, offsetValue, literalsLength);
    past.length = position + matchLength;
    // The dictionary is in reach only until the output has passed the window.
    const [offset] = past.repeatOffsets;
    past.window = Math.max(past.window, offset > position ? past.length : offset);

    this.literalCount += literalsLength;
    this.room -= literalsLength + matchLength;
    this.sequences.push([literalsLength, matchLength, REPEAT_NAMES[offsetValue - 1] ?? offset]);
    for (const [index, value] of [literalsLength, offsetValue, matchLength].entries())
      this.codes[index].push(CODINGS[index].symbolOf(value));
  }

  /** `wanted`, or else a value up to `max` that the field's table has. */
  private fit(index: number, wanted: number, max: number): number {
    const mode = this.modes[index];
    const allowed =
      mode === "rle" ? this.codes[index].slice(0, 1) : mode === "repeat" ? usedIn(this.past.counts[index] ?? []) : [];
    const possible = allowed.filter((code) => CODINGS[index].valueAt(code) <= max);
    if (possible.length === 0 || possible.includes(CODINGS[index].symbolOf(wanted))) return wanted;
    const code = possible[wanted % possible.length];
    return Math.min(max, CODINGS[index].valueAt(code) + (wanted % 2 ** CODINGS[index].widthOf(code)));
  }
}

export function drawModes(draw: Draw): ZstdTableMode[] {
  return SEQUENCE_FIELDS.map(() => draw.pick(TABLE_MODES));
}

export function drawSequenceList(draw: Draw, past: Past, modes: readonly ZstdTableMode[], least: number): SequenceList {
  const list = new SequenceList(past, modes);
  draw.list(least, 7, (each) => {
    if (each.chance(16)) each.list(1, 200, (inner) => list.add(inner, 300));
    else list.add(each);
  });
  return list;
}

/** The section for a list. A mode that its codes do not allow becomes a description. */
export function drawSequences(draw: Draw, past: Past, { sequences, codes, modes }: SequenceList): ZstdBlockPlan {
  const block: ZstdBlockPlan = draw.chance(5) ? { countBytes: 2 } : {};
  if (sequences.length === 0) return block;
  for (const [index, field] of SEQUENCE_FIELDS.entries()) {
    const used = new Set(codes[index]);
    const isKnown = (code: number): boolean => Boolean(past.counts[index]?.[code]);
    const isPossible = modes[index] === "rle" ? used.size === 1 : modes[index] !== "repeat" || [...used].every(isKnown);
    const mode = isPossible ? modes[index] : "compressed";
    const [table, counts] = draw.part((each) =>
      mode === "compressed" && each.integer(3) > 0
        ? drawFseTable(each, used, field.extraBits.length, field.maxAccuracyLog)
        : [],
    );
    if (mode !== "predefined") block[MODE_NAMES[index]] = mode;
    if (table) block[TABLE_NAMES[index]] = table;
    if (mode === "predefined") past.counts[index] = field.predefinedCounts;
    else if (mode !== "repeat") past.counts[index] = counts ?? field.extraBits.map((_, code) => Number(used.has(code)));
  }
  const lastStates = codes.map((list, index) => draw.size(Math.abs(past.counts[index][list[list.length - 1]]) - 1));
  if (lastStates.some((rank) => rank > 0)) block.bitStream = { lastStates };
  return { ...block, sequences };
}

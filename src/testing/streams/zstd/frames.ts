// Valid zstd frames.
import { SKIPPABLE_MAGIC } from "../../../formats/zstd/syntax/constants.js";
import { type Dictionary, parseDictionary } from "../../../formats/zstd/syntax/dictionary.js";
import { TWO_BYTE_BIAS } from "../../../formats/zstd/syntax/frame-header.js";
import { Content } from "../../../inspect/assemble/content.js";
import { givenOnly, type PlanList, unless } from "../../../inspect/assemble/plan.js";
import { PlanValue } from "../../../inspect/assemble/plan-reader.js";
import { assembleBlocks } from "../../../inspect/assemble/zstd/blocks.js";
import { leastWindowDescriptor } from "../../../inspect/assemble/zstd/frames.js";
import type { ZstdBlockPlan, ZstdFramePlan, ZstdPlan } from "../../../inspect/assemble/zstd/plan.js";
import type { Draw } from "../draw.js";
import { drawBytes } from "../parts.js";
import { drawBlocks } from "./blocks.js";
import { type Past, startPast } from "./past.js";

/** 8 MiB, which every decoder should support. */
const MAX_WINDOW_DESCRIPTOR = 104;

export const noDictionary = (): Dictionary => parseDictionary(new Uint8Array(0));

function drawHeader(draw: Draw, blocks: PlanList<ZstdBlockPlan>, past: Past, dictionary: Dictionary): ZstdFramePlan {
  const size = past.length;
  const form = draw.pick(["worked out", "worked out", "window", "single segment"]);
  // Only the assembler knows how many bytes each block takes.
  const [, largestBlock] =
    form === "worked out" ? [] : assembleBlocks(new PlanValue(blocks), new Content(), dictionary);
  const leastWindow = Math.max(largestBlock ?? 0, past.window);
  const isSingle = form === "single segment" && size >= leastWindow;
  const least = leastWindowDescriptor(leastWindow);
  const window = least + (draw.maybe(2, (each) => each.rarelyLarge(8, MAX_WINDOW_DESCRIPTOR - least)) ?? 0);
  const fitsTwoBytes = size >= TWO_BYTE_BIAS && size < TWO_BYTE_BIAS + 2 ** 16;
  return givenOnly({
    // A Dictionary_ID of 0 names none, and a frame need not name the one that it uses.
    ...draw.maybe(5, (each) => ({ Dictionary_ID_Flag: 1 + each.integer(2), Dictionary_ID: 0 })),
    Content_Checksum_Flag: draw.maybe(2, () => 1),
    Unused_Bit: draw.maybe(8, () => 1),
    Single_Segment_Flag: isSingle ? 1 : undefined,
    Frame_Content_Size_Flag: draw.pick([undefined, 2, 3, fitsTwoBytes ? 1 : undefined]),
    Window_Descriptor: isSingle || form === "worked out" ? undefined : window,
  });
}

export function drawFrame(draw: Draw, dictionary: Dictionary): ZstdFramePlan {
  const past = startPast(dictionary);
  const blocks = drawBlocks(draw, past, 1, 6);
  return { ...drawHeader(draw, blocks, past, dictionary), blocks };
}

export function drawAnyFrame(draw: Draw, dictionary: Dictionary): ZstdFramePlan {
  if (!draw.chance(8)) return drawFrame(draw, dictionary);
  const magic = unless(SKIPPABLE_MAGIC + draw.integer(15), SKIPPABLE_MAGIC);
  const Magic_Number = magic && (`0x${magic.toString(16)}` as const);
  return givenOnly({ Magic_Number, User_Data: drawBytes(draw, draw.rarelyLarge(20, 2 ** 17)) });
}

export function drawZstd(draw: Draw, { dictionary }: { dictionary?: Uint8Array }): ZstdPlan {
  const parsed = dictionary ? parseDictionary(dictionary) : noDictionary();
  return { format: "zstd", frames: draw.list(1, 3, (each) => drawAnyFrame(each, parsed)) };
}

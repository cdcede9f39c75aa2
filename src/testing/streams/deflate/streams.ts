// Valid raw, zlib and gzip streams. With `faulty`, one block of the stream is what that draws.
import { WINDOW_SIZE } from "../../../formats/deflate/syntax/constants.js";
import type {
  DeflateBlockPlan,
  DeflateBlocks,
  DeflatePlan,
  GzipMemberPlan,
  GzipPlan,
  ZlibPlan,
} from "../../../inspect/assemble/deflate/plan.js";
import { givenOnly, type PlanBytes, unless } from "../../../inspect/assemble/plan.js";
import type { Draw } from "../draw.js";
import { drawBytes, range } from "../parts.js";
import type { BlockFault } from "./block-faults.js";
import { drawBlock } from "./blocks.js";

/** What a stream is drawn with. */
export interface Setting {
  dictionary?: Uint8Array;
  faulty?: BlockFault;
}

function drawBlocks(draw: Draw, { dictionary, faulty }: Setting, window: number = WINDOW_SIZE): DeflateBlocks {
  const past = { length: dictionary?.length ?? 0, window };
  const some = (min: number, max: number): DeflateBlockPlan[] => draw.list(min, max, (each) => drawBlock(each, past));
  const blocks = faulty
    ? [...some(0, faulty.isFirst ? 0 : 2), draw.part((each) => faulty.block(each, past)), ...some(0, 1)]
    : some(1, 5);
  return givenOnly({ blocks, padding: draw.chance(3) ? "ones" : undefined });
}

export function drawDeflate(draw: Draw, setting: Setting): DeflatePlan {
  return { format: "deflate", ...drawBlocks(draw, setting) };
}

export function drawZlib(draw: Draw, setting: Setting): ZlibPlan {
  // A fault may need the whole window.
  const CINFO = 7 - (draw.maybe(2, (each) => each.integer(setting.faulty ? 0 : 7)) ?? 0);
  const FLEVEL = draw.pick([undefined, 0, 1, 3]);
  const FDICT = setting.dictionary ? 1 : 0;
  // FCHECK has two right values where the rest of the header is a multiple of 31 already.
  const mayBeZero = (0x800 + (CINFO << 12) + ((FLEVEL ?? 2) << 6) + (FDICT << 5)) % 31 === 0;
  const FCHECK = draw.chance(2) && mayBeZero ? 0 : undefined;
  return givenOnly({
    format: "zlib",
    CINFO: unless(CINFO, 7),
    FCHECK,
    FLEVEL,
    ...drawBlocks(draw, setting, 256 << CINFO),
  });
}

function drawText(draw: Draw): PlanBytes {
  return drawBytes(draw, draw.rarelyLarge(20, 3000), draw.pick([range(97, 123), range(1, 256)]));
}

/** Subfields: two letters, a length, and that many bytes. */
function drawExtra(draw: Draw): PlanBytes {
  return draw
    .list(0, 2, (each) => {
      const length = each.rarelyLarge(20, 2 ** 15 - 5);
      return ["Bl", length & 255, length >> 8, drawBytes(each, length)].flat();
    })
    .flat();
}

export function drawMember(draw: Draw, setting: Setting): GzipMemberPlan {
  const header = draw.maybe(2, (each) =>
    givenOnly({
      FTEXT: each.maybe(3, () => 1),
      FHCRC: each.maybe(3, () => 1),
      MTIME: each.maybe(2, (time) => time.size(2 ** 32 - 1)),
      XFL: each.pick([undefined, 2, 4]),
      OS: each.maybe(2, (os) => os.integer(13)),
      extra: each.maybe(3, drawExtra),
      name: each.maybe(3, drawText),
      comment: each.maybe(3, drawText),
    }),
  );
  return { ...header, ...drawBlocks(draw, setting) };
}

export function drawGzip(draw: Draw, setting: Setting): GzipPlan {
  const members = draw.list(1, 3, (each) => {
    const repeat = each.maybe(20, (count) => 2 + count.size(200));
    if (repeat === undefined) return drawMember(each, setting);
    return { repeat, of: [{ blocks: [{ tokens: each.pick([[], ["a"]]) }] }] };
  });
  return { format: "gzip", members };
}

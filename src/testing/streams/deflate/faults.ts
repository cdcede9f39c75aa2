// The rules of RFC 1951, 1950 and 1952, each with the streams that break it.
import { adler32 } from "../../../codes/checksums/adler32.js";
import { crc32 } from "../../../codes/checksums/crc32.js";
import { ID1, ID2 } from "../../../formats/deflate/syntax/gzip-header.js";
import { DEFLATE_METHOD } from "../../../formats/deflate/syntax/zlib-header.js";
import { assemble, assembleWithContent, type Plan } from "../../../inspect/assemble/assemble.js";
import type { GzipMemberPlan, GzipPlan, ZlibPlan } from "../../../inspect/assemble/deflate/plan.js";
import type { Draw } from "../draw.js";
import type { Fault } from "../fault.js";
import { drawOther } from "../parts.js";
import { blockFaults } from "./block-faults.js";
import { drawDeflate, drawGzip, drawMember, drawZlib, type Setting } from "./streams.js";

const GZIP_TRAILER_LENGTH = 8;

function inBlocks(drawStream: (draw: Draw, setting: Setting) => Plan): Fault[] {
  return blockFaults().map((faulty) => ({
    code: faulty.code,
    rule: faulty.rule,
    draw: (draw) => drawStream(draw, { faulty }),
  }));
}

/** `lastPart` is that of the stream inside which the cut falls. */
function cutShort(drawStream: (draw: Draw, setting: Setting) => Plan, lastPart = (plan: Plan): Plan => plan): Fault {
  return {
    code: "truncated",
    rule: "a stream must be whole",
    draw(draw) {
      const plan = draw.part((each) => drawStream(each, {}));
      const { length } = assemble(lastPart(plan));
      if (draw.chance(20)) return { ...plan, cut: assemble(plan).length };
      return { ...plan, cut: 1 + (draw.chance(2) ? draw.integer(length - 2) : draw.size(length - 2)) };
    },
  };
}

function followed(drawStream: (draw: Draw, setting: Setting) => Plan): Fault {
  return {
    code: "trailing-data",
    rule: "nothing but zeros may follow a stream",
    isStrict: true,
    draw: (draw) => ({ ...drawStream(draw, {}), trailing: [...draw.list(0, 3, () => 0), "?"] }),
  };
}

export function deflateFaults(): Fault[] {
  return [
    ...inBlocks(drawDeflate),
    cutShort(drawDeflate),
    followed(drawDeflate),
    {
      code: "truncated",
      rule: "the last block must have BFINAL set",
      draw(draw) {
        const { blocks = [] } = drawDeflate(draw, {});
        return { format: "deflate", blocks: blocks.map((block) => ({ BFINAL: 0, ...block })) };
      },
    },
  ];
}

export function zlibFaults(): Fault[] {
  const inField = (code: string, rule: string, change: (draw: Draw, plan: ZlibPlan) => Partial<ZlibPlan>): Fault => ({
    code,
    rule,
    draw(draw) {
      const { FCHECK, ...plan } = draw.part((each) => drawZlib(each, {}));
      return { ...plan, ...change(draw, plan) };
    },
  });
  return [
    ...inBlocks(drawZlib),
    cutShort(drawZlib),
    followed(drawZlib),
    inField("bad-method", "CM must be 8", (draw) => ({ CM: drawOther(draw, DEFLATE_METHOD, 4) })),
    inField("value-out-of-range", "CINFO must be at most 7", (draw) => ({ CINFO: 8 + draw.integer(7) })),
    inField("bad-header-check", "FCHECK must make the header a multiple of 31", (draw, plan) => ({
      FCHECK: ((assemble(plan)[1] & 31) + 1 + draw.integer(29)) % 31,
    })),
    inField("dictionary-missing", "FDICT needs the dictionary that DICTID names", (draw) => ({
      DICTID: 2 + draw.size(2 ** 32 - 3),
    })),
    inField("checksum-mismatch", "ADLER32 must be that of the output", (draw, plan) => ({
      ADLER32: drawOther(draw, adler32(assembleWithContent(plan).content), 32),
    })),
  ];
}

const fileOf = (...members: NonNullable<GzipPlan["members"]>): GzipPlan => ({ format: "gzip", members });

/** A member among valid ones. */
function amidMembers(draw: Draw, member: (draw: Draw) => GzipMemberPlan, isFirst: boolean = false): GzipPlan {
  const some = (max: number): GzipMemberPlan[] => draw.list(0, max, (each) => drawMember(each, {}));
  return fileOf(...some(isFirst ? 0 : 1), draw.part(member), ...some(1));
}

export function gzipFaults(): Fault[] {
  const inField = (
    code: string,
    rule: string,
    change: (draw: Draw, member: GzipMemberPlan) => GzipMemberPlan,
  ): Fault => ({
    code,
    rule,
    draw(draw) {
      const faulty = (each: Draw): GzipMemberPlan => {
        const member = each.part((inner) => drawMember(inner, {}));
        return { ...member, ...change(each, member) };
      };
      // After a member, bytes that start no other are trailing data.
      return amidMembers(draw, faulty, code === "bad-magic");
    },
  });
  const contentOf = (member: GzipMemberPlan): Uint8Array => assembleWithContent(fileOf(member)).content;
  const lastMember = (plan: Plan): Plan => {
    const last = (plan as Required<GzipPlan>).members.slice(-1)[0];
    return "repeat" in last ? fileOf(...last.of) : fileOf(last);
  };
  return [
    ...inBlocks((draw, setting) => amidMembers(draw, (each) => drawMember(each, setting))),
    cutShort(drawGzip, lastMember),
    followed(drawGzip),
    inField("bad-magic", "ID1 must be 0x1f", (draw) => ({ ID1: drawOther(draw, ID1, 8) })),
    inField("bad-magic", "ID2 must be 0x8b", (draw) => ({ ID2: drawOther(draw, ID2, 8) })),
    inField("bad-method", "CM must be 8", (draw) => ({ CM: drawOther(draw, DEFLATE_METHOD, 8) })),
    inField("reserved-bits", "the top three bits of FLG must be 0", (draw) => ({ reserved: 1 + draw.integer(6) })),
    inField("checksum-mismatch", "CRC16 must be that of the header", (draw, member) => {
      const header = assemble(fileOf({ ...member, FHCRC: 1, blocks: [] })).subarray(0, -GZIP_TRAILER_LENGTH - 2);
      return { CRC16: drawOther(draw, crc32(header) & 0xffff, 16) };
    }),
    inField("checksum-mismatch", "CRC32 must be that of the member's output", (draw, member) => ({
      CRC32: drawOther(draw, crc32(contentOf(member)), 32),
    })),
    // Some decoders allocate what ISIZE says, so it stays small.
    inField("length-mismatch", "ISIZE must be the length of the member's output", (draw, member) => ({
      ISIZE: drawOther(draw, contentOf(member).length, 20),
    })),
  ];
}

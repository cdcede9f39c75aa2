import { classOf } from "../../bitio/arguments.js";
import { LsbWriter } from "../../bitio/writers/lsb-writer.js";
import { Content } from "./content.js";
import { assembleBlocks } from "./deflate/blocks.js";
import type { DeflatePlan, GzipPlan, ZlibPlan } from "./deflate/plan.js";
import { assembleGzip, assembleZlib } from "./deflate/wrappers.js";
import { checkStreamLength, PlanSize } from "./limits.js";
import { PLAN_VERSION } from "./plan.js";
import { readBytes } from "./plan-bytes.js";
import { type PlanFields, PlanValue } from "./plan-reader.js";
import { assembleZstd } from "./zstd/frames.js";
import type { ZstdPlan } from "./zstd/plan.js";

/** A stream as plain JSON data. */
export type Plan = DeflatePlan | ZlibPlan | GzipPlan | ZstdPlan;

/** The formats that have plans. */
export type PlanFormat = Plan["format"];

export const PLAN_FORMATS: readonly PlanFormat[] = ["deflate", "zlib", "gzip", "zstd"];

const ASSEMBLERS = { deflate: assembleBlocks, zlib: assembleZlib, gzip: assembleGzip, zstd: assembleZstd };

/** A plan's stream, and the content that it stands for. No decoder has a part in either. */
export function assembleWithContent(plan: Plan): { bytes: Uint8Array<ArrayBuffer>; content: Uint8Array<ArrayBuffer> } {
  const root = new PlanValue(plan);
  if (classOf(plan) !== "Object") throw root.wrongType("an object");
  new PlanSize().add(plan);
  return root.fields((fields: PlanFields<Plan>) => {
    const version = fields.get("version");
    if (version.isGiven && version.value !== PLAN_VERSION) {
      throw version.outOfRange(`${PLAN_VERSION}, the only number that this release of bitloom knows`);
    }
    const format = fields.get("format");
    const formats = '"deflate", "zlib", "gzip" or "zstd"';
    if (typeof format.value !== "string") throw format.wrongType(formats);
    if (!PLAN_FORMATS.includes(plan.format)) throw format.outOfRange(formats);

    const writer = new LsbWriter();
    const content = new Content();
    const dictionary = fields.get("dictionary");
    ASSEMBLERS[plan.format](fields as PlanFields<never>, {
      writer,
      content,
      dictionary: dictionary.isGiven ? readBytes(dictionary) : undefined,
    });
    writer.writeBytes(readBytes(fields.get("trailing")));
    checkStreamLength(writer.bytePosition);
    writer.truncate(writer.bitPosition - 8 * fields.get("cut").integer(0, writer.bytePosition, 0));
    return { bytes: writer.finish(), content: content.all };
  });
}

/**
 * Writes the stream that a plan describes. What the plan leaves out is worked out, and what it gives is written as
 * given, even if that breaks a rule of the format.
 *
 * @throws RangeError or TypeError with the path of a value that has no place, or that its field cannot hold.
 * @example
 * assemble({ format: "deflate", blocks: [{ tokens: ["ab", [6, 2], "!"] }] }); // inflates to "abababab!"
 */
export function assemble(plan: Plan): Uint8Array<ArrayBuffer> {
  return assembleWithContent(plan).bytes;
}

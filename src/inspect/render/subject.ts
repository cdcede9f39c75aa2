// What both renderers start from.
import { type ByteSource, checkInteger, checkOptions, mustBe, toBytes } from "../../bitio/arguments.js";
import type { BitOrder } from "../../bitio/conventions.js";
import type { Inspection, Problem } from "../report.js";
import { WALKERS } from "../walkers.js";
import { withRule } from "./problems.js";

/** What `renderText` and `renderHtml` both take. */
export interface RenderOptions {
  /** What to call the input, such as its file's name. */
  name?: string;
  /** The input starts at this byte of a larger file, in which the offsets shown then count. */
  offset?: number;
}

export interface Subject {
  inspection: Inspection;
  bytes: Uint8Array;
  name: string | undefined;
  /** What to add to an offset of the inspection, to show it. */
  shift: number;
  bitOrder: BitOrder;
  /** `valid gzip`; or just `valid`, for a user's format. */
  verdict: string;
  /** The inspection's, each with the rule that it breaks. */
  problems: Problem[];
}

export function subjectOf(inspection: Inspection, bytes: ByteSource, options: RenderOptions | undefined): Subject {
  if (!Array.isArray(inspection?.fields) || !Array.isArray(inspection.problems)) {
    throw new TypeError(mustBe("inspection", "what inspect or inspectWith gave", inspection));
  }
  const { name, offset = 0 } = checkOptions(options);
  if (name !== undefined && typeof name !== "string") throw new TypeError(mustBe("name", "a string", name));
  const { format, ok, bitOrder, problems } = inspection;
  const validity = ok ? "valid" : "invalid";
  const isKnown = format !== "unknown";
  return {
    inspection,
    bytes: toBytes("bytes", bytes),
    name,
    shift: checkInteger("offset", offset, 0) * 8,
    bitOrder: isKnown ? WALKERS[format].bitOrder : (bitOrder ?? "lsb"),
    verdict: isKnown ? `${validity} ${format}` : bitOrder ? validity : "unknown format",
    problems: isKnown ? problems.map(withRule) : problems,
  };
}

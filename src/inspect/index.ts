export { assemble, type Plan, type PlanFormat } from "./assemble/assemble.js";
export type {
  DeflateBlockPlan,
  DeflatePlan,
  DeflateToken,
  GzipMemberPlan,
  GzipPlan,
  ZlibPlan,
} from "./assemble/deflate/plan.js";
export { type DisassembleOptions, disassemble } from "./assemble/disassemble.js";
export type { PlanBytes } from "./assemble/plan.js";
export type { ZstdBlockPlan, ZstdFramePlan, ZstdPlan, ZstdSequence } from "./assemble/zstd/plan.js";
export { type InspectWithOptions, inspectWith, type StreamKind } from "./custom/inspect-with.js";
export { inspect } from "./inspect.js";
export { type HtmlOptions, renderHtml } from "./render/html.js";
export { renderText, type TextOptions } from "./render/text.js";
export type { Field, Format, Inspection, InspectOptions, Problem, Verdict, VerifyOptions } from "./report.js";
export { verify } from "./verify.js";

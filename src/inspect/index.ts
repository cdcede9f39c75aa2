export { inspect } from "./inspect.js";
export type { Field, Format, Inspection, InspectOptions, Problem, Verdict, VerifyOptions } from "./report.js";
export { verify } from "./verify.js";

import type { Arbitrary } from "fast-check";
import { type ByteSource, checkBoolean, checkChoice, checkOptions, mustBe, toBytes } from "../../bitio/arguments.js";
import {
  assemble,
  assembleWithContent,
  PLAN_FORMATS,
  type Plan,
  type PlanFormat,
} from "../../inspect/assemble/assemble.js";
import { describeBytes } from "../../inspect/assemble/plan-bytes.js";
import { deflateFaults, gzipFaults, zlibFaults } from "./deflate/faults.js";
import { drawDeflate, drawGzip, drawZlib } from "./deflate/streams.js";
import { Drawn } from "./draw.js";
import { zstdFaults } from "./zstd/faults.js";
import { drawZstd } from "./zstd/frames.js";

/** A valid stream, and what it decodes to. */
export interface ValidStream {
  plan: Plan;
  bytes: Uint8Array<ArrayBuffer>;
  output: Uint8Array<ArrayBuffer>;
}

/** A stream that breaks one rule. */
export interface InvalidStream {
  plan: Plan;
  bytes: Uint8Array<ArrayBuffer>;
  /** The code of the `DecodeError` that bitloom's decoder gives. */
  code: string;
  /** The rule, in words. */
  rule: string;
}

/** Options of `validStreams`. */
export interface ValidStreamOptions {
  /** The preset dictionary that the streams use. */
  dictionary?: ByteSource;
}

/** Options of `invalidStreams`. */
export interface InvalidStreamOptions {
  /** Whether to break also the rules that zlib and libzstd do not always enforce. The default is false. */
  strict?: boolean;
  /** The codes of rules to leave unbroken, such as `"checksum-mismatch"`. */
  except?: readonly string[];
}

const VALID = { deflate: drawDeflate, zlib: drawZlib, gzip: drawGzip, zstd: drawZstd };
const FAULTS = { deflate: deflateFaults, zlib: zlibFaults, gzip: gzipFaults, zstd: zstdFaults };

/**
 * Streams from all that the format allows, most of which no encoder would write. They shrink to a few tokens.
 *
 * @example
 * fc.assert(fc.property(validStreams("gzip"), ({ bytes, output }) => gunzipSync(bytes).equals(output)));
 */
export function validStreams(format: PlanFormat, options?: ValidStreamOptions): Arbitrary<ValidStream> {
  const drawPlan = VALID[checkChoice("format", format, PLAN_FORMATS)];
  const given = checkOptions(options).dictionary;
  const dictionary = given === undefined ? undefined : toBytes("dictionary", given).slice();
  const preset = dictionary && { dictionary: describeBytes(dictionary) };
  return new Drawn((draw) => {
    const plan = { ...drawPlan(draw, { dictionary }), ...preset };
    const { bytes, content } = assembleWithContent(plan);
    return { plan, bytes, output: content.slice() };
  });
}

/**
 * Streams that break exactly one rule of the format, and say which. They shrink to a few tokens.
 *
 * @example
 * const [{ bytes, code, rule }] = fc.sample(invalidStreams("zstd"), 1);
 */
export function invalidStreams(format: PlanFormat, options?: InvalidStreamOptions): Arbitrary<InvalidStream> {
  const all = FAULTS[checkChoice("format", format, PLAN_FORMATS)]();
  const { strict = false, except = [] } = checkOptions(options);
  checkBoolean("strict", strict);
  if (!Array.isArray(except)) throw new TypeError(mustBe("except", "an array of error codes", except));
  for (const code of except) checkChoice("each code in except", code, [...new Set(all.map((fault) => fault.code))]);
  const faults = all.filter(({ code, isStrict }) => (strict || !isStrict) && !except.includes(code));
  if (faults.length === 0) throw new RangeError("except must leave a rule to break, got every code");
  return new Drawn((draw) => {
    const { code, rule, draw: drawPlan } = draw.pick(faults);
    const plan = draw.part(drawPlan);
    return { plan, bytes: assemble(plan), code, rule };
  });
}

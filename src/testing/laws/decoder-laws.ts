import {
  type ByteSource,
  checkBoolean,
  checkFunction,
  checkOptions,
  classOf,
  mustBe,
  toBytes,
} from "../../bitio/arguments.js";
import type { Plan, PlanFormat } from "../../inspect/assemble/assemble.js";
import { planLines } from "../../inspect/assemble/plan-text.js";
import { type InvalidStreamOptions, invalidStreams, validStreams } from "../streams/streams.js";
import { demand, demandSame, show, showBytes } from "./evidence.js";
import { checkLaws, type LawOptions, law, outcomeOfTrial, settled, type Trial } from "./law.js";

/**
 * - `valid-decoded`: each of `validStreams` gives its output.
 * - `invalid-refused`: each of `invalidStreams` is refused.
 */
export type DecoderLaw = "valid-decoded" | "invalid-refused";

/** How `checkDecoder` runs. */
export interface DecoderLawOptions extends LawOptions<DecoderLaw>, InvalidStreamOptions {
  /** Cases for each law. The default is 500. */
  runs?: number;
  /** Whether to leave out the invalid streams. The default is false. */
  validOnly?: boolean;
  /** Whether an error is the decoder's way to refuse bad input. By default any is. */
  isRefusal?: (error: unknown) => boolean;
}

const DEFAULT_RUNS = 500;
const MAX_PLAN_LINES = 40;

function showPlan(plan: Plan): string {
  const lines = [...planLines(plan)];
  return `${lines.slice(0, MAX_PLAN_LINES).join("")}${lines.length > MAX_PLAN_LINES ? "…" : ""}`.trimEnd();
}

/**
 * Holds anyone's decoder to `validStreams` and `invalidStreams`. It refuses a stream by throwing. For an asynchronous
 * decoder the check gives a promise, which must be awaited.
 *
 * @throws LawError whose message has the hex, the plan and the rule of a shrunk stream.
 * @example
 * checkDecoder("gzip", gunzipSync);
 */
export function checkDecoder(
  format: PlanFormat,
  decode: (bytes: Uint8Array<ArrayBuffer>) => ByteSource,
  options?: DecoderLawOptions,
): void;
export function checkDecoder(
  format: PlanFormat,
  decode: (bytes: Uint8Array<ArrayBuffer>) => ByteSource | PromiseLike<ByteSource>,
  options?: DecoderLawOptions,
): Promise<void>;
export function checkDecoder(
  format: PlanFormat,
  decode: (bytes: Uint8Array<ArrayBuffer>) => unknown,
  options?: DecoderLawOptions,
): Promise<void> | undefined {
  const {
    runs = DEFAULT_RUNS,
    validOnly = false,
    isRefusal = () => true,
    strict,
    except,
    ...rest
  } = checkOptions(options);
  checkFunction("decode", decode);
  checkFunction("isRefusal", isRefusal);
  // The decoder gets a copy, so that what is reported is what it got.
  function* decoded(bytes: Uint8Array): Trial<unknown> {
    return yield* settled(decode(bytes.slice()));
  }
  const valid = law({
    name: "valid-decoded" as DecoderLaw,
    expected: "the output of a valid stream",
    cases: validStreams(format),
    *holds({ plan, bytes, output }, evidence) {
      evidence.actor = "the decoder";
      evidence.exhibits = () => ({ hex: showBytes(bytes), plan: showPlan(plan), output: showBytes(output) });
      if (!validOnly) evidence.advice = 'To go on to the invalid streams, pass skip: ["valid-decoded"].';
      const result = yield* decoded(bytes);
      demand(ArrayBuffer.isView(result) || classOf(result) === "ArrayBuffer", () =>
        mustBe("the decoder's result", "bytes", result),
      );
      demandSame(toBytes("result", result as ByteSource), output, "the decoder's output");
    },
  });
  const invalid = law({
    name: "invalid-refused" as DecoderLaw,
    expected: "a refusal of an invalid stream",
    cases: invalidStreams(format, { strict, except }),
    *holds({ plan, bytes, code, rule }, evidence) {
      evidence.actor = "the decoder";
      evidence.exhibits = () => ({ rule: `${rule} [${code}]`, hex: showBytes(bytes), plan: showPlan(plan) });
      evidence.advice = `If the decoder is not meant to check this, pass except: ["${code}"], or validOnly: true.`;
      evidence.adviceIfThrown = "If that error is how the decoder refuses its input, let isRefusal accept it.";
      const outcome = yield* outcomeOfTrial(decoded(bytes), isRefusal);
      if (!outcome.refused)
        demand(false, () => `the decoder accepted an invalid stream, and gave ${show(outcome.value)}`);
    },
  });
  const { skip = [] } = rest;
  const skipped = checkBoolean("validOnly", validOnly) && Array.isArray(skip) ? [...skip, invalid.name] : skip;
  return checkLaws([valid, invalid], { ...rest, runs, skip: skipped });
}

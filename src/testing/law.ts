import fc, { type Arbitrary } from "fast-check";
import { checkChoice, checkInteger, mustBe } from "../bitio/arguments.js";
import { DecodeError } from "../bitio/errors.js";

/** What both law checks take. */
export interface LawOptions<Law extends string> {
  /** Cases for each law. The default is fast-check's: 100, unless configured globally. */
  runs?: number;
  /** Repeats a run. The default is fast-check's: random, unless configured globally. */
  seed?: number;
  /** Laws that do not apply. */
  skip?: readonly Law[];
}

/** A law check found a counterexample. `cause` is the fault itself. */
export class LawError extends Error {
  override readonly name = "LawError";
  /** The law that was broken, such as `"round-trip"`. */
  readonly law: string;
  /** The smallest failing case that was found. */
  readonly counterexample: unknown;
  /** Pass this as the `seed` option to see the failure again. */
  readonly seed: number;

  constructor(law: string, counterexample: unknown, seed: number, cause: unknown) {
    const fault = cause instanceof Error && cause.name === "Error" ? cause.message : String(cause);
    super(`the law "${law}" is broken by ${show(counterexample)} (seed ${seed}): ${fault}`, { cause });
    this.law = law;
    this.counterexample = counterexample;
    this.seed = seed;
  }
}

/** A law as fast-check runs it. */
export type Property = fc.IProperty<[unknown]>;

/** The law that `holds` does not throw for any of `cases`. */
export function forAll<T>(cases: Arbitrary<T>, holds: (value: T) => void): Property {
  return fc.property(cases, holds) as Property;
}

/** Runs the laws in their order, and throws a `LawError` for the first that is broken. */
export function checkLaws<Law extends string>(laws: Record<Law, Property>, options: LawOptions<Law>): void {
  const { runs, seed, skip = [] } = options;
  const names = Object.keys(laws) as Law[];
  if (!Array.isArray(skip)) throw new TypeError(mustBe("skip", "an array of law names", skip));
  for (const law of skip) checkChoice("each law in skip", law, names);
  const parameters: fc.Parameters<[unknown]> = {};
  if (runs !== undefined) parameters.numRuns = checkInteger("runs", runs, 1);
  if (seed !== undefined) parameters.seed = checkInteger("seed", seed, Number.MIN_SAFE_INTEGER);
  for (const law of names.filter((name) => !skip.includes(name))) {
    const result = fc.check(laws[law], parameters);
    if (!result.failed) continue;
    const cause = result.errorInstance ?? new Error(fc.defaultReportMessage(result));
    throw new LawError(law, result.counterexample?.[0], result.seed, cause);
  }
}

/** Fails the current case unless `condition` holds. */
export function demand(condition: boolean, fault: () => string): void {
  if (!condition) throw new Error(fault());
}

/** What `action` returns, or the error that it throws if `isExpected` says so. Other errors fail the case. */
export function outcomeOf<T>(
  action: () => T,
  isExpected: (error: unknown) => boolean,
): { refused: true } | { refused: false; value: T } {
  try {
    return { refused: false, value: action() };
  } catch (error) {
    if (isExpected(error)) return { refused: true };
    throw error;
  }
}

export function isDecodeError(error: unknown): boolean {
  return error instanceof DecodeError;
}

/** Lengths below `length` to cut at: all of a few, or else both ends and a spread. */
export function cutsBelow(length: number): number[] {
  const spread = Array.from({ length: 8 }, (_, step) => Math.floor((length * (step + 1)) / 9));
  const cuts = new Set([0, 1, 2, ...spread, length - 4, length - 3, length - 2, length - 1]);
  return [...cuts].filter((cut) => cut >= 0 && cut < length);
}

export function show(value: unknown): string {
  const text = fc.stringify(value);
  return text.length > 300 ? `${text.slice(0, 300)}…` : text;
}

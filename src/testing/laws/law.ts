import fc, { type Arbitrary } from "fast-check";
import { checkChoice, checkInteger, mustBe } from "../../bitio/arguments.js";
import { DecodeError } from "../../bitio/errors.js";
import { Evidence, show } from "./evidence.js";

/** What every check takes. */
export interface LawOptions<Law extends string> {
  /** Cases for each law. The default is fast-check's: 100, unless configured globally. */
  runs?: number;
  /** Repeats a run. The default is fast-check's: random, unless configured globally. */
  seed?: number;
  /** Laws that do not apply. */
  skip?: readonly Law[];
}

/** A check found a counterexample. `cause` is the fault itself. */
export class LawError extends Error {
  override readonly name = "LawError";
  /** The law that was broken, such as `"round-trip"`. */
  readonly law: string;
  /** The smallest failing case that was found. */
  readonly counterexample: unknown;
  /** Pass this as the `seed` option to see the failure again. */
  readonly seed: number;

  /** `account` says what went wrong, in place of `cause` and `counterexample` as they are. */
  constructor(law: string, counterexample: unknown, seed: number, cause: unknown, account?: string) {
    const text = account ?? `${cause}\n  case: ${show(counterexample)}`;
    super(`the law "${law}" is broken: ${text}\n  seed: ${seed}`, { cause });
    this.law = law;
    this.counterexample = counterexample;
    this.seed = seed;
  }
}

/** Work that yields each result of the code under test, and gets it back settled. So one text serves sync and async. */
export type Trial<T = void> = Generator<unknown, T, unknown>;

export function* settled<T>(result: T | PromiseLike<T>): Trial<T> {
  return (yield result) as T;
}

/** A law, or one part of it. `holds` throws for a case that breaks it. */
export interface Law<Name extends string = string, Case = unknown> {
  name: Name;
  expected: string;
  cases: Arbitrary<Case> | readonly Case[];
  // biome-ignore lint/suspicious/noConfusingVoidType: a law that never waits is a plain function
  holds(value: Case, evidence: Evidence): Trial | void;
}

/** Ties `holds` to the type of `cases`, and lets laws of different cases share a list. */
export function law<Name extends string, Case>(definition: Law<Name, Case>): Law<Name> {
  return definition;
}

type RunOptions = Pick<fc.Parameters, "numRuns" | "seed">;

/**
 * Runs the laws in their order, and throws a `LawError` for the first that is broken. If the code under test gives a
 * promise, the run starts again from that law, waiting for each result, and is itself a promise.
 */
export function checkLaws<Name extends string>(
  laws: readonly Law<Name>[],
  { runs, seed, skip = [] }: LawOptions<Name>,
): Promise<void> | undefined {
  if (!Array.isArray(skip)) throw new TypeError(mustBe("skip", "an array of law names", skip));
  for (const name of skip) checkChoice("each law in skip", name, [...new Set(laws.map((each) => each.name))]);
  const options: RunOptions = {};
  if (runs !== undefined) options.numRuns = checkInteger("runs", runs, 1);
  if (seed !== undefined) options.seed = checkInteger("seed", seed, Number.MIN_SAFE_INTEGER);
  const chosen = laws.filter(({ name }) => !skip.includes(name));
  for (const [index, each] of chosen.entries()) {
    const pending = checkAtOnce(each, options);
    if (pending) return checkWaiting(chosen.slice(index), options, pending);
  }
  return undefined;
}

/** Returns the first promise that it meets, if any, and has then judged nothing. */
function checkAtOnce(law: Law, options: RunOptions): PromiseLike<unknown> | undefined {
  let pending: PromiseLike<unknown> | undefined;
  const [cases, parameters] = casesOf(law, options);
  const property = fc.property(cases, (value) => {
    const trial = tryCase(law, value);
    for (let result: unknown; !pending; ) {
      const step = trial.next(result);
      if (step.done) return;
      result = step.value;
      if (typeof (result as PromiseLike<unknown>)?.then === "function") pending = result as PromiseLike<unknown>;
    }
    throw new fc.PreconditionFailure(true);
  });
  const details = fc.check(property, parameters);
  if (!pending) judge(law, details);
  return pending;
}

async function checkWaiting(laws: readonly Law[], options: RunOptions, pending: PromiseLike<unknown>): Promise<void> {
  // The code under test may not allow two calls at a time.
  await Promise.allSettled([pending]);
  for (const law of laws) {
    const [cases, parameters] = casesOf(law, options);
    const property = fc.asyncProperty(cases, async (value) => {
      const trial = tryCase(law, value);
      for (let step = trial.next(); !step.done; ) {
        const [result] = await Promise.allSettled([step.value]);
        step = result.status === "fulfilled" ? trial.next(result.value) : trial.throw(result.reason);
      }
    });
    judge(law, await fc.check(property, parameters));
  }
}

/** A list of cases is run whole, in its order. */
function casesOf({ cases }: Law, options: RunOptions): [Arbitrary<unknown>, fc.Parameters<[unknown]>] {
  if ("generate" in cases) return [cases, options];
  return [fc.constant(undefined), { ...options, numRuns: cases.length, examples: cases.map((value) => [value]) }];
}

/** Throws the `Evidence` if the case breaks the law. */
function* tryCase(law: Law, value: unknown): Trial {
  const evidence = new Evidence(value);
  try {
    yield* law.holds(value, evidence) ?? [];
  } catch (fault) {
    evidence.fault = fault;
    throw evidence;
  }
}

function judge({ name, expected }: Law, details: fc.RunDetails<[unknown]>): void {
  if (!details.failed) return;
  const { errorInstance: evidence, seed } = details;
  if (evidence instanceof Evidence) {
    throw new LawError(name, evidence.counterexample, seed, evidence.fault, evidence.account(expected));
  }
  throw new LawError(name, details.counterexample?.[0], seed, evidence ?? new Error(fc.defaultReportMessage(details)));
}

/** What an action returned, unless it threw an error that was expected. */
export type Outcome<T> = { refused: true; error: unknown } | { refused: false; value: T };

/** Errors that `isExpected` does not know fail the case. */
export function outcomeOf<T>(action: () => T, isExpected: (error: unknown) => boolean): Outcome<T> {
  try {
    return { refused: false, value: action() };
  } catch (error) {
    if (isExpected(error)) return { refused: true, error };
    throw error;
  }
}

/** `outcomeOf`, for work that may wait. */
export function* outcomeOfTrial<T>(trial: Trial<T>, isExpected: (error: unknown) => boolean): Trial<Outcome<T>> {
  try {
    return { refused: false, value: yield* trial };
  } catch (error) {
    if (isExpected(error)) return { refused: true, error };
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

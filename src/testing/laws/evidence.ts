// How a failure is worded: what went wrong, what was expected, the inputs with the telling one first, and what to try.
import fc from "fast-check";
import { classOf, mustBe } from "../../bitio/arguments.js";
import { counted } from "../../inspect/words.js";

const MAX_SHOWN_CHARACTERS = 300;
const MAX_SHOWN_BYTES = 256;

/** A demand of a law that was not met, as against an error that the code under test threw. */
class Unmet extends Error {}

/** Fails the current case unless `condition` holds. */
export function demand(condition: boolean, fault: () => string): asserts condition {
  if (!condition) throw new Unmet(fault());
}

export function demandBytes(what: string, result: unknown): asserts result is Uint8Array {
  demand(classOf(result) === "Uint8Array", () => mustBe(what, "a Uint8Array", result));
}

export function demandSame(actual: Uint8Array, expected: Uint8Array, what: string): void {
  demand(
    actual.length === expected.length,
    () => `${what} has ${counted(actual.length, "byte")}, not ${expected.length}`,
  );
  let at = 0;
  while (at < expected.length && actual[at] === expected[at]) at++;
  demand(at === expected.length, () => `${what} has ${show(actual[at])} at byte ${at}, not ${expected[at]}`);
}

/** What a law notes as it tries one case, to tell if the case fails. */
export class Evidence {
  fault: unknown;
  /** What is running now, as the subject of "threw". */
  actor = "the code";
  /** What to try if a demand is not met. */
  advice: string | undefined;
  /** What to try if the actor throws. */
  adviceIfThrown: string | undefined;
  /** The inputs by label, worded only for the failure that is reported. */
  exhibits: () => Record<string, string> = () => ({ input: show(this.counterexample) });

  constructor(public counterexample: unknown) {}

  account(expected: string): string {
    const { fault } = this;
    const isUnmet = fault instanceof Unmet;
    const advice = isUnmet ? this.advice : (this.adviceIfThrown ?? this.advice);
    const lines = Object.entries({ expected, ...this.exhibits(), ...(advice && { advice }) });
    const headline = isUnmet ? fault.message : `${this.actor} threw ${fault instanceof Error ? fault : show(fault)}`;
    return [headline, ...lines.map(([label, text]) => `${label}: ${text}`)].join("\n").replaceAll("\n", "\n  ");
  }
}

export function show(value: unknown): string {
  if (classOf(value) === "Uint8Array") return showBytes(value as Uint8Array);
  const text = fc.stringify(value);
  return text.length > MAX_SHOWN_CHARACTERS ? `${text.slice(0, MAX_SHOWN_CHARACTERS)}…` : text;
}

/** Hex that can be pasted, and the length. */
export function showBytes(bytes: Uint8Array, limit: number = MAX_SHOWN_BYTES): string {
  const hex = Array.from(bytes.subarray(0, limit), (byte) => byte.toString(16).padStart(2, "0")).join("");
  return `${hex}${bytes.length > limit ? "…" : ""} (${counted(bytes.length, "byte")})`.trimStart();
}

import type { PlanFormat } from "bitloom/inspect";
import { sampleInvalid, sampleValid } from "../support/plans.js";

/** Small streams give more cases a second. */
const MAX_LENGTH = 4000;
const MAX_OUTPUT = 70_000;

/** For a target's `drawn`. Only the valid ones use the dictionary, and it would mend some of the others. */
export function drawnStreams(
  format: PlanFormat,
  seed: number,
  dictionary?: Uint8Array,
): { valid: Uint8Array[]; invalid: Uint8Array[] } {
  const valid = sampleValid(format, 400, seed, { dictionary }).filter(({ output }) => output.length <= MAX_OUTPUT);
  const invalid = dictionary ? [] : sampleInvalid(format, 300, seed, { strict: true });
  const small = (streams: { bytes: Uint8Array }[]): Uint8Array[] =>
    streams.map(({ bytes }) => bytes).filter(({ length }) => length <= MAX_LENGTH);
  return { valid: small(valid), invalid: small(invalid) };
}

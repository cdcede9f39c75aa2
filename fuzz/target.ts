import { DecodeError } from "bitloom";
import type { Random } from "../support/random.js";

/** A file in `targets/` has a list of these as its default export. */
export interface FuzzTarget {
  name: string;
  /** Valid inputs to mutate. Small ones give more cases a second. */
  seeds(random: Random): Uint8Array[] | Promise<Uint8Array[]>;
  /** Inputs drawn from all that the format allows, and ones that break one rule. Half the cases come from the former. */
  drawn?(seed: number): { valid: Uint8Array[]; invalid: Uint8Array[] };
  /** Says whether the input was accepted. Throws if bitloom misbehaved or disagreed with the reference. */
  check(input: Uint8Array, random: Random): boolean;
}

/** The result of `decode`, or its `DecodeError`. Any other exception is a finding, and passes through. */
export function outcome<T>(decode: () => T): T | DecodeError {
  try {
    return decode();
  } catch (error) {
    if (error instanceof DecodeError) return error;
    throw error;
  }
}

/** How a decoding ended, in words. Advice, after a semicolon, depends on how the decoder was called and is left out. */
export function verdictOf(result: unknown): string {
  if (!(result instanceof DecodeError)) return "valid";
  return `${result.code} at bit ${result.bitOffset}: ${result.message.split(";")[0]}`;
}

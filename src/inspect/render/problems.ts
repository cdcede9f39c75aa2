import type { Problem } from "../report.js";
import { byteDotBit } from "../words.js";
import { printable } from "./printable.js";

/** The library names its options as a program would. */
const FLAGS: Readonly<Record<string, string>> = {
  allowTrailing: "--allow-trailing",
  maxPrecincts: "--max-parts",
  maxCodeBlocks: "--max-parts",
  maxPackets: "--max-parts",
  maxSegments: "--max-parts",
  maxFields: "--max-fields",
  maxOutputLength: "--max-output",
  maxWindowSize: "--max-window",
};

/** What to do about an error, or the rule behind it where the decoder, to stay small, gives only the numbers. */
const ADVICE: Readonly<Record<string, string>> = {
  "bad-huffman-weights": "with the implied last one, 2^(Weight-1) must add up to a power of two, at most 2^11",
  "bad-jump-table": "its three sizes must leave room for the fourth stream",
  "bad-offset": "a match must start within the window, in the output so far or the dictionary",
  "block-too-large": "a block is limited to the window size and to 128 KiB, both coded and decoded",
  "literals-overrun": "the sequences cannot use more literals than Regenerated_Size gives",
  "missing-table": "only an earlier block of the frame, or a dictionary, can supply one",
  "no-closing-bit": "a backward stream must end with a 1 bit, padded with zeros to a whole byte",
  "unused-bits": "a backward stream must be used up exactly",
  "unknown-format": "--format overrides detection",
  "dictionary-missing": "give it with --dictionary",
};

/** A problem for a person at the command line, in a stream that starts at byte `offset` of its file. */
export function inFileTerms(problem: Problem, offset: number): Problem {
  const message = problem.message.replace(/\b(allow|max)[A-Z]\w+/g, (name) => FLAGS[name] ?? name);
  const advice = ADVICE[problem.code];
  return { ...problem, message: advice ? `${message}; ${advice}` : message, bitOffset: problem.bitOffset + offset * 8 };
}

/** `at byte 10.3: BTYPE is 3 … [bad-block-type]`. */
export function problemInWords({ code, message, bitOffset }: Problem): string {
  return `at byte ${byteDotBit(bitOffset)}: ${printable(message)} [${code}]`;
}

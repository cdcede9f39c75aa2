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

/** The rule behind an error, where the decoder, to stay small, gives only the numbers. */
const RULES: Readonly<Record<string, string>> = {
  "bad-huffman-weights": "with the implied last one, 2^(Weight-1) must add up to a power of two, at most 2^11",
  "bad-jump-table": "its three sizes must leave room for the fourth stream",
  "bad-offset": "a match must start within the window, in the output so far or the dictionary",
  "block-too-large": "a block is limited to the window size and to 128 KiB, both coded and decoded",
  "literals-overrun": "the sequences cannot use more literals than Regenerated_Size gives",
  "missing-table": "only an earlier block of the frame, or a dictionary, can supply one",
  "no-closing-bit": "a backward stream must end with a 1 bit, padded with zeros to a whole byte",
  "unused-bits": "a backward stream must be used up exactly",
};

/** What to do about an error at the command line. */
const ADVICE: Readonly<Record<string, string>> = {
  "unknown-format": "--format overrides detection",
  "dictionary-missing": "give it with --dictionary",
};

function withNote(problem: Problem, notes: Readonly<Record<string, string>>): Problem {
  return Object.hasOwn(notes, problem.code)
    ? { ...problem, message: `${problem.message}; ${notes[problem.code]}` }
    : problem;
}

export function withRule(problem: Problem): Problem {
  return withNote(problem, RULES);
}

/** A problem in terms of the command's flags. */
export function withFlags(problem: Problem): Problem {
  const message = problem.message.replace(/\b(allow|max)[A-Z]\w+/g, (name) => FLAGS[name] ?? name);
  return withNote({ ...problem, message }, ADVICE);
}

/** A problem for a person at the command line, in a stream that starts at byte `offset` of its file. */
export function inFileTerms(problem: Problem, offset: number): Problem {
  return { ...withRule(withFlags(problem)), bitOffset: problem.bitOffset + offset * 8 };
}

/** `at byte 10.3: BTYPE is 3 … [bad-block-type]`. */
export function problemInWords({ code, message, bitOffset }: Problem): string {
  return `at byte ${byteDotBit(bitOffset)}: ${printable(message)} [${printable(code)}]`;
}

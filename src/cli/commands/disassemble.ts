import type { Stats } from "node:fs";
import { DecodeError } from "../../bitio/errors.js";
import type { Plan } from "../../inspect/assemble/assemble.js";
import { disassemble } from "../../inspect/assemble/disassemble.js";
import { MAX_STREAM_LENGTH } from "../../inspect/assemble/limits.js";
import { planLines } from "../../inspect/assemble/plan-text.js";
import { inFileTerms, problemInWords } from "../../inspect/render/problems.js";
import type { Call, Command } from "../arguments.js";
import { EXIT_BAD_DATA, Failure } from "../failure.js";
import { openInput, readWhole } from "../files/input.js";
import { type Write, withOutput, writeStandardOutput, writeText } from "../files/output.js";
import { PASTE_OPTIONS, readPaste } from "../paste/options.js";
import { COMPRESSED_FORMATS, DECODING_OPTIONS, destinationOf, OUTPUT_OPTIONS, readDecoding } from "./options.js";

async function readStream(call: Call): Promise<{ name: string; bytes: Uint8Array; stats?: Stats }> {
  const pasted = await readPaste(call, 0);
  if (pasted) return { name: "pasted bytes", bytes: pasted };
  const input = await openInput(call.onlyFile());
  return { ...input, bytes: await readWhole(input, MAX_STREAM_LENGTH, "inspect takes larger files") };
}

async function run(call: Call): Promise<void> {
  const format = call.choice("format", COMPRESSED_FORMATS);
  const { options, dictionary } = await readDecoding(call);
  const { name, bytes, stats } = await readStream(call);
  let plan: Plan;
  try {
    plan = disassemble(bytes, { ...options, format });
  } catch (error) {
    if (!(error instanceof DecodeError)) throw error;
    const { code, message, bitOffset } = error;
    throw new Failure(
      `${name}: error ${problemInWords(inFileTerms({ severity: "error", code, message, bitOffset }, 0))}`,
      EXIT_BAD_DATA,
    );
  }
  const produce = (write: Write): Promise<void> => writeText(write, planLines(plan));
  const destination = destinationOf(call, [stats, dictionary?.stats]);
  // A plan is printable text, so it may go to a terminal.
  if (destination.path === "-" && process.stdout.isTTY) return produce(writeStandardOutput);
  await withOutput(destination, produce);
}

export const command: Command = {
  name: "disassemble",
  operands: "FILE",
  summary: "turn a stream of up to 8 MiB into a JSON plan that can be edited",
  options: {
    ...OUTPUT_OPTIONS,
    format: { value: "NAME", help: "gzip, zlib, deflate or zstd; detected if not given" },
    ...PASTE_OPTIONS,
    dictionary: DECODING_OPTIONS.dictionary,
    "allow-trailing": DECODING_OPTIONS["allow-trailing"],
    "max-window": DECODING_OPTIONS["max-window"],
  },
  examples: ["bitloom disassemble notes.txt.gz -o plan.json"],
  run,
};

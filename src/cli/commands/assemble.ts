import { assemble } from "../../inspect/assemble/assemble.js";
import { parsePlan } from "../../inspect/assemble/parse-plan.js";
import { printable } from "../../inspect/render/printable.js";
import type { Call, Command } from "../arguments.js";
import { EXIT_BAD_DATA, Failure } from "../failure.js";
import { openInput, readWhole } from "../files/input.js";
import { withOutput } from "../files/output.js";
import { decodeText } from "../paste/options.js";
import { destinationOf, OUTPUT_OPTIONS } from "./options.js";

const MAX_PLAN_LENGTH = 134217728;

async function run(call: Call): Promise<void> {
  const input = await openInput(call.onlyFile());
  const text = decodeText(await readWhole(input, MAX_PLAN_LENGTH, "repeat makes a plan shorter"));
  let bytes: Uint8Array;
  try {
    bytes = assemble(parsePlan(text));
  } catch (error) {
    if (!(error instanceof SyntaxError || error instanceof RangeError || error instanceof TypeError)) throw error;
    throw new Failure(`${input.name}: ${printable(error.message)}`, EXIT_BAD_DATA);
  }
  await withOutput(destinationOf(call, [input.stats]), (write) => write(bytes));
}

export const command: Command = {
  name: "assemble",
  operands: "FILE",
  summary: "write the stream, valid or not and of up to 8 MiB, that a JSON plan describes",
  options: OUTPUT_OPTIONS,
  examples: ["bitloom assemble plan.json -o edited.gz", "bitloom assemble plan.json | bitloom inspect --symbols"],
  run,
};

import { AnyDecoder } from "../../inspect/detect/any-decoder.js";
import { FORMATS } from "../../inspect/options.js";
import { printable, printableJson } from "../../inspect/render/printable.js";
import { inFileTerms, problemInWords } from "../../inspect/render/problems.js";
import type { Verdict } from "../../inspect/report.js";
import { counted } from "../../inspect/words.js";
import type { Call, Command } from "../arguments.js";
import { decodeInput } from "../decode.js";
import { ClosedPipe, EXIT_BAD_DATA, Failure } from "../failure.js";
import { openInput } from "../files/input.js";
import { writeStandardOutput } from "../files/output.js";
import { painterFor } from "../terminal/colour.js";
import { complain } from "../terminal/messages.js";
import { ANY_FORMAT, DECODING_OPTIONS, MAX_PARTS, readDecoding } from "./options.js";

function verdictInWords({ format, ok, problems }: Verdict, outputLength: number): string {
  const paint = painterFor(process.stdout);
  if (!ok)
    return `${paint("red", "FAILED")}${format === "unknown" ? "" : ` (${format})`} ${problemInWords(problems[0])}`;
  const line = `${paint("green", "ok")} (${format}${format === "jpeg2000" ? "" : `, ${counted(outputLength, "byte")} decoded`})`;
  if (problems.length === 0) return line;
  const more = problems.length > 1 ? `, and ${problems.length - 1} more that inspect lists` : "";
  return `${line}; ${paint("yellow", "warning")} ${problemInWords(problems[0])}${more}`;
}

async function run(call: Call): Promise<void> {
  const format = call.choice("format", FORMATS);
  const paths = call.files();
  const { options, offset } = await readDecoding(call);
  for (const path of paths) {
    const decoder = new AnyDecoder(format, options);
    let line: string;
    try {
      const input = await openInput(path, offset);
      const outputLength = await decodeInput(input, decoder, () => {});
      const verdict = decoder.verdict();
      verdict.problems = verdict.problems.map((problem) => inFileTerms(problem, offset));
      if (!verdict.ok) process.exitCode ||= EXIT_BAD_DATA;
      line = call.has("json")
        ? printableJson({ file: path, ...verdict })
        : `${printable(input.name)}: ${verdictInWords(verdict, outputLength)}`;
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      complain(error.message);
      process.exitCode = error.exitCode;
      continue;
    }
    // With nobody left to read the lines, the exit code must still speak for every file.
    await writeStandardOutput(`${line}\n`).catch((error: unknown) => {
      if (!(error instanceof ClosedPipe)) throw error;
    });
  }
}

export const command: Command = {
  name: "verify",
  operands: "FILE...",
  summary: "check files of any size, checksums included",
  options: {
    format: ANY_FORMAT,
    json: { help: "print a line of JSON for each file" },
    ...DECODING_OPTIONS,
    "max-parts": MAX_PARTS,
  },
  examples: ["bitloom verify *.gz *.zst", "bitloom verify --format deflate --dictionary words.txt message.bin"],
  run,
};

import type { Stats } from "node:fs";
import { basename } from "node:path";
import { inspect } from "../../inspect/inspect.js";
import { FORMATS } from "../../inspect/options.js";
import { buildPageData } from "../../inspect/render/page/build-data.js";
import { printable } from "../../inspect/render/printable.js";
import { inFileTerms } from "../../inspect/render/problems.js";
import { summaryLines, treeLines } from "../../inspect/render/tree.js";
import type { Field, Verdict } from "../../inspect/report.js";
import type { Call, Command } from "../arguments.js";
import { EXIT_BAD_DATA, Failure } from "../failure.js";
import { openInput, readWhole } from "../files/input.js";
import { withOutput, writeStandardOutput, writeText } from "../files/output.js";
import { jsonParts } from "../json.js";
import { renderPage } from "../page.js";
import { PASTE_OPTIONS, readPaste } from "../paste/options.js";
import { painterFor } from "../terminal/colour.js";
import { ANY_FORMAT, DECODING_OPTIONS, FORCE, MAX_PARTS, readDecoding } from "./options.js";

interface Subject {
  name: string;
  /** From `--offset` on. */
  bytes: Uint8Array;
  stats?: Stats;
}

async function readSubject(call: Call, offset: number): Promise<Subject> {
  const pasted = await readPaste(call, offset);
  if (pasted) return { name: "pasted bytes", bytes: pasted };
  const input = await openInput(call.onlyFile(), offset);
  return { name: input.name, bytes: await readWhole(input), stats: input.stats };
}

function shift(fields: readonly Field[], bitCount: number): void {
  for (const field of fields) {
    field.bitOffset += bitCount;
    if (field.children) shift(field.children, bitCount);
  }
}

function setExitCode({ ok }: Verdict): void {
  if (!ok) process.exitCode = EXIT_BAD_DATA;
}

async function run(call: Call): Promise<void> {
  const format = call.choice("format", FORMATS);
  const maxFields = call.integer("max-fields", 1, 10_000_000);
  const pagePath = call.text("html");
  if (pagePath !== undefined && call.has("json")) throw new Failure("give either --json or --html");
  const { options, offset, dictionary } = await readDecoding(call);
  const { name, bytes, stats } = await readSubject(call, offset);
  const paint = painterFor(process.stdout);

  if (pagePath !== undefined) {
    const sources = [stats, dictionary?.stats].filter((source) => source !== undefined);
    let lines: string[] = [];
    await withOutput({ path: pagePath, option: "--html", force: call.has("force"), sources }, async (write) => {
      const data = buildPageData({ name: basename(name), bytes, offset, format, options, maxFields });
      setExitCode(data);
      await write(renderPage(data));
      lines = [...summaryLines(data, name, bytes.length, paint), `wrote ${printable(pagePath)}\n`];
    });
    if (pagePath !== "-") await writeText(writeStandardOutput, lines);
    return;
  }

  const inspection = inspect(bytes, {
    ...options,
    format,
    maxFields,
    depth: call.has("symbols") ? "symbols" : "headers",
  });
  setExitCode(inspection);
  shift(inspection.fields, offset * 8);
  inspection.problems = inspection.problems.map((problem) => inFileTerms(problem, offset));
  if (call.has("json")) return writeText(writeStandardOutput, jsonParts(inspection));
  await writeText(writeStandardOutput, treeLines(inspection, bytes, offset, paint));
  await writeText(writeStandardOutput, summaryLines(inspection, name, bytes.length, paint));
}

export const command: Command = {
  name: "inspect",
  operands: "FILE",
  summary: "explain every bit of a stream, and show where it breaks a rule",
  options: {
    symbols: { short: "s", help: "also list each literal, match and sequence" },
    json: { help: "print JSON instead of the tree" },
    html: { value: "OUT", help: "write a self-contained page instead of the tree" },
    force: FORCE,
    ...PASTE_OPTIONS,
    format: ANY_FORMAT,
    "max-fields": { value: "N", help: "list about this many fields; the default is 1000000" },
    ...DECODING_OPTIONS,
    "max-parts": MAX_PARTS,
  },
  examples: [
    "bitloom inspect notes.txt.gz --html notes.html",
    'bitloom inspect --symbols --hex "78 9c 4b 4c 4a 06 00 02 4d 01 27"',
    "bitloom inspect --offset 41 --format zlib picture.png",
    "bitloom inspect --json data.zst | jq .problems",
  ],
  run,
};

import type { Stats } from "node:fs";
import { basename } from "node:path";
import { inspectWith } from "../../inspect/custom/inspect-with.js";
import { inspect } from "../../inspect/inspect.js";
import { FORMATS } from "../../inspect/options.js";
import { renderHtml } from "../../inspect/render/html.js";
import { MAX_PAGE_FIELDS } from "../../inspect/render/page/build-data.js";
import { printable } from "../../inspect/render/printable.js";
import { withFlags, withRule } from "../../inspect/render/problems.js";
import { textLines } from "../../inspect/render/text.js";
import type { Field, Inspection } from "../../inspect/report.js";
import type { Call, Command } from "../arguments.js";
import { EXIT_BAD_DATA, Failure } from "../failure.js";
import { openInput, readWhole } from "../files/input.js";
import { withOutput, writeStandardOutput, writeText } from "../files/output.js";
import { jsonParts } from "../json.js";
import { PASTE_OPTIONS, readPaste } from "../paste/options.js";
import { hasColours } from "../terminal/colour.js";
import { ANY_FORMAT, DECODING_OPTIONS, FORCE, MAX_PARTS, readDecoding } from "./options.js";
import { loadOwnFormat, OWN_FORMAT_OPTIONS } from "./own-format.js";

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

/** Changes the inspection to count from the start of the file, with each problem as the tree would word it. */
function inFileTerms(inspection: Inspection, offset: number): Inspection {
  shift(inspection.fields, offset * 8);
  const problems = inspection.bitOrder ? inspection.problems : inspection.problems.map(withRule);
  return { ...inspection, problems: problems.map((each) => ({ ...each, bitOffset: each.bitOffset + offset * 8 })) };
}

async function run(call: Call): Promise<void> {
  const format = call.choice("format", FORMATS);
  const maxFields = call.integer("max-fields", 1, 10_000_000);
  const pagePath = call.text("html");
  if (pagePath !== undefined && call.has("json")) throw new Failure("give either --json or --html");
  const own = await loadOwnFormat(call);
  const { options, offset, dictionary } = await readDecoding(call);
  const { name, bytes, stats } = await readSubject(call, offset);
  const textOptions = { name, offset, colour: hasColours(process.stdout) };

  function inspectBytes(symbols: boolean, limit: number | undefined): Inspection {
    const inspection = own
      ? inspectWith(own.decode, bytes, { order: own.order, maxFields })
      : inspect(bytes, { ...options, format, maxFields: limit, depth: symbols ? "symbols" : "headers" });
    if (!inspection.ok) process.exitCode = EXIT_BAD_DATA;
    // What a user's decoder says is not about the command's flags.
    const problems = inspection.problems.map((each) => (own && each.severity === "error" ? each : withFlags(each)));
    return { ...inspection, problems };
  }

  if (pagePath === undefined) {
    const inspection = inspectBytes(call.has("symbols"), maxFields);
    const parts = call.has("json")
      ? jsonParts(inFileTerms(inspection, offset))
      : textLines(inspection, bytes, textOptions);
    return writeText(writeStandardOutput, parts);
  }

  const sources = [stats, dictionary?.stats, own?.stats].filter((source) => source !== undefined);
  let summary: string[] = [];
  await withOutput({ path: pagePath, option: "--html", force: call.has("force"), sources }, async (write) => {
    const inspection = inspectBytes(true, maxFields ?? MAX_PAGE_FIELDS);
    await write(renderHtml(inspection, bytes, { ...options, name: basename(name), offset, maxFields }));
    // The page itself says what it leaves out.
    const problems = inspection.problems.filter(({ code }) => code !== "field-limit");
    summary = [
      ...textLines({ ...inspection, fields: [], problems }, bytes, textOptions),
      `wrote ${printable(pagePath)}\n`,
    ];
  });
  if (pagePath !== "-") await writeText(writeStandardOutput, summary);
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
    ...OWN_FORMAT_OPTIONS,
    "max-fields": { value: "N", help: "list about this many fields; the default is 1000000" },
    ...DECODING_OPTIONS,
    "max-parts": MAX_PARTS,
  },
  examples: [
    "bitloom inspect notes.txt.gz --html notes.html",
    'bitloom inspect --symbols --hex "78 9c 4b 4c 4a 06 00 02 4d 01 27"',
    "bitloom inspect --offset 41 --format zlib picture.png",
    "bitloom inspect packet.bin --with ./packet.js --order msb",
    "bitloom inspect --json data.zst | jq .problems",
  ],
  run,
};

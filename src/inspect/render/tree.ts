import type { Field, Inspection, Problem, Verdict } from "../report.js";
import { WALKERS } from "../walkers.js";
import { byteDotBit, counted } from "../words.js";
import type { Paint } from "./paint.js";
import { printable } from "./printable.js";
import { problemInWords } from "./problems.js";
import { rawBits } from "./raw-bits.js";
import { rowsOf, rowsOfProblems, valueText } from "./rows.js";

const RAW_WIDTH = 21;
/** A longer value pushes its own meaning aside, and leaves the column as it is. */
const VALUE_WIDTH = 12;

function paintSeverity({ severity }: Problem, text: string, paint: Paint): string {
  return paint(severity === "error" ? "red" : "yellow", text);
}

/** The fields as an aligned tree. `bytes` starts at byte `offset` of the file, in which the fields' offsets count. */
export function* treeLines(inspection: Inspection, bytes: Uint8Array, offset: number, paint: Paint): Generator<string> {
  const { format, fields, problems } = inspection;
  if (format === "unknown" || fields.length === 0) return;
  const rawOf = ({ bitOffset, bitLength, children }: Field): string =>
    children ? "" : rawBits(bytes, bitOffset - offset * 8, bitLength, WALKERS[format].bitOrder, RAW_WIDTH);

  const offsetWidth = Math.max("byte.bit".length, byteDotBit((offset + bytes.length) * 8).length);
  let [lengthWidth, rawWidth, nameWidth, valueWidth] = ["bits", "raw", "field", "value"].map((title) => title.length);
  for (const [field, depth] of rowsOf(fields)) {
    lengthWidth = Math.max(lengthWidth, String(field.bitLength).length);
    if (rawWidth < RAW_WIDTH) rawWidth = Math.max(rawWidth, rawOf(field).length);
    nameWidth = Math.max(nameWidth, depth * 2 + field.name.length);
    valueWidth = Math.max(valueWidth, Math.min(VALUE_WIDTH, String(field.value ?? "").length));
  }

  const place = (at: string, length: string): string => `${at.padStart(offsetWidth)}  ${length.padStart(lengthWidth)}`;
  const titles = [
    place("byte.bit", "bits"),
    "raw".padEnd(rawWidth),
    "field".padEnd(nameWidth),
    "value".padEnd(valueWidth),
  ];
  yield `${paint("dim", `${titles.join("  ")}  meaning`)}\n`;

  const problemRows = rowsOfProblems(fields, problems);
  let row = 0;
  for (const [field, depth] of rowsOf(fields)) {
    const name = printable(field.name);
    const value = valueText(field);
    const indent = "  ".repeat(depth);
    const cells = [
      paint("dim", place(byteDotBit(field.bitOffset), String(field.bitLength))),
      rawOf(field).padEnd(rawWidth),
      indent + (field.children ? paint("bold", name) : name) + "".padEnd(nameWidth - indent.length - name.length),
      paint("cyan", value) + "".padEnd(valueWidth - value.length),
      printable(field.meaning ?? ""),
    ];
    yield `${cells.join("  ").trimEnd()}\n`;
    for (const problem of problems.filter((_, index) => problemRows[index] === row)) {
      const note = paintSeverity(problem, `^ ${problem.severity}: ${printable(problem.message)}`, paint);
      yield `${"".padEnd(offsetWidth + lengthWidth + rawWidth + 6)}${indent}${note}\n`;
    }
    row++;
  }
  yield "\n";
}

/** The verdict and the problems. The error comes last, where the eye is when the listing ends. */
export function summaryLines({ format, ok, problems }: Verdict, name: string, length: number, paint: Paint): string[] {
  const verdict = ok ? paint("green", "valid") : paint("red", "invalid");
  const lines = [
    `${printable(name)}: ${format === "unknown" ? "unknown format" : `${verdict} ${format}`}, ${counted(length, "byte")}\n`,
  ];
  for (const problem of ok ? problems : [...problems.slice(1), problems[0]]) {
    lines.push(`${paintSeverity(problem, problem.severity, paint)} ${problemInWords(problem)}\n`);
  }
  return lines;
}

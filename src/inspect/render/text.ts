import { type ByteSource, checkBoolean } from "../../bitio/arguments.js";
import type { Field, Inspection, Problem } from "../report.js";
import { byteDotBit, counted } from "../words.js";
import { type Paint, painter } from "./paint.js";
import { printable } from "./printable.js";
import { problemInWords } from "./problems.js";
import { rawBits } from "./raw-bits.js";
import { rowsOf, rowsOfProblems, valueText } from "./rows.js";
import { type RenderOptions, type Subject, subjectOf } from "./subject.js";

/** Options of `renderText`. */
export interface TextOptions extends RenderOptions {
  /** Use a terminal's colour codes. The default is false. */
  colour?: boolean;
}

const RAW_WIDTH = 21;
/** A longer name or value pushes the rest of its own row aside, and leaves the column as it is. */
const NAME_WIDTH = 60;
const VALUE_WIDTH = 12;

function paintSeverity({ severity }: Problem, text: string, paint: Paint): string {
  return paint(severity === "error" ? "red" : "yellow", text);
}

/** The fields as an aligned tree. */
function* treeLines(
  { inspection: { fields }, bytes, shift, bitOrder, problems }: Subject,
  paint: Paint,
): Generator<string> {
  if (fields.length === 0) return;
  const rawOf = (field: Field): string =>
    field.children ? "" : rawBits(bytes, field.bitOffset, field.bitLength, field.bitOrder ?? bitOrder, RAW_WIDTH);

  const offsetWidth = Math.max("byte.bit".length, byteDotBit(shift + bytes.length * 8).length);
  let [lengthWidth, rawWidth, nameWidth, valueWidth] = ["bits", "raw", "field", "value"].map((title) => title.length);
  for (const [field, depth] of rowsOf(fields)) {
    lengthWidth = Math.max(lengthWidth, String(field.bitLength).length);
    if (rawWidth < RAW_WIDTH) rawWidth = Math.max(rawWidth, rawOf(field).length);
    nameWidth = Math.max(nameWidth, Math.min(NAME_WIDTH, depth * 2 + printable(field.name).length));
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
      paint("dim", place(byteDotBit(shift + field.bitOffset), String(field.bitLength))),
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
function* summaryLines(
  { inspection: { ok }, bytes, name, shift, verdict, problems }: Subject,
  paint: Paint,
): Generator<string> {
  const painted = verdict.replace(/^(in)?valid/, (word) => paint(ok ? "green" : "red", word));
  yield `${name === undefined ? "" : `${printable(name)}: `}${painted}, ${counted(bytes.length, "byte")}\n`;
  for (const problem of ok ? problems : [...problems.slice(1), ...problems.slice(0, 1)]) {
    const inWords = problemInWords({ ...problem, bitOffset: shift + problem.bitOffset });
    yield `${paintSeverity(problem, problem.severity, paint)} ${inWords}\n`;
  }
}

/** `renderText` line by line, as the whole may be too long for one string. */
export function* textLines(inspection: Inspection, bytes: ByteSource, options?: TextOptions): Generator<string> {
  const subject = subjectOf(inspection, bytes, options);
  const paint = painter(checkBoolean("colour", options?.colour ?? false));
  yield* treeLines(subject, paint);
  yield* summaryLines(subject, paint);
}

/**
 * An inspection of `bytes` as `bitloom inspect` prints it: a row for each field, and then the verdict. Control
 * characters in names and values are spelt out.
 *
 * @example
 * console.log(renderText(inspect(bytes), bytes));
 */
export function renderText(inspection: Inspection, bytes: ByteSource, options?: TextOptions): string {
  return [...textLines(inspection, bytes, options)].join("");
}

import type { Field } from "../../report.js";
import type { DecodingOptions } from "../../walker.js";
import { grouped } from "../../words.js";
import { printable } from "../printable.js";
import { rowsOf, rowsOfProblems, valueText } from "../rows.js";
import { sizeInWords } from "../sizes.js";
import type { Subject } from "../subject.js";
import { type Categorise, type Chart, categoriserOf, chartOf, tally } from "./chart.js";
import type { Excerpt, FieldColumns, PageData } from "./data.js";
import { outputOf } from "./output.js";
import { trim } from "./trim.js";

// These keep a page of any file to some megabytes, which a browser opens in about a second.
export const MAX_PAGE_FIELDS = 250_000;
/** An inspection that was made with the page's limit passes it by the fields around its fault, and stays whole. */
const SPARE_FIELDS = 8192;
const HEAD_LENGTH = 2 ** 21;
/** Past the head, this much is kept of the end of the file, and on each side of the fault. */
const MARGIN = 2 ** 13;

function toBase64(bytes: Uint8Array): string {
  let binary = "";
  // In pieces, as the number of arguments to a call is limited.
  for (let at = 0; at < bytes.length; at += 4096) binary += String.fromCharCode(...bytes.subarray(at, at + 4096));
  return btoa(binary);
}

function toColumns(fields: readonly Field[], categorise: Categorise, chart: Chart, bitShift: number): FieldColumns {
  const columns: FieldColumns = {
    strings: [],
    depth: [],
    bitOffset: [],
    bitLength: [],
    name: [],
    value: [],
    meaning: [],
    tint: [],
    otherOrder: [],
  };
  const indexes = new Map<string, number>();
  function intern(text: string): number {
    if (!indexes.has(text)) indexes.set(text, columns.strings.push(printable(text)) - 1);
    return indexes.get(text) ?? 0;
  }
  const categoryByDepth: string[] = [];
  for (const [field, depth] of rowsOf(fields)) {
    categoryByDepth[depth] = categorise(field.name, categoryByDepth[depth - 1]);
    if (field.bitOrder) columns.otherOrder.push(columns.depth.length);
    columns.depth.push(depth);
    columns.bitOffset.push(field.bitOffset + bitShift);
    columns.bitLength.push(field.bitLength);
    columns.name.push(intern(field.name));
    columns.value.push(intern(valueText(field)));
    columns.meaning.push(intern(field.meaning ?? ""));
    columns.tint.push(intern(chart.tintOf(categoryByDepth[depth])));
  }
  return columns;
}

/** The stretches of the file that go into the page, as `[start, end]`. */
function excerptRanges(start: number, end: number, faultByte: number | undefined): [number, number][] {
  const ranges: [number, number][] = [[start, Math.min(end, start + HEAD_LENGTH)]];
  for (const centre of [faultByte ?? end, end]) {
    const from = Math.floor((centre - MARGIN) / 16) * 16;
    const to = Math.min(end, centre + MARGIN);
    const last = ranges[ranges.length - 1];
    if (from <= last[1]) last[1] = Math.max(last[1], to);
    else ranges.push([from, to]);
  }
  return ranges;
}

/** Keeps as much of an inspection as a page can bear. */
export function buildPageData(subject: Subject, options: DecodingOptions, maxFields: number): PageData {
  const { inspection, bytes, name, shift, verdict, bitOrder } = subject;
  const { format, ok } = inspection;
  const offset = shift / 8;
  // The page has a place of its own for what it leaves out.
  const limitWarning = subject.problems.find(({ code, severity }) => code === "field-limit" && severity === "warning");
  const problems = subject.problems.filter((problem) => problem !== limitWarning);
  const faultOffset = ok ? undefined : problems[0]?.bitOffset;
  const { fields, cutOffset } = trim(inspection.fields, maxFields + SPARE_FIELDS, faultOffset);

  const output = outputOf(inspection, bytes, options);
  const categorise = categoriserOf(inspection);
  const chart = chartOf(output?.bitsByCategory ?? tally(inspection.fields, categorise), inspection);

  const faultByte = faultOffset === undefined ? undefined : offset + Math.floor(faultOffset / 8);
  const ranges = excerptRanges(offset, offset + bytes.length, faultByte);
  const excerpts = ranges.map(
    ([start, end]): Excerpt => ({ start, base64: toBase64(bytes.subarray(start - offset, end - offset)) }),
  );

  const omissions: string[] = [];
  const firstCut = Math.min(cutOffset ?? Infinity, limitWarning?.bitOffset ?? Infinity);
  if (firstCut < Infinity) {
    omissions.push(
      `From byte ${grouped(offset + Math.floor(firstCut / 8))} on, the tree leaves out detail to stay within its field limit.`,
    );
  }
  if (ranges.length > 1) {
    const others = ranges.length > 2 ? ", those around the error, and the end" : " and the end";
    omissions.push(`The byte view holds the first ${sizeInWords(HEAD_LENGTH)}${others}.`);
  }
  if (output && output.head.length < output.length) {
    omissions.push(
      `The decoded text is the first ${sizeInWords(output.head.length)} of ${sizeInWords(output.length)}.`,
    );
  }

  const hasText = output && format !== "jpeg2000";
  return {
    ok,
    verdict,
    problems: problems.map(({ severity, code, message, bitOffset }) => ({
      severity,
      code: printable(code),
      message: printable(message),
      bitOffset: bitOffset + shift,
    })),
    problemFields: rowsOfProblems(fields, problems),
    name: printable(name ?? "input"),
    byteLength: bytes.length,
    outputLength: output?.length ?? 0,
    bitOrder,
    slices: chart.slices.map((slice) => ({ ...slice, name: printable(slice.name) })),
    unreadBits: chart.unreadBits,
    fields: toColumns(fields, categorise, chart, shift),
    excerpts,
    text: hasText
      ? { ...output.costs, base64: toBase64(output.head), bitOffset: output.costs.bitOffset.map((bit) => bit + shift) }
      : undefined,
    omissions,
  };
}

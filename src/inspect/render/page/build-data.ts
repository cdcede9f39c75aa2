import { AnyDecoder } from "../../detect/any-decoder.js";
import { NOT_LISTED, UNREAD } from "../../field-tree.js";
import { walkFields } from "../../inspect.js";
import type { Field, Format } from "../../report.js";
import { feed } from "../../verify.js";
import type { DecodingOptions, Walker } from "../../walker.js";
import { WALKERS } from "../../walkers.js";
import { grouped } from "../../words.js";
import { printable } from "../printable.js";
import { inFileTerms } from "../problems.js";
import { rowsOf, rowsOfProblems, valueText } from "../rows.js";
import { sizeInWords } from "../sizes.js";
import type { CostedText, Excerpt, FieldColumns, PageData } from "./data.js";

// These keep a page of any file to some megabytes, which a browser opens in about a second.
const MAX_FIELDS = 250_000;
const SYMBOL_SHARE = 0.5;
const MAX_TEXT_LENGTH = 2 ** 17;
const HEAD_LENGTH = 2 ** 21;
/** Past the head, this much is kept of the end of the file, and on each side of the fault. */
const MARGIN = 2 ** 13;

export interface PageSubject {
  name: string;
  /** The stream, which starts at byte `offset` of its file. */
  bytes: Uint8Array;
  offset: number;
  format: Format | undefined;
  options: DecodingOptions;
  maxFields: number | undefined;
}

const toBase64 = (bytes: Uint8Array): string => Buffer.from(bytes).toString("base64");

function toColumns(fields: readonly Field[], walker: Walker | undefined, bitShift: number): FieldColumns {
  const columns: FieldColumns = {
    strings: [],
    depth: [],
    bitOffset: [],
    bitLength: [],
    name: [],
    value: [],
    meaning: [],
    category: [],
  };
  const categories = new Map<string, string>([
    ...Object.entries(walker?.categories ?? {}),
    [NOT_LISTED, ""],
    [UNREAD, ""],
  ]);
  const indexes = new Map<string, number>();
  function intern(text: string): number {
    if (!indexes.has(text)) indexes.set(text, columns.strings.push(printable(text)) - 1);
    return indexes.get(text) ?? 0;
  }
  const categoryByDepth: string[] = [];
  for (const [field, depth] of rowsOf(fields)) {
    categoryByDepth[depth] = categories.get(field.name) ?? categoryByDepth[depth - 1] ?? "headers";
    columns.depth.push(depth);
    columns.bitOffset.push(field.bitOffset + bitShift);
    columns.bitLength.push(field.bitLength);
    columns.name.push(intern(field.name));
    columns.value.push(intern(valueText(field)));
    columns.meaning.push(intern(field.meaning ?? ""));
    columns.category.push(intern(categoryByDepth[depth]));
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

/** Decodes and walks the stream, and keeps as much as a page can bear. */
export function buildPageData({ name, bytes, offset, format, options, maxFields = MAX_FIELDS }: PageSubject): PageData {
  const decoder = new AnyDecoder(format, options);
  const output = new Uint8Array(MAX_TEXT_LENGTH);
  let outputLength = 0;
  const verdict = feed(decoder, bytes, () => {
    for (let piece = decoder.pull(); piece; piece = decoder.pull()) {
      if (outputLength < output.length) output.set(piece.subarray(0, output.length - outputLength), outputLength);
      outputLength += piece.length;
    }
  });

  const textLength = Math.min(outputLength, MAX_TEXT_LENGTH);
  const text: CostedText = {
    base64: toBase64(output.subarray(0, textLength)),
    byteCount: [],
    bitCount: [],
    bitOffset: [],
  };
  let costedLength = 0;
  const tree = walkFields(bytes, verdict, options, {
    symbols: true,
    maxFields,
    maxSymbolFields: maxFields * SYMBOL_SHARE,
    costedLength: textLength,
    onOutput(byteCount: number, bitCount: number, bitOffset: number): void {
      if (costedLength >= textLength || byteCount === 0) return;
      costedLength += byteCount;
      text.byteCount.push(byteCount);
      text.bitCount.push(bitCount);
      text.bitOffset.push(bitOffset + offset * 8);
    },
  });

  const problems = verdict.problems.map((problem) => inFileTerms(problem, offset));
  const faultByte = verdict.ok ? undefined : Math.floor(problems[0].bitOffset / 8);
  const ranges = excerptRanges(offset, offset + bytes.length, faultByte);
  const excerpts = ranges.map(
    ([start, end]): Excerpt => ({ start, base64: toBase64(bytes.subarray(start - offset, end - offset)) }),
  );

  const omissions: string[] = [];
  if (tree?.cutOffset !== undefined) {
    const from = grouped(Math.floor(tree.cutOffset / 8) + offset);
    omissions.push(`From byte ${from} on, the tree leaves out detail to stay within ${grouped(maxFields)} fields.`);
  }
  if (ranges.length > 1) {
    const others = ranges.length > 2 ? ", those around the error, and the end" : " and the end";
    omissions.push(`The byte view holds the first ${sizeInWords(HEAD_LENGTH)}${others}.`);
  }
  if (textLength < outputLength) {
    omissions.push(`The decoded text is the first ${sizeInWords(textLength)} of ${sizeInWords(outputLength)}.`);
  }

  const fields = tree?.finish() ?? [];
  const walker = verdict.format === "unknown" ? undefined : WALKERS[verdict.format];
  return {
    ...verdict,
    problems: problems.map((problem) => ({ ...problem, message: printable(problem.message) })),
    problemFields: rowsOfProblems(fields, verdict.problems),
    name: printable(name),
    byteLength: bytes.length,
    outputLength,
    bitOrder: walker?.bitOrder ?? "lsb",
    bitsByCategory: [...(tree?.bitsByCategory ?? [])].filter(([, bits]) => bits > 0).sort((a, b) => b[1] - a[1]),
    fields: toColumns(fields, walker, offset * 8),
    excerpts,
    text: walker && verdict.format !== "jpeg2000" ? text : undefined,
    omissions,
  };
}

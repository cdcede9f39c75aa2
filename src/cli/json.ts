import { printableJson } from "../inspect/render/printable.js";
import type { Field, Inspection } from "../inspect/report.js";

function* fieldParts(fields: readonly Field[], indent: string): Generator<string> {
  for (const [index, { children, ...own }] of fields.entries()) {
    const text = printableJson(own);
    yield `${index > 0 ? "," : ""}\n${indent}${children ? `${text.slice(0, -1)},"children":[` : text}`;
    if (!children) continue;
    yield* fieldParts(children, `${indent}  `);
    yield "]}";
  }
}

/** An inspection as JSON with a field on each line. It comes in parts, as the whole may be too long for one string. */
export function* jsonParts({ format, ok, fields, problems, bitOrder }: Inspection): Generator<string> {
  yield `{"format":"${format}","ok":${ok},${bitOrder ? `"bitOrder":"${bitOrder}",` : ""}"fields":[`;
  yield* fieldParts(fields, "  ");
  yield `\n],"problems":[${problems.map((problem) => `\n  ${printableJson(problem)}`).join(",")}\n]}\n`;
}

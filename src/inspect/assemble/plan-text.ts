// A plan as JSON to read and edit: what fits a line stays on one, and tokens and numbers fill theirs.
import { givenOnly, PART_LISTS } from "./plan.js";

const LINE_LENGTH = 120;

/** The value on one line, if that takes no more than `room` characters. */
function inline(value: unknown, room: number): string | undefined {
  if (typeof value !== "object" || value === null) {
    const text = JSON.stringify(value);
    return text.length <= room ? text : undefined;
  }
  const isList = Array.isArray(value);
  let text = "";
  for (const [key, member] of membersOf(value)) {
    text += `${text && (isList ? "," : ", ")}${label(key)}`;
    const rest = inline(member, room - text.length - 2);
    if (rest === undefined) return undefined;
    text += rest;
  }
  return isList ? `[${text}]` : `{${text}}`;
}

const label = (key: string | number): string => (typeof key === "string" ? `"${key}": ` : "");

function membersOf(value: object): Iterable<[string | number, unknown]> {
  return Array.isArray(value) ? value.entries() : Object.entries(givenOnly(value));
}

/** `value` is too long for a line. */
function* lines(value: object, key: string | number, indent: string, comma: string): Generator<string> {
  const isList = Array.isArray(value);
  const inner = `${indent}  `;
  let left = isList ? value.length : Object.keys(givenOnly(value)).length;
  let line = "";
  yield `${indent}${label(key)}${isList ? "[" : "{"}`;
  for (const [name, member] of membersOf(value)) {
    const after = --left > 0 ? "," : "";
    const short = inline(
      member,
      typeof member === "object" ? LINE_LENGTH - inner.length - label(name).length - 1 : Infinity,
    );
    const text = `${label(name)}${short}${after}`;
    // Named fields and blocks get lines of their own.
    const shares = isList ? !PART_LISTS.includes(key as string) : /^\d/.test(name as string);
    if (line && (short === undefined || !shares || line.length + 1 + text.length > LINE_LENGTH)) {
      yield line;
      line = "";
    }
    if (short === undefined) yield* lines(member as object, name, inner, after);
    else line += `${line ? " " : inner}${text}`;
  }
  if (line) yield line;
  yield `${indent}${isList ? "]" : "}"}${comma}`;
}

/** It comes in lines, each with its end, as the whole may be too long for one string. */
export function* planLines(plan: object): Generator<string> {
  const short = inline(plan, LINE_LENGTH);
  for (const line of short === undefined ? lines(plan, 0, "", "") : [short]) yield `${line}\n`;
}

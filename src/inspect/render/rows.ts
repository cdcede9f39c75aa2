import type { Field, Problem } from "../report.js";
import { printable } from "./printable.js";

const MAX_VALUE_LENGTH = 200;

/** Every field with its depth, parents first. Both the terminal and the page list them so. */
export function* rowsOf(fields: readonly Field[], depth: number = 0): Generator<[Field, number]> {
  for (const field of fields) {
    yield [field, depth];
    if (field.children) yield* rowsOf(field.children, depth + 1);
  }
}

/** A value as one short line. */
export function valueText({ value = "" }: Field): string {
  const text = String(value);
  return printable(text.length > MAX_VALUE_LENGTH ? `${text.slice(0, MAX_VALUE_LENGTH)}…` : text);
}

/**
 * The row that each problem is about, or −1. Groups and empty fields share their offset with a leaf, so a field
 * that starts there and that the message begins with goes before the leaf that holds the offset.
 */
export function rowsOfProblems(fields: readonly Field[], problems: readonly Problem[]): number[] {
  if (problems.length === 0) return [];
  const subjects = problems.map(({ message }) => message.replace(/^(the|an?) /, ""));
  const holding = problems.map(() => -1);
  const named = new Map<number, number>();
  let row = 0;
  for (const [{ name, bitOffset, bitLength, children }] of rowsOf(fields)) {
    for (let index = 0; index < problems.length; index++) {
      const distance = problems[index].bitOffset - bitOffset;
      if (distance === 0 && subjects[index].startsWith(`${name} `)) named.set(index, row);
      else if (!children && distance >= 0 && distance < bitLength) holding[index] = row;
    }
    row++;
  }
  return holding.map((leafRow, index) => named.get(index) ?? leafRow);
}

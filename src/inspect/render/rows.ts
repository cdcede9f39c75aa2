import { UNFINISHED } from "../field-tree.js";
import type { Field, Problem } from "../report.js";
import { printable } from "./printable.js";

const MAX_VALUE_LENGTH = 200;

/** Every field with its depth, parents first. Both the terminal and the page list them so. */
export function* rowsOf(fields: readonly Field[]): Generator<[Field, number]> {
  // Generators that delegate would hand each row up through every level.
  const open = [fields.values()];
  while (open.length > 0) {
    const { done, value: field } = open[open.length - 1].next();
    if (done) {
      open.pop();
      continue;
    }
    yield [field, open.length - 1];
    if (field.children) open.push(field.children.values());
  }
}

/** A value as one short line. */
export function valueText({ value = "" }: Field): string {
  const text = String(value);
  return printable(text.length > MAX_VALUE_LENGTH ? `${text.slice(0, MAX_VALUE_LENGTH)}…` : text);
}

/**
 * The row that each problem is about, or −1. Groups and empty fields share their offset with a leaf, so a field
 * that starts there and that the message begins with goes before the leaf that holds the offset. A problem with a path
 * is about the last field that was left unfinished.
 */
export function rowsOfProblems(fields: readonly Field[], problems: readonly Problem[]): number[] {
  if (problems.length === 0) return [];
  const subjects = problems.map(({ message }) => message.replace(/^(the|an?) /, ""));
  const holding = problems.map(() => -1);
  const named = new Map<number, number>();
  let row = 0;
  for (const [{ name, bitOffset, bitLength, meaning, children }] of rowsOf(fields)) {
    for (let index = 0; index < problems.length; index++) {
      const distance = problems[index].bitOffset - bitOffset;
      const isNamed = problems[index].path
        ? meaning === UNFINISHED
        : distance === 0 && subjects[index].startsWith(`${name} `);
      if (isNamed) named.set(index, row);
      else if (!children && distance >= 0 && distance < bitLength) holding[index] = row;
    }
    row++;
  }
  return holding.map((leafRow, index) => named.get(index) ?? leafRow);
}

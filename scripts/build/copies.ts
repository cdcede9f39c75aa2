// Writes out the copies of a function that src/machine/copies.ts stands for.
import type { Plugin } from "rolldown";
import { descendantsOf, type Node, parse, printWith } from "./rewrite.js";

const MARKER = "oneOfCopies";

/** Turns each `oneOfCopies(COUNT, place, make)` into `[make, make, …][place]()`. COUNT is a constant of the same file. */
export function writeCopies(source: string): string {
  const program = parse(source, "ts");
  const text = ({ start, end }: Node): string => source.slice(start, end);
  const print = (node: Node): string => {
    if (node.type !== "CallExpression" || node.callee.name !== MARKER) return printWith(source, node, print);
    const [count, place, make] = node.arguments;
    const declared = descendantsOf(program).find(({ id, init }) => init && id?.name === count.name);
    if (!Number.isInteger(declared?.init.value))
      throw new Error(`${MARKER} needs a named constant, got ${text(count)}`);
    return `[${Array(declared?.init.value).fill(text(make)).join(", ")}][${text(place)}]()`;
  };
  return print(program);
}

export const copies: Plugin = {
  name: "copies",
  transform: { filter: { code: MARKER }, handler: writeCopies },
};

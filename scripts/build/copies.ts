// Writes out the copies of a function that src/machine/copies.ts stands for.
import { transformSync } from "esbuild";
import type { Plugin } from "rolldown";
import { descendantsOf, lineBreaksOf, type Node, parse, printWith } from "./rewrite.js";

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
    // The further copies stand on the first one's last line, so that the lines after it keep their numbers.
    const oneLine = transformSync(`(${text(make)})`, { loader: "ts", minifyWhitespace: true })
      .code.trim()
      .slice(0, -1);
    const [before, after] = [source.slice(node.start, make.start), source.slice(make.end, node.end)].map(lineBreaksOf);
    return `[${before}${text(make)}${`, ${oneLine}`.repeat(declared?.init.value - 1)}${after}][${text(place)}]()`;
  };
  return print(program);
}

export const copies: Plugin = {
  name: "copies",
  transform: { filter: { code: MARKER }, handler: (source) => ({ code: writeCopies(source), map: null }) },
};

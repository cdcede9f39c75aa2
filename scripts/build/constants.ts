import type { Plugin } from "rolldown";
import { descendantsOf, lineBreaksOf, type Node, parse, printWith } from "./rewrite.js";

/** The value of an expression of numbers and `known` constants, if that is what it is. */
function evaluate(source: string, expression: Node, known: Map<string, number>): number | undefined {
  const isConstant = (node: Node): boolean =>
    node.type === "Identifier"
      ? known.has(node.name)
      : /^(Binary|Unary)Expression$/.test(node.type) || typeof node.value === "number";
  if (!descendantsOf(expression).every(isConstant)) return undefined;
  const value = new Function(...known.keys(), `return ${source.slice(expression.start, expression.end)};`)(
    ...known.values(),
  );
  return Number.isFinite(value) ? value : undefined;
}

/** Works out top-level numbers, as a user's bundler keeps an unused `2 ** 20` for its possible side effects. */
export const foldedConstants: Plugin = {
  name: "folded-constants",
  renderChunk(code) {
    const known = new Map<string, number>();
    const folded = printWith(code, parse(code), (statement) => {
      const isSingle = statement.kind === "const" && statement.declarations.length === 1;
      const { id, init } = isSingle ? statement.declarations[0] : ({} as Node);
      const value = init && evaluate(code, init, known);
      const text = code.slice(statement.start, statement.end);
      if (value === undefined) return text;
      known.set(id.name, value);
      return `const ${id.name} = ${value};${lineBreaksOf(text)}`;
    });
    // Every line stays where it was, so the source map still holds.
    return { code: folded, map: null };
  },
};

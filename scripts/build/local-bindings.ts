// V8 takes a module's `const` for a constant only if it is neither imported nor exported. For scratch memory that
// halves the speed of a loop, so an object that chunks share gets a second name, and only that crosses the border.
import type { Plugin } from "rolldown";
import { type Node, parse, printWith } from "./rewrite.js";

/** The shared objects that hot loops use. Each costs a user's bundle a few bytes. */
const HOT_OBJECTS = ["batch"];

const borderName = (name: string): string => `${name}$shared`;

function rebound(code: string, statement: Node): string {
  const isImport = statement.type === "ImportDeclaration";
  const outerName = (specifier: Node): string => (isImport ? specifier.imported : specifier.exported)?.name;
  const hot: Node[] = statement.specifiers?.filter((each: Node) => HOT_OBJECTS.includes(outerName(each))) ?? [];
  const text = printWith(code, statement, (child) => {
    if (!hot.includes(child)) return code.slice(child.start, child.end);
    const [outer, border] = [outerName(child), borderName(child.local.name)];
    return isImport ? `${outer} as ${border}` : `${border} as ${outer}`;
  });
  const aliases = hot.map(({ local: { name } }) =>
    isImport ? ` const ${name} = ${borderName(name)};` : ` const ${borderName(name)} = ${name};`,
  );
  return text + aliases.join("");
}

export const localBindings: Plugin = {
  name: "local-bindings",
  // Every line stays where it was, so the source map still holds.
  renderChunk: (code) => ({ code: printWith(code, parse(code), (statement) => rebound(code, statement)), map: null }),
};

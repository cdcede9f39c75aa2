// A kernel's JavaScript form: one function of the workspace's buffer, with the machine inside it.
import { transformSync } from "esbuild";
import { rolldown } from "rolldown";
import { inlineSmallFunctions } from "./inline.js";
import { type Node, parse, printWith } from "./rewrite.js";

const VIEWS = {
  memoryView: "DataView",
  memory8: "Uint8Array",
  memory16: "Uint16Array",
  memory32: "Int32Array",
  memoryReals: "Float64Array",
};

/** The operators whose result in JavaScript may not be an int32. */
const WIDENING = ["+", "-", "*", "/", "%", ">>>"];

/** Makes arithmetic wrap as it does in WebAssembly. That also spares the engine its checks for overflow. */
function withInt32Arithmetic(source: string): string {
  const apply = (operator: string, left: string, right: string): string =>
    operator === "*" ? `Math.imul(${left}, ${right})` : `(((${left}) ${operator} (${right})) | 0)`;
  const print = (node: Node): string => {
    const { type, operator } = node;
    if (type === "Literal" && typeof node.value === "number") return `(${node.value | 0})`;
    if (type === "BinaryExpression" && WIDENING.includes(operator)) {
      return apply(operator, print(node.left), print(node.right));
    }
    if (type === "AssignmentExpression" && WIDENING.includes(operator.slice(0, -1))) {
      return `${print(node.left)} = ${apply(operator.slice(0, -1), print(node.left), print(node.right))}`;
    }
    if (type === "UnaryExpression" && operator === "-") return apply("-", "0", print(node.argument));
    return printWith(source, node, print);
  };
  return print(parse(source));
}

/** Puts the value of each top-level number in the place of its name, and drops the branches that this decides. */
function withConstantsFolded(source: string): string {
  const values: Record<string, string> = {};
  const statements = parse(source).body.filter((statement: Node) => {
    const { id, init } = statement.declarations?.[0] ?? {};
    if (statement.kind !== "const" || init.type === "ArrowFunctionExpression") return true;
    const known = Object.entries(values).map(([name, value]) => `const ${name} = ${value};`);
    values[id.name] = String(new Function(`${known.join("")} return ${source.slice(init.start, init.end)};`)());
    return false;
  });
  const code = statements.map((statement: Node) => source.slice(statement.start, statement.end)).join("\n");
  return transformSync(code, { define: values }).code;
}

/** The body of the function, which ends by returning `functions`. */
export async function compileToJavaScript(path: string, functions: string[]): Promise<string> {
  const build = await rolldown({
    input: "exports",
    optimization: { inlineConst: false },
    plugins: [
      {
        name: "kernel",
        resolveId: (id) => (id === "exports" ? id : null),
        load: (id) =>
          id === "exports" ? `import { ${functions} } from ${JSON.stringify(path)}; give({ ${functions} });` : null,
        transform: (code, id) =>
          id.endsWith(".kernel.ts") ? withInt32Arithmetic(transformSync(code, { loader: "ts" }).code) : null,
      },
    ],
  });
  const [{ code }] = (await build.generate({ comments: false, minify: false })).output;
  const inlined = inlineSmallFunctions(withConstantsFolded(code));
  const tidy = transformSync(inlined, { format: "esm", treeShaking: true, minifySyntax: true }).code;
  const views = Object.entries(VIEWS).filter(([name]) => tidy.includes(name));
  const head = views.map(([name, type]) => `const ${name} = new ${type}(buffer);\n`).join("");
  return head + tidy.replace(/^give\(/m, "return (");
}

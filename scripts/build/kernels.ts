// Beside each NAME.kernel.ts that exports a WORKSPACE_SIZE, writes NAME.compiled.ts with both of its forms.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, join, relative, resolve } from "node:path";
import { compileToJavaScript } from "./kernel-js.js";
import { compileToWasm } from "./kernel-wasm.js";

/** Compiling takes seconds, and most builds change no kernel. */
const CACHE = "node_modules/.cache/bitloom";

const TOOLS = ["kernels", "kernel-js", "kernel-wasm", "inline", "rewrite"].map((name) => `scripts/build/${name}.ts`);

const read = (path: string): string => readFileSync(path, "utf8");

/** The file and all that it imports. */
function sourcesOf(path: string): string[] {
  const imports = [...read(path).matchAll(/ from "(\..*)\.js";/g)].map(([, name]) => join(dirname(path), `${name}.ts`));
  return [...new Set([path, ...imports.flatMap(sourcesOf)])];
}

/** The functions that a kernel defines and exports, and those that it passes on. Constants are in capitals. */
function exportedFunctions(source: string): string[] {
  const own = [...source.matchAll(/^export function (\w+)/gm)].map(([, name]) => name);
  const lists = [...source.matchAll(/^export \{([^}]*)\}/gm)];
  return [...own, ...lists.flatMap(([, list]) => list.match(/\b[a-z]\w*/g) ?? [])];
}

async function compile(path: string): Promise<string> {
  const functions = exportedFunctions(read(path));
  const wasm = Buffer.from(await compileToWasm(path, functions)).toString("hex");
  const source = `./${basename(path, ".ts")}.js`;
  const machine = relative(dirname(path), "src/machine/kernel.js").replaceAll("\\", "/");
  return `// @ts-nocheck: the build writes this file from ${basename(path)}.
import { Kernel } from "${machine}";
import { WORKSPACE_SIZE } from "${source}";

export type Functions = Pick<typeof import("${source}"), ${functions.map((name) => `"${name}"`).join(" | ")}>;

const WASM = "${wasm}";

function inJavaScript(buffer) {
${await compileToJavaScript(resolve(path), functions)}}

export const kernel: Kernel<Functions> = /* @__PURE__ */ new Kernel(WORKSPACE_SIZE, inJavaScript, WASM);
`;
}

async function compileOnce(path: string): Promise<string> {
  const inputs = [...sourcesOf(path), "src/machine/operations.wasm.ts", ...TOOLS];
  const hash = createHash("sha256").update(path);
  for (const input of inputs) hash.update(read(input));
  const cached = join(CACHE, hash.digest("hex"));
  if (existsSync(cached)) return read(cached);
  const compiled = await compile(path);
  mkdirSync(CACHE, { recursive: true });
  writeFileSync(cached, compiled);
  return compiled;
}

export async function buildKernels(): Promise<void> {
  const files = readdirSync("src", { recursive: true, encoding: "utf8" }).map((file) => join("src", file));
  const stale = new Set(files.filter((file) => file.endsWith(".compiled.ts")));
  for (const path of files.filter((file) => file.endsWith(".kernel.ts"))) {
    if (!/^export const WORKSPACE_SIZE\b/m.test(read(path))) continue;
    const target = path.replace(/kernel\.ts$/, "compiled.ts");
    writeFileSync(target, await compileOnce(path));
    stale.delete(target);
  }
  for (const file of stale) rmSync(file);
}

// The forms of the package beside its ES modules. docs/architecture.md says who gets which.
import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type { Plugin } from "rolldown";
import { bundle } from "./bundle.js";
import { entryPoints } from "./entry-points.js";

const withoutWebAssembly: Plugin = {
  name: "without-webassembly",
  resolveId: { filter: { id: /\/webassembly\.js$/ }, handler: () => resolve("src/machine/no-webassembly.ts") },
  transform: {
    filter: { id: /\.compiled\.ts$/ },
    handler: (code) => code.replace(/^const WASM = .*/m, 'const WASM = "";'),
  },
};

function write(path: string, text: string): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}

/** TypeScript takes a declaration file's module system from its folder, so CommonJS needs copies. */
function copyDeclarations(): void {
  for (const file of readdirSync("dist", { recursive: true, encoding: "utf8" })) {
    if (file.endsWith(".d.ts")) cpSync(join("dist", file), join("dist/cjs", file));
    if (!file.endsWith(".d.ts.map")) continue;
    const map = JSON.parse(readFileSync(join("dist", file), "utf8"));
    write(
      join("dist/cjs", file),
      JSON.stringify({ ...map, sources: map.sources.map((source: string) => `../${source}`) }),
    );
  }
}

/** Where Node cannot `require` an ES module, `import` goes through `require`, so that both get the same classes. */
async function writeBridges(): Promise<void> {
  for (const { name, path } of entryPoints) {
    const names = Object.keys(await import(pathToFileURL(`dist/${path}.js`).href));
    const exported = `export const { ${names.join(", ")} } = createRequire(import.meta.url)("${name}");`;
    write(`dist/bridge/${path}.js`, `import { createRequire } from "node:module";\n\n${exported}\n`);
  }
}

export async function buildVariants(): Promise<void> {
  copyDeclarations();
  await bundle([{ dir: "dist/cjs", format: "cjs", sourcemap: true }]);
  await bundle([{ dir: "dist/plain" }, { dir: "dist/cjs/plain", format: "cjs" }], { plugins: [withoutWebAssembly] });
  write("dist/cjs/package.json", '{ "type": "commonjs", "sideEffects": false }\n');
  await writeBridges();
}

// Makes a module of the script and the style of the inspector's page, so that it can be rendered without a file system.
import { createHash } from "node:crypto";
import { writeFileSync } from "node:fs";
import { buildSync } from "esbuild";

const PAGE = "src/inspect/render/page";

function bundled(file: string): string {
  const entryPoints = [`${PAGE}/browser/${file}`];
  return buildSync({ entryPoints, bundle: true, minify: true, target: "es2022", write: false }).outputFiles[0].text;
}

function allow(source: string): string {
  return `'sha256-${createHash("sha256").update(source).digest("base64")}'`;
}

export function buildPage(): void {
  const [SCRIPT, STYLE] = [bundled("page.ts"), bundled("page.css")];
  const POLICY = `default-src 'none'; script-src ${allow(SCRIPT)}; style-src ${allow(STYLE)}`;
  const lines = Object.entries({ SCRIPT, STYLE, POLICY }).map(
    ([name, text]) => `export const ${name}: string = ${JSON.stringify(text)};\n`,
  );
  writeFileSync(`${PAGE}/assets.compiled.ts`, `// Made by scripts/build/page.ts.\n${lines.join("")}`);
}

// Every `ts` block of the manual is a whole program. It must compile against the built package, run, and print
// exactly what its `// => ` comments say.
import { execFile } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { promisify } from "node:util";
import { transformSync } from "esbuild";
import { afterAll, expect, test } from "vitest";
import { compile } from "./support/compile.js";

const pages = ["README.md", ...readdirSync("docs").map((name) => `docs/${name}`)].filter((page) =>
  page.endsWith(".md"),
);

// Inside the project, so that "bitloom" resolves to it.
mkdirSync(".scratch", { recursive: true });
const folder = resolve(mkdtempSync(".scratch/docs-"));
afterAll(() => rmSync(folder, { recursive: true }));

const programs = pages.flatMap((page) =>
  [...readFileSync(page, "utf8").matchAll(/^```ts\n(.*?)^```/gms)].map(([, source], index) => ({
    name: `${page.replace(/\W/g, "-")}-${index + 1}`,
    source,
  })),
);

test("the programs compile", () => {
  for (const { name, source } of programs) writeFileSync(join(folder, `${name}.ts`), source);
  const config = {
    extends: "../../tsconfig.json",
    compilerOptions: { noUnusedLocals: false, skipLibCheck: false, moduleDetection: "force" },
    include: ["*.ts"],
  };
  writeFileSync(join(folder, "tsconfig.json"), JSON.stringify(config));
  expect(compile(["-p", folder])).toEqual({ status: 0, output: "" });
});

test.each(programs)("$name runs", async ({ name, source }) => {
  writeFileSync(join(folder, `${name}.js`), transformSync(source, { loader: "ts" }).code);
  const { stdout } = await promisify(execFile)(process.execPath, [`${name}.js`], { cwd: folder });
  const promised = [...source.matchAll(/\/\/ => (.*)$/gm)].map(([, line]) => `${line}\n`);
  expect(stdout).toBe(promised.join(""));
});

test.each(pages)("%s links to files that exist", (page) => {
  const links = [...readFileSync(page, "utf8").matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map(([, link]) => link);
  expect(links.filter((link) => !existsSync(join(dirname(page), link)))).toEqual([]);
});

// npm run bench -- [FOLDER] [--suite NAME]... [--match TEXT] [--rounds N] [--json FILE]
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { loadModule, moduleNames } from "../scripts/discover.js";
import { type BenchFile, measure, type Result, type Suite, totalLength } from "./harness.js";
import { formatResult } from "./report.js";

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    suite: { type: "string", multiple: true },
    match: { type: "string", default: "" },
    rounds: { type: "string", default: "11" },
    json: { type: "string" },
  },
});

function readFolder(folder: string): BenchFile[] {
  const names = existsSync(folder) ? readdirSync(folder).filter((name) => statSync(join(folder, name)).isFile()) : [];
  if (names.length === 0) {
    console.error(`There are no files in ${folder}. Name a folder: npm run bench -- FOLDER`);
    process.exit(2);
  }
  return names.sort().map((name) => ({ name, bytes: new Uint8Array(readFileSync(join(folder, name))) }));
}

const files = readFolder(positionals[0] ?? join(process.env.BITLOOM_DATA ?? "../shared/data", "corpus"));
const machine = `Node ${process.versions.node}, ${cpus()[0]?.model}, ${cpus().length} cores`;
console.log(`${machine}; ${files.length} files, ${totalLength(files.map((file) => file.bytes))} bytes\n`);

const suites = new URL("suites/", import.meta.url);
const results: Result[] = [];
for (const name of moduleNames(suites, flags.suite)) {
  const suite = await loadModule<Suite>(suites, name);
  for await (const comparison of suite(files)) {
    if (!comparison.title.includes(flags.match)) continue;
    const result = measure(name, comparison, Number(flags.rounds));
    results.push(result);
    console.log(formatResult(result));
  }
}
if (flags.json) writeFileSync(flags.json, `${JSON.stringify({ machine, results }, null, 2)}\n`);

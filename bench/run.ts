// npm run bench -- [FOLDER] [--suite NAME]... [--match TEXT] [--rounds N] [--javascript] [--engine PROGRAM]... [--json FILE]
import { fork } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { useWebAssembly } from "bitloom";
import { loadModule, moduleNames } from "../support/discover.js";
import { runOnEngine } from "./engines.js";
import { type BenchFile, measure, type Result, type Suite, totalLength } from "./harness.js";
import { formatResult } from "./report.js";

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    suite: { type: "string", multiple: true },
    match: { type: "string", default: "" },
    rounds: { type: "string", default: "11" },
    javascript: { type: "boolean", default: false },
    engine: { type: "string", multiple: true },
    json: { type: "string" },
    child: { type: "string" },
  },
});

useWebAssembly(!flags.javascript);

function readFolder(folder: string): BenchFile[] {
  const names = existsSync(folder) ? readdirSync(folder).filter((name) => statSync(join(folder, name)).isFile()) : [];
  if (names.length === 0) {
    console.error(`There are no files in ${folder}. Name a folder: npm run bench -- FOLDER`);
    process.exit(2);
  }
  return names.sort().map((name) => ({ name, bytes: new Uint8Array(readFileSync(join(folder, name))) }));
}

const files = readFolder(positionals[0] ?? join(process.env.BITLOOM_DATA ?? "../shared/data", "corpus"));
const suites = new URL("suites/", import.meta.url);

async function runSuite(name: string, report: (result: Result) => void): Promise<void> {
  const suite = await loadModule<Suite>(suites, name);
  for await (const comparison of suite(files)) {
    if (comparison.title.includes(flags.match)) {
      const title = flags.javascript ? `${comparison.title}, without WebAssembly` : comparison.title;
      report({ ...measure(name, comparison, Number(flags.rounds)), title });
    }
  }
}

if (flags.child) {
  await runSuite(flags.child, (result) => process.send?.(result));
} else {
  const machine = `Node ${process.versions.node}, ${cpus()[0]?.model}, ${cpus().length} cores`;
  console.log(`${machine}; ${files.length} files, ${totalLength(files.map((file) => file.bytes))} bytes\n`);
  const results: Result[] = [];
  // Each suite has a process of its own, so that what one teaches the compiler does not slow a peer in the next.
  for (const name of flags.engine && !flags.suite ? [] : moduleNames(suites, flags.suite)) {
    const child = fork(fileURLToPath(import.meta.url), [...process.argv.slice(2), "--child", name]);
    child.on("message", (result: Result) => {
      results.push(result);
      console.log(formatResult(result));
    });
    const [status] = await once(child, "close");
    if (status !== 0) process.exitCode = 1;
  }
  for (const engine of flags.engine ?? []) {
    for (const result of await runOnEngine(engine, files, Number(flags.rounds), flags.javascript)) {
      results.push(result);
      console.log(formatResult(result));
    }
  }
  if (flags.json) writeFileSync(flags.json, `${JSON.stringify({ machine, results }, null, 2)}\n`);
}

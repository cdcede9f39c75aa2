// npm run bench:scale -- [FILE]... [--match TEXT] [--sizes 10,100]
// Times hostile shapes at two sizes, each in a process of its own so that its peak memory shows.
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { loadModule, moduleNames } from "../support/discover.js";

/** A file in `scale/` has a list of these as its default export. */
export interface ScaleCase {
  name: string;
  /** Builds work of about `size` bytes, input plus output, and returns the part to time. That part checks its result. */
  prepare(size: number): (() => unknown) | Promise<() => unknown>;
}

interface Reading {
  milliseconds: number;
  peakMegabytes: number;
}

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    match: { type: "string", default: "" },
    sizes: { type: "string", default: "10,100" },
    child: { type: "string" },
  },
});
const sizes = flags.sizes.split(",").map(Number);
const folder = new URL("scale/", import.meta.url);

async function timeHere(scaleCase: ScaleCase, megabytes: number): Promise<Reading> {
  const work = await scaleCase.prepare(megabytes * 1e6);
  const start = performance.now();
  await work();
  return { milliseconds: performance.now() - start, peakMegabytes: process.resourceUsage().maxRSS / 1000 };
}

function timeInChild(file: string, index: number, megabytes: number): Reading {
  const args = [fileURLToPath(import.meta.url), file, "--child", `${index}`, "--sizes", `${megabytes}`];
  return JSON.parse(execFileSync(process.execPath, [...process.execArgv, ...args], { encoding: "utf8" }));
}

for (const file of moduleNames(folder, positionals)) {
  const cases = await loadModule<ScaleCase[]>(folder, file);
  if (flags.child) {
    console.log(JSON.stringify(await timeHere(cases[Number(flags.child)], sizes[0])));
    break;
  }
  for (const [index, { name }] of cases.entries()) {
    if (!name.includes(flags.match)) continue;
    const cells = sizes.map((megabytes) => {
      const { milliseconds, peakMegabytes } = timeInChild(file, index, megabytes);
      return `${megabytes} MB: ${milliseconds.toFixed(0).padStart(6)} ms, peak ${peakMegabytes.toFixed(0).padStart(4)} MB`;
    });
    console.log(`${name.padEnd(56)} ${cells.join("   ")}`);
  }
}

// npm run fuzz -- [FILE]... [--match TEXT] [--seed N] [--seconds N] [--cases N] [--javascript]
// Each target stops after --seconds (2 by default), or after --cases if only that is given.
import { setImmediate } from "node:timers/promises";
import { parseArgs } from "node:util";
import { useWebAssembly } from "bitloom";
import { loadModule, moduleNames } from "../support/discover.js";
import { seededRandom } from "../support/random.js";
import { mutate } from "./mutate.js";
import type { FuzzTarget } from "./target.js";

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    javascript: { type: "boolean", default: false },
    match: { type: "string", default: "" },
    seed: { type: "string", default: "1" },
    seconds: { type: "string" },
    cases: { type: "string" },
  },
});
useWebAssembly(!flags.javascript);
const maxCases = Number(flags.cases ?? Infinity);
const seconds = Number(flags.seconds ?? (flags.cases ? Infinity : 2));

// Most cases end in an exception, and capturing its stack would take most of the time.
Error.stackTraceLimit = 3;

async function fuzz(target: FuzzTarget): Promise<boolean> {
  const random = seededRandom(Number(flags.seed));
  const seeds = await target.seeds(random);
  const deadline = performance.now() + seconds * 1000;
  let cases = 0;
  let accepted = 0;
  for (; cases < maxCases && (cases <= seeds.length || performance.now() < deadline); cases++) {
    // node:zlib frees a failed stream only once the event loop turns.
    if (cases % 1000 === 999) await setImmediate();
    const isSeed = cases < seeds.length;
    const input = isSeed ? seeds[cases] : mutate(seeds, random);
    try {
      if (target.check(input, random)) accepted++;
      else if (isSeed) throw new Error("a valid seed was refused");
    } catch (error) {
      console.error(
        `${target.name}: case ${cases} of seed ${flags.seed} failed\n${Buffer.from(input).toString("hex")}`,
      );
      console.error(error);
      return false;
    }
  }
  console.log(`${target.name.padEnd(32)} ${cases} cases, ${accepted} accepted, no finding`);
  return true;
}

const folder = new URL("targets/", import.meta.url);
for (const name of moduleNames(folder, positionals)) {
  for (const target of await loadModule<FuzzTarget[]>(folder, name)) {
    if (target.name.includes(flags.match) && !(await fuzz(target))) process.exitCode = 1;
  }
}

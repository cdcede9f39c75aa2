// npm run fuzz -- [FILE]... [--match TEXT] [--seed N] [--seconds N] [--cases N] [--javascript]
// Each target stops after --seconds (2 by default), or after --cases if only that is given.
import { setImmediate } from "node:timers/promises";
import { parseArgs } from "node:util";
import { useWebAssembly } from "bitloom";
import { loadModule, moduleNames } from "../support/discover.js";
import { type Random, seededRandom } from "../support/random.js";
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

/** A long run draws new streams this often. */
const CASES_PER_DRAW = 50_000;

/** Each input, and whether it must be accepted, if that is known: the seeds as they are, and then mutations. */
function* casesOf(target: FuzzTarget, seeds: Uint8Array[], random: Random): Generator<[Uint8Array, boolean?]> {
  for (const seed of seeds) yield [seed, true];
  for (;;) {
    const { valid = [], invalid = [] } = target.drawn?.(random(2 ** 31)) ?? {};
    for (const input of valid) yield [input, true];
    for (const input of invalid) yield [input, false];
    const pools = [valid, seeds, valid, invalid].map((pool) => (pool.length > 0 ? pool : seeds));
    for (let count = 0; count < CASES_PER_DRAW; count++) yield [mutate(pools[count % pools.length], random)];
  }
}

async function fuzz(target: FuzzTarget): Promise<boolean> {
  const random = seededRandom(Number(flags.seed));
  let deadline = Infinity;
  let cases = 0;
  let accepted = 0;
  for (const [input, isValid] of casesOf(target, await target.seeds(random), random)) {
    if (cases >= maxCases || performance.now() >= deadline) break;
    // The time counts from the first mutation.
    if (isValid === undefined && deadline === Infinity) deadline = performance.now() + seconds * 1000;
    // node:zlib frees a failed stream only once the event loop turns.
    if (cases % 1000 === 999) await setImmediate();
    try {
      const isAccepted = target.check(input, random);
      if (isValid !== undefined && isAccepted !== isValid)
        throw new Error(isValid ? "a valid seed was refused" : "an invalid stream was accepted");
      if (isAccepted) accepted++;
      cases++;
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

// npm run agreement -- [FORMAT]... [--streams N] [--seed N]
// Holds N valid and N invalid streams of each format to zlib or libzstd, and a tenth as many under `strict`.
import { parseArgs } from "node:util";
import type { PlanFormat } from "bitloom/inspect";
import { agreeOnInvalid, agreeOnValid, OURS } from "../support/agreement.js";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { streams: { type: "string", default: "100000" }, seed: { type: "string", default: "1" } },
});
const [count, seed] = [Number(values.streams), Number(values.seed)];

for (const format of (positionals.length > 0 ? positionals : Object.keys(OURS)) as PlanFormat[]) {
  await agreeOnValid(format, count, seed);
  console.log(`${format}: ${count} valid streams decode alike`);
  const passed = await agreeOnInvalid(format, count, seed, false);
  const isAgreed = Object.keys(passed).length === 0;
  console.log(`${format}: of ${count} invalid streams, the reference lets pass`, isAgreed ? "none" : passed);
  if (!isAgreed) process.exitCode = 1;
  console.log(`${format}: under strict, it lets pass`, await agreeOnInvalid(format, Math.ceil(count / 10), seed, true));
}

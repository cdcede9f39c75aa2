// npm run bench:large -- [--gib 5] [--format gzip|zstd]... [--level N]
// Sends a large stream through `bitloom compress`, and its output through `bitloom verify` and `bitloom decompress`.
// It all goes through pipes, so it needs no disk space. It fails if the data changes or a command passes 200 MB.
import { type ChildProcessByStdio, spawn } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import type { Readable, Writable } from "node:stream";
import { text } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { seededRandom, textLikeBytes } from "../support/random.js";

const MAX_MEGABYTES = 200;
const MAIN = fileURLToPath(new URL("../dist/cli/main.js", import.meta.url));
const USAGE_HOOK = "process.on('exit', () => console.error(JSON.stringify(process.resourceUsage())))";

const { values: flags } = parseArgs({
  options: {
    gib: { type: "string", default: "5" },
    format: { type: "string", multiple: true, default: ["gzip", "zstd"] },
    level: { type: "string" },
  },
});
const length = Math.round(Number(flags.gib) * 2 ** 30);

interface Stage {
  child: ChildProcessByStdio<Writable, Readable, Readable>;
  /** Its line of the report, once it has ended. */
  report: Promise<string>;
}

function start(command: string, ...options: string[]): Stage {
  const child = spawn(process.execPath, ["--import", `data:text/javascript,${USAGE_HOOK}`, MAIN, command, ...options]);
  const report = Promise.all([once(child, "exit"), text(child.stderr)]).then(([[status], errors]) => {
    if (status !== 0) throw new Error(`${command} failed: ${errors}`);
    const usage: NodeJS.ResourceUsage = JSON.parse(errors);
    const megabytes = (usage.maxRSS * 1024) / 1e6;
    const seconds = (usage.userCPUTime + usage.systemCPUTime) / 1e6;
    if (megabytes >= MAX_MEGABYTES) process.exitCode = 1;
    return `  ${command.padEnd(10)}  peak ${megabytes.toFixed(0).padStart(4)} MB  ${seconds.toFixed(1).padStart(6)} s of CPU`;
  });
  return { child, report };
}

/** Text, then noise, then a run, so that there are stretches of every ratio. It is longer than any window in use. */
function makePattern(): Uint8Array {
  const random = seededRandom(1);
  const pattern = new Uint8Array(24 << 20);
  for (let at = 0; at < 8 << 20; at += 1 << 16) pattern.set(textLikeBytes(random, 1 << 16), at);
  for (let at = 8 << 20; at < 10 << 20; at++) pattern[at] = random(256);
  return pattern;
}

async function measure(format: string, pattern: Uint8Array): Promise<void> {
  const compress = start("compress", "--format", format, ...(flags.level ? ["--level", flags.level] : []));
  const verify = start("verify");
  const decompress = start("decompress");
  compress.child.stdout.pipe(verify.child.stdin);
  compress.child.stdout.pipe(decompress.child.stdin);

  const sent = createHash("sha1");
  const received = createHash("sha1");
  function* source(): Generator<Uint8Array> {
    for (let at = 0; at < length; at += pattern.length) {
      const chunk = pattern.subarray(0, length - at);
      sent.update(chunk);
      yield chunk;
    }
  }
  decompress.child.stdout.on("data", (chunk: Uint8Array) => received.update(chunk));
  const [verdict, reports] = await Promise.all([
    text(verify.child.stdout),
    Promise.all([compress.report, verify.report, decompress.report]),
    pipeline(source, compress.child.stdin),
    once(decompress.child.stdout, "end"),
  ]);
  if (sent.digest("hex") !== received.digest("hex")) throw new Error(`${format}: the data changed`);
  console.log(`${verdict}${reports.join("\n")}`);
}

const pattern = makePattern();
for (const format of flags.format) await measure(format, pattern);

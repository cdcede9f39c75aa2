import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { deflateRawSync } from "node:zlib";
import { rolldown } from "rolldown";
import { libzstdCompress } from "../support/peers/libzstd.js";
import type { BenchFile, Result } from "./harness.js";
import type { PortableJob } from "./portable.js";

/** Runs portable.ts with `command`, a program that takes a script: `bun`, or SpiderMonkey's `js102`. */
export async function runOnEngine(
  command: string,
  files: BenchFile[],
  rounds: number,
  javascript: boolean,
): Promise<Result[]> {
  const each = (pack: (bytes: Uint8Array) => Uint8Array): string[] =>
    files.map(({ bytes }) => Buffer.from(pack(bytes)).toString("latin1"));
  const job: PortableJob = {
    originals: each((bytes) => bytes),
    deflated: each(deflateRawSync),
    frames: each(libzstdCompress),
    rounds,
    javascript,
  };
  const build = await rolldown({ input: "bench/portable.ts", platform: "browser" });
  const [{ code }] = (await build.generate({ format: "iife" })).output;
  const folder = mkdtempSync(join(tmpdir(), "bitloom-"));
  try {
    const script = join(folder, "portable.js");
    writeFileSync(script, `const JOB = ${JSON.stringify(job)};\n${code}`);
    const results: Result[] = JSON.parse(String(execFileSync(command, [script])));
    return results.map((result) => ({ ...result, title: `${result.title}, on ${basename(command)}` }));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

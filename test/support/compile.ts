import { spawnSync } from "node:child_process";

/** Runs the type checker, and returns its exit status and what it printed. */
export function compile(args) {
  const tsc = "node_modules/typescript/bin/tsc";
  const { status, stdout, stderr } = spawnSync(process.execPath, [tsc, ...args], { encoding: "utf8" });
  return { status, output: stdout + stderr };
}

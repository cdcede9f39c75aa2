import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { resolve } from "node:path";

/** The built command. */
export const MAIN = resolve("dist/cli/main.js");

/** Runs the command to its end. `bytes` is its standard output, and `out` the same as text. */
export function bitloom(args, options = {}) {
  const result = spawnSync(process.execPath, [MAIN, ...args], { maxBuffer: 2 ** 30, ...options });
  const bytes = result.stdout ?? Buffer.alloc(0);
  return { status: result.status, bytes, out: bytes.toString(), err: result.stderr.toString() };
}

/** Starts the command. `ended` gives how it ended. */
export function startBitloom(args, options = {}) {
  const child = spawn(process.execPath, [MAIN, ...args], options);
  let err = "";
  child.stderr.on("data", (chunk) => {
    err += chunk;
  });
  child.stdin.on("error", () => {});
  return { child, ended: once(child, "close").then(([status, signal]) => ({ status, signal, err })) };
}

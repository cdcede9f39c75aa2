import { spawnSync } from "node:child_process";

/** Whether the `zopfli` command is installed. */
export function hasZopfli(): boolean {
  return spawnSync("zopfli", ["-h"]).error === undefined;
}

/** Raw deflate of a file by the `zopfli` command, at its default of 15 iterations. */
export function zopfliDeflate(path: string): Uint8Array {
  const result = spawnSync("zopfli", ["--deflate", "-c", path], { maxBuffer: 2 ** 30 });
  if (result.status !== 0) throw new Error(`zopfli failed on ${path}: ${result.error ?? result.stderr}`);
  return new Uint8Array(result.stdout);
}

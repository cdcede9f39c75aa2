import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

/** Writes each sample to a file of its own, in a new folder. */
export function writeSamples(folder: string, samples: readonly Uint8Array[]): void {
  mkdirSync(folder, { recursive: true });
  for (const [index, sample] of samples.entries()) writeFileSync(join(folder, `${index}`.padStart(6, "0")), sample);
}

/** The dictionary that `zstd --train` makes of a folder, on one thread. It is also left beside the folder. */
export function zstdTrain(folder: string, size: number): Uint8Array {
  const path = `${folder}.${size}.dict`;
  execFileSync("zstd", ["--train", "-qq", "-T1", "-r", folder, `--maxdict=${size}`, "-o", path]);
  return new Uint8Array(readFileSync(path));
}

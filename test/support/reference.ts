import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { afterAll } from "vitest";

const dataFolder = resolve(process.env.BITLOOM_DATA ?? "../shared/data");

/** The path of a public test file or folder. A missing one fails the run. */
export function dataPath(relative) {
  const path = join(dataFolder, relative);
  if (!existsSync(path)) {
    throw new Error(`Conformance data is missing: ${path}. Set BITLOOM_DATA to the folder with the public test files.`);
  }
  return path;
}

export const readData = (relative) => new Uint8Array(readFileSync(dataPath(relative)));

/** The files of a data folder, as paths for `readData`. */
export function listData(folder, pattern = /./) {
  const names = readdirSync(dataPath(folder)).filter((name) => pattern.test(name));
  if (names.length === 0) throw new Error(`Conformance data is missing: nothing in ${folder} matches ${pattern}.`);
  return names.sort().map((name) => `${folder}/${name}`);
}

/** `{ length, sha256 }` of a valid stream's output. */
export function expectedOutput(relative) {
  const expected = JSON.parse(readFileSync(dataPath("expected.json"), "utf8"))[relative];
  if (!expected) throw new Error(`expected.json has no entry for ${relative}.`);
  return expected;
}

/** Runs a reference tool and returns its standard output. A missing or failing tool fails the test. */
export function runTool(command, args, input) {
  const result = spawnSync(command, args, { input, maxBuffer: 2 ** 30 });
  if (result.error?.code === "ENOENT") {
    throw new Error(`The reference tool "${command}" is not installed. .ci/run lists the Debian packages.`);
  }
  if (result.status !== 0) throw new Error(`${command} ${args.join(" ")} failed: ${result.error ?? result.stderr}`);
  return new Uint8Array(result.stdout);
}

/** A folder that is removed after the calling file's tests. Call it at the top level. */
export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), "bitloom-"));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

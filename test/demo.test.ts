import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { temporaryFolder } from "./support/reference.js";

const folder = temporaryFolder();

test("the demo gives a verdict for every encoder, and goes on past a file that is not there", () => {
  writeFileSync(join(folder, "empty"), "");
  const paths = [join(folder, "missing"), join(folder, "empty"), "LICENSE"];
  const args = ["--import", "tsx", "scripts/demo.ts", ...paths];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: "utf8" });
  expect(stderr).toMatch(/^Cannot read .*missing: ENOENT[^\n]*\n$/);
  expect(stdout).not.toContain("FAILED");
  expect(stdout).toContain("The kernels ran as WebAssembly");
  expect([stdout.match(/ok: /g).length, status]).toEqual([2 * 15, 2]);
});

import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { gunzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { temporaryFolder } from "../support/reference.js";

const folder = temporaryFolder();
const run = (cwd, command, ...args) => execFileSync(command, args, { cwd, encoding: "utf8", stdio: "pipe" });

// The other release tests are reading dist/, so it is packed as it is and not built again.
run(".", "npm", "pack", "--ignore-scripts", "--pack-destination", folder);
const tarball = join(folder, readdirSync(folder)[0]);

test.each([
  ["a tarball", tarball],
  // This takes the last commit, not the working tree.
  ["a git URL", `git+${pathToFileURL(resolve("."))}#${run(".", "git", "rev-parse", "HEAD").trim()}`],
])(
  "installed from %s, it imports and runs",
  (name, source) => {
    const project = join(folder, name);
    mkdirSync(project);
    writeFileSync(join(project, "package.json"), '{ "name": "user", "type": "module" }');
    run(project, "npm", "install", source);
    expect(readdirSync(join(project, "node_modules")).filter((each) => !each.startsWith("."))).toEqual(["bitloom"]);

    for (const file of ["tour.js", "print-tour.js"]) cpSync(join("test/release", file), join(project, file));
    const { decoded, original } = JSON.parse(run(project, process.execPath, "print-tour.js"));
    expect(new Set(Object.values(decoded))).toEqual(new Set([original]));

    const bitloom = join(project, "node_modules/.bin/bitloom");
    run(project, bitloom, "compress", "tour.js", "-o", "tour.gz");
    expect(gunzipSync(readFileSync(join(project, "tour.gz")))).toEqual(readFileSync("test/release/tour.js"));
    run(project, bitloom, "inspect", "tour.gz", "--html", "tour.html");
    expect(existsSync(join(project, "tour.html"))).toBe(true);

    run(project, "npm", "install", "fast-check@4");
    const laws = `
      import { rice } from "bitloom";
      import { checkCodeLaws, edgeValues } from "bitloom/testing";
      checkCodeLaws(rice(3), edgeValues(rice(3)), { runs: 3 });
      console.log("lawful");`;
    expect(run(project, process.execPath, "--input-type=module", "-e", laws)).toBe("lawful\n");
  },
  600_000,
);

test("publint is clean", () => {
  expect(run(".", "npx", "publint", "run", tarball, "--strict")).toContain("All good");
});

test("the types resolve for every ES module user", () => {
  expect(run(".", "npx", "attw", tarball, "--profile", "esm-only")).toContain("node16 (from ESM)");
});

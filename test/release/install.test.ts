import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { gunzipSync } from "node:zlib";
import { beforeAll, describe, expect, test } from "vitest";
import { entryPoints } from "../support/package.js";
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

test("the types resolve for every way of loading", () => {
  expect(run(".", "npx", "attw", tarball)).toContain("No problems found");
});

describe("a project that has installed it", () => {
  const project = join(folder, "project");
  const tool = (name) => resolve(`test/release/runtimes/node_modules/.bin/${name}`);
  const write = (file, text) => writeFileSync(join(project, file), text);
  const node = (...args) => run(project, process.execPath, ...args);
  const names = entryPoints.map(({ name }) => name);

  beforeAll(() => {
    mkdirSync(project);
    write("package.json", '{ "name": "user" }');
    run(project, "npm", "install", tarball, "fast-check@4");
  });

  test.each([[[]], [["--no-experimental-require-module"]]])(
    "gets one class from import and require, with %j",
    (flags) => {
      write(
        "both.cjs",
        `(async () => {
        for (const name of ${JSON.stringify(names)}) {
          const [imported, required] = [await import(name), require(name)];
          require("node:assert").deepStrictEqual({ ...imported }, { ...required });
        }
        const { DecodeError } = await import("bitloom");
        try { require("bitloom/deflate").inflate(Uint8Array.of(7)); } catch (error) { console.log(error instanceof DecodeError); }
      })();`,
      );
      expect(node(...flags, "both.cjs")).toBe("true\n");
    },
  );

  test.each(["node", resolve("test/release/runtimes/node_modules/jest-environment-jsdom")])(
    "runs Jest in %s",
    (env) => {
      write(
        "user.test.js",
        `test.each(${JSON.stringify(names)})("%s loads", (name) => expect(Object.keys(require(name))).not.toEqual([]));
      test("it agrees with zlib", () => {
        const { gzip, gunzip } = require("bitloom/deflate");
        const { zstdCompress, zstdDecompress } = require("bitloom/zstd");
        const data = Buffer.from("hello ".repeat(999));
        expect(require("node:zlib").gunzipSync(gzip(data)).equals(data)).toBe(true);
        expect(data.equals(Buffer.from(zstdDecompress(zstdCompress(data))))).toBe(true);
        expect(() => gunzip(data)).toThrow(require("bitloom").DecodeError);
      });`,
      );
      const report = JSON.parse(node(tool("jest"), "--env", env, "--json", "user.test.js"));
      expect([report.success, report.numPassedTests]).toEqual([true, names.length + 1]);
    },
  );

  test.each([
    ["user.ts", "commonjs"],
    ["user.cts", "node16"],
    ["user.mts", "node16"],
    ["user.ts", "preserve"],
  ])("compiles %s for %s with the least TypeScript that the README states", (file, module) => {
    const least = node(tool("tsc"), "--version").match(/\d+\.\d+/)[0];
    expect(readFileSync("README.md", "utf8")).toContain(`TypeScript ${least} `);
    // fast-check's own types do not resolve under the old rules that go with commonjs.
    const typed = names.filter((name) => module !== "commonjs" || name !== "bitloom/testing");
    const imports = typed.map((name, index) => `export * as part${index} from "${name}";`);
    write(
      file,
      `${imports.join("\n")}
      import { BitCounter, LsbWriter, MsbWriter, normalizeCounts, writeHuffmanWeights, writeNormalizedCounts } from "bitloom";
      new Blob([new LsbWriter().wholeBytes]);
      writeHuffmanWeights(new MsbWriter(), [1, 1]);
      writeNormalizedCounts(new BitCounter(), normalizeCounts([1, 2]));`,
    );
    expect(node(tool("tsc"), "--strict", "--noEmit", "--target", "es2022", "--module", module, file)).toBe("");
  });

  test("is led to the source by a stack trace and by a declaration", () => {
    const throwing = 'try { require("bitloom").crc32("text"); } catch (error) { console.log(error.stack); }';
    for (const flags of [[], ["--no-experimental-require-module"]]) {
      const [, file, line] = node("--enable-source-maps", ...flags, "-e", throwing).match(/crc32 \((.*?):(\d+)/);
      expect(readFileSync(file, "utf8").split("\n")[line - 1]).toContain('toBytes("data", data)');
    }
    for (const root of ["dist", "dist/cjs"]) {
      const place = join(project, "node_modules/bitloom", root, "codes/checksums");
      const { sources } = JSON.parse(readFileSync(join(place, "crc32.d.ts.map"), "utf8"));
      expect(readFileSync(join(place, sources[0]), "utf8")).toContain("export function crc32(");
    }
  });

  test("can follow the links of the README and the manual", () => {
    const root = join(project, "node_modules/bitloom");
    const pages = ["README.md", ...readdirSync(join(root, "docs")).map((name) => `docs/${name}`)];
    const targets = pages
      .filter((page) => page.endsWith(".md"))
      .flatMap((page) => {
        const links = readFileSync(join(root, page), "utf8").matchAll(/\]\((?!https?:|#)([^)#]+)/g);
        return Array.from(links, ([, link]) => join(root, dirname(page), link));
      });
    expect(targets.length).toBeGreaterThan(30);
    expect(targets.filter((target) => !existsSync(target))).toEqual([]);
  });
});

import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import { launchChromium } from "../support/chromium.js";
import { entryPoints } from "../support/package.js";
import { temporaryFolder } from "../support/reference.js";

const RUNTIMES = "test/release/runtimes/node_modules/.bin";
const env = { ...process.env, DENO_NO_UPDATE_CHECK: "1", DO_NOT_TRACK: "1" };
const tourOn = (command, ...args) =>
  JSON.parse(execFileSync(command, [...args, "test/release/print-tour.js"], { env }));

const expected = tourOn(process.execPath, "--disallow-code-generation-from-strings");

test("every decoder of the tour gives the original back", () => {
  expect(new Set(Object.values(expected.decoded))).toEqual(new Set([expected.original]));
  expect(expected.integerCodes.map(([, same]) => same)).toEqual([true, true, true]);
  expect(expected.cut.map(({ code }) => code)).toEqual(["truncated"]);
});

test.each([["node"], ["deno", "run", "--no-lock"], ["bun", "--no-install"]])(
  "the current %s agrees",
  (name, ...args) => {
    expect(tourOn(`${RUNTIMES}/${name}`, ...args)).toEqual(expected);
  },
);

test.each([
  [process.execPath, "--import=tsx"],
  [`${RUNTIMES}/bun`, "--no-install"],
])("context mixing writes the pinned bytes, and reads them, on %s", (command, flag) => {
  const printed = execFileSync(command, [flag, "test/release/print-context-mixing.ts"], { env, encoding: "utf8" });
  expect(printed).toBe("36679 1006809e2b911cc63a815d2287fe6028b0503c131afe2c3d9dcb0f9e4f37e440 true\n");
});

test("Chromium agrees, on the unbundled modules and under a policy that bars generated code", async () => {
  const imports = Object.fromEntries(entryPoints.map(({ name, file }) => [name, `/${file}`]));
  const importMap = JSON.stringify({ imports });
  const policy = `script-src 'self' 'sha256-${createHash("sha256").update(importMap).digest("base64")}'`;
  const html = `<script type="importmap">${importMap}</script><script type="module" src="/test/release/print-tour.js"></script>`;
  const browser = await launchChromium();
  try {
    const page = await browser.newPage();
    // Every request is answered from the disk, so no connection is made.
    await page.route("**/*", (route) => {
      const path = new URL(route.request().url()).pathname.slice(1);
      if (path.endsWith(".js")) return route.fulfill({ path });
      return route.fulfill({ body: html, contentType: "text/html", headers: { "Content-Security-Policy": policy } });
    });
    const printed = new Promise((resolve, reject) => {
      page.on("console", (line) => resolve(line.text())).on("pageerror", reject);
    });
    await page.goto("http://localhost/");
    expect(JSON.parse(await printed)).toEqual(expected);
  } finally {
    await browser.close();
  }
});

const folder = temporaryFolder();

function bundled(contents, conditions) {
  const stdin = { contents, resolveDir: "test/release" };
  return buildSync({ stdin, bundle: true, format: "esm", conditions, write: false }).outputFiles[0].text;
}

test.each(["workerd", "edge-light", "react-native"])("the %s condition gives no WebAssembly at all", (condition) => {
  for (const load of [(name) => `export * from "${name}";`, (name) => `console.log(require("${name}"));`]) {
    const program = entryPoints.map(({ name }) => load(name)).join("");
    // The second is the start of a module in hexadecimal.
    expect(bundled(program, [condition])).not.toMatch(/WebAssembly\.\w|0061736d01/);
    expect(bundled(program, [])).toMatch(/WebAssembly\.\w.*0061736d01/s);
  }
});

// workerd refuses to compile WebAssembly from bytes, and at this date has no WeakRef.
test.each([[["workerd"]], [[]]])("workerd agrees, on a bundle with the conditions %j", (conditions) => {
  const worker = `import { tour } from "./tour.js";
    export default { async test() { console.log(JSON.stringify([typeof WeakRef, await tour()])); } };`;
  writeFileSync(join(folder, "worker.js"), bundled(worker, conditions));
  writeFileSync(
    join(folder, "config.capnp"),
    `using Workerd = import "/workerd/workerd.capnp";
    const config :Workerd.Config = (services = [(name = "tour", worker = (
      modules = [(name = "worker.js", esModule = embed "worker.js")], compatibilityDate = "2023-06-01"))]);`,
  );
  const printed = execFileSync(`${RUNTIMES}/workerd`, ["test", join(folder, "config.capnp")], { stdio: "pipe" });
  expect(JSON.parse(printed)).toEqual(["undefined", expected]);
});

test.each([
  ["no policy", undefined, true, { instances: true, violations: 0 }],
  ["a strict policy", "default-src 'self'", true, { instances: false, violations: 1 }],
  ["a strict policy, told not to try", "default-src 'self'", false, { instances: false, violations: 0 }],
])("a Vite build agrees in Chromium under %s", async (_name, policy, tries, path) => {
  const site = join(folder, "site");
  execFileSync(`${RUNTIMES}/../vite/bin/vite.js`, [
    "build",
    "test/release/page",
    "--outDir",
    site,
    "--emptyOutDir",
    "--logLevel",
    "error",
  ]);
  const browser = await launchChromium();
  try {
    const page = await browser.newPage();
    await page.route("**/*", (route) => {
      const { pathname } = new URL(route.request().url());
      if (pathname.endsWith(".js")) return route.fulfill({ path: join(site, pathname) });
      const headers = policy ? { "Content-Security-Policy": policy } : {};
      return route.fulfill({ body: readFileSync(join(site, "index.html")), contentType: "text/html", headers });
    });
    const printed = new Promise((resolve, reject) => {
      page.on("console", (line) => line.type() === "log" && resolve(line.text())).on("pageerror", reject);
    });
    await page.goto(`http://localhost/${tries ? "" : "?javascript"}`);
    expect(JSON.parse(await printed)).toEqual({ ...path, report: expected });
  } finally {
    await browser.close();
  }
});

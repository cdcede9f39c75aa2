import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { expect, test } from "vitest";
import { launchChromium } from "../support/chromium.js";
import { entryPoints } from "../support/package.js";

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

import {
  closeSync,
  linkSync,
  lstatSync,
  mkdtempSync,
  openSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { beforeEach, expect, test, vi } from "vitest";
import { bitloom, startBitloom } from "../support/cli.js";
import { temporaryFolder } from "../support/reference.js";

const root = temporaryFolder();
let cwd = "";
const at = (name) => join(cwd, name);
const run = (line, options) => bitloom(line.split(" "), { cwd, ...options });
const content = (name) => readFileSync(at(name), "utf8");

beforeEach(() => {
  cwd = mkdtempSync(join(root, "case-"));
  writeFileSync(at("in"), "input", { mode: 0o600 });
});

async function startWriting(...flags) {
  const started = startBitloom(["compress", "-o", "out", ...flags], { cwd });
  started.child.stdin.write("the start");
  await vi.waitUntil(() => readdirSync(cwd).some((name) => name.endsWith(".partial")), 30_000);
  return started;
}

test("the output is as private as the input, which stays", () => {
  expect(run("compress in -o out")).toMatchObject({ status: 0, out: "", err: "" });
  expect(gunzipSync(readFileSync(at("out"))).toString()).toBe("input");
  expect(statSync(at("out")).mode & 0o777).toBe(0o600);
  expect(readdirSync(cwd)).toEqual(["in", "out"]);
});

test.each(["compress in -o out", "inspect --hex 0300 --html out"])("%s overwrites only with --force", (line) => {
  writeFileSync(at("out"), "old");
  expect(run(line)).toMatchObject({ status: 2, err: "bitloom: out already exists; --force overwrites it\n" });
  expect(content("out")).toBe("old");
  expect(run(`${line} --force`).status).toBe(0);
  expect(content("out")).not.toBe("old");
});

test("a file that appears during the run is not overwritten", async () => {
  const { child, ended } = await startWriting();
  writeFileSync(at("out"), "theirs");
  child.stdin.end();
  expect((await ended).status).toBe(2);
  expect(content("out")).toBe("theirs");
  expect(readdirSync(cwd)).toEqual(["in", "out"]);
});

test("the input is never the output, by any name", () => {
  linkSync(at("in"), at("hard"));
  symlinkSync("in", at("soft"));
  const descriptor = openSync(at("in"), "a+");
  for (const { status, err } of [
    run("compress in -o hard --force"),
    run("compress in -o soft --force"),
    run("inspect in --html ./in --force"),
    run("compress - -o in --force", { stdio: [descriptor, "pipe", "pipe"] }),
    run("compress in", { stdio: ["pipe", descriptor, "pipe"] }),
  ]) {
    expect({ status, err }).toEqual({ status: 2, err: expect.stringContaining("is also the input") });
  }
  closeSync(descriptor);
  expect(content("in")).toBe("input");
});

test("--force writes through a symbolic link", () => {
  writeFileSync(at("real"), "old");
  symlinkSync("real", at("link"));
  expect(run("decompress -o link --force", { input: gzipSync("new") }).status).toBe(0);
  expect(lstatSync(at("link")).isSymbolicLink()).toBe(true);
  expect(content("real")).toBe("new");
});

test("bad data leaves nothing, and spares the old file", () => {
  const input = gzipSync(new Uint8Array(500_000)).subarray(0, -1);
  expect(run("decompress -o out", { input }).status).toBe(1);
  expect(run("decompress -o in --force", { input }).status).toBe(1);
  expect(readdirSync(cwd)).toEqual(["in"]);
  expect(content("in")).toBe("input");
});

test.each(["SIGINT", "SIGTERM", "SIGHUP"])("%s leaves nothing", async (signal) => {
  const { child, ended } = await startWriting();
  child.kill(signal);
  expect(await ended).toEqual({ status: null, signal, err: "" });
  expect(readdirSync(cwd)).toEqual(["in"]);
});

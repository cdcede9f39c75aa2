import { spawnSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import {
  chmodSync,
  chownSync,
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
import { modeOfCopy } from "../../src/cli/files/permissions.js";
import { bitloom, MAIN, startBitloom } from "../support/cli.js";
import { temporaryFolder } from "../support/reference.js";

const root = temporaryFolder();
let cwd = "";
const at = (name) => join(cwd, name);
const run = (line, options) => bitloom(line.split(" "), { cwd, ...options });
const inShell = (line) =>
  spawnSync("sh", ["-c", `bitloom() { '${process.execPath}' '${MAIN}' "$@"; }; ${line}`], { cwd, encoding: "utf8" });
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

test("--force replaces a symbolic link that leads nowhere", () => {
  symlinkSync("nowhere", at("link"));
  expect(run("compress in -o link").status).toBe(2);
  expect(run("compress in -o link --force").status).toBe(0);
  expect(lstatSync(at("link")).isFile()).toBe(true);
  expect(readdirSync(cwd)).toEqual(["in", "link"]);
});

/** A group that a new file would not get, but that this user may give it. */
const otherGroup = process.getuid?.() === 0 ? 4242 : process.getgroups?.().find((id) => id !== process.getgid());

test.skipIf(otherGroup === undefined)("the output has the input's group", () => {
  chownSync(at("in"), -1, otherGroup);
  chmodSync(at("in"), 0o640);
  expect(inShell("umask 022; bitloom compress in -o out").status).toBe(0);
  expect(statSync(at("out"))).toMatchObject({ gid: otherGroup, mode: 0o100640 });
});

test("in another group, the output lets nobody new in", () => {
  expect([0o640, 0o604, 0o664, 0o755].map((mode) => modeOfCopy(mode, false))).toEqual([0o600, 0o600, 0o644, 0o644]);
});

test.each(["compress random", "decompress random.gz", "compress random -o named"])(
  "%s fails if the disk takes only part of a write",
  (line) => {
    const random = randomBytes(20_000);
    writeFileSync(at("random"), random);
    writeFileSync(at("random.gz"), gzipSync(random));
    const { status, stderr } = inShell(`trap '' XFSZ; ulimit -f 8; bitloom ${line} > out`);
    expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringMatching(/cannot write .*: file too large/) });
    expect(readdirSync(cwd)).toEqual(["in", "out", "random", "random.gz"]);
  },
);

test("a named pipe whose reader goes is a failure", () => {
  writeFileSync(at("zeros.gz"), gzipSync(new Uint8Array(2_000_000)));
  const { status, stderr } = inShell("mkfifo pipe; head -c 1 pipe & bitloom decompress zeros.gz -o pipe");
  expect({ status, stderr }).toEqual({ status: 2, stderr: "bitloom: cannot write pipe: broken pipe\n" });
});

test("standard input and output do not depend on Node's stand-ins for what it does not know", () => {
  // These are the streams that Node makes for a block device.
  writeFileSync(
    at("unknown.cjs"),
    `const { Readable, Writable } = require("node:stream");
    Object.defineProperty(process, "stdin", { value: Readable.from([]) });
    Object.defineProperty(process, "stdout", { value: new Writable({ write: (data, encoding, done) => done() }) });`,
  );
  expect(inShell("export NODE_OPTIONS='-r ./unknown.cjs'; bitloom compress < in > out").status).toBe(0);
  expect(gunzipSync(readFileSync(at("out"))).toString()).toBe("input");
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

// util-linux's `script` gives the command a real terminal.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { MAIN } from "../support/cli.js";
import { runTool, temporaryFolder } from "../support/reference.js";

const folder = temporaryFolder();
writeFileSync(join(folder, "a.gz"), gzipSync("\x1b[2J"));

function onTerminal(line) {
  const setUp = `cd '${folder}'; unset NO_COLOR; export TERM=xterm; bitloom() { '${process.execPath}' '${MAIN}' "$@"; }`;
  return Buffer.from(runTool("script", ["-qc", `${setUp}; ${line}; echo "exit $?"`, join(folder, "log")])).toString();
}

test("colour on a terminal, but never with NO_COLOR or into a pipe", () => {
  expect(onTerminal("bitloom verify a.gz")).toContain("\x1b[32mok\x1b[0m");
  for (const line of ["export NO_COLOR=1; bitloom inspect -s a.gz", "bitloom inspect -s a.gz | cat"]) {
    const shown = onTerminal(line);
    expect(shown).toContain("BTYPE");
    expect(shown).not.toContain("\x1b");
  }
});

test.each(["compress a.gz", "decompress a.gz", "decompress a.gz -o /dev/tty", "inspect a.gz --html -"])(
  "%s does not write to a terminal",
  (line) => {
    expect(onTerminal(`bitloom ${line}`)).toMatch(/would go to a terminal.*\r\nexit 2/);
  },
);

test("with no file it does not wait for the keyboard", () => {
  expect(onTerminal("bitloom verify")).toMatch(/needs a file.*\r\nexit 2/);
});

test("long work shows progress, and wipes it", () => {
  const shown = onTerminal("(for n in 1 2 3 4 5 6 7 8; do echo text; sleep 0.4; done) | bitloom compress -o slow.gz");
  expect(shown).toMatch(/standard input {2}\d+ bytes .*\/s/);
  expect(shown.endsWith("\r\x1b[Kexit 0\r\n")).toBe(true);
});

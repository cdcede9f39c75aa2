import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { runExample } from "../support/examples.js";
import { temporaryFolder } from "../support/reference.js";

const folder = temporaryFolder();

const bitsPerEntry = (stdout) => [...stdout.matchAll(/([\d.]+) bits per entry/g)].map(([, bits]) => Number(bits));

test("interpolative coding wins on a list with bursts", async () => {
  const [gamma, delta, golomb, interpolative] = bitsPerEntry((await runExample("posting-list")).stdout);
  expect(interpolative).toBeLessThan(Math.min(gamma, delta, golomb));
});

test("a word's lines in a UTF-16 file cost what the definitions say", async () => {
  const path = join(folder, "text.txt");
  writeFileSync(path, "\ufeffCafé.\r\na café\r\n\r\nno\r\n \r\ncafés\r\nno\r\nno\r\nCAFE\u0301!\r\nno\r\n", "utf16le");
  const { stdout } = await runExample("posting-list", path, "café");
  expect(stdout).toMatch(/^3 of 8 documents/);
  // The gaps are 1, 1 and 5. Interpolative: 1 in 1..6, 0 is forced, and 6 in 2..7.
  expect(bitsPerEntry(stdout)).toEqual([2.33, 2.33, 2.33, 1.67]);
});

import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";

/** Hyphenated strings of the library that are no code: names in messages, and a Huffman code's completeness. */
const OTHER_WORDS = ["bit-plane", "code-block", "code-blocks", "tile-part", "over-subscribed"];

test("the manual lists exactly the error and warning codes of the source", () => {
  const files = readdirSync("src", { recursive: true }).filter((file) =>
    /^(bitio|codes|formats|inspect\/(?!render)).*\.ts$/.test(file),
  );
  const source = files.map((file) => readFileSync(`src/${file}`, "utf8")).join("");
  const hyphenated = [...source.matchAll(/"([a-z]+(?:-[a-z]+)+)"/g)].map(([, word]) => word);
  const used = new Set(["truncated", "unsupported", ...hyphenated.filter((word) => !OTHER_WORDS.includes(word))]);
  const page = readFileSync("docs/limits-and-errors.md", "utf8").split("\n## Limits\n")[0];
  const listed = [...page.matchAll(/^\| `([a-z-]+)` \|/gm)].map(([, code]) => code);
  expect(listed.sort()).toEqual([...used].sort());
});

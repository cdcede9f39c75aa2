// npm run bench -- --json FILE && npx tsx bench/publish.ts FILE
// Rewrites the manual's figures from a run: the tables between `<!-- suites: … -->` and `<!-- end -->`, and the chart.
import { readFileSync, writeFileSync } from "node:fs";
import { chart } from "./chart.js";
import type { Result } from "./harness.js";
import { speedText, verdicts } from "./report.js";

const { results }: { results: Result[] } = JSON.parse(readFileSync(process.argv[2], "utf8"));

const bytes = (size: number | undefined): string => (size === undefined ? "" : `, ${size.toLocaleString("en-US")} B`);

function tableRow(result: Result): string {
  const [ours, ...others] = result.rows;
  const peers = others.map(({ name, speed, size }) => `**${(ours.speed / speed).toFixed(2)}×** ${name}${bytes(size)}`);
  const targets = verdicts(result).map(({ target, isMet }) => `${target}: ${isMet ? "met" : "**missed**"}`);
  const cells = [
    result.title,
    speedText(result, ours.speed) + bytes(ours.size),
    peers.join("<br>"),
    targets.join("<br>"),
  ];
  return `| ${cells.join(" | ")} |\n`;
}

function table(suites: string[]): string {
  const rows = suites.flatMap((suite) => results.filter((result) => result.suite === suite));
  if (rows.length === 0) throw new Error(`The run has no results of ${suites.join(", ")}.`);
  return `| work | bitloom | its speed over each peer's, and the peer's size | target |\n|---|--:|---|---|\n${rows.map(tableRow).join("")}`;
}

for (const page of ["docs/benchmarks.md", "docs/entropy-coders.md"]) {
  const text = readFileSync(page, "utf8").replace(
    /(<!-- suites: (.*?) -->\n).*?(<!-- end -->)/gs,
    (_, start, suites, end) => `${start}${table(suites.split(" "))}${end}`,
  );
  writeFileSync(page, text);
}
writeFileSync("docs/benchmarks.svg", chart(results));
